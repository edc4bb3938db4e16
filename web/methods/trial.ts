import type { Session } from "../document/session";
import { type Engine, EngineError, type Problem, type Result, type SearchOptions, type Settings } from "../engine";
import type { CurvePoint } from "../ui/charts";
import { outcomeOf } from "./outcome";

/** The name under which the default engine is tried. */
export const defaultEngine = "";

/** One search, on a worker of its own. The user's plan knows nothing of it. */
export class Trial {
  state: "waiting" | "running" | "done" | "skipped" = "waiting";
  result: Result | undefined;
  problems: Problem[] = [];
  seconds = 0;
  /** The part of the budget that is spent. */
  fraction = 0;
  readonly curve: CurvePoint[] = [];
  private engine: Engine | undefined;

  constructor(
    private readonly changed: () => void,
    readonly method = defaultEngine,
    private readonly methodOptions = "",
  ) {}

  get isOver(): boolean {
    return this.state === "done" || this.state === "skipped";
  }

  async run(session: Session, options: SearchOptions, settings?: Settings): Promise<void> {
    if (this.state !== "waiting") return;
    const engine = session.forkEngine();
    if (settings) engine.setSettings(settings);
    this.engine = engine;
    this.enter("running");
    engine.on("progress", ({ elapsedSeconds, fraction }) => {
      // Workers report more often than anyone can read.
      if (elapsedSeconds - this.seconds < 0.25) return;
      this.seconds = elapsedSeconds;
      this.fraction = fraction;
      this.changed();
    });
    engine.on("result", ({ result, elapsedSeconds }) => {
      this.result = result;
      this.seconds = elapsedSeconds;
      this.curve.push({ seconds: elapsedSeconds, cost: outcomeOf(result).cost });
      this.changed();
    });
    try {
      // The files are read before the clock starts.
      await engine.inspect();
      const method = this.methodOptions ? `${this.method}:${this.methodOptions}` : this.method;
      if (!this.isOver) await engine.start({ ...options, method });
    } catch (cause) {
      if (!this.isOver) this.problems = EngineError.from(cause).problems.filter(({ fatal }) => fatal);
    }
    if (!this.isOver) this.enter("done");
    engine.close();
    this.engine = undefined;
  }

  /** Ends a search early, with its best result. One that has not begun never does. */
  stop(): void {
    if (this.engine?.state === "searching") this.engine.stop();
    else if (this.engine?.state !== "stopping") this.cancel();
  }

  /** Ends a search at once, with no result. */
  cancel(): void {
    if (this.isOver) return;
    this.result = undefined;
    this.curve.length = 0;
    this.enter("skipped");
    this.engine?.close();
  }

  private enter(state: Trial["state"]): void {
    this.state = state;
    this.changed();
  }
}

/** Works through the items a few at a time, so that each has a core to itself. */
export async function inLanes<Item>(items: Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const waiting = [...items];
  const lane = async () => {
    for (let item = waiting.shift(); item; item = waiting.shift()) await work(item);
  };
  await Promise.all(Array.from({ length: Math.max(1, Math.min(4, navigator.hardwareConcurrency - 1)) }, lane));
}
