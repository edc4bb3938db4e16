import type { Problem } from "../engine";
import { type Child, h } from "../ui/dom";
import { problemText, t } from "../ui/text";
import { note, notice, section } from "../ui/widgets";

const mostProblemsShown = 100;
const fewestFolded = 4;

export function problemsView(problems: readonly Problem[]): Child {
  if (problems.length === 0) return undefined;
  const sorted = [...problems.filter(({ fatal }) => fatal), ...problems.filter(({ fatal }) => !fatal)];
  const hidden = problems.length - mostProblemsShown;
  return section(
    t("page_problems", { count: problems.length }),
    h(
      "ul.notices",
      { id: "problems", tabindex: 0, "aria-live": "polite" },
      alikeTogether(sorted.slice(0, mostProblemsShown)).map(groupView),
    ),
    hidden > 0 && note(t("page_and_more", { count: hidden })),
  );
}

/** Gathers warnings of one kind, where they are many enough to bury the others. */
function alikeTogether(problems: Problem[]): Problem[][] {
  return problems.flatMap((problem) => {
    const alike = problems.filter(({ code, fatal }) => code === problem.code && !fatal);
    if (problem.fatal || alike.length < fewestFolded) return [[problem]];
    return alike[0] === problem ? [alike] : [];
  });
}

function groupView([first, ...others]: Problem[]): Child {
  if (!first) return undefined;
  const fold =
    others.length > 0 &&
    h(
      "details",
      {},
      h("summary", {}, t("page_more_alike", { count: others.length })),
      h(
        "ul.stack",
        {},
        others.map((other) => h("li", { "data-code": other.code }, problemText(other))),
      ),
    );
  return h(
    "li",
    { "data-code": first.code },
    notice(first.fatal && first.file ? "danger" : "warning", problemText(first), fold),
  );
}
