// The columns that a project of format 1 has, and that had no meaning when it was made.

import type { Session } from "../document/session";
import type { Problem } from "../engine";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button, notice } from "../ui/widgets";

export function isOffer({ code }: Pick<Problem, "code">): boolean {
  return code === "columns_offered";
}

export function offeredColumnsView(session: Session): Child {
  const offers = session.inspection?.problems.filter(isOffer) ?? [];
  if (offers.length === 0) return undefined;
  const offerView = ({ file, values }: Problem) => h("li", {}, h("strong", {}, String(values?.columns)), ` (${file})`);
  const answer = (isApplied: boolean) => () => void session.answerOffer(isApplied);
  return h(
    "div.call",
    { id: "offered-columns" },
    notice("warning", t("import_columns_offered"), h("ul", {}, offers.map(offerView))),
    h(
      "div.actions",
      {},
      button(t("import_apply_columns"), { id: "apply-columns", class: "primary", onclick: answer(true) }),
      button(t("import_leave_columns"), { id: "leave-columns", onclick: answer(false) }),
    ),
  );
}
