// Putting schools, stops, garages and homes on the map, and moving them.

import type { Load, Offer } from "../../edit/trial";
import type { Point } from "../../engine";
import type { Target } from "../../map/scene";
import type { Page } from "../../shell/job";
import { type Child, h, type View } from "../../ui/dom";
import { t } from "../../ui/text";
import { button, note } from "../../ui/widgets";
import { officeOf } from "../office/office";
import type { Town } from "../town";
import type { Moves } from "./moves";

/** What the map calls a place, and the kind of record that holds its position. */
const recordKinds = { pupil: "pupil", stop: "stop", school: "school", garage: "bus" } as const;

interface RecordName {
  kind: (typeof recordKinds)[keyof typeof recordKinds];
  id: string;
}

export class Placing {
  constructor(
    private readonly page: Page,
    private readonly town: Town,
    private readonly moves: Moves | undefined,
  ) {}

  load(target: Target): Load | undefined {
    if (!this.canMove(target)) return undefined;
    return {
      label: this.nameOf(target),
      hint: t("edit_place_hint"),
      accepts: () => false,
      offerAt: ({ world }) => world && this.offer(target, this.town.projection.position(world)),
    };
  }

  /** The buttons of a place's card. */
  buttonsView(target: Target): Child {
    const { page } = this;
    const move = async () => {
      const at = await page.pickPoint(t("edit_pick_new_place", { name: this.nameOf(target) }));
      if (at) await this.offer(target, at)?.apply();
    };
    const records = this.recordsOf(target);
    const editButton = ({ kind, id }: RecordName) =>
      button(
        records.length > 1 ? t("edit_edit_one", { name: id }) : t("edit_edit"),
        { "data-action": "edit", onclick: () => officeOf(page).openForm(kind, id) },
        "edit",
      );
    return [
      records.map(editButton),
      target.kind !== "bus" &&
        this.canMove(target) &&
        button(
          t(target.kind === "pupil" ? "edit_move_home" : "edit_move_place"),
          { "data-action": "place", onclick: move },
          "pin",
        ),
    ];
  }

  /** The bar over the map while places are being edited. */
  barView(): View {
    const { page } = this;
    const addButton = (name: keyof typeof recordKinds) => {
      const onclick = async () => {
        const at = await page.pickPoint(t(`edit_pick_${name}`));
        if (at) officeOf(page).openForm(recordKinds[name], undefined, valuesOf(at));
      };
      return button(t(`edit_add_${name}`), { id: `place-${name}`, onclick }, "plus");
    };
    return h(
      "section.drawing-bar.tool-bar",
      { "aria-label": t("edit_mode_places") },
      note(t("edit_places_help")),
      h("div.card-actions", {}, (["pupil", "stop", "school", "garage"] as const).map(addButton)),
    );
  }

  private canMove(target: Target): boolean {
    return this.recordsOf(target).length > 0 || (target.kind === "stop" && this.moves !== undefined);
  }

  /** A garage is where its fleets stand. A stop that the planner chose has no record, nor has a standard bus. */
  private recordsOf({ kind, id }: Target): RecordName[] {
    const { pupils, schools, stops, places } = this.town;
    const pupil = kind === "pupil" && pupils.get(id);
    if (pupil) return this.town.isCounted(pupil) ? [] : [{ kind, id }];
    if ((kind === "school" && schools.has(id)) || (kind === "stop" && stops.has(id))) return [{ kind, id }];
    const garage = kind === "garage" && String(places.garages[Number(id)]?.at);
    const buses = places.buses.filter((bus) => (kind === "bus" ? bus.id === id : garage === String(bus.at)));
    const fleets = new Set(buses.filter(({ standard }) => !standard).map(({ fleet }) => fleet));
    return [...fleets].map((fleet) => ({ kind: "bus", id: fleet }));
  }

  private offer(target: Target, at: Point): Offer | undefined {
    const title = t("edit_to_street");
    const edits = this.recordsOf(target).flatMap(({ kind, id }) =>
      officeOf(this.page).changing(kind, id, valuesOf(at)),
    );
    if (edits.length === 0) return this.moves?.offer({ action: "place_stop", place: target.id, at }, title);
    return { key: String(at), title, apply: () => this.page.session.applyEdits(edits) };
  }

  private nameOf(target: Target): string {
    return this.page.describe(target)?.title ?? target.id;
  }
}

function valuesOf([lon, lat]: Point): Record<string, string> {
  return { lon: String(lon), lat: String(lat) };
}
