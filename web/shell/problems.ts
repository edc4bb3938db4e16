import type { Problem } from "../engine";
import { type Child, h } from "../ui/dom";
import { problemText, t } from "../ui/text";
import { note, notice, section } from "../ui/widgets";

const mostProblemsShown = 100;

export function problemsView(problems: readonly Problem[]): Child {
  if (problems.length === 0) return undefined;
  const sorted = [...problems.filter(({ fatal }) => fatal), ...problems.filter(({ fatal }) => !fatal)];
  const hidden = problems.length - mostProblemsShown;
  return section(
    t("page_problems", { count: problems.length }),
    h(
      "ul.notices",
      { id: "problems", tabindex: 0, "aria-live": "polite" },
      sorted
        .slice(0, mostProblemsShown)
        .map((problem) =>
          h(
            "li",
            { "data-code": problem.code },
            notice(problem.fatal && problem.file ? "danger" : "warning", problemText(problem)),
          ),
        ),
    ),
    hidden > 0 && note(t("page_and_more", { count: hidden })),
  );
}
