// Positions for addresses: those that the user gives, and the guesses that stay marked until they do.

import type { AddressMatch, Edit, Inspection, Point } from "../engine";
import type { Page } from "../shell/job";
import type { Child } from "../ui/dom";
import { h } from "../ui/dom";
import { dotted } from "../ui/format";
import { ownId, t } from "../ui/text";
import { button, notice } from "../ui/widgets";

export interface Placing {
  match: AddressMatch;
  at: Point;
  isGuess: boolean;
}

const none: readonly AddressMatch[] = [];

export function approximateOf(inspection: Inspection | undefined): readonly AddressMatch[] {
  return (inspection?.job === "school" && inspection.addresses.approximate) || none;
}

/** Gives the id under which the map and a plan have it. */
export function recordOf({ id, place }: AddressMatch): string {
  return place ? `${id}@${place}` : id;
}

export function whoOf({ kind, id, name }: AddressMatch): string {
  return dotted(kind !== "pupil" && t(`office_kind_${kind}`), name || ownId(id));
}

/** A plan that is fresh from the search is made anew, and any other waits to have the changes fitted in. */
export function savePlacings({ session }: Page, placings: readonly Placing[]): Promise<boolean> {
  return session.addAsInput(placings.map(editOf), { code: "import_did_place", values: { count: placings.length } });
}

export async function pickPlacing(page: Page, match: AddressMatch): Promise<Placing | undefined> {
  const at = await page.pickPoint(t("office_pick", { name: dotted(whoOf(match), match.address) }));
  return at && { match, at, isGuess: false };
}

/** The part of a card that says that its position is a guess. */
export function approximateNotice(page: Page, kind: AddressMatch["kind"], id: string): Child {
  const match = approximateOf(page.session.inspection).find((other) => other.kind === kind && recordOf(other) === id);
  if (!match) return undefined;
  const onclick = async () => {
    const placing = await pickPlacing(page, match);
    if (placing) await savePlacings(page, [placing]);
  };
  return notice(
    "warning",
    h("p", {}, t("address_is_approximate", { address: match.address })),
    button(t("office_place_on_map"), { id: "place-approximate", onclick }, "pin"),
  );
}

function editOf({ match: { kind, id, name = "", address, place }, at: [lon, lat], isGuess }: Placing): Edit {
  const prefix = place ? `${place}_` : "";
  return {
    kind,
    action: "change",
    id,
    // The name of a bus's match is its garage's.
    was: place ? { name } : { name: kind === "bus" ? "" : name, address },
    values: { [`${prefix}lon`]: lon.toFixed(7), [`${prefix}lat`]: lat.toFixed(7) },
    ...(isGuess && { approximate: [place ?? "home"] }),
  };
}
