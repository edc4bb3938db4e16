import type { Session } from "../document/session";
import { ask } from "../ui/ask";
import { h } from "../ui/dom";
import { t } from "../ui/text";
import { note } from "../ui/widgets";

/** Says what a new search drops, if the draft has anything that it would, and reports whether to go on. */
export async function mayPlanAgain(session: Session): Promise<boolean> {
  if (!session.drafts.isCorrected) return true;
  const body = [h("p", {}, t("page_again_drops")), note(t("page_again_keeps"))];
  return (
    (await ask({ id: "plan-again", title: t("page_again_title"), body, action: t("page_plan_again") })) !== undefined
  );
}

export async function planAgain(session: Session): Promise<void> {
  if (await mayPlanAgain(session)) await session.drafts.planAgain();
}
