import type { Edit } from "../../engine";
import type { XY } from "../../map/camera";
import type { Page, Pen } from "../../shell/job";
import { h, type View } from "../../ui/dom";
import { t } from "../../ui/text";
import { button, twoLines } from "../../ui/widgets";

/** Waits for the click that marks where buses may turn round. */
export class TurningPlacePen implements Pen {
  readonly sketch = undefined;

  /** `ended` gets nothing if the user cancels. */
  constructor(
    private readonly page: Page,
    private readonly ended: (mark?: Omit<Edit, "kind">) => void,
  ) {}

  add(world: XY): void {
    const { projection } = this.page;
    if (projection) this.ended({ action: "turning_place", points: [projection.position(world)] });
  }

  cancel(): void {
    this.ended();
  }

  barView(): View {
    return h(
      "section.drawing-bar",
      { "aria-label": t("drive_turning_place") },
      twoLines(t("drive_turning_place"), t("drive_turning_place_help")),
      h("div.actions", {}, button(t("page_cancel"), { id: "cancel-drawing", onclick: () => this.cancel() })),
    );
  }
}
