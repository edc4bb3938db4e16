import {
  type AdviceOptions,
  type BellAdvice,
  type BellLimits,
  type BellOption,
  Engine,
  EngineError,
  type FileSummary,
  type InputFile,
  type Inspection,
  type Progress,
  type Result,
  type Settings,
  type StreetGeometry,
} from "./engine";
import type { CurvePoint } from "./ui/charts";

/** The value of `data-state` on the body. At "ready" the files are read and no search has run. */
export type Stage = "loading" | "ready" | "planning" | "done" | "error";

export interface SessionListener {
  changed(): void;
  /** The user's files have changed, and have been read. */
  loaded(): void;
  planned(): void;
}

/** The user's files and rules, and the search on them. Any change plans afresh if the data suffices. */
export class Session {
  isDemo = false;
  inspection: Inspection | undefined;
  streets: StreetGeometry | undefined;
  result: Result | undefined;
  progress: Progress | undefined;
  curve: CurvePoint[] = [];
  /** Search time that was spent before the present search began. */
  earlierSeconds = 0;
  /** The length of the present or last search. */
  budgetSeconds = 0;
  chosenSeconds: number | undefined;
  error: EngineError | undefined;
  loading = true;
  /** A file that the page writes itself, from what the user draws. */
  drawnFile: InputFile | undefined;
  /** Files of another job, which wait until those of the present job are removed. */
  setAside: InputFile[] = [];

  private readonly engine = new Engine();
  private readonly listener: SessionListener;
  private streetFiles: InputFile[] = [];
  private filesChanged = false;
  private changes = 0;
  private searchEnded: Promise<unknown> | undefined;
  /** The rules for school plans, which wait here while a timetable is loaded. Neither job takes the other's. */
  private schoolSettings: Settings | undefined;

  constructor(listener: SessionListener) {
    this.listener = listener;
    this.engine.on("state", () => listener.changed());
    this.engine.on("error", (error) => this.fail(error));
    this.engine.on("progress", (progress) => {
      const shown = this.progress;
      // Workers report many times a second, more often than anyone can read.
      if (
        shown?.phase === progress.phase &&
        progress.fraction < 1 &&
        progress.elapsedSeconds - shown.elapsedSeconds < 0.25
      )
        return;
      this.progress = progress;
      listener.changed();
    });
    this.engine.on("result", ({ result, elapsedSeconds }) => {
      this.result = result;
      if (result.job !== "timetable") {
        const cost = result.job === "school" ? result.plan.summary.cost : result.cost;
        this.curve.push({ seconds: this.earlierSeconds + elapsedSeconds, cost });
      }
      if (!this.loading) listener.planned();
      listener.changed();
    });
  }

  get stage(): Stage {
    if (this.error) return "error";
    if (this.loading) return "loading";
    if (this.searching || this.stopping) return "planning";
    if (this.engine.state === "done") return "done";
    return this.inspection?.problems.some(({ fatal, file }) => fatal && file) ? "error" : "ready";
  }

  get searching(): boolean {
    return this.engine.state === "searching";
  }

  get stopping(): boolean {
    return this.engine.state === "stopping";
  }

  /** The files that the user gave, or the demo's. */
  get files(): InputFile[] {
    return this.engine.files.filter((file) => file !== this.drawnFile);
  }

  get settings(): Readonly<Settings> {
    return this.engine.settings;
  }

  /** The length of the next search. Unless the user chose one, it suits the size of the data. */
  get seconds(): number {
    const { inspection } = this;
    if (this.chosenSeconds) return this.chosenSeconds;
    if (this.isDemo || inspection?.job !== "school") return 10;
    return inspection.pupils > 5000 ? 60 : 30;
  }

  async openDemo(): Promise<void> {
    const change = this.beginChange();
    const files = await this.demoFiles();
    if (!files || change !== this.changes) return;
    this.replaceFiles(files);
    this.isDemo = true;
    await this.read();
  }

  demoFiles(): Promise<InputFile[] | undefined> {
    return this.guarded(this.engine.demoFiles());
  }

  /** Adds the user's files. The first ones replace the demo. */
  async addFiles(picked: readonly File[]): Promise<void> {
    if (picked.length === 0) return;
    this.beginChange();
    const read = await Promise.allSettled(
      picked.map(async (file) => ({ name: file.name, data: new Uint8Array(await file.arrayBuffer()) })),
    );
    const files = read.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
    if (files.length > 0) {
      if (this.isDemo) this.replaceFiles([]);
      this.isDemo = false;
      // A benchmark is whole in itself, so any new file takes its place.
      if (this.inspection?.job === "instance" && this.inspection.ready) {
        for (const { name } of this.inspection.files) this.engine.removeFile(name);
      }
      this.filesChanged = true;
      this.engine.addFiles([...this.setAside.splice(0), ...files]);
    }
    const unreadable = picked.filter((_, i) => read[i]?.status === "rejected");
    await this.read();
    if (unreadable.length > 0)
      this.fail(new EngineError(unreadable.map(({ name }) => ({ code: "page_file_unreadable", file: name }))));
  }

  removeFile(name: string): Promise<void> {
    this.filesChanged = true;
    this.engine.removeFile(name);
    this.engine.addFiles(this.setAside.splice(0));
    return this.read();
  }

  setSettings(settings: Settings): Promise<void> {
    this.engine.setSettings(settings);
    return this.read();
  }

  setDrawnFile(file: InputFile | undefined): Promise<void> {
    this.engine.setFiles(file ? [...this.files, file] : this.files);
    this.drawnFile = file;
    return this.read();
  }

  plan(): void {
    this.curve = [];
    this.earlierSeconds = 0;
    this.beginSearch();
    // A failure arrives as the engine's error event.
    this.searchEnded = this.engine.start({ seconds: this.budgetSeconds });
  }

  keepImproving(): void {
    this.earlierSeconds += this.progress?.elapsedSeconds ?? 0;
    this.beginSearch();
    this.searchEnded = this.engine.extend({ seconds: this.budgetSeconds });
  }

  stop(): void {
    this.engine.stop();
  }

  /** Tries again after a failure. The last plan stays on show until there is a new one. */
  async retry(): Promise<void> {
    if (this.engine.files.length === 0) return this.openDemo();
    return this.read(this.result);
  }

  exportResult(language: string): Promise<File | undefined> {
    return this.guarded(this.engine.export(language, this.result));
  }

  exportBlocks(format: "csv" | "gtfs"): Promise<File | undefined> {
    return this.guarded(this.engine.exportBlocks(format));
  }

  /** Ends any search, and advises on its plan. It gives nothing if the plan changes meanwhile. */
  async adviseBells(limits: BellLimits, options: AdviceOptions): Promise<BellAdvice | null | undefined> {
    this.stop();
    await Promise.allSettled([this.searchEnded]);
    return this.engine.state === "done" ? this.guarded(this.engine.adviseBells(limits, options)) : undefined;
  }

  /** Takes the proved plan of a bell change, without planning afresh. */
  async applyBells(option: BellOption): Promise<void> {
    const change = this.beginChange();
    this.curve = [];
    this.earlierSeconds = 0;
    this.progress = undefined;
    const applied = await this.guarded(this.engine.applyBells(option));
    const inspection = applied && (await this.guarded(this.engine.inspect()));
    if (change !== this.changes) return;
    this.loading = false;
    if (inspection) {
      this.inspection = inspection;
      this.listener.planned();
    }
    this.listener.changed();
  }

  /** Gives the engine the settings of the job in hand, and reports whether they are other ones. */
  private switchSettings({ job }: Inspection): boolean {
    if ((job === "timetable") === (this.schoolSettings !== undefined)) return false;
    const { settings } = this;
    const next = this.schoolSettings ?? {};
    this.schoolSettings = job === "timetable" ? settings : undefined;
    this.engine.setSettings(next);
    return Object.keys({ ...settings, ...next }).length > 0;
  }

  private replaceFiles(files: InputFile[]): void {
    // Changed bells belong to the schools that are going.
    const { bell_shift: _, ...settings } = this.settings;
    this.engine.setSettings(settings);
    this.drawnFile = undefined;
    this.filesChanged = true;
    this.engine.setFiles(files);
  }

  private beginChange(): number {
    this.loading = true;
    this.error = undefined;
    this.listener.changed();
    return ++this.changes;
  }

  private beginSearch(): void {
    this.error = undefined;
    this.progress = undefined;
    this.budgetSeconds = this.seconds;
    this.listener.changed();
  }

  private async read(keptResult?: Result): Promise<void> {
    const change = this.beginChange();
    this.result = keptResult;
    this.curve = [];
    try {
      const inspection = await this.engine.inspect();
      if (change !== this.changes) return;
      const others = inspection.files.filter((file) => isForAnotherJob(file, inspection)).map(({ name }) => name);
      if (others.length > 0) {
        this.setAside = this.engine.files.filter(({ name }) => others.includes(name));
        for (const name of others) this.engine.removeFile(name);
        return this.read();
      }
      if (this.switchSettings(inspection)) return this.read();
      const withStreets = inspection.job !== "instance" ? inspection.files.filter(({ streets }) => streets > 0) : [];
      const streetFiles = this.engine.files.filter((file) => withStreets.some(({ name }) => name === file.name));
      if (
        streetFiles.length !== this.streetFiles.length ||
        streetFiles.some((file, i) => file !== this.streetFiles[i])
      ) {
        const streets = streetFiles.length > 0 ? await this.engine.streets() : undefined;
        if (change !== this.changes) return;
        this.streets = streets;
        this.streetFiles = streetFiles;
      }
      this.inspection = inspection;
    } catch (cause) {
      if (change === this.changes) this.fail(EngineError.from(cause));
      return;
    }
    this.loading = false;
    if (this.inspection.ready) this.plan();
    if (this.filesChanged) this.listener.loaded();
    this.filesChanged = false;
    this.listener.changed();
  }

  private async guarded<Value>(request: Promise<Value>): Promise<Value | undefined> {
    try {
      return await request;
    } catch (cause) {
      this.fail(EngineError.from(cause));
      return undefined;
    }
  }

  private fail(error: EngineError): void {
    this.error = error;
    this.loading = false;
    this.listener.changed();
  }
}

/** A timetable keeps streets, for its empty driving, and files of no known kind, so that their problems show. */
function isForAnotherJob(file: FileSummary, { job }: Inspection): boolean {
  if (job !== "timetable" || file.job !== "school") return file.job !== job;
  return file.streets === 0 && file.schools + file.pupils + file.stops + file.buses > 0;
}
