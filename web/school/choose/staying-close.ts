import { schoolDaysOf } from "../../compare/figures";
import type { FamiliesToTell, Plan, Summary } from "../../engine";
import type { Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { type Child, h } from "../../ui/dom";
import { dotted } from "../../ui/format";
import { money } from "../../ui/money";
import { t } from "../../ui/text";
import { note } from "../../ui/widgets";
import { askFamilies } from "../office/families-request";
import { type Tried, WhatIf } from "./what-if";

const points = [
  { id: "closest", closeness: 4 },
  { id: "close", closeness: 1 },
  { id: "loose", closeness: 0.25 },
  { id: "free", closeness: undefined },
] as const;

/** "Improve, but stay close": a few points between families changed and money saved. */
export class StayingClose implements Leaf {
  private readonly whatIf: WhatIf;
  /** Who must be told of the plan that the searches began from. */
  private toldOfStart: FamiliesToTell | undefined;

  constructor(private readonly page: Page) {
    this.whatIf = new WhatIf(page);
  }

  title(): string {
    return t("choose_close");
  }

  async opened(): Promise<void> {
    const { session } = this.page;
    const { schoolPlan, settings, drafts } = session;
    if (!schoolPlan || !drafts.publishedPlan || !this.whatIf.mayStart || session.waitingPupils > 0) return;
    void this.whatIf.start(
      schoolPlan,
      points.map((point) => ({ ...point, title: () => t(`choose_point_${point.id}`), settings })),
    );
    this.toldOfStart = undefined;
    this.toldOfStart = await session.guarded(askFamilies(session, drafts.publishedPlan, schoolPlan));
    this.page.refresh();
  }

  view(): Child {
    return h("div.section", {}, note(t("choose_close_note")), this.bodyView());
  }

  private bodyView(): Child {
    const { whatIf } = this;
    const { sides, from } = whatIf;
    if (!this.page.session.drafts.publishedPlan) return note(t("choose_close_unpublished"));
    // A saving on a plan that leaves newcomers out would mean nothing.
    if (this.page.session.waitingPupils > 0) return note(t("choose_close_unfitted"));
    if (!sides || !from) return whatIf.startView("find-points", t("choose_close_start"), () => void this.opened());
    const isDearer = sides.some(({ result }) => result && result.plan.summary.cost > from.summary.cost);
    return [
      h(
        "ul.points",
        { id: "points", "data-done": sides.every(({ result }) => result) },
        h("li", {}, pointView(t("choose_point_start"), totalsText(from.summary), this.toldOfStart), whatIf.stopView()),
        sides.map((side) => this.sideView(side, from)),
      ),
      isDearer && note(t("choose_dearer")),
      whatIf.problemsView(),
    ];
  }

  private sideView(side: Tried, from: Plan): Child {
    const summary = side.result?.plan.summary;
    const saved = summary ? Math.round((from.summary.cost - summary.cost) * schoolDaysOf(this.page.session)) : 0;
    const code = saved > 0 ? "choose_saves" : saved < 0 ? "choose_costs_more" : "choose_saves_nothing";
    const gain = summary && dotted(t(code, { cost: money(Math.abs(saved)) }), totalsText(summary));
    return h("li", { "data-point": side.id }, pointView(side.title(), gain, side.told), this.whatIf.takeView(side));
  }
}

function totalsText({ buses, unserved }: Summary): string {
  return dotted(t("page_count_buses", { count: buses }), unserved > 0 && t("choose_unserved", { count: unserved }));
}

/** The lines are there before their texts, so that no button moves when a search ends. */
function pointView(title: string, gain: string | undefined, told: FamiliesToTell | undefined): Child {
  return h(
    "div.point-lines",
    {},
    h("strong", {}, title),
    h("span", {}, gain),
    h("span.note", { "data-told": "reseated" }, told && t("choose_count_reseated", { count: told.reseated })),
    h("span.note", { "data-told": "retimed" }, told && t("choose_count_retimed", { count: told.retimed })),
  );
}
