import type { Page } from "../shell/job";
import { type Child, focusSoon, h } from "../ui/dom";
import { t } from "../ui/text";
import { button } from "../ui/widgets";

/** The way from school runs to collection rounds on the same streets, or back. */
export function jobSwitchView({ session }: Page, from: "school" | "collection"): Child {
  if (session.inspection?.job !== from || (from === "school" && !session.streets?.count)) return undefined;
  const job = from === "school" ? "collection" : "school";
  const label = t(job === "school" ? "collecting_leave" : session.isDemo ? "collecting_example" : "collecting_enter");
  const onclick = async () => {
    await session.collection.chooseJob(job);
    focusSoon(`to-${from}`);
  };
  return h(
    "div.section.job-switch",
    {},
    button(label, { id: `to-${job}`, class: "quiet", onclick }, job === "school" ? "bus" : "truck"),
  );
}
