import { EngineError } from "./error";
import type { Command, Report } from "./messages";
import { receivedBody } from "./packing";
import type { Session } from "./session";

/** A result along the way is judged, copied and drawn. That may take this share of the lead's time. */
const resultShare = 0.15;

/** A worker's part in a search: it steps the session one slice at a time. */
export class Member {
  private search: number | undefined;
  private waiting = false;
  private done = false;
  private unsentResult = false;
  private nextResultAtMs = 0;

  constructor(
    private readonly session: Session,
    private readonly report: (report: Report) => void,
  ) {}

  /** Whether there is a slice to do. */
  get busy(): boolean {
    return this.search !== undefined && !this.waiting && !this.done;
  }

  obey(command: Command): void {
    if (command.type === "start") {
      this.search = command.search;
      this.unsentResult = false;
      this.nextResultAtMs = 0;
    }
    this.attempt(() => {
      this.waiting = false;
      this.done &&= command.type !== "start" && command.type !== "extend";
      if (command.type === "start") this.session.raw("start", receivedBody(command.request), command.handover);
      else if (command.type === "extend") this.session.request("extend", command.budget);
      else if (command.type === "news") this.session.request("news", {}, command.news);
      else if (command.type === "stop") this.session.request("stop", {});
      else this.search = undefined;
    });
  }

  step(): void {
    this.attempt((search) => {
      const { body: status, attachment: news } = this.session.request("step", {});
      this.waiting = status.waiting;
      this.done = status.done;
      if (news.length > 0) this.report({ search, type: "news", news });
      this.unsentResult ||= status.fresh;
      if (this.unsentResult && (!this.busy || performance.now() >= this.nextResultAtMs)) this.sendResult(search);
      this.report({ search, type: "status", status });
    });
  }

  private sendResult(search: number): void {
    const beganMs = performance.now();
    this.report({ search, type: "result", found: this.session.raw("result", "{}") });
    this.unsentResult = false;
    this.nextResultAtMs = beganMs + (performance.now() - beganMs) / resultShare;
  }

  private attempt(work: (search: number) => void): void {
    const search = this.search;
    if (search === undefined) return;
    try {
      work(search);
    } catch (cause) {
      this.search = undefined;
      if (!(cause instanceof EngineError)) throw cause;
      this.report({ search, type: "failed", problems: cause.problems });
    }
  }
}
