import type { XY } from "../map/camera";
import type { Pen } from "../shell/job";
import { h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { button } from "../ui/widgets";

/** Waits for one click on the map, with a banner that says what it is for. */
export class Picker implements Pen {
  constructor(
    private readonly prompt: string,
    private readonly settle: (world: XY | undefined) => void,
  ) {}

  add(world: XY): void {
    this.settle(world);
  }

  cancel(): void {
    this.settle(undefined);
  }

  barView(): View {
    return h(
      "section.drawing-bar",
      { id: "pick-bar", "aria-labelledby": "pick-prompt" },
      h("strong", { id: "pick-prompt", role: "alert" }, this.prompt),
      h("p.note.for-keyboard", {}, t("edit_pick_keys")),
      h("div.actions", {}, button(t("page_cancel"), { id: "cancel-pick", onclick: () => this.cancel() })),
    );
  }
}
