import type { Problem } from "../engine";
import { type Child, h } from "../ui/dom";
import { problemText, t } from "../ui/text";
import { note, notice, section } from "../ui/widgets";

const mostProblemsShown = 100;
const fewestFolded = 4;

/** A problem, those like it, and how many more like it were not listed. */
interface Group {
  first: Problem;
  others: Problem[];
  unlisted: number;
}

export function problemsView(problems: readonly Problem[]): Child {
  if (problems.length === 0) return undefined;
  const sorted = [...problems.filter(({ fatal }) => fatal), ...problems.filter(({ fatal }) => !fatal)];
  const groups = alikeTogether(sorted.slice(0, mostProblemsShown));
  const hidden = problems.length - mostProblemsShown;
  return section(
    t("page_problems", { count: groups.length }),
    h("ul.notices", { id: "problems", tabindex: 0, "aria-live": "polite" }, groups.map(groupView)),
    hidden > 0 && note(t("page_and_more", { count: hidden })),
  );
}

/** Gathers warnings of one kind, where they are many enough to bury the others. */
function alikeTogether(problems: Problem[]): Group[] {
  const groups: Group[] = [];
  let last: Group | undefined;
  for (const problem of problems) {
    if (problem.code === "more_problems_alike" && last?.others.length) {
      last.unlisted += Number(problem.values?.count);
      continue;
    }
    const isAlike = ({ code, fatal }: Problem) => code === problem.code && !fatal && !problem.fatal;
    last = problems.filter(isAlike).length >= fewestFolded ? groups.find(({ first }) => isAlike(first)) : undefined;
    if (last) last.others.push(problem);
    else groups.push({ first: problem, others: [], unlisted: 0 });
  }
  return groups;
}

function groupView({ first, others, unlisted }: Group): Child {
  const fold =
    others.length > 0 &&
    h(
      "details",
      {},
      h("summary", {}, t("page_more_alike", { count: others.length + unlisted })),
      h(
        "ul.stack",
        {},
        others.map((other) => h("li", { "data-code": other.code }, problemText(other))),
      ),
      unlisted > 0 && note(t("page_and_more", { count: unlisted })),
    );
  return h(
    "li",
    { "data-code": first.code },
    notice(first.fatal && first.file ? "danger" : "warning", problemText(first), fold),
  );
}
