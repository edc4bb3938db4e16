import { type AdviceOptions, advise } from "./advice";
import { detachFiles } from "./attached";
import { EngineError } from "./error";
import type { InputFile, Inputs, Link } from "./link";
import type { Command, Report } from "./messages";
import { needsFull } from "./modules";
import type { EngineEvents, EngineOptions, SearchOptions, State } from "./options";
import { sentBody } from "./packing";
import { Pool } from "./pool";
import type {
  Answer,
  BellAdvice,
  BellLimits,
  BellOption,
  Body,
  Budget,
  Bytes,
  Config,
  Edit,
  Inspection,
  InstanceOptions,
  Job,
  Plan,
  Readings,
  Reply,
  RequestName,
  Result,
  SchoolResult,
  Settings,
  StreetJob,
  StreetResult,
} from "./protocol";
import { Search } from "./search";
import { decodeStreets, type StreetGeometry } from "./streets";

/**
 * Plans on a pool of Web Workers. The files and settings stay here, on the main thread, so
 * workers that crash are replaced at the next call and nothing is lost.
 */
export class Engine {
  private readonly pool: Pool;
  private readonly events = new EventTarget();
  private editWorkerResets = 0;
  private search: Search | undefined;
  private searches = 0;
  private lastOptions: SearchOptions = {};
  private currentState: State = "idle";
  private latest: Result | null = null;
  /** The advice that the lead holds or is working on. */
  private advising: { advice?: BellAdvice | null } | undefined;
  /** What a search needs to go on from the plan of a bell change. */
  private handover: Bytes | undefined;

  constructor(options: EngineOptions = {}, parent?: Engine) {
    const cores = navigator.hardwareConcurrency || 1;
    const workers = Math.max(1, options.workers ?? Math.min(4, cores, Math.max(2, cores - 1)));
    this.pool = new Pool(workers, options.sharesPlans ?? false, {
      report: (link, report) => this.hear(link, report),
      crewCrashed: (error) => (this.isRunning ? this.fail(error) : this.cancel()),
      editWorkerCrashed: () => this.resetEditWorker(),
      overdueChanged: (isOverdue) => this.emit("overdue", isOverdue),
    });
    if (parent) this.pool.follow(parent.pool);
    this.pool.lead();
  }

  /** Gives an engine with one worker of its own, and the present files and configuration. Close it after use. */
  fork(): Engine {
    return new Engine({ workers: 1, sharesPlans: this.pool.sharesPlans }, this);
  }

  get state(): State {
    return this.currentState;
  }

  /** The best result so far for the present files and settings. */
  get result(): Result | null {
    return this.latest;
  }

  get files(): readonly InputFile[] {
    return this.inputs.files;
  }

  get settings(): Readonly<Settings> {
    return this.inputs.config.settings;
  }

  get readings(): Readonly<Readings> {
    return this.inputs.config.readings;
  }

  get edits(): readonly Edit[] {
    return this.inputs.config.edits;
  }

  /** Grows whenever the edit worker forgets what earlier requests left with it: at a change of input, and at a crash. */
  get deskEpoch(): number {
    return this.editWorkerResets;
  }

  /** The size of each worker's WebAssembly memory. It never shrinks, so it is also the peak. */
  get memoryBytes(): number[] {
    return this.pool.memoryBytes;
  }

  /** Listens to an event, and returns a function that ends the listening. */
  on<Name extends keyof EngineEvents>(name: Name, listener: (detail: EngineEvents[Name]) => void): () => void {
    const handle = (event: Event) => listener((event as CustomEvent<EngineEvents[Name]>).detail);
    this.events.addEventListener(name, handle);
    return () => this.events.removeEventListener(name, handle);
  }

  /** Replaces all files. Like any change of input, it cancels the search and forgets its result. */
  setFiles(files: readonly InputFile[]): void {
    const byName = new Map(files.map((file) => [file.name, file]));
    const known = this.inputs.files.filter((file) => byName.get(file.name) === file);
    // Workers hold files in order of arrival, and a later file's settings win.
    this.change({ files: [...new Set([...known, ...byName.values()])] });
  }

  /** Adds files. One with the name of a loaded file replaces it. */
  addFiles(files: readonly InputFile[]): void {
    this.setFiles([...this.inputs.files, ...files]);
  }

  removeFile(name: string): void {
    this.setFiles(this.inputs.files.filter((file) => file.name !== name));
  }

  /** Replaces the settings, which override those in the files. */
  setSettings(settings: Settings): void {
    this.configure({ settings: { ...settings } });
  }

  /** Chooses the job, or with none lets the files decide. */
  setJob(job: Job | undefined): void {
    this.configure({ job });
  }

  setInstanceOptions(options: InstanceOptions): void {
    this.configure({ instance: { ...options } });
  }

  /** Replaces the overrides of what is guessed about the files. */
  setReadings(readings: Readings): void {
    this.configure({ readings: { ...readings } });
  }

  /** Replaces the corrections to the files' places and streets. */
  setEdits(edits: readonly Edit[]): void {
    this.configure({ edits: [...edits] });
  }

  /** Makes an opened or edited plan the result, in place of any search. The state is then "done". */
  setResult(result: StreetResult): void {
    this.cancel();
    this.searches++;
    this.settle(result, undefined);
  }

  /** Sends any request to the edit worker: a worker with the same files and configuration, apart from the search. */
  ask<Name extends RequestName>(request: Name, body: Body<Name>, attachment?: Uint8Array): Promise<Answer<Name>> {
    return this.pool.editWorker().request(request, body, attachment);
  }

  /** Gives the files of the demo town, to load with setFiles or to download. */
  async demoFiles(job: StreetJob | "timetable" = "school"): Promise<InputFile[]> {
    const { body, attachment } = await this.askLead(job === "school" ? "demo" : (`demo_${job}` as const), {});
    return detachFiles(body.files, attachment);
  }

  /** Says what was understood of the files, and what is wrong with them. */
  async inspect(language?: string): Promise<Inspection> {
    const reply = this.askLead("inspect", { places: true, language });
    // A search is likely to follow, so the other workers read the files meanwhile.
    for (const link of this.pool.crew().slice(1)) link.request("inspect", { places: false }).catch(() => {});
    const { body } = await reply;
    if (!body.problems.some(({ code }) => code === needsFull)) return body;
    this.leaveCore();
    return this.inspect(language);
  }

  async streets(): Promise<StreetGeometry> {
    const { body, attachment } = await this.askLead("streets", {});
    return decodeStreets(body, attachment.buffer);
  }

  /** Starts a search in place of any other. It gives the final result, or null if it is cancelled. */
  start(options: SearchOptions = {}): Promise<Result | null> {
    this.handover = undefined;
    return this.launch(options);
  }

  private launch(options: SearchOptions): Promise<Result | null> {
    this.lastOptions = { ...options, started_unix_ms: undefined };
    const { seed = 1, live = true, started_unix_ms = Date.now(), ...others } = options;
    const request = { ...others, started_unix_ms, seed, live, workers: this.pool.crewSize };
    this.cancel();
    if (options.from || options.near || options.method) this.leaveCore();
    const search = new Search(++this.searches, this.pool.crew(), started_unix_ms || Date.now());
    for (const [worker, link] of search.crew.entries()) {
      const sent = sentBody({ ...request, worker } satisfies Body<"start">);
      link.command({ type: "start", search: search.id, request: sent, handover: this.handover });
    }
    return this.follow(search);
  }

  /** Keeps improving the result when the state is "done". In any other state it starts afresh. */
  extend(budget: Budget = {}): Promise<Result | null> {
    if (this.currentState === "stopping" && this.search) {
      return this.search.finished.then((result) => result && this.extend(budget));
    }
    if (this.currentState !== "done" || !this.search) {
      const { seed, live } = this.lastOptions;
      const from_rounds = !this.search && this.latest?.job === "collection" ? this.latest.plan : undefined;
      return this.launch({ seed, live, from: this.planUnknownToCrew, from_rounds, ...budget });
    }
    const { started_unix_ms = Date.now() } = budget;
    this.commandAll({ type: "extend", budget: { ...budget, started_unix_ms } });
    return this.follow(new Search(this.search.id, this.search.crew, started_unix_ms));
  }

  /** Starts the last search again, after a failure. */
  retry(): Promise<Result | null> {
    return this.launch(this.lastOptions);
  }

  /** Ends the search early. The state is "stopping" at once, and "done" when the final result is in. */
  stop(): void {
    if (this.currentState !== "searching") return;
    this.commandAll({ type: "stop" });
    this.enter("stopping");
  }

  /** Gives a result as a file: GeoJSON for a school plan or rounds, text for a benchmark instance. */
  async export(language = "en", result = this.latest): Promise<File> {
    const wanted = result ?? (await this.askLead("result", {})).body;
    // The plan is sent along so that the file is the plan on show, even after a crash. The core cannot write it, and
    // leaving the core would start a search again, so the edit worker does.
    const { body, attachment } = await (wanted.job === "collection"
      ? this.ask("export_rounds", { language, plan: wanted.plan })
      : wanted.job === "school"
        ? this.ask("export", { language, plan: wanted.plan })
        : this.askLead("export", { language }));
    return new File([attachment], body.name, { type: body.media_type });
  }

  /** Judges a plan file by the loaded files and rules. */
  async check(plan: InputFile): Promise<Reply<"check">> {
    return (await this.ask("check", { name: plan.name }, plan.data)).body;
  }

  /** Chains the loaded timetable's trips into bus days. It is exact, so it needs no search. */
  async blocks(): Promise<Reply<"blocks">> {
    return (await this.askLead("blocks", {})).body;
  }

  /** Gives the blocks as CSV, as a workbook in a language, or as the GTFS feed with block_id filled in. */
  async exportBlocks(format: "csv" | "xlsx" | "gtfs", language?: string): Promise<File> {
    const request = { feed: format === "gtfs", workbook: format === "xlsx", language };
    const { body, attachment } = await this.askLead("export_blocks", request);
    return new File([attachment], body.name, { type: body.media_type });
  }

  /**
   * Looks for changes of bells that save buses on the result of a search that is done. It changes nothing. It gives
   * null if it is cancelled: by a change of input, a search or another call of this.
   */
  async adviseBells(limits: BellLimits, options: AdviceOptions = {}): Promise<BellAdvice | null> {
    if (this.currentState !== "done") throw new EngineError([{ code: "bells_need_plan", fatal: true }]);
    this.leaveCore();
    const advising: typeof this.advising = {};
    const request = { ...limits, from: this.planUnknownToCrew };
    this.advising = advising;
    advising.advice = await advise(this.pool.lead(), request, options, () => this.advising === advising);
    return advising.advice;
  }

  /**
   * Takes an option of the latest advice. The setting bell_shift changes at once, the proved plan becomes the result,
   * and extend goes on from it. It gives null if the input changes or a search starts meanwhile.
   */
  async applyBells({ bell_shift }: BellOption): Promise<SchoolResult | null> {
    if (!this.advising?.advice?.options.some((option) => option.bell_shift === bell_shift)) {
      throw new EngineError([{ code: "bells_no_advice", fatal: true }]);
    }
    const [lead, searches] = [this.pool.lead(), this.searches];
    const reply = lead.request("apply_bells", { bell_shift });
    this.configure({ settings: { ...this.settings, bell_shift } });
    const inputs = this.inputs;
    lead.assume(inputs);
    const { body: result, attachment } = await reply.catch((error) => {
      this.configure({});
      throw error;
    });
    if (this.inputs !== inputs || this.searches !== searches) return null;
    this.settle(result, attachment);
    return result;
  }

  /** Ends the workers and frees their memory. A later call starts new ones. */
  close(): void {
    this.cancel();
    this.pool.close();
    this.resetEditWorker();
    this.enter("idle");
  }

  private get inputs(): Inputs {
    return this.pool.inputs;
  }

  private get isRunning(): boolean {
    return this.currentState === "searching" || this.currentState === "stopping";
  }

  /** The plan on show, if it does not come from a search or a bell change that the crew still holds. */
  private get planUnknownToCrew(): Plan | undefined {
    return !this.search && !this.handover && this.latest?.job === "school" ? this.latest.plan : undefined;
  }

  /** Asks the first of the crew, and again with the full module if the core will not do. */
  private async askLead<Name extends RequestName>(name: Name, body: Body<Name>): Promise<Answer<Name>> {
    try {
      return await this.pool.lead().request(name, body);
    } catch (cause) {
      if (!(cause instanceof EngineError && cause.has(needsFull))) throw cause;
      this.leaveCore();
      return this.pool.lead().request(name, body);
    }
  }

  /** Gives the crew the full module. A search that was running starts again, with the whole of its budget. */
  private leaveCore(): void {
    if (!this.pool.leaveCore()) return;
    const [interrupted, stopping] = [this.isRunning ? this.search : undefined, this.currentState === "stopping"];
    this.search = this.advising = undefined;
    if (interrupted) this.retry().then(interrupted.resolve, interrupted.reject);
    if (stopping) this.stop();
  }

  private resetEditWorker(): void {
    this.emit("desk", ++this.editWorkerResets);
  }

  private settle(result: StreetResult, handover: Bytes | undefined): void {
    this.latest = result;
    this.handover = handover;
    this.emit("result", { result, elapsedSeconds: 0 });
    this.enter("done");
  }

  private configure(changed: Partial<Config>): void {
    this.change({ config: { ...this.inputs.config, ...changed } });
  }

  private change(changed: Partial<Inputs>): void {
    this.cancel();
    this.pool.inputs = { ...this.inputs, ...changed };
    this.latest = null;
    this.handover = undefined;
    this.resetEditWorker();
    this.enter("idle");
  }

  private follow(search: Search): Promise<Result | null> {
    this.search = search;
    this.advising = undefined;
    this.enter("searching");
    return search.finished;
  }

  private cancel(): void {
    this.commandAll({ type: "cancel" });
    this.search?.resolve(null);
    this.search = undefined;
    this.advising = undefined;
  }

  private commandAll(command: Command, except?: Link): void {
    for (const link of this.search?.crew ?? []) if (link !== except) link.command(command);
  }

  private hear(link: Link, report: Report<Result>): void {
    const search = this.search;
    if (search?.id !== report.search) return;
    switch (report.type) {
      case "news":
        this.commandAll({ type: "news", news: report.news }, link);
        break;
      case "result":
        this.latest = report.found;
        this.emit("result", { result: this.latest, elapsedSeconds: search.elapsedSeconds });
        break;
      case "status": {
        const progress = search.note(link, report.status);
        if (!progress) break;
        this.emit("progress", progress);
        if (!report.status.done || this.search !== search) break;
        search.resolve(this.latest);
        this.enter("done");
        break;
      }
      case "failed": {
        const error = new EngineError(report.problems);
        if (error.has(needsFull)) this.leaveCore();
        else this.fail(error);
      }
    }
  }

  private fail(error: EngineError): void {
    this.search?.reject(error);
    this.cancel();
    this.enter("failed");
    this.emit("error", error);
  }

  private enter(state: State): void {
    if (state === this.currentState) return;
    this.currentState = state;
    this.emit("state", state);
  }

  private emit<Name extends keyof EngineEvents>(name: Name, detail: EngineEvents[Name]): void {
    this.events.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
