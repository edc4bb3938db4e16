import { sketchButtons } from "../edit/sketch";
import type { Point } from "../engine";
import type { Projection, XY } from "../map/camera";
import type { Sketch } from "../map/scene";
import type { Page, Pen } from "../shell/job";
import { h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { twoLines } from "../ui/widgets";

/** Draws the outline of a zone, corner by corner. */
export class ZonePen implements Pen {
  sketch: Sketch = { style: "area", closed: true, points: [] };

  /** `ended` gets no outline if the user cancels. */
  constructor(
    private readonly page: Page,
    private readonly projection: Projection,
    private readonly ended: (outline: Point[] | undefined) => void,
  ) {}

  add(world: XY): void {
    const { points } = this.sketch;
    // A double click gives its point twice.
    if (String(points.at(-1)) !== String(world)) this.show([...points, world]);
  }

  finish(): void {
    const { points } = this.sketch;
    if (points.length >= 3) this.ended(points.map((point) => this.projection.position(point)));
  }

  cancel(): void {
    this.ended(undefined);
  }

  barView(): View {
    const { points } = this.sketch;
    return h(
      "section.drawing-bar",
      { "aria-label": t("office_add_zone") },
      twoLines(t("office_kind_zone"), t("collecting_zone_help")),
      h("p.note.for-keyboard", {}, t("page_draw_keys")),
      sketchButtons(this, points.length >= 3, points.length > 0 ? () => this.show(points.slice(0, -1)) : undefined),
    );
  }

  private show(points: XY[]): void {
    this.sketch = { ...this.sketch, points };
    this.page.refresh();
  }
}
