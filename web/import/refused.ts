import type { Session } from "../document/session";
import { type Child, h } from "../ui/dom";
import { problemText, t } from "../ui/text";
import { button, notice } from "../ui/widgets";
import { revealSoon, unasked } from "./attention";
import { type Examined, guessesView, inOrder, questionsView } from "./preview";

/** Says why files were kept out of a working project. An answer or a changed guess tries them again. */
export function refusedView(session: Session): Child {
  const { refused } = session.imports;
  if (!refused) return undefined;
  const name = refused.files.map((file) => file.name).join(", ");
  const files = refused.summaries.map(
    (summary): Examined => ({
      summary,
      reading: refused.readings[summary.name],
      reread: (change) =>
        inOrder(() =>
          session.imports.rereadRefused(summary.name, change(session.imports.refused?.readings[summary.name])),
        ),
    }),
  );
  const problems = unasked(refused.problems, refused.summaries);
  const previewOf = (file: Examined) =>
    Boolean(file.summary.guesses?.length) &&
    h(
      "details.refused-preview",
      {},
      h("summary", {}, t("import_preview", { name: file.summary.name })),
      guessesView(file),
    );
  return h(
    "div.section",
    { key: name, made: revealSoon, id: "refused", role: "alert" },
    problems.length === 0
      ? notice("warning", t("import_held", { name }))
      : notice(
          "danger",
          h("strong", {}, t("page_refused", { name, count: refused.files.length })),
          problems.slice(0, 3).map((problem) => h("p", { "data-code": problem.code }, problemText(problem))),
        ),
    files.map(questionsView),
    files.map(previewOf),
    h(
      "div.actions",
      {},
      button(t("page_close"), { id: "forget-refused", onclick: () => void session.imports.settleRefused(false) }),
      button(t("page_add_anyway"), { id: "add-anyway", onclick: () => void session.imports.settleRefused(true) }),
    ),
  );
}
