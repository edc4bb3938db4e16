// The buttons that lead from school runs to another job, and back.

import type { ChosenJob } from "../document/jobs";
import { type Child, focusSoon, h } from "../ui/dom";
import { t } from "../ui/text";
import { button } from "../ui/widgets";
import type { Page } from "./job";

/** To collection rounds on the same streets. */
export function collectionSwitchView(page: Page, from: "school" | "collection"): Child {
  const { session } = page;
  if (from !== "school") return switchView(page, from, "school", t("collecting_leave"));
  if (!session.streets?.count) return undefined;
  return switchView(page, from, "collection", t(session.isDemo ? "collecting_example" : "collecting_enter"));
}

/** To the demo town's timetable. */
export function timetableSwitchView(page: Page, from: "school" | "timetable"): Child {
  if (!page.session.isDemo) return undefined;
  if (from !== "school") return switchView(page, from, "school", t("collecting_leave"));
  return switchView(page, from, "timetable", t("page_timetable_example"));
}

function switchView({ session }: Page, from: ChosenJob, to: ChosenJob, label: string): Child {
  if (session.inspection?.job !== from) return undefined;
  const onclick = async () => {
    await session.chooseJob(to);
    focusSoon(`to-${from}`);
  };
  const sign = to === "collection" ? "truck" : "bus";
  return h("div.section.job-switch", {}, button(label, { id: `to-${to}`, class: "quiet", onclick }, sign));
}
