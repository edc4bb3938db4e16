import type { CollectionPlan, Engine, Plan, Progress, Result } from "../engine";

/** The search as the user sees it: its progress, and the cost over time. */
export class Search {
  progress: Progress | undefined;
  curve: { seconds: number; cost: number }[] = [];
  /** Search time that was spent before the present search began. */
  earlierSeconds = 0;
  /** The length of the present or last search. */
  budgetSeconds = 0;
  /** The search began from a plan that the user had worked on. */
  isFromDraft = false;
  /** The search stays close to the published plan. */
  staysClose = false;
  private isWatched = false;
  private ended: Promise<unknown> | undefined;

  constructor(
    private readonly engine: Engine,
    found: (result: Result) => void,
    changed: () => void,
  ) {
    engine.on("progress", (progress) => {
      const shown = this.progress;
      // Workers report many times a second, more often than anyone can read.
      const isSoon = shown?.phase === progress.phase && progress.elapsedSeconds - shown.elapsedSeconds < 0.25;
      if (!this.isWatched || (isSoon && progress.fraction < 1)) return;
      this.progress = progress;
      changed();
    });
    engine.on("result", ({ result, elapsedSeconds }) => {
      if (!this.isWatched) return;
      if (result.job !== "timetable") {
        const cost = result.job === "instance" ? result.cost : result.plan.summary.cost;
        this.curve.push({ seconds: this.earlierSeconds + elapsedSeconds, cost });
      }
      found(result);
    });
  }

  get isRunning(): boolean {
    return this.isWatched && (this.engine.state === "searching" || this.engine.state === "stopping");
  }

  start(seconds: number, from?: Plan | CollectionPlan, near?: Plan): void {
    this.forget();
    this.staysClose = near !== undefined;
    this.watch(seconds, from !== undefined);
    // A failure arrives as the engine's error event.
    this.ended = this.engine.start(from && "rounds" in from ? { seconds, from_rounds: from } : { seconds, from, near });
  }

  /** Starts a search whose seconds count from when the workers are up, which may be a download away. */
  startWhenUp(seconds: number): void {
    this.forget();
    this.watch(seconds, false);
    this.ended = this.engine.start({ seconds, started_unix_ms: 0 });
  }

  extend(seconds: number): void {
    this.earlierSeconds += this.progress?.elapsedSeconds ?? 0;
    this.watch(seconds, false);
    this.ended = this.engine.extend({ seconds });
  }

  /** Stops listening, as the plan on show is no longer the search's. */
  forget(): void {
    this.isWatched = this.staysClose = false;
    this.progress = undefined;
    this.curve = [];
    this.earlierSeconds = 0;
  }

  /** Ends any search, and waits for its final result. */
  async finish(): Promise<void> {
    this.engine.stop();
    await Promise.allSettled([this.ended]);
  }

  private watch(seconds: number, isFromDraft: boolean): void {
    this.isFromDraft = isFromDraft;
    this.isWatched = true;
    this.progress = undefined;
    this.budgetSeconds = seconds;
  }
}
