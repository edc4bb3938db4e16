import type {
  Body,
  CollectionPlan,
  Edit,
  Engine,
  InputFile,
  Message,
  Plan,
  Readings,
  RequestName,
  Settings,
} from "../engine";
import { NOT_YET_PLACED, type PlanChange, type PlanPreview } from "../engine";
import { builtDemo } from "../engine/demo";
import { DemoOffice, hasDemoFile } from "./demo-office";
import { type Document, emptyDocument, hasEntries, withDraft, withInputs } from "./document";
import { Drafts } from "./drafts";
import { Imports } from "./imports";
import { type Inputs, noInputs, ownFiles, partsOf, withFiles, withoutFile, withReading } from "./inputs";
import { type ChosenJob, chooseJob } from "./jobs";
import { editLabel, planLabel } from "./labels";
import { withMainSchoolNoted } from "./main-school";
import { type Listener, OpenDocument } from "./open-document";
import { Rounds } from "./rounds";
import type { Origin, Step } from "./step";

/** The value of `data-state` on the body. At "ready" the files are read and no search has run. */
export type Stage = "loading" | "ready" | "planning" | "done" | "error";

/** The open document as the views see it, and all that the user can do to it. Failures are shown, never thrown, but for a preview's. */
export class Session {
  readonly imports: Imports;
  readonly drafts: Drafts;
  readonly collection: Rounds;
  readonly demoOffice: DemoOffice;
  /** Gives the day or the variant that is on show in place of the week, for hand-outs to follow. */
  shownDay: () => { plan: Plan; on: Settings } | undefined = () => undefined;
  private readonly open: OpenDocument;

  constructor(
    private readonly engine: Engine,
    listener: Listener,
  ) {
    this.open = new OpenDocument(engine, listener);
    this.imports = new Imports(this.open);
    this.drafts = new Drafts(this.open);
    this.collection = new Rounds(this.open);
    this.demoOffice = new DemoOffice(this.open);
  }

  get document(): Document {
    return this.open.step.document;
  }

  get origin(): Origin {
    return this.open.step.origin;
  }

  get isDemo(): boolean {
    return this.document.inputs.demo === true;
  }

  /** There is nothing to keep: no file and no entry, or the demo town with nothing changed. */
  get isBlank(): boolean {
    const { inputs, draft } = this.document;
    if (hasEntries(this.document) || ((draft.school ?? draft.collection) && !this.open.step.isFresh)) return false;
    if (!inputs.demo) return inputs.files.length === 0;
    return !inputs.job && Object.keys(inputs.settings).length === 0 && !hasDemoFile(inputs, "schools");
  }

  /** The files that the user gave, or the demo's. */
  get files(): InputFile[] {
    return ownFiles(this.document.inputs);
  }

  get drawnFile(): InputFile | undefined {
    const { files, drawn } = this.document.inputs;
    return files.find(({ name }) => name === drawn);
  }

  get setAside(): readonly InputFile[] {
    return this.document.inputs.set_aside;
  }

  get settings(): Readonly<Settings> {
    return this.document.inputs.settings;
  }

  get readings(): Readonly<Readings> {
    return this.document.inputs.readings;
  }

  get edits(): readonly Edit[] {
    return this.document.inputs.edits;
  }

  get inspection() {
    return this.open.reader.inspection;
  }

  get streets() {
    return this.open.reader.streets;
  }

  get result() {
    return this.open.result;
  }

  /** The school plan on show: the draft, retimed if the inputs have changed. */
  get schoolPlan(): Plan | undefined {
    return this.drafts.shownPlan;
  }

  /** The collection rounds on show. */
  get rounds(): CollectionPlan | undefined {
    return this.collection.shown;
  }

  /** A change of the inputs would retime the plan on show, and not replace it. */
  get keepsPlan(): boolean {
    return this.schoolPlan !== undefined && !this.open.step.isFresh;
  }

  /** How many pupils have yet to be fitted into the plan on show. */
  get waitingPupils(): number {
    const waiting = this.schoolPlan?.unserved.filter(({ reason }) => reason.code === NOT_YET_PLACED) ?? [];
    // A child with a second place has a record for each.
    const further = this.inspection?.job === "school" ? this.inspection.places.further : undefined;
    const childOf = new Map(further?.map(({ id, riding }) => [id, riding?.of]));
    return new Set(waiting.map(({ pupil }) => childOf.get(pupil) ?? pupil)).size;
  }

  /** The plan on show breaks a rule, or a pupil waits for a seat. */
  get needsFit(): boolean {
    if (this.rounds) return this.collection.needsFit;
    return this.result?.job === "school" && (this.result.faults.length > 0 || this.waitingPupils > 0);
  }

  /** The inputs have changed since the plan on show was made or fitted. */
  get isUnfitted(): boolean {
    return this.schoolPlan !== undefined && this.document.draft.school?.unfitted === true;
  }

  get history() {
    return this.open.history;
  }

  get search() {
    return this.open.search;
  }

  get progress() {
    return this.search.progress;
  }

  get error() {
    return this.open.error;
  }

  /** The length of the next search. */
  get seconds(): number {
    return this.open.seconds;
  }

  set seconds(chosen: number) {
    this.open.chosenSeconds = chosen;
  }

  /** The inputs are being read, or have yet to be. */
  get loading(): boolean {
    return this.open.waiting.reading > 0 || (!this.inspection && !this.error);
  }

  /** A module of the solver is slow to come. */
  get awaitsModule(): boolean {
    return this.open.awaitsModule;
  }

  /** A change of the plan is under way. */
  get revising(): boolean {
    return this.open.waiting.revising > 0;
  }

  /** The user has asked for a change that is not yet in the document. */
  get isChanging(): boolean {
    return this.open.isChanging && this.document !== emptyDocument;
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

  /** Changes whenever files, rules or corrections do. */
  get inputsEpoch(): number {
    return this.engine.deskEpoch;
  }

  /** Sends a request to the edit worker, which has the present files and configuration. */
  ask<Name extends RequestName>(request: Name, body: Body<Name>, attachment?: Uint8Array) {
    return this.engine.ask(request, body, attachment);
  }

  /** Gives an engine of its own for the present inputs. */
  forkEngine(): Engine {
    return this.engine.fork();
  }

  /** Gives the outcome of a request, or shows its failure and gives nothing. */
  guarded<Value>(request: Promise<Value>): Promise<Value | undefined> {
    return this.open.guarded(request);
  }

  dismissError(): void {
    this.open.dismissError();
  }

  /** Calls the listener as soon as the document may have changed. */
  onStore(listener: () => void): void {
    this.open.watch(listener);
  }

  /** Calls the listener whenever the document may have changed, once it has been read. */
  onChange(listener: () => void): void {
    this.open.watch(() => this.loading || listener());
  }

  demoFiles(): Promise<InputFile[] | undefined> {
    const job = this.inspection?.job;
    return this.guarded(this.engine.demoFiles(job === "instance" ? "school" : job));
  }

  exportResult(language: string): Promise<File | undefined> {
    return this.guarded(this.engine.export(language, this.result));
  }

  exportBlocks(format: "csv" | "xlsx" | "gtfs", language: string): Promise<File | undefined> {
    return this.guarded(this.engine.exportBlocks(format, language));
  }

  /** The demo opens with the first plan that the build made, as the first result of a search that is under way. */
  async openDemo(): Promise<void> {
    const { open } = this;
    await open.inTurn("reading", async () => {
      const built = await builtDemo();
      const given = { ...noInputs, files: built?.files ?? (await this.engine.demoFiles()), demo: true };
      this.history.clear();
      if (!built) return this.replace(undefined, { ...emptyDocument, inputs: given }, {});
      const { result } = built;
      const inputs = await open.reader.read(given, built);
      const document = withDraft({ ...emptyDocument, inputs }, { school: { plan: result.plan } });
      this.imports.refused = undefined;
      await open.change(undefined, { document, origin: {}, result, isFresh: true });
      this.search.startWhenUp(this.seconds);
    });
  }

  /** Opens another document. Its draft is shown as it is; without one, a search starts. */
  async openDocument(document: Document, origin: Origin): Promise<void> {
    await this.open.inTurn("reading", () =>
      this.replace(this.document === emptyDocument ? undefined : { code: "page_did_open_project" }, document, origin),
    );
  }

  chooseJob(job: ChosenJob): Promise<void> {
    return chooseJob(this.open, job);
  }

  async undo(): Promise<void> {
    await this.travel((present) => this.history.undo(present));
  }

  async redo(): Promise<void> {
    await this.travel((present) => this.history.redo(present));
  }

  stop(): void {
    this.engine.stop();
  }

  /** Tries again after a failure. The last plan stays on show until there is a new one. */
  async retry(): Promise<void> {
    if (this.document === emptyDocument) return this.openDemo();
    await this.open.inTurn("reading", async () => {
      await this.open.rederive();
      if (this.open.step.isFresh && !this.search.isRunning) this.search.start(this.seconds);
    });
  }

  async removeFile(name: string): Promise<void> {
    await this.changeInputs({ code: "page_did_remove", values: { name } }, (inputs) =>
      withFiles(
        [name, ...partsOf(name, this.inspection)].reduce(withoutFile, withMainSchoolNoted(inputs, this.inspection)),
        [],
      ),
    );
  }

  async setReading(file: string, reading: Readings[string] | undefined): Promise<void> {
    await this.changeInputs({ code: "page_did_reading", values: { name: file } }, (inputs) =>
      withReading(withMainSchoolNoted(inputs, this.inspection), file, reading),
    );
  }

  /** Applies the columns that a project of format 1 is offered, or has them stay extra ones. */
  async answerOffer(isApplied: boolean): Promise<void> {
    const answer = (reading: Readings[string]) =>
      reading.new_columns === "offer" ? { ...reading, new_columns: isApplied ? "apply" : "extra" } : reading;
    const next = (inputs: Inputs) => ({
      ...inputs,
      readings: Object.fromEntries(Object.entries(inputs.readings).map(([name, reading]) => [name, answer(reading)])),
    });
    if (isApplied) await this.changeInputs({ code: "page_did_apply_columns" }, next);
    else await this.amend({ code: "page_did_leave_columns" }, next, false);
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

  async setDrawnFile(file: InputFile | undefined): Promise<void> {
    await this.changeInputs({ code: "page_did_drawing" }, (inputs) => ({
      ...inputs,
      files: [...ownFiles(inputs), ...(file ? [file] : [])],
      drawn: file?.name,
    }));
  }

  /** Sets inputs that planning does not look at. A search goes on. */
  setBesidePlan(label: Message, values: Pick<Inputs, "fleet" | "school_days" | "variants">): Promise<boolean> {
    return this.open.inTurn("revising", () =>
      this.open.change(label, { document: { ...this.document, inputs: { ...this.document.inputs, ...values } } }),
    );
  }

  /** Sets settings that planning does not look at, so that the plan stays. */
  setClerical(label: Message, settings: Settings): Promise<boolean> {
    return this.amend(label, (inputs) => ({ ...inputs, settings: { ...inputs.settings, ...settings } }), false);
  }

  /** Adds corrections. One that planning does not look at, such as a phone number, leaves nothing to fit in. */
  applyEdits(edits: readonly Edit[], label = editLabel(edits), affectsPlan = true): Promise<boolean> {
    return this.amend(label, (inputs) => ({ ...inputs, edits: [...inputs.edits, ...edits] }), affectsPlan);
  }

  /** Adds corrections as if they were a further file: a plan that is fresh from the search is made anew. */
  addAsInput(edits: readonly Edit[], label: Message): Promise<boolean> {
    return this.changeInputs(label, (inputs) => ({ ...inputs, edits: [...inputs.edits, ...edits] }));
  }

  setEdits(edits: readonly Edit[], label: Message = { code: "page_did_corrections" }): Promise<boolean> {
    return this.amend(label, (inputs) => ({ ...inputs, edits }));
  }

  /** Changes the inputs under the plan on show, which stays even if it is fresh from the search. */
  amend(label: Message, next: (inputs: Inputs) => Inputs, affectsPlan = true): Promise<boolean> {
    this.open.freeze();
    return this.open.inTurn("reading", () =>
      this.open.change(label, { document: withInputs(this.document, next(this.document.inputs), affectsPlan) }),
    );
  }

  /** Readies the edit worker, as a change is likely. A search goes on. */
  expectRevising(): void {
    this.open.warmEditWorker();
  }

  /** Ends any search and readies the plan on show for changes, so that the first preview comes quickly. */
  async beginRevising(): Promise<void> {
    // The preview that follows meets the same failure, and reports it.
    await this.drafts.consult((plan) => this.open.editWorker.hold(plan)).catch(() => {});
  }

  /** Tells what a change would do. It rejects, with the reason, if the change is refused. */
  previewChange(change: PlanChange): Promise<PlanPreview | undefined> {
    return this.drafts.consult((plan) => this.open.editWorker.preview(plan, change));
  }

  changePlan(change: PlanChange, label = planLabel(change)): Promise<boolean> {
    return this.drafts.revise(label, "change", (shown) => this.open.editWorker.change(shown, change));
  }

  /** Fits the changes of the inputs into the draft, or into another plan that is to take its place. */
  fitChanges(instead?: Plan): Promise<boolean> {
    const label = { code: instead ? "page_did_plan" : "page_did_fit" };
    return this.drafts.revise(label, instead ? "replace" : "fit", (_, draft) =>
      this.open.editWorker.fit(instead ?? draft),
    );
  }

  private changeInputs(label: Message, next: (inputs: Inputs) => Inputs): Promise<boolean> {
    return this.open.inTurn("reading", () => this.open.changeInputs(label, next(this.document.inputs)));
  }

  private replace(label: Message | undefined, document: Document, origin: Origin): Promise<void> {
    this.imports.refused = undefined;
    return this.open.change(label, { document, origin, result: undefined });
  }

  private travel(from: (present: Step) => Step | undefined): Promise<boolean> {
    return this.open.inTurn("reading", () => {
      const step = from(this.open.step);
      return step && this.open.change(undefined, { result: undefined, ...step });
    });
  }
}
