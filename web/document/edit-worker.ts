import type {
  CollectionPlan,
  CollectionResult,
  Engine,
  Plan,
  PlanChange,
  PlanPreview,
  RoundChange,
  SavingReply,
  SchoolResult,
} from "../engine";

/** The requests that revise a school plan or rounds. It sends a plan to the worker only if that holds another. */
export class EditWorker {
  private held: Plan | CollectionPlan | undefined;

  constructor(private readonly engine: Engine) {
    engine.on("desk", () => {
      this.held = undefined;
    });
  }

  open(plan: Plan, retime: boolean): Promise<SchoolResult> {
    return this.replace(this.engine.ask("open_plan", { plan, retime }));
  }

  async change(plan: Plan, change: PlanChange): Promise<SchoolResult> {
    await this.hold(plan);
    const { body } = await this.engine.ask("change_plan", { change });
    if ("removed" in body) throw new Error("A change was only previewed");
    this.held = body.plan;
    return body;
  }

  async preview(plan: Plan, change: PlanChange): Promise<PlanPreview> {
    await this.hold(plan);
    const { body } = await this.engine.ask("change_plan", { change, preview: true });
    if ("removed" in body) return body;
    throw new Error("A preview changed the plan");
  }

  fit(plan: Plan): Promise<SchoolResult> {
    return this.replace(this.engine.ask("fit_changes", { plan }));
  }

  /** Works for a moment on what a new plan would save. */
  async stepSaving(plan: Plan, seconds: number): Promise<SavingReply> {
    await this.hold(plan);
    return (await this.engine.ask("replan_saving", { seconds })).body;
  }

  holds(plan: Plan): boolean {
    return plan === this.held;
  }

  async hold(plan: Plan): Promise<void> {
    if (plan === this.held) return;
    await this.open(plan, false);
    this.held = plan;
  }

  openRounds(plan: CollectionPlan, retime: boolean): Promise<CollectionResult> {
    return this.replace(this.engine.ask("open_rounds", { plan, retime }));
  }

  fitRounds(plan: CollectionPlan): Promise<CollectionResult> {
    return this.replace(this.engine.ask("fit_rounds", { plan }));
  }

  async changeRounds(plan: CollectionPlan, change: RoundChange, preview: boolean): Promise<CollectionResult> {
    if (plan !== this.held) await this.openRounds(plan, false);
    this.held = plan;
    if (!preview) return this.replace(this.engine.ask("change_rounds", { change }));
    return (await this.engine.ask("change_rounds", { change, preview })).body;
  }

  private async replace<Reply extends SchoolResult | CollectionResult>(
    answer: Promise<{ body: Reply }>,
  ): Promise<Reply> {
    const { body: reply } = await answer;
    this.held = reply.plan;
    return reply;
  }
}
