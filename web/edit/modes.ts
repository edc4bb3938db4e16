import { isStreetJob } from "../document/inputs";
import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { segmented } from "../ui/widgets";
import { StreetEditor } from "./streets/editor";

const modes = ["runs", "places", "streets"] as const;
type Mode = (typeof modes)[number];

const modesByPage = new WeakMap<Page, Modes>();

/** The jobs on streets share one switch and one street editor. */
export function modesOf(page: Page): Modes {
  const known = modesByPage.get(page) ?? new Modes(page);
  modesByPage.set(page, known);
  return known;
}

/** The switch that says what a drag or a click on the map changes. */
export class Modes {
  mode: Mode = "runs";
  private readonly streets: StreetEditor;

  constructor(private readonly page: Page) {
    this.streets = new StreetEditor(
      page,
      () => this.mode === "streets" && isStreetJob(page.session.inspection?.job ?? "instance"),
    );
  }

  /** Starts afresh, for other files. */
  reset(): void {
    this.choose("runs");
  }

  /** `runsName` is the job's word for its routes. */
  switchView(runsName: string): Child {
    if (!this.page.session.streets?.count) return undefined;
    const choices = modes.map((value) => ({ value, label: value === "runs" ? runsName : t(`edit_mode_${value}`) }));
    return h(
      "div.edit-mode",
      {},
      h("span", { "aria-hidden": true }, t("edit_edit")),
      segmented({ id: "edit-mode", "aria-label": t("edit_mode") }, choices, this.mode, (mode) => this.choose(mode)),
    );
  }

  /** The tools of the mode, under the switch. */
  barView(placesBar: () => Child): Child {
    return this.mode === "places" ? placesBar() : this.mode === "streets" && this.streets.barView();
  }

  private choose(mode: Mode): void {
    if (mode === "streets" || this.page.selection?.kind === "street") this.page.select(undefined);
    this.mode = mode;
    this.streets.cancelLink();
    this.page.refresh();
  }
}
