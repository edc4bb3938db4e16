import type { Body, Inspection, Message, RequestName, Result, StreetGeometry } from "../engine";
import { Engine, EngineError } from "../engine";
import { PlanDesk } from "./desk";
import { History } from "./history";
import { haveSameFiles, Reader } from "./inputs";
import { Search } from "./search";
import { isKept, isStreetResult, isTooLarge, keeping, noWork, planOf, type Work } from "./work";

/** The value of `data-state` on the body. At "ready" the files are read and no search has run. */
export type Stage = "loading" | "ready" | "planning" | "done" | "error";

export interface SessionListener {
  changed(): void;
  /** The user's files, or their choice of job, have changed, and have been read. */
  loaded(): void;
  /** A search has given a result. */
  planned(): void;
}

/** The work in hand and its history. Changes wait their turn, so each sees the whole outcome of the one before. */
export class Project {
  error: EngineError | undefined;
  chosenSeconds: number | undefined;
  readonly search: Search;
  readonly history = new History<Work>(isTooLarge);

  protected work = noWork;
  protected readonly engine = new Engine();
  protected readonly reader = new Reader(this.engine);
  protected readonly desk = new PlanDesk(this.engine);
  private readonly changeListeners: (() => void)[] = [];
  private lastTask: Promise<unknown> = Promise.resolve();
  private readonly waiting = { reading: 0, revising: 0 };
  private shownInputs = noWork.inputs;
  private warmedStreets: StreetGeometry | undefined;

  constructor(protected readonly listener: SessionListener) {
    this.search = new Search(
      this.engine,
      (result) => this.found(result),
      () => listener.changed(),
    );
    this.engine.on("state", () => {
      this.changed();
      this.warmDesk();
    });
    this.engine.on("error", (error) => this.fail(error));
  }

  get inspection(): Inspection | undefined {
    return this.reader.inspection;
  }

  get streets(): StreetGeometry | undefined {
    return this.reader.streets;
  }

  get result(): Result | undefined {
    return this.work.result;
  }

  /** The inputs are being read, or have yet to be. */
  get loading(): boolean {
    return this.waiting.reading > 0 || (!this.inspection && !this.error);
  }

  /** A change of the plan is under way. */
  get revising(): boolean {
    return this.waiting.revising > 0;
  }

  get searching(): boolean {
    return this.search.isRunning && !this.stopping;
  }

  get stopping(): boolean {
    return this.engine.state === "stopping";
  }

  get stage(): Stage {
    if (this.error) return "error";
    if (this.loading || this.revising) return "loading";
    if (this.search.isRunning) return "planning";
    if (this.result) return "done";
    return this.inspection?.problems.some(({ fatal, file }) => fatal && file) ? "error" : "ready";
  }

  /** The length of the next search. Unless the user chose one, it suits the size of the data. */
  get seconds(): number {
    const { inspection } = this;
    if (this.chosenSeconds) return this.chosenSeconds;
    if (this.work.inputs.isDemo) return 10;
    if (inspection?.job !== "school") return inspection?.job === "collection" ? 30 : 10;
    return inspection.pupils > 5000 ? 60 : 30;
  }

  /** Sends a request to the engine's desk, which has the present files and configuration. */
  ask<Name extends RequestName>(request: Name, body: Body<Name>, attachment?: Uint8Array) {
    return this.engine.ask(request, body, attachment);
  }

  /** Changes whenever files, rules or corrections do. */
  get inputsEpoch(): number {
    return this.engine.deskEpoch;
  }

  /** Gives an engine of its own for the present inputs. */
  forkEngine(): Engine {
    return this.engine.fork();
  }

  /** Takes a result that was found elsewhere for the present inputs. A plan or rounds become the kept ones. */
  takeResult(result: Result, label: Message): Promise<boolean> {
    this.freeze();
    return this.inTurn("revising", async () => {
      await this.search.finish();
      if (isStreetResult(result)) this.history.record(label, this.work);
      const replaced =
        result.job === "school" ? { kept: undefined } : result.job === "collection" && { keptRounds: undefined };
      this.show(keeping({ ...this.work, result, ...replaced }));
    });
  }

  /** Gives the outcome of a request, or shows its failure and gives nothing. */
  async guarded<Value>(request: Promise<Value>): Promise<Value | undefined> {
    try {
      return await request;
    } catch (cause) {
      this.fail(EngineError.from(cause));
      return undefined;
    }
  }

  /** Calls the listener whenever the work may have changed. */
  onChange(listener: () => void): void {
    this.changeListeners.push(listener);
  }

  async undo(): Promise<void> {
    await this.inTurn("reading", () => this.returnTo(this.history.undo(this.work)));
  }

  async redo(): Promise<void> {
    await this.inTurn("reading", () => this.returnTo(this.history.redo(this.work)));
  }

  stop(): void {
    this.engine.stop();
  }

  dismissError(): void {
    this.error = undefined;
    this.listener.changed();
  }

  /** Runs a change after all earlier ones, and reports whether it went through. A failure is shown. */
  protected async inTurn(kind: "reading" | "revising", task: () => Promise<void> | void): Promise<boolean> {
    this.waiting[kind]++;
    this.dismissError();
    const done = await this.guarded(this.quietly(task).then(() => true));
    this.waiting[kind]--;
    const { inputs } = this.work;
    if (!haveSameFiles(this.shownInputs, inputs) || inputs.job !== this.shownInputs.job) this.listener.loaded();
    this.shownInputs = inputs;
    this.changed();
    return done === true;
  }

  /** Runs a task in its turn, with no sign of it on the page. */
  protected quietly<Value>(task: () => Promise<Value> | Value): Promise<Value> {
    const outcome = this.lastTask.then(task);
    this.lastTask = outcome.catch(() => {});
    return outcome;
  }

  /** Ends any search at once, at the very plan that the user is looking at. */
  protected freeze(): void {
    if (this.search.isRunning && isStreetResult(this.result)) this.show(this.work);
  }

  /** Takes on work whose inputs have been read, and whose result is not from a search. */
  protected show(work: Work): void {
    this.work = work;
    this.search.forget();
    if (isStreetResult(work.result)) this.engine.setResult(work.result);
  }

  /** Takes on work with other inputs, and reads them. A kept plan stays on show meanwhile. */
  protected async read(work: Work): Promise<void> {
    this.search.forget();
    this.work = isKept(work) ? work : { ...work, result: undefined };
    this.listener.changed();
    this.work = { ...this.work, inputs: await this.reader.read(work.inputs) };
  }

  /** Gives the inputs a plan: the kept one, judged anew, or else the outcome of a search. */
  protected async follow(retime = true): Promise<void> {
    const { work, inspection } = this;
    if (work.kept && inspection?.job === "school" && inspection.ready) {
      this.show({ ...work, result: await this.desk.open(work.kept.plan, retime) });
      return;
    }
    if (work.keptRounds && inspection?.job === "collection" && inspection.ready) {
      this.show({ ...work, result: await this.desk.openRounds(work.keptRounds, retime) });
      return;
    }
    this.work = { ...work, result: undefined };
    if (inspection?.ready) this.search.start(this.seconds);
  }

  /** Makes an undoable change of the inputs. */
  protected change(label: Message, next: (work: Work) => Work): Promise<boolean> {
    return this.inTurn("reading", async () => {
      const work = next(this.work);
      this.history.record(label, this.work);
      await this.read(work);
      await this.follow();
    });
  }

  /** Goes back to work as it was, with the same plan if it had one. */
  protected async returnTo(work: Work | undefined): Promise<void> {
    if (!work) return;
    if (work.inputs === this.work.inputs && isStreetResult(work.result)) return this.show(work);
    await this.read({ ...work, result: this.result });
    if (isStreetResult(work.result)) this.show({ ...work, inputs: this.work.inputs });
    else await this.follow();
  }

  protected fail(error: EngineError): void {
    this.error = error;
    this.listener.changed();
  }

  protected changed(): void {
    this.listener.changed();
    if (!this.loading) for (const listener of this.changeListeners) listener();
  }

  /** Has the desk read a town's streets once its search ends, so that the first drag does not wait for that. */
  private warmDesk(): void {
    const { inspection, streets } = this;
    if (this.engine.state !== "done" || inspection?.job !== "school" || streets === this.warmedStreets) return;
    // A small town is read in a moment, and a city would take much memory that may never be needed.
    if (inspection.streets.lines < 3000 || inspection.pupils > 5000) return;
    this.warmedStreets = streets;
    const warmed = this.quietly(async () => {
      const plan = planOf(this.work);
      const [run] = plan?.runs ?? [];
      if (plan && run) await this.desk.preview(plan, { action: "move_stop", run: run.id, seq: 1, to_run: run.id });
    });
    // A real change would meet the same failure, and report it.
    warmed.catch(() => {});
  }

  private found(result: Result): void {
    const { kept } = this.work;
    this.work = { ...this.work, result, kept: kept && result.job === "school" ? { plan: result.plan } : kept };
    if (!this.loading) this.listener.planned();
    this.changed();
  }
}
