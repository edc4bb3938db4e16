import { type Child, h } from "../ui/dom";
import { icon } from "../ui/icons";
import { t } from "../ui/text";

/** The small signs beside the name of something that is locked, or that breaks a rule. */
export function signsView(locked = false, broken = false): Child {
  const sign = (name: "lock" | "warning", label: string) =>
    h("span.sign", { class: `is-${name}`, role: "img", "aria-label": label, title: label }, icon(name));
  return [locked && sign("lock", t("edit_locked")), broken && sign("warning", t("edit_broken"))];
}
