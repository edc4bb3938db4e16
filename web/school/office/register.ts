import type { Plan, SchoolInspection } from "../../engine";
import { approximateOf } from "../../import/approximate";
import { type Entry, type Kind, kinds } from "../../records/entries";
import type { Field } from "../../records/fields";
import { type Records, schoolInspection } from "../../records/records";
import type { Page } from "../../shell/job";
import { type Child, focusSoon, h } from "../../ui/dom";
import { number } from "../../ui/format";
import { Grid } from "../../ui/grid";
import { memo } from "../../ui/memo";
import { t } from "../../ui/text";
import { button, iconButton, note, segmented } from "../../ui/widgets";
import { columnsOf, withApproximate } from "./columns";

const plurals = { pupil: "page_pupils", school: "page_schools", stop: "page_stops", bus: "page_buses" } as const;

/** The tables of pupils, schools, stops and buses. They lie over the map, as they need its width. */
export class Register {
  private kind: Kind = "pupil";
  private isOpen = false;
  private opener: Element | null = null;
  private readonly grids = new Map<Kind, Grid<Entry>>();
  private readonly columnsOf = memo(
    (kind: Kind, fields: Field[], inspection: SchoolInspection, plan: Plan | undefined) =>
      withApproximate(columnsOf(kind, fields, inspection.places, plan), kind, approximateOf(inspection)),
  );

  constructor(
    private readonly page: Page,
    private readonly records: Record<Kind, Records>,
    private readonly openForm: (records: Records, entry?: Entry) => void,
  ) {}

  open(): void {
    this.isOpen = true;
    this.opener = document.activeElement;
    this.page.releaseMap();
    focusSoon("register-search");
  }

  close(): void {
    this.isOpen = false;
    this.page.refresh();
  }

  /** While it is aside, the map shows and the register keeps its place. */
  view(isAside: boolean, undo: Child): Child {
    const { kind, grid, page } = this;
    const inspection = schoolInspection(page.session);
    if (page.needsMap && !isAside) this.isOpen = false;
    if (!this.isOpen || !inspection) return undefined;
    const { entries, fields } = this.records[kind];
    const columns = this.columnsOf(kind, fields, inspection, page.session.schoolPlan);
    const rows = grid.rows(entries, columns);
    const choose = (next: Kind) => {
      this.kind = next;
      page.refresh();
    };
    const leave = () => {
      this.close();
      focusSoon(this.opener);
    };
    const onkeydown = (event: KeyboardEvent) => {
      // In the search field, Escape first clears the search.
      if (event.key === "Escape" && !(event.target instanceof HTMLInputElement && event.target.value)) leave();
    };
    const choices = kinds.map((value) => ({ value, label: t(plurals[value]) }));
    const tally = t("office_tally", { shown: number(rows.length), all: number(entries.length) });
    return h(
      "section.register",
      { id: "register", class: isAside && "aside", "aria-labelledby": "register-title", onkeydown },
      h(
        "header",
        {},
        h("h2", { id: "register-title" }, t("office_register")),
        segmented({ id: "register-kind", "aria-label": t("page_lists") }, choices, kind, choose),
        iconButton(t("office_back_to_map"), "close", { id: "close-register", onclick: leave }),
      ),
      h(
        "div.register-tools",
        {},
        h("input", {
          id: "register-search",
          type: "search",
          autocomplete: "off",
          placeholder: t("office_search"),
          "aria-label": t("office_search"),
          value: grid.query,
          oninput: ({ target }) => grid.search(target.value),
        }),
        h("p.note", { id: "register-tally", role: "status" }, tally),
        button(
          t(`office_add_${kind}`),
          { id: "add-place", class: "primary", onclick: () => this.openForm(this.records[kind]) },
          "plus",
        ),
      ),
      grid.view(t(plurals[kind]), rows, columns),
      rows.length === 0 && h("div.empty", {}, note(t(entries.length > 0 ? "office_no_match" : `office_none_${kind}`))),
      h("footer", {}, h("p.note.for-keyboard", {}, t("office_grid_keys")), undo),
    );
  }

  private get grid(): Grid<Entry> {
    const { kind } = this;
    const grid =
      this.grids.get(kind) ??
      new Grid<Entry>(`grid-${kind}`, {
        open: (entry) => this.openForm(this.records[kind], entry),
        remove: (entry) => void this.records[kind].remove(entry),
        refresh: () => this.page.refresh(),
      });
    this.grids.set(kind, grid);
    return grid;
  }
}
