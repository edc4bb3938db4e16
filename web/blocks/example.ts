import type { Page } from "../shell/job";
import { type Child, focusSoon, h } from "../ui/dom";
import { t } from "../ui/text";
import { button } from "../ui/widgets";

/** The way from the demo town's school runs to its timetable, or back. */
export function exampleSwitchView({ session }: Page, from: "school" | "timetable"): Child {
  if (!session.isDemo || session.inspection?.job !== from) return undefined;
  const job = from === "school" ? "timetable" : "school";
  const onclick = async () => {
    await session.collection.chooseJob(job);
    focusSoon(`to-${from}`);
  };
  const label = t(job === "school" ? "collecting_leave" : "page_timetable_example");
  return h("div.section.job-switch", {}, button(label, { id: `to-${job}`, class: "quiet", onclick }, "bus"));
}
