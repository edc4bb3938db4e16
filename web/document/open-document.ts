import { type Engine, EngineError, type Message, type Result, type StreetGeometry } from "../engine";
import { emptyDocument, shelving, withDraft, withInputs } from "./document";
import { EditWorker } from "./edit-worker";
import { History } from "./history";
import { areReadAlike, haveSameFiles, type Inputs } from "./inputs";
import { Reader } from "./reader";
import { Search } from "./search";
import { isStreetResult, isTooLarge, type Step } from "./step";

export interface Listener {
  changed(): void;
  /** The user's files, or their choice of job, have changed, and have been read. */
  loaded(): void;
  /** A search has given a result. */
  planned(): void;
}

/** The edit worker takes long to read so many streets, so it does as soon as their search ends. */
const fewestSlowStreets = 3000;

/**
 * The document that is open, its history, and what is derived from it. All changes go through `change`, each in its
 * turn, so that each sees the whole outcome of the one before.
 */
export class OpenDocument {
  error: EngineError | undefined;
  chosenSeconds: number | undefined;
  awaitsModule = false;
  readonly history = new History<Step>(isTooLarge);
  readonly search: Search;
  readonly reader: Reader;
  readonly editWorker: EditWorker;
  /** How many tasks of each kind wait for their turn, or have it. */
  readonly waiting = { reading: 0, revising: 0 };

  private present: Step = { document: emptyDocument, origin: {}, isFresh: false };
  private shown: Result | undefined;
  private readonly watchers: (() => void)[] = [];
  private lastTask: Promise<unknown> = Promise.resolve();
  /** The tasks that have yet to put their change in the document. */
  private readonly unstored = new Set<object>();
  private inHand: object | undefined;
  private loadedInputs = emptyDocument.inputs;
  private warmedStreets: StreetGeometry | undefined;

  constructor(
    readonly engine: Engine,
    readonly listener: Listener,
  ) {
    this.reader = new Reader(engine);
    this.editWorker = new EditWorker(engine);
    this.search = new Search(
      engine,
      (result) => this.found(result),
      () => listener.changed(),
    );
    engine.on("state", (state) => {
      this.changed();
      const isSlowToRead = (this.reader.streets?.count ?? 0) >= fewestSlowStreets;
      if (state === "done" && this.present.isFresh && isSlowToRead) this.warmEditWorker();
    });
    engine.on("overdue", (isOverdue) => {
      this.awaitsModule = isOverdue;
      listener.changed();
    });
    engine.on("error", (error) => this.fail(error));
  }

  get step(): Readonly<Step> {
    return this.present;
  }

  /** The result on show. While a draft is being retimed, that is the last one. */
  get result(): Result | undefined {
    return this.shown;
  }

  /** The user has asked for a change that is not yet in the document. */
  get isChanging(): boolean {
    return this.unstored.size > 0;
  }

  /** The length of the next search. Unless the user chose one, it suits the size of the data. */
  get seconds(): number {
    const { inspection } = this.reader;
    if (this.chosenSeconds) return this.chosenSeconds;
    if (this.present.document.inputs.demo) return 10;
    if (inspection?.job !== "school") return inspection?.job === "collection" ? 30 : 10;
    return inspection.pupils > 5000 ? 60 : 30;
  }

  /**
   * Records the history, stores the change, and then derives what is shown. Without a label the change is part of
   * the last step. A result that is given spares deriving one. Call it in a turn.
   */
  async change(label: Message | undefined, next: Partial<Step>): Promise<void> {
    const before = this.present;
    const { inputs, draft } = next.document ?? before.document;
    const isBeside =
      !("result" in next) && draft === before.document.draft && areReadAlike(inputs, before.document.inputs);
    if (label) this.history.record(label, before);
    if (this.inHand) this.unstored.delete(this.inHand);
    if (next.origin && next.origin !== before.origin) this.shown = undefined;
    this.store(isBeside ? next : { result: undefined, isFresh: false, ...next });
    if (!isBeside) await this.derive();
  }

  /** Changes the inputs. The draft on show follows them, or else is shelved, and a search replaces it. */
  changeInputs(label: Message, inputs: Inputs, replacesDraft = this.present.isFresh): Promise<void> {
    const { document, isFresh } = this.present;
    const job = replacesDraft && isStreetResult(this.shown) ? this.shown.job : undefined;
    const left = job ? withDraft(shelving(document, job, isFresh), { [job]: undefined }) : document;
    return this.change(label, { document: withInputs(left, inputs) });
  }

  /** Shows again what was on show, after the engine has been told of inputs that did not become the document's. */
  rederive(): Promise<void> {
    this.reader.forget();
    return this.change(undefined, { result: this.present.result, isFresh: this.present.isFresh });
  }

  /** Runs a task after all earlier ones, and reports whether it went through. A failure is shown. */
  async inTurn(kind: "reading" | "revising", task: () => Promise<void> | void): Promise<boolean> {
    const turn = {};
    this.waiting[kind]++;
    this.unstored.add(turn);
    this.dismissError();
    const run = async () => {
      this.inHand = turn;
      await task();
      return true;
    };
    const done = await this.guarded(this.quietly(run));
    this.waiting[kind]--;
    this.unstored.delete(turn);
    const { inputs } = this.present.document;
    if (!haveSameFiles(this.loadedInputs, inputs) || inputs.job !== this.loadedInputs.job) this.listener.loaded();
    this.loadedInputs = inputs;
    this.changed();
    return done === true;
  }

  /** Runs a task that changes nothing in its turn, with no sign of it on the page. */
  quietly<Value>(task: () => Promise<Value> | Value): Promise<Value> {
    const outcome = this.lastTask.then(task);
    this.lastTask = outcome.catch(() => {});
    return outcome;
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

  /** Ends any search at once, at the very plan that the user is looking at. */
  freeze(): void {
    if (this.search.isRunning && isStreetResult(this.shown)) this.show(this.shown);
  }

  /** Calls the watcher whenever the document, or what is derived from it, may have changed. */
  watch(watcher: () => void): void {
    this.watchers.push(watcher);
  }

  /** Has the edit worker load its module, read the town and try a change, so that the first drag waits for none of that. */
  warmEditWorker(): void {
    const { inspection, streets } = this.reader;
    // A city would take much memory that may never be needed.
    if (this.shown?.job !== "school" || inspection?.job !== "school" || inspection.pupils > 5000) return;
    if (this.search.isRunning ? streets === this.warmedStreets : this.editWorker.holds(this.shown.plan)) return;
    this.warmedStreets = streets;
    const rehearse = async () => {
      const plan = this.shown?.job === "school" ? this.shown.plan : undefined;
      const [run] = plan?.runs ?? [];
      if (plan && run)
        await this.editWorker.preview(plan, { action: "move_stop", run: run.id, seq: 1, to_run: run.id, to_seq: 3 });
    };
    // The user's changes must not wait their turn behind a download. A real one would meet the same failure, and report it.
    this.engine
      .ask("inspect", { places: false })
      .then(() => this.quietly(rehearse))
      .catch(() => {});
  }

  dismissError(): void {
    this.error = undefined;
    this.listener.changed();
  }

  private store(next: Partial<Step>): void {
    this.present = { ...this.present, ...next };
    this.changed();
  }

  /** Reads the inputs, and gives them a result: the draft's, or else the outcome of a search. */
  private async derive(): Promise<void> {
    const { document, result } = this.present;
    const { reader, editWorker } = this;
    // The engine can take only a plan or rounds back for inputs that it has since forgotten.
    const known = isStreetResult(result) || reader.hasRead(document.inputs) ? result : undefined;
    this.search.forget();
    if (!isStreetResult(this.shown) || !document.draft[this.shown.job]) this.shown = undefined;
    if (!reader.hasRead(document.inputs)) {
      const inputs = await reader.read(document.inputs);
      if (inputs !== document.inputs) this.store({ document: { ...document, inputs } });
    }
    const { school, collection } = document.draft;
    const job = reader.inspection?.ready ? reader.inspection.job : undefined;
    if (this.shown?.job !== job) this.shown = undefined;
    let derived = known;
    if (job === "school" && school) derived ??= await editWorker.open(school.plan, school.outdated === true);
    if (job === "collection" && collection)
      derived ??= await editWorker.openRounds(collection.plan, collection.outdated === true);
    this.show(derived);
    this.store({ result: derived });
    if (job && !derived) this.search.start(this.seconds);
  }

  private show(result: Result | undefined): void {
    this.shown = result;
    this.search.forget();
    const { engine } = this;
    if (!isStreetResult(result)) engine.stop();
    else if (engine.result !== result || engine.state !== "done") engine.setResult(result);
  }

  /** Makes what a search has found the draft. The step that started the search is in the history already. */
  private found(result: Result): void {
    const { isFromDraft } = this.search;
    let { document } = this.present;
    if (isStreetResult(result)) {
      const corrected = isFromDraft ? document.draft[result.job]?.corrected : undefined;
      document = withDraft(document, { [result.job]: { plan: result.plan, corrected } });
    }
    this.shown = result;
    this.store({ document, result, isFresh: !isFromDraft });
    if (this.waiting.reading === 0) this.listener.planned();
  }

  private fail(error: EngineError): void {
    this.error = error;
    this.listener.changed();
  }

  private changed(): void {
    this.listener.changed();
    for (const watcher of this.watchers) watcher();
  }
}
