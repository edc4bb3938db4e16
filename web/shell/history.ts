// The buttons and keys that undo and redo.

import type { Session } from "../document/session";
import { type Child, h } from "../ui/dom";
import { messageText, t } from "../ui/text";
import { button, iconButton } from "../ui/widgets";

/** The buttons say what they would do. They stay in place when they can do nothing, so that they keep the focus. */
export function historyView(session: Session, idPrefix = ""): Child {
  const { undoLabel, redoLabel } = session.history;
  const undo = undoLabel ? t("page_undo_what", { what: messageText(undoLabel) }) : t("page_undo");
  const redo = redoLabel ? t("page_redo_what", { what: messageText(redoLabel) }) : t("page_redo");
  const undoing = { id: `${idPrefix}undo`, "aria-disabled": !undoLabel, onclick: () => void session.undo() };
  const redoing = { id: `${idPrefix}redo`, "aria-disabled": !redoLabel, onclick: () => void session.redo() };
  return h(
    "div.history",
    {},
    button(undo, { ...undoing, class: "quiet", title: undo, "aria-keyshortcuts": "Control+Z" }, "undo"),
    iconButton(redo, "redo", { ...redoing, "aria-keyshortcuts": "Control+Y" }),
  );
}

export function listenForUndo(session: Session): void {
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || isTyping(event.target) || document.querySelector("dialog:modal")) return;
    event.preventDefault();
    void (key === "y" || event.shiftKey ? session.redo() : session.undo());
  });
}

/** In a text, the keys undo the typing. A number is a rule, which takes effect as soon as it is entered. */
function isTyping(target: EventTarget | null): boolean {
  if (target instanceof HTMLTextAreaElement) return true;
  return target instanceof HTMLInputElement && ["text", "search", "tel"].includes(target.type) && target.value !== "";
}
