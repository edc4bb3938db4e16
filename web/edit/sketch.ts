import type { Pen } from "../shell/job";
import { h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { button } from "../ui/widgets";

/** The buttons under a shape that is being drawn. `undoPoint` is missing while there is no point. */
export function sketchButtons(pen: Pen, complete: boolean, undoPoint: (() => void) | undefined): View {
  const finish = { id: "finish-drawing", class: "primary", disabled: !complete, onclick: () => pen.finish?.() };
  return h(
    "div.actions",
    {},
    button(t("page_finish"), finish, "tick"),
    button(t("page_undo_point"), { disabled: !undoPoint, onclick: undoPoint }),
    button(t("page_cancel"), { id: "cancel-drawing", onclick: () => pen.cancel() }),
  );
}
