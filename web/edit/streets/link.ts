import type { Edit } from "../../engine";
import type { XY } from "../../map/camera";
import type { Sketch } from "../../map/scene";
import type { Page, Pen } from "../../shell/job";
import { h, type View } from "../../ui/dom";
import { t } from "../../ui/text";
import { twoLines } from "../../ui/widgets";
import { sketchButtons } from "../sketch";

/** A missing street while it is being drawn. */
export class LinkPen implements Pen {
  sketch: Sketch = { style: "area", closed: false, points: [] };
  private name = "";

  /** `ended` gets nothing if the user cancels. */
  constructor(
    private readonly page: Page,
    private readonly ended: (link?: Omit<Edit, "kind">) => void,
  ) {}

  add(world: XY): void {
    const { points } = this.sketch;
    // A double click gives its point twice.
    if (String(points.at(-1)) !== String(world)) this.draw([...points, world]);
  }

  finish(): void {
    const { projection } = this.page;
    if (!projection || this.sketch.points.length < 2) return;
    const points = this.sketch.points.map((world) => projection.position(world));
    this.ended({ action: "link", points, values: this.name ? { name: this.name } : undefined });
  }

  cancel(): void {
    this.ended();
  }

  barView(): View {
    const { points } = this.sketch;
    const name = h("input", {
      id: "link-name",
      type: "text",
      "aria-label": t("edit_link_name"),
      placeholder: t("edit_link_name"),
      oninput: ({ target }) => {
        this.name = target.value.trim();
      },
    });
    return h(
      "section.drawing-bar",
      { "aria-label": t("edit_link") },
      twoLines(t("edit_link"), t("edit_link_help")),
      h("p.note.for-keyboard", {}, t("page_draw_keys")),
      name,
      sketchButtons(this, points.length >= 2, points.length > 0 ? () => this.draw(points.slice(0, -1)) : undefined),
    );
  }

  private draw(points: XY[]): void {
    this.sketch = { ...this.sketch, points };
    this.page.refresh();
  }
}
