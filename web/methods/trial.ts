import type { Session } from "../document/session";
import { type Engine, EngineError, type Problem, type Result } from "../engine";
import type { CurvePoint } from "../ui/charts";
import { outcomeOf } from "./outcome";

/** The name under which the default engine is tried. */
export const defaultEngine = "";

/** One method's search, on a worker of its own. The user's plan knows nothing of it. */
export class Trial {
  state: "waiting" | "running" | "done" | "skipped" = "waiting";
  result: Result | undefined;
  problems: Problem[] = [];
  seconds = 0;
  readonly curve: CurvePoint[] = [];
  private engine: Engine | undefined;

  constructor(
    readonly method: string,
    private readonly changed: () => void,
  ) {}

  get isOver(): boolean {
    return this.state === "done" || this.state === "skipped";
  }

  async run(session: Session, seconds: number): Promise<void> {
    if (this.state !== "waiting") return;
    const engine = session.forkEngine();
    this.engine = engine;
    this.enter("running");
    engine.on("progress", ({ elapsedSeconds }) => {
      // Workers report more often than anyone can read.
      if (elapsedSeconds - this.seconds < 0.25) return;
      this.seconds = elapsedSeconds;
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
      if (!this.isOver) await engine.start({ seconds, method: this.method });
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
