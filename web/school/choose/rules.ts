import type { Plan, Settings } from "../../engine";
import { schoolSettings } from "../../engine/fields.gen";
import type { Page } from "../../shell/job";
import type { Child } from "../../ui/dom";
import { locale } from "../../ui/format";
import { t } from "../../ui/text";
import { note, section } from "../../ui/widgets";
import { sidesTable } from "./table";
import { WhatIf } from "./what-if";

interface Ruled {
  plan: Plan;
  settings: Settings;
}

/** The part of Compare that tells what the rules alone change, when A and B have different ones. */
export class RuleEffect {
  private readonly whatIf: WhatIf;

  constructor(private readonly page: Page) {
    this.whatIf = new WhatIf(page);
  }

  forget(): void {
    this.whatIf.forget();
  }

  view(a: Ruled, b: Ruled): Child {
    const { whatIf } = this;
    const differing = Object.keys({ ...a.settings, ...b.settings }).filter(
      (key) => a.settings[key] !== b.settings[key],
    );
    if (differing.length === 0) return undefined;
    const sides = [
      { id: "A", title: () => t("choose_rules_of", { letter: "A" }), settings: a.settings },
      { id: "B", title: () => t("choose_rules_of", { letter: "B" }), settings: b.settings },
    ];
    return section(
      t("choose_rules"),
      note(t("choose_rules_note", { rules: new Intl.ListFormat(locale()).format(differing.map(ruleName)) })),
      // Once a side is taken, the letters no longer stand for what they did.
      whatIf.sides
        ? sidesTable(this.page.session, whatIf, whatIf.sides, () => this.forget())
        : whatIf.startView("compare-rules", t("choose_rules_start"), () => void whatIf.start(a.plan, sides)),
    );
  }
}

function ruleName(key: string): string {
  const label = schoolSettings.find((setting) => setting.key === key)?.label;
  return label ? t(label) : key;
}
