import type { Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { type Child, h } from "../../ui/dom";
import { t } from "../../ui/text";
import { note } from "../../ui/widgets";
import { sidesTable } from "./table";
import { WhatIf } from "./what-if";

const aims = ["cheapest", "dependable", "shortest_rides"] as const;

/** "What the margins cost": the draft planned on with each aim. */
export class Aims implements Leaf {
  private readonly whatIf: WhatIf;

  constructor(private readonly page: Page) {
    this.whatIf = new WhatIf(page);
  }

  title(): string {
    return t("choose_aims");
  }

  opened(): void {
    const { schoolPlan, settings } = this.page.session;
    const sides = aims.map((aim) => ({ id: aim, title: () => t(`rule_aim_${aim}`), settings: { ...settings, aim } }));
    if (schoolPlan && this.whatIf.mayStart) void this.whatIf.start(schoolPlan, sides);
  }

  view(): Child {
    const { whatIf } = this;
    return h(
      "div.section",
      {},
      note(t("choose_aims_note")),
      whatIf.sides
        ? [sidesTable(this.page.session, whatIf, whatIf.sides), note(t("choose_aims_meaning"))]
        : whatIf.startView("compare-aims", t("choose_aims_start"), () => this.opened()),
    );
  }
}
