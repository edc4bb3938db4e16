import type { Link } from "./link";
import type { Result, Status } from "./protocol";

export interface Progress {
  phase: Status["phase"];
  /** The part of the budget that is spent, from 0 to 1. */
  fraction: number;
  /** Over all workers, since the start. */
  iterations: number;
  /** Since the start, or since the search was last extended. */
  elapsedSeconds: number;
}

/** One budget's worth of searching by a crew of workers, of which the first is the lead. */
export class Search {
  readonly finished: Promise<Result | null>;
  resolve!: (result: Result | null) => void;
  reject!: (error: Error) => void;
  private readonly iterations = new Map<Link, number>();

  constructor(
    readonly id: number,
    readonly crew: readonly Link[],
    private readonly startedUnixMs: number,
  ) {
    this.finished = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    // A caller may rely on the error event alone.
    this.finished.catch(() => {});
  }

  get elapsedSeconds(): number {
    return (Date.now() - this.startedUnixMs) / 1000;
  }

  /** Notes a member's status. The lead's gives the progress of the whole. */
  note(member: Link, status: Status): Progress | undefined {
    this.iterations.set(member, status.iterations);
    if (member !== this.crew[0]) return undefined;
    const iterations = [...this.iterations.values()].reduce((sum, count) => sum + count);
    return { phase: status.phase, fraction: status.fraction, iterations, elapsedSeconds: this.elapsedSeconds };
  }
}
