// The buttons that mend why pupils are unserved: a closed road, or an address in doubt.

import type { Edit, Message, Point, Unserved } from "../engine";
import { addressesOf } from "../import/attention";
import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button, notice } from "../ui/widgets";
import { officeOf } from "./office/office";

const kinds = [
  { code: "unserved_track_closed", id: "open-tracks", text: "drive_behind_tracks" },
  { code: "unserved_road_closed", id: "open-roads", text: "drive_behind_roads" },
] as const;

/** Private roads have an offer of their own, since they need their owners' leave. */
export function remediesView(page: Page, unserved: Unserved[]): Child {
  const roads = kinds.map(({ code, id, text }) => {
    const reasons = unserved.map(({ reason }) => reason).filter((reason) => reason.code === code);
    const count = reasons.length;
    return count > 0 && notice("warning", h("p", {}, t(text, { count })), openButton(page, id, reasons));
  });
  const count = addressesOf(page.session.inspection)?.waiting.length ?? 0;
  const check =
    count > 0 &&
    addressesButton(
      page,
      "check-waiting",
      unserved.map(({ reason }) => reason),
    );
  return [roads, check && notice("warning", h("p", {}, t("import_addresses_wait", { count })), check)];
}

export function addressesButton(page: Page, id: string, reasons: Message[]): Child {
  const onclick = () => page.checkAddresses();
  return (
    reasons.some(({ code }) => code.startsWith("address_")) &&
    h("div.card-actions.remedy", {}, button(t("import_check_addresses"), { id, onclick }))
  );
}

/** Opens the roads that the reasons name, if any do. A plan that is fresh from the search is made anew, and any other has the pupils fitted in. */
export function openButton(page: Page, id: string, reasons: Message[]): Child {
  const edits = new Map<string, Edit>();
  for (const { values } of reasons) {
    const to = String(values?.vehicles);
    for (const text of String(values?.points ?? "").match(/\S+/g) ?? []) {
      const [lon = 0, lat = 0] = text.split(",").map(Number);
      const points: Point[] = [[lon, lat]];
      edits.set(`${text} ${to}`, { kind: "street", action: "open", points, values: { to } });
    }
  }
  const vehicles = [...new Set(reasons.map(({ values }) => values?.vehicles))].join(", ");
  const onclick = async () => {
    const { session } = page;
    if ((await session.addAsInput([...edits.values()], { code: "page_did_street" })) && session.isUnfitted)
      await officeOf(page).fitChanges();
  };
  return (
    edits.size > 0 &&
    h("div.card-actions.remedy", {}, button(t("drive_open", { count: reasons.length, vehicles }), { id, onclick }))
  );
}
