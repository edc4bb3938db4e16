// The button that locks a thing, and the list of all that is locked.

import type { Target } from "../map/scene";
import type { Page } from "../shell/job";
import { type Child, h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { button, iconButton } from "../ui/widgets";

export interface Lock {
  name: string;
  target: Target;
  unlock(): void;
}

export function lockButton(
  locked: boolean,
  toggle: () => void,
  label = t(locked ? "edit_unlock" : "edit_lock"),
  action = "lock",
): View {
  const props = { "data-action": action, "data-locked": locked, title: t("edit_lock_help") };
  return button(label, { ...props, onclick: toggle }, "lock");
}

export function locksView(page: Page, locks: Lock[]): Child {
  const item = ({ name, target, unlock }: Lock) =>
    h(
      "li",
      {},
      h("button.link", { type: "button", onclick: () => page.select(target) }, name),
      iconButton(t("edit_unlock_one", { name }), "close", { onclick: unlock }),
    );
  const summary = h("summary", {}, t("edit_locks", { count: locks.length }));
  return locks.length > 0 && h("details.locks", { id: "locks" }, summary, h("ul", {}, locks.map(item)));
}
