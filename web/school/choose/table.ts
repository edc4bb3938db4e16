// The outcomes of a what-if, with a column for each.

import { briefLines, type Line, type Measured, schoolDaysOf, written } from "../../compare/figures";
import type { Session } from "../../document/session";
import { type Child, h } from "../../ui/dom";
import { number } from "../../ui/format";
import { t } from "../../ui/text";
import type { Tried, WhatIf } from "./what-if";

interface Column extends Measured {
  reseated?: number;
}

const reseatedLine: Line<Column> = {
  id: "reseated",
  label: () => t("choose_families_reseated"),
  value: ({ reseated }) => reseated,
  write: number,
};

export function sidesTable(session: Session, whatIf: WhatIf, sides: Tried[], taken?: () => void): Child {
  const columns = sides.map((side) => columnOf(side, schoolDaysOf(session)));
  const isWhole = columns.every((column) => column !== undefined);
  const row = (line: Line<Column>) => {
    const values = columns.map((column) => column && line.value(column));
    if (line.isRare && !values.some(Boolean)) return undefined;
    const texts = values.map((value, i) => (columns[i] ? written(line, value) : ""));
    const best = written(line, (line.isMoreBetter ? Math.max : Math.min)(...values.map((value) => value ?? NaN)));
    const isContest = isWhole && !line.isNeutral && new Set(texts).size > 1;
    return h(
      "tr",
      { key: line.id, "data-line": line.id },
      h("th", { scope: "row" }, line.label()),
      texts.map((text) => h("td", { class: isContest && text === best && "better" }, text)),
    );
  };
  const heads = sides.map(({ title }) => h("th", { scope: "col" }, title()));
  const takes = sides.map((side) => h("td", {}, whatIf.takeView(side, taken)));
  return [
    h(
      "table.comparison.sides",
      { id: "sides", "data-done": isWhole },
      h("thead", {}, h("tr", {}, h("td"), heads), h("tr", {}, h("td", {}, whatIf.stopView()), takes)),
      h("tbody", {}, [...briefLines, ...(session.drafts.publishedPlan ? [reseatedLine] : [])].map(row)),
    ),
    whatIf.problemsView(),
  ];
}

/** Each side is judged and priced by its own rules. */
function columnOf({ result, told }: Tried, schoolDays: number): Column | undefined {
  if (!result) return undefined;
  const { plan, faults, review } = result;
  const figures = { ...plan.summary, cost_per_year: plan.summary.cost * schoolDays, broken_rules: faults.length };
  return { figures, review, reseated: told?.reseated };
}
