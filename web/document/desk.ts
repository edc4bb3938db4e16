import type { Engine, Plan } from "../engine";
import type { CollectionPlan, CollectionResult, MoveTasks } from "../engine/collect";
import type { FitReply, PlanChange, PlanPreview, PlanView, SavingReply } from "../engine/revise";

/** The requests that revise a school plan or rounds. It opens a plan on the engine's desk only if that is not the one there. */
export class PlanDesk {
  private held: Plan | CollectionPlan | undefined;

  constructor(private readonly engine: Engine) {
    engine.on("desk", () => {
      this.held = undefined;
    });
  }

  open(plan: Plan, retime: boolean): Promise<PlanView> {
    return this.replace("open_plan", { plan, retime });
  }

  async change(plan: Plan, change: PlanChange): Promise<PlanView> {
    await this.hold(plan);
    return this.replace("change_plan", { change });
  }

  async preview(plan: Plan, change: PlanChange): Promise<PlanPreview> {
    await this.hold(plan);
    return (await this.engine.ask<PlanPreview>("change_plan", { change, preview: true })).body;
  }

  fit(plan: Plan, since: Plan): Promise<FitReply> {
    return this.replace("fit_changes", { plan, since: since === plan ? undefined : since });
  }

  /** Works for a moment on what a new plan would save. */
  async stepSaving(plan: Plan, seconds: number): Promise<SavingReply> {
    await this.hold(plan);
    return (await this.engine.ask<SavingReply>("replan_saving", { seconds })).body;
  }

  async hold(plan: Plan): Promise<void> {
    if (plan === this.held) return;
    await this.open(plan, false);
    this.held = plan;
  }

  openRounds(plan: CollectionPlan, retime: boolean): Promise<CollectionResult> {
    return this.replace("open_rounds", { plan, retime });
  }

  async changeRounds(plan: CollectionPlan, change: MoveTasks, preview: boolean): Promise<CollectionResult> {
    if (plan !== this.held) await this.openRounds(plan, false);
    this.held = plan;
    if (!preview) return this.replace("change_rounds", { change });
    return (await this.engine.ask<CollectionResult>("change_rounds", { change, preview })).body;
  }

  private async replace<Reply extends PlanView | CollectionResult>(request: string, body: object): Promise<Reply> {
    const { body: reply } = await this.engine.ask<Reply>(request, body);
    this.held = reply.plan;
    return reply;
  }
}
