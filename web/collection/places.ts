// Drawing zones, and putting points, garages and dumps on the map.

import type { Load } from "../edit/trial";
import type { CollectionKind, Point } from "../engine";
import type { Target } from "../map/scene";
import { type Entry, targetOf, textOf } from "../records/entries";
import { officeOf } from "../school/office/office";
import type { Page } from "../shell/job";
import { type Child, h, type View } from "../ui/dom";
import { dotted } from "../ui/format";
import { t } from "../ui/text";
import { button, iconButton, note, section, twoLines } from "../ui/widgets";
import type { District } from "./district";
import { CollectionLedger } from "./ledgers";
import { StreetLedger } from "./street-ledger";
import { circuitText, tonnes } from "./words";
import { ZonePen } from "./zones";

const kinds = ["zone", "truck", "dump", "collection_point"] as const;
const symbols = { zone: "shape", truck: "truck", dump: "bin", collection_point: "pin" } as const;
const mostListed = 30;

interface Found {
  ledger: CollectionLedger;
  entry: Entry;
}

const nameOf = (entry: Entry) => textOf(entry, "name") || entry.id;
const valuesOf = ([lon, lat]: Point) => ({ lon: lon.toFixed(7), lat: lat.toFixed(7) });

export class Placing {
  pen: ZonePen | undefined;

  constructor(
    private readonly page: Page,
    private readonly district: () => District,
  ) {}

  /** The Data step's tools, and the list of what there is. */
  panelView(): View {
    const listView = (kind: CollectionKind) => {
      const ledger = this.ledger(kind);
      const { entries } = ledger;
      return [
        entries.slice(0, mostListed).map((entry) => this.itemView({ ledger, entry })),
        entries.length > mostListed && h("li", {}, note(t("page_and_more", { count: entries.length - mostListed }))),
      ];
    };
    return section(
      t("collecting_places_title"),
      note(t("collecting_places_note")),
      h("div.tools.four", {}, this.toolsView("add")),
      h("ul.items", { id: "collection-places" }, kinds.map(listView)),
    );
  }

  /** The bar over the map while places are being edited. */
  barView(): View {
    return h(
      "section.drawing-bar.tool-bar",
      { "aria-label": t("edit_mode_places") },
      note(t("collecting_places_help")),
      h("div.card-actions", {}, this.toolsView("place")),
    );
  }

  /** The buttons of a place's card. A garage has them for each kind of truck in it. */
  buttonsView(target: Target): Child {
    if (target.kind === "task") return this.streetButton(target);
    const found = this.find(target);
    const [first] = found;
    if (!first) return undefined;
    const move = async () => {
      const at = await this.page.pickPoint(t("edit_pick_new_place", { name: this.page.describe(target)?.title ?? "" }));
      if (at) await this.move(target, at);
    };
    const editButton = ({ ledger, entry }: Found) =>
      button(
        found.length > 1 ? t("edit_edit_one", { name: entry.id }) : t("edit_edit"),
        { "data-action": "edit", onclick: () => officeOf(this.page).edit(ledger, entry) },
        "edit",
      );
    return [
      found.map(editButton),
      target.kind === "zone"
        ? button(
            t("collecting_redraw"),
            { "data-action": "redraw", onclick: () => this.drawZone(first.entry) },
            "shape",
          )
        : button(t("edit_move_place"), { "data-action": "place", onclick: move }, "pin"),
    ];
  }

  load(target: Target): Load | undefined {
    if (target.kind === "zone" || this.find(target).length === 0) return undefined;
    const title = t("edit_place_hint");
    return {
      label: this.page.describe(target)?.title ?? target.id,
      hint: title,
      accepts: () => false,
      offerAt: ({ world }) =>
        world && {
          key: String(world),
          title,
          apply: () => this.move(target, this.district().projection.position(world)),
        },
    };
  }

  private streetButton(target: Target): Child {
    const [{ page }, district] = [this, this.district()];
    const task = district.taskOf(target);
    if (!task) return undefined;
    const onclick = () => {
      const ledger = new StreetLedger(page.session, task, district.places.tasks);
      officeOf(page).edit(ledger, ledger.entries[0]);
    };
    return button(t("zones_edit_street"), { "data-action": "edit", onclick }, "edit");
  }

  private ledger(kind: CollectionKind): CollectionLedger {
    return new CollectionLedger(this.page.session, kind, this.district().places);
  }

  private find({ kind, id }: Target): Found[] {
    const ledger = kinds.map((known) => this.ledger(known)).find((other) => other.kind === kind);
    const entries = ledger?.entries ?? [];
    const own = entries.find((entry) => entry.id === id);
    if (!ledger || !own) return [];
    const sharesGarage = ({ values }: Entry) =>
      kind === "truck" && values.lon === own.values.lon && values.lat === own.values.lat;
    return entries.filter((entry) => entry === own || sharesGarage(entry)).map((entry) => ({ ledger, entry }));
  }

  private move(target: Target, at: Point): Promise<boolean> {
    const edits = this.find(target).flatMap(({ ledger, entry }) => ledger.changing(entry, valuesOf(at)));
    const name = this.page.describe(target)?.title ?? target.id;
    return this.page.session.addAsInput(edits, { code: "page_did_change", values: { name } });
  }

  private toolsView(idPrefix: string): View[] {
    const { page } = this;
    const add = async (kind: CollectionKind) => {
      if (kind === "zone") return this.drawZone(undefined);
      const at = await page.pickPoint(t(`collecting_pick_${kind}`));
      if (at) officeOf(page).edit(this.ledger(kind), undefined, valuesOf(at));
    };
    const disabled = !this.district().ground.streets;
    return kinds.map((kind) =>
      button(
        t(`office_kind_${kind}`),
        { id: `${idPrefix}-${kind}`, title: t(`office_add_${kind}`), disabled, onclick: () => void add(kind) },
        symbols[kind],
      ),
    );
  }

  private itemView({ ledger, entry }: Found): Child {
    const { kind } = ledger;
    const kindName = t(`office_kind_${kind}`);
    // A standard truck or dump has only an id that the user never chose.
    const name = entry.isStandard ? kindName : nameOf(entry);
    const capacityKg = Number(entry.values.capacity_kg);
    const zone = kind === "zone" && this.district().places.zones.find(({ id }) => id === entry.id);
    const detail = dotted(
      !entry.isStandard && kindName,
      zone && circuitText(zone),
      capacityKg > 0 &&
        (entry.isStandard ? tonnes(capacityKg / 1000) : `${entry.values.count} × ${tonnes(capacityKg / 1000)}`),
      entry.isStandard && t(kind === "truck" ? "collecting_standard_truck" : "collecting_standard_dump"),
    );
    return h(
      "li",
      { "data-kind": kind, "data-id": entry.id },
      h(
        "button.link",
        { type: "button", onclick: () => this.page.select({ kind, id: entry.id }) },
        twoLines(name, detail),
      ),
      iconButton(t("edit_edit_one", { name }), "edit", {
        "data-action": "edit",
        onclick: () => officeOf(this.page).edit(ledger, entry),
      }),
    );
  }

  /** Draws a new zone, or a new outline for one. */
  private drawZone(entry: Entry | undefined): void {
    const { page } = this;
    this.pen = new ZonePen(page, this.district().projection, (points) => {
      this.pen = undefined;
      page.refresh();
      if (!points) return;
      const id = this.ledger("zone").freshId("zone");
      const name = entry ? nameOf(entry) : id.replace("zone-", `${t("office_kind_zone")} `);
      const edit = entry
        ? { action: "change" as const, ...targetOf(entry) }
        : { action: "add" as const, id, values: { name } };
      void page.session.addAsInput([{ kind: "zone", ...edit, points }], {
        code: entry ? "page_did_change" : "page_did_add",
        values: { name },
      });
    });
    page.select(undefined);
    page.focusMap();
  }
}
