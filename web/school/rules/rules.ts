// The Rules step of school runs.

import type { Rules, SchoolInspection } from "../../engine";
import { schoolSettings } from "../../engine/fields.gen";
import { offeredColumnsView } from "../../import/offered";
import type { Page } from "../../shell/job";
import { rulesView } from "../../shell/rules";
import { type Child, h } from "../../ui/dom";
import { t } from "../../ui/text";
import { ScopedRules } from "./scoped";
import { ruleSetsView } from "./sets";

export class SchoolRules {
  private readonly scoped: ScopedRules;

  constructor(private readonly page: Page) {
    this.scoped = new ScopedRules(page);
  }

  view(inspection: SchoolInspection, afterCommon: Child): Child {
    const { session } = this.page;
    const offer = offeredColumnsView(session);
    return [
      offer && h("div.section", {}, offer),
      rulesView(session, schoolSettings, inspection.rules, {
        afterCommon,
        afterGroup: { margins: h("p.firmness", { id: "firmness", role: "status" }, firmness(inspection.rules)) },
        lastFolds: [this.scoped.view(inspection), ruleSetsView(session, inspection)],
      }),
    ];
  }
}

function firmness({ slow_day_is_rule: slowDay, layover_is_rule: layover }: Rules): string {
  if (slowDay) return t(layover ? "rule_firm_now_both" : "rule_firm_now_slow_day");
  return t(layover ? "rule_firm_now_layover" : "rule_firm_now_none");
}
