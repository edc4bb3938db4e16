import {
  type AdviceOptions,
  type BellAdvice,
  type BellLimits,
  type BellOption,
  type Edit,
  EngineError,
  type FileSummary,
  type InputFile,
  type Inspection,
  type Message,
  NOT_YET_PLACED,
  type Plan,
  type PlanChange,
  type PlanPreview,
  type Problem,
  type Progress,
  type Readings,
  type SavingReply,
  type Settings,
} from "../engine";
import { type Inputs, noInputs, ownFiles, readPicked, withFiles, withoutFile, withReading } from "./inputs";
import { editLabel, filesLabel, planLabel } from "./labels";
import { RoundsProject } from "./rounds";
import type { Keepable, Scenario, Snapshot } from "./snapshot";
import {
  isStreetResult,
  type Kept,
  keeping,
  leavingDemo,
  noWork,
  planOf,
  snapshotOf,
  type Work,
  withInputs,
  workOf,
} from "./work";

/** Looks at picked or dropped files before they are added, and gives back those that it leaves. */
export type Claim = (picked: readonly File[]) => Promise<readonly File[]>;

/**
 * All that the user can do to the work. A change of the inputs plans afresh, unless the user has worked on the plan:
 * that plan is retimed, and waits for the changes to be fitted in. Failures are shown, never thrown,
 * but for a preview's.
 */
export class Session extends RoundsProject implements Keepable {
  /** Files that were not added, as they would have spoilt a working project. */
  refused: { files: InputFile[]; problems: Problem[]; summaries: FileSummary[]; readings: Readings } | undefined;
  private readonly claims: Claim[] = [];

  get isDemo(): boolean {
    return this.work.inputs.isDemo;
  }

  get isUntouchedDemo(): boolean {
    const { inputs, kept, scenarios } = this.work;
    const changes = inputs.edits.length + scenarios.length + Object.keys(inputs.settings).length;
    return inputs.isDemo && !inputs.drawnFile && !inputs.job && !kept && changes === 0 && !this.work.roster;
  }

  /** The files that the user gave, or the demo's. */
  get files(): InputFile[] {
    return ownFiles(this.work.inputs);
  }

  get drawnFile(): InputFile | undefined {
    return this.work.inputs.drawnFile;
  }

  get setAside(): readonly InputFile[] {
    return this.work.inputs.setAside;
  }

  get settings(): Readonly<Settings> {
    return this.work.inputs.settings;
  }

  get readings(): Readonly<Readings> {
    return this.work.inputs.readings;
  }

  get edits(): readonly Edit[] {
    return this.work.inputs.edits;
  }

  get scenarios(): readonly Scenario[] {
    return this.work.scenarios;
  }

  /** The school plan on show. */
  get schoolPlan(): Plan | undefined {
    return planOf(this.work);
  }

  /** Present if the user has worked on the plan on show. */
  get kept(): Kept | undefined {
    return this.schoolPlan && this.work.kept;
  }

  get progress(): Progress | undefined {
    return this.search.progress;
  }

  demoFiles(): Promise<InputFile[] | undefined> {
    return this.guarded(this.engine.demoFiles(this.inspection?.job === "collection" ? "collection" : "school"));
  }

  /** Drops all work and its history, and opens the demo town. */
  async openDemo(): Promise<void> {
    await this.inTurn("reading", async () => {
      const files = await this.engine.demoFiles();
      this.history.clear();
      this.refused = undefined;
      await this.read({ ...noWork, inputs: { ...noInputs, files, isDemo: true } });
      await this.follow();
    });
  }

  snapshot(): Snapshot {
    return snapshotOf(this.work);
  }

  async restore(snapshot: Snapshot): Promise<void> {
    await this.inTurn("reading", async () => {
      if (this.work !== noWork) this.history.record({ code: "page_did_open_project" }, this.work);
      this.refused = undefined;
      await this.read(workOf(snapshot));
      await this.follow(false);
    });
  }

  claimFiles(claim: Claim): void {
    this.claims.push(claim);
  }

  /** Adds the user's files. The first ones replace the demo. */
  async addFiles(picked: readonly File[]): Promise<void> {
    let left = picked;
    for (const claim of this.claims) if (left.length > 0) left = await claim(left);
    if (left.length === 0) return;
    await this.inTurn("reading", async () => {
      const { files, unreadable } = await readPicked(left);
      if (files.length > 0) await this.import(files, false);
      if (unreadable.length > 0)
        throw new EngineError(unreadable.map((file) => ({ code: "page_file_unreadable", file })));
    });
  }

  /** Adds the files that were refused, for the user to mend on the page, or forgets them. */
  async settleRefused(add: boolean): Promise<void> {
    const { refused } = this;
    this.refused = undefined;
    await this.inTurn("reading", () =>
      add && refused ? this.import(refused.files, true, refused.readings) : undefined,
    );
  }

  /** Tries the refused files again, with another reading of one of them. */
  async rereadRefused(file: string, reading: Readings[string]): Promise<void> {
    await this.inTurn("reading", () => {
      const { refused } = this;
      return refused && this.import(refused.files, false, { ...refused.readings, [file]: reading });
    });
  }

  async removeFile(name: string): Promise<void> {
    await this.changeInputs({ code: "page_did_remove", values: { name } }, (inputs) =>
      withFiles(withoutFile(inputs, name), []),
    );
  }

  async setReading(file: string, reading: Readings[string] | undefined): Promise<void> {
    await this.changeInputs({ code: "page_did_reading", values: { name: file } }, (inputs) =>
      withReading(inputs, file, reading),
    );
  }

  async setSettings(settings: Settings): Promise<void> {
    // Only the difference is carried, as an earlier change may still be waiting its turn.
    const seen = this.settings;
    await this.changeInputs({ code: "page_did_rules" }, (inputs) => {
      const others = Object.entries(inputs.settings).filter(([key]) => settings[key] === seen[key]);
      const changed = Object.entries(settings).filter(([key, value]) => value !== seen[key]);
      return { ...inputs, settings: Object.fromEntries([...others, ...changed]) };
    });
  }

  async setDrawnFile(drawnFile: InputFile | undefined): Promise<void> {
    await this.changeInputs({ code: "page_did_drawing" }, (inputs) => ({
      ...inputs,
      files: [...ownFiles(inputs), ...(drawnFile ? [drawnFile] : [])],
      drawnFile,
    }));
  }

  /** Adds corrections. One that planning does not look at, such as a phone number, leaves nothing to fit in. */
  applyEdits(edits: readonly Edit[], label = editLabel(edits), affectsPlan = true): Promise<boolean> {
    return this.amend(label, (inputs) => ({ ...inputs, edits: [...inputs.edits, ...edits] }), affectsPlan);
  }

  /** Adds corrections as if they were a further file: a plan that has not been worked on is made anew. */
  async addAsInput(edits: readonly Edit[], label: Message): Promise<void> {
    await this.changeInputs(label, (inputs) => ({ ...inputs, edits: [...inputs.edits, ...edits] }));
  }

  setEdits(edits: readonly Edit[], label: Message = { code: "page_did_corrections" }): Promise<boolean> {
    return this.amend(label, (inputs) => ({ ...inputs, edits }));
  }

  /** Changes the inputs under the plan on show, which is kept whether or not the user has worked on it. */
  amend(label: Message, next: (inputs: Inputs) => Inputs, affectsPlan = true): Promise<boolean> {
    this.freeze();
    return this.change(label, (work) =>
      affectsPlan ? withInputs(keeping(work), next(work.inputs)) : { ...keeping(work), inputs: next(work.inputs) },
    );
  }

  /** Ends any search and readies the plan on show for changes, so that the first preview comes quickly. */
  async beginRevising(): Promise<void> {
    // The preview that follows meets the same failure, and reports it.
    await this.onDesk((plan) => this.desk.hold(plan)).catch(() => {});
  }

  /** Tells what a change would do. It rejects, with the reason, if the change is refused. */
  previewChange(change: PlanChange): Promise<PlanPreview | undefined> {
    return this.onDesk((plan) => this.desk.preview(plan, change));
  }

  changePlan(change: PlanChange, label = planLabel(change)): Promise<boolean> {
    return this.revise(label, async (plan) => {
      const result = await this.desk.change(plan, change);
      return { result, kept: { plan: result.plan, since: this.kept?.since } };
    });
  }

  /** Fits the changes of the inputs into the kept plan, or into another that is to take its place. */
  fitChanges(instead?: Plan): Promise<boolean> {
    return this.revise({ code: instead ? "page_did_plan" : "page_did_fit" }, async (plan) => {
      const since = this.kept?.since ?? this.kept?.fitted?.since ?? plan;
      const { changes = [], ...result } = await this.desk.fit(instead ?? this.kept?.plan ?? plan, since);
      return { result, kept: { plan: result.plan, fitted: { since, changes } } };
    });
  }

  /** Takes the retimed plan as it is, with nothing fitted in. */
  leaveUnfitted(): Promise<boolean> {
    return this.revise({ code: "page_did_leave" }, async (plan) => ({ result: this.result, kept: { plan } }));
  }

  /** Works for a moment on what a new plan would save. It gives nothing once the plan on show is another. */
  stepSaving(plan: Plan, seconds: number): Promise<SavingReply | undefined> {
    return this.guarded(
      this.quietly(() => (plan === this.schoolPlan ? this.desk.stepSaving(plan, seconds) : undefined)),
    );
  }

  setScenarios(scenarios: readonly Scenario[], label: Message): Promise<boolean> {
    return this.inTurn("revising", () => {
      this.history.record(label, this.work);
      this.work = { ...this.work, scenarios };
    });
  }

  get roster(): string | undefined {
    return this.work.roster;
  }

  setRoster(roster: string, label: Message): Promise<boolean> {
    return this.inTurn("revising", () => {
      this.history.record(label, this.work);
      this.work = { ...this.work, roster };
    });
  }

  /** Shows a scenario's plan under its rules, retimed if it no longer suits the data. */
  openScenario({ name, plan, settings }: Scenario): Promise<boolean> {
    return this.inTurn("reading", async () => {
      this.history.record({ code: "page_did_open", values: { name } }, this.work);
      await this.read({ ...this.work, inputs: { ...this.work.inputs, settings }, kept: { plan } });
      await this.follow(false);
      if (this.result?.job !== "school" || this.result.faults.length === 0) return;
      await this.follow(true);
      if (this.schoolPlan?.unserved.some(({ reason }) => reason.code === NOT_YET_PLACED))
        this.work = withInputs(this.work, this.work.inputs);
    });
  }

  /** Plans from nothing, leaving any locks behind. */
  plan(): void {
    void this.inTurn("revising", () => {
      const { result, kept, keptRounds } = this.work;
      if (isStreetResult(result) || kept || keptRounds) this.history.record({ code: "page_did_plan" }, this.work);
      if (this.inspection?.job === "school") this.work = { ...this.work, kept: undefined };
      if (this.inspection?.job === "collection") this.work = { ...this.work, keptRounds: undefined };
      this.search.start(this.seconds);
    });
  }

  /** Searches on from the plan on show, and leaves what is locked alone. */
  replan(): void {
    void this.inTurn("revising", () => {
      if (this.schoolPlan) this.history.record({ code: "page_did_replan" }, this.work);
      this.search.start(this.seconds, this.schoolPlan);
    });
  }

  keepImproving(): void {
    if (!this.kept) this.search.extend(this.seconds);
    else this.replan();
  }

  /** Tries again after a failure. The last plan stays on show until there is a new one. */
  async retry(): Promise<void> {
    if (this.work === noWork) return this.openDemo();
    await this.inTurn("reading", async () => {
      const { result, inputs } = this.work;
      await this.read({ ...this.work, inputs: { ...inputs } });
      await this.follow();
      if (this.search.isRunning) this.work = { ...this.work, result };
    });
  }

  exportResult(language: string): Promise<File | undefined> {
    return this.guarded(this.engine.export(language, this.result));
  }

  exportBlocks(format: "csv" | "gtfs"): Promise<File | undefined> {
    return this.guarded(this.engine.exportBlocks(format));
  }

  /** Ends any search, and advises on its plan. It gives nothing if the plan changes meanwhile. */
  async adviseBells(limits: BellLimits, options: AdviceOptions): Promise<BellAdvice | null | undefined> {
    await this.search.finish();
    return this.engine.state === "done" ? this.guarded(this.engine.adviseBells(limits, options)) : undefined;
  }

  /** Takes the proved plan of a bell change, without planning afresh. */
  async applyBells(option: BellOption): Promise<void> {
    const applied = await this.inTurn("reading", async () => {
      const before = this.work;
      this.search.forget();
      const result = await this.engine.applyBells(option).finally(() => this.reader.assume(this.engine.settings));
      if (!result) return;
      this.history.record({ code: "page_did_bells" }, before);
      const inputs = await this.reader.read({ ...before.inputs, settings: this.engine.settings });
      this.work = { ...before, inputs, result, kept: before.kept && { plan: result.plan } };
    });
    if (applied) this.listener.planned();
  }

  private changeInputs(label: Message, next: (inputs: Inputs) => Inputs): Promise<boolean> {
    return this.change(label, (work) => withInputs(work, next(work.inputs)));
  }

  private async import(files: InputFile[], evenIfBad: boolean, readings?: Readings): Promise<void> {
    const [before, understood] = [this.work, this.inspection];
    const base = this.isDemo ? leavingDemo(before) : before;
    // A benchmark is whole in itself, so any new file takes its place.
    const inputs = understood?.job === "instance" && understood.ready ? { ...base.inputs, files: [] } : base.inputs;
    const isWorking = !this.isDemo && understood?.ready === true && !evenIfBad;
    const tried = withFiles(readings ? { ...inputs, readings: { ...inputs.readings, ...readings } } : inputs, files);
    const problems = await this.read(withInputs(base, tried)).then(
      () => spoilers(understood, this.inspection),
      (cause) => {
        this.error = EngineError.from(cause);
        return this.error.problems;
      },
    );
    if (isWorking && problems.length > 0) {
      this.error = undefined;
      const isNew = (name: string) => files.some((file) => file.name === name);
      this.refused = {
        files,
        problems,
        summaries: this.inspection?.files.filter(({ name }) => isNew(name)) ?? [],
        readings: Object.fromEntries(Object.entries(tried.readings).filter(([name]) => isNew(name))),
      };
      return this.returnTo(before);
    }
    this.refused = undefined;
    this.history.record(filesLabel(files), before);
    if (!this.error) await this.follow();
  }

  private revise(label: Message, next: (plan: Plan) => Promise<Pick<Work, "result" | "kept">>): Promise<boolean> {
    this.freeze();
    return this.inTurn("revising", async () => {
      this.freeze();
      if (!this.schoolPlan) return;
      const revised = await next(this.schoolPlan);
      this.history.record(label, this.work);
      this.show({ ...this.work, ...revised });
    });
  }

  private onDesk<Value>(request: (plan: Plan) => Promise<Value>): Promise<Value | undefined> {
    this.freeze();
    return this.quietly(() => this.schoolPlan && request(this.schoolPlan));
  }
}

/** Gives the problems with which new files spoil a project. Another job may lack files that are yet to come. */
function spoilers(before: Inspection | undefined, after: Inspection | undefined): Problem[] {
  return after?.problems.filter(({ fatal, file }) => fatal && (file || after.job === before?.job)) ?? [];
}
