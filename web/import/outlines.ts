// Polygons with no kind, which collection rounds can take as zones.

import type { Session } from "../document/session";
import type { Problem } from "../engine";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button, notice } from "../ui/widgets";

export function isOfOutlines({ code }: Pick<Problem, "code">): boolean {
  return code === "collect_outlines_unused";
}

export function outlinesView(session: Session): Child {
  const problem = session.inspection?.problems.find(isOfOutlines);
  if (!problem) return undefined;
  const { file = "", values = {} } = problem;
  const onclick = () =>
    void session.setReading(file, { ...session.document.inputs.readings[file], [String(values.key)]: "zone" });
  return h(
    "div.call",
    { id: "unused-outlines" },
    notice("warning", t("zones_outlines_unused", { file, count: Number(values.count) })),
    h("div.actions", {}, button(t("zones_take_outlines"), { id: "take-outlines", class: "primary", onclick })),
  );
}
