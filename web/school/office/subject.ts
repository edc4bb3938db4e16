import type { Subject } from "../../compare/compare";
import { allLines, figuresTable, Reckoner, schoolDaysField, schoolDaysOf } from "../../compare/figures";
import type { FiguresReply } from "../../engine";
import type { Page } from "../../shell/job";
import { problemText, t } from "../../ui/text";
import { note, notice } from "../../ui/widgets";
import { RuleEffect } from "../choose/rules";

/** What Compare shows of two school plans. */
export function schoolSubject(page: Page): Subject {
  const reckoners = [new Reckoner<FiguresReply>(page), new Reckoner<FiguresReply>(page)] as const;
  const ruleEffect = new RuleEffect(page);
  return {
    job: "school",
    layerOf: ({ plan }) => plan && page.layerOf(plan),
    chosen: () => ruleEffect.forget(),
    rulesView: ([a, b]) => a.plan && b.plan && ruleEffect.view({ ...a, plan: a.plan }, { ...b, plan: b.plan }),
    figuresView: (pair) => {
      const { session } = page;
      const school_days = Math.min(schoolDaysOf(session), 366);
      for (const [side, { plan }] of pair.entries())
        if (plan)
          void reckoners[side]?.reckon([plan, school_days], () =>
            session.ask("figures", { plan, school_days, retime: true }),
          );
      const [a, b] = reckoners;
      const problem = (a.error ?? b.error)?.problems[0];
      return [
        problem
          ? notice("danger", problemText(problem))
          : figuresTable(allLines, a.figures, b.figures, a.isBusy || b.isBusy),
        schoolDaysField(session, t("office_judged_now")) ?? note(t("office_judged_now")),
      ];
    },
  };
}
