import { type AdviceOptions, advise } from "./advice";
import { EngineError } from "./error";
import { type InputFile, type Inputs, Link } from "./link";
import type { Bytes, Command, Report } from "./messages";
import type {
  BellAdvice,
  BellLimits,
  BellOption,
  Budget,
  Inspection,
  InstanceOptions,
  Requests,
  Result,
  SchoolResult,
  Settings,
} from "./protocol";
import { type Progress, Search } from "./search";
import { decodeStreets, type StreetGeometry } from "./streets";

export interface EngineOptions {
  /** The number of workers in a search. The default leaves a core for the page, and is at most 4. */
  workers?: number;
}

export interface SearchOptions extends Budget {
  seed?: number;
  /** Whether to send results along the way. The default is true. */
  live?: boolean;
}

/** While stopping, the best result so far stands and the final one is on its way. */
export type State = "idle" | "searching" | "stopping" | "done" | "failed";

export interface EngineEvents {
  state: State;
  progress: Progress;
  result: { result: Result; elapsedSeconds: number };
  /** A search failed. Files, settings and the latest result are intact. */
  error: EngineError;
}

/**
 * Plans on a pool of Web Workers. The files and settings stay here, on the main thread, so
 * workers that crash are replaced at the next call and nothing is lost.
 */
export class Engine {
  private readonly workers: number;
  private readonly events = new EventTarget();
  private module: Promise<WebAssembly.Module> | undefined;
  private links: Link[] = [];
  private inputs: Inputs = { files: [], settings: {}, instance: {} };
  private search: Search | undefined;
  private searches = 0;
  private lastOptions: SearchOptions = {};
  private currentState: State = "idle";
  private latest: Result | null = null;
  /** The advice that the lead holds or is working on. */
  private advising: { advice?: BellAdvice | null } | undefined;
  /** What a search needs to go on from the plan of a bell change. */
  private handover: Bytes | undefined;

  constructor(options: EngineOptions = {}) {
    const cores = navigator.hardwareConcurrency || 1;
    this.workers = Math.max(1, options.workers ?? Math.min(4, cores, Math.max(2, cores - 1)));
    this.link(0);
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
    return this.inputs.settings;
  }

  /** The size of each worker's WebAssembly memory. It never shrinks, so it is also the peak. */
  get memoryBytes(): number[] {
    return this.links.map((link) => link.memoryBytes);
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
    this.change({ settings: { ...settings } });
  }

  setInstanceOptions(options: InstanceOptions): void {
    this.change({ instance: { ...options } });
  }

  /** Gives the files of the demo town, to load with setFiles or to download. */
  async demoFiles(): Promise<InputFile[]> {
    const { body, attachment } = await this.link(0).request("demo", {});
    let end = 0;
    return body.files.map(({ name, bytes }) => {
      end += bytes;
      return { name, data: attachment.slice(end - bytes, end) };
    });
  }

  /** Says what was understood of the files, and what is wrong with them. */
  async inspect(language?: string): Promise<Inspection> {
    const reply = this.link(0).request("inspect", { places: true, language });
    // A search is likely to follow, so the other workers read the files meanwhile.
    for (const link of this.crew().slice(1)) link.request("inspect", { places: false }).catch(() => {});
    return (await reply).body;
  }

  async streets(): Promise<StreetGeometry> {
    const { body, attachment } = await this.link(0).request("streets", {});
    return decodeStreets(body, attachment.buffer);
  }

  /** Starts a search in place of any other. It gives the final result, or null if it is cancelled. */
  start(options: SearchOptions = {}): Promise<Result | null> {
    this.handover = undefined;
    return this.launch(options);
  }

  private launch(options: SearchOptions): Promise<Result | null> {
    this.lastOptions = { ...options, started_unix_ms: undefined };
    const { seed = 1, live = true, started_unix_ms = Date.now(), seconds, iterations } = options;
    const request = { seconds, iterations, started_unix_ms, seed, live, workers: this.workers };
    this.cancel();
    const search = new Search(++this.searches, this.crew(), started_unix_ms);
    for (const [worker, link] of search.crew.entries()) {
      link.command({ type: "start", search: search.id, request: { ...request, worker }, handover: this.handover });
    }
    return this.follow(search);
  }

  /** Keeps improving the result of a search that is done. In any other state it starts afresh. */
  extend(budget: Budget = {}): Promise<Result | null> {
    if (this.currentState === "stopping" && this.search) {
      return this.search.finished.then((result) => result && this.extend(budget));
    }
    if (this.currentState !== "done" || !this.search) {
      return this.launch({ seed: this.lastOptions.seed, live: this.lastOptions.live, ...budget });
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

  /** Gives a result as a file: GeoJSON for a school plan, text for a benchmark instance. */
  async export(language = "en", result = this.latest): Promise<File> {
    // The plan is sent back so that the file is the plan on show, even after a crash.
    const plan = result?.job === "school" ? result.plan : undefined;
    const { body, attachment } = await this.link(0).request("export", { language, plan });
    return new File([attachment], body.name, { type: body.media_type });
  }

  /** Judges a plan file by the loaded files and rules. */
  async check(plan: InputFile): Promise<Requests["check"]["reply"]> {
    return (await this.link(0).request("check", { name: plan.name }, plan.data)).body;
  }

  /** Chains the loaded timetable's trips into bus days. It is exact, so it needs no search. */
  async blocks(): Promise<Requests["blocks"]["reply"]> {
    return (await this.link(0).request("blocks", {})).body;
  }

  /** Gives the blocks as CSV, or the GTFS feed with block_id filled in. */
  async exportBlocks(format: "csv" | "gtfs"): Promise<File> {
    const { body, attachment } = await this.link(0).request("export_blocks", { feed: format === "gtfs" });
    return new File([attachment], body.name, { type: body.media_type });
  }

  /**
   * Looks for changes of bells that save buses on the result of a search that is done. It changes nothing. It gives
   * null if it is cancelled: by a change of input, a search or another call of this.
   */
  async adviseBells(limits: BellLimits, options: AdviceOptions = {}): Promise<BellAdvice | null> {
    if (this.currentState !== "done") throw new EngineError([{ code: "bells_need_plan", fatal: true }]);
    const advising: typeof this.advising = {};
    this.advising = advising;
    advising.advice = await advise(this.link(0), limits, options, () => this.advising === advising);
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
    const [lead, searches] = [this.link(0), this.searches];
    const reply = lead.request("apply_bells", { bell_shift });
    this.change({ settings: { ...this.settings, bell_shift } });
    const inputs = this.inputs;
    lead.assume(inputs);
    const { body: result, attachment } = await reply.catch((error) => {
      this.change({});
      throw error;
    });
    if (this.inputs !== inputs || this.searches !== searches) return null;
    this.latest = result;
    this.handover = attachment;
    this.emit("result", { result, elapsedSeconds: 0 });
    this.enter("done");
    return result;
  }

  /** Ends the workers and frees their memory. A later call starts new ones. */
  close(): void {
    this.cancel();
    this.closeLinks(new EngineError([{ code: "engine_closed", fatal: true }]));
    this.enter("idle");
  }

  /** Gives a worker, started if need be, and told the present inputs. */
  private link(index: number): Link {
    this.module ??= compile();
    const link: Link =
      this.links[index] ??
      new Link(this.module, { report: (report) => this.hear(link, report), crash: (error) => this.crash(error) });
    this.links[index] = link;
    link.tell(this.inputs);
    return link;
  }

  private crew(): Link[] {
    return Array.from({ length: this.workers }, (_, index) => this.link(index));
  }

  private change(changed: Partial<Inputs>): void {
    this.cancel();
    this.inputs = { ...this.inputs, ...changed };
    this.latest = null;
    this.handover = undefined;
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

  private hear(link: Link, report: Report): void {
    const search = this.search;
    if (search?.id !== report.search) return;
    switch (report.type) {
      case "news":
        this.commandAll({ type: "news", news: report.news }, link);
        break;
      case "result":
        this.latest = JSON.parse(report.body) as Result;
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
      case "failed":
        this.fail(new EngineError(report.problems));
    }
  }

  private crash(error: EngineError): void {
    if (error.problems.some(({ code }) => code === "engine_not_loaded")) this.module = undefined;
    this.closeLinks(error);
    if (this.currentState === "searching" || this.currentState === "stopping") this.fail(error);
    else this.cancel();
  }

  private fail(error: EngineError): void {
    this.search?.reject(error);
    this.cancel();
    this.enter("failed");
    this.emit("error", error);
  }

  private closeLinks(reason: EngineError): void {
    for (const link of this.links.splice(0)) link.close(reason);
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

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("solver.wasm", import.meta.url));
  if (!response.ok) throw new Error(`solver.wasm: ${response.status}`);
  // Streaming needs the right media type, which some static hosts do not send.
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
