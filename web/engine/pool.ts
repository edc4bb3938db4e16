import { EngineError } from "./error";
import { type Inputs, Link } from "./link";
import type { Report } from "./messages";
import { type Edition, Modules, needsFull } from "./modules";
import type { Result } from "./protocol";

interface PoolListener {
  report(link: Link, report: Report<Result>): void;
  /** The whole crew is gone. */
  crewCrashed(error: EngineError): void;
  editWorkerCrashed(): void;
  overdueChanged(isOverdue: boolean): void;
}

/**
 * The workers: a crew that searches, and an edit worker that answers everything else meanwhile. Each is started when it is
 * first wanted, and told what it lacks of the inputs whenever it is handed out.
 */
export class Pool {
  inputs: Inputs = { files: [], config: { settings: {}, instance: {}, readings: {}, edits: [] } };
  private modules = new Modules((isOverdue) => this.listener.overdueChanged(isOverdue));
  private edition: Edition = "core";
  private members: Link[] = [];
  private editLink: Link | undefined;

  constructor(
    readonly crewSize: number,
    readonly sharesPlans: boolean,
    private readonly listener: PoolListener,
  ) {}

  get memoryBytes(): number[] {
    return [...this.members, this.editLink].flatMap((link) => (link ? [link.memoryBytes] : []));
  }

  /** Starts from another pool's inputs and compiled modules, and with the full module. */
  follow(other: Pool): void {
    this.inputs = other.inputs;
    this.modules = other.modules;
    this.edition = "full";
  }

  lead(): Link {
    return this.member(0);
  }

  crew(): Link[] {
    return Array.from({ length: this.crewSize }, (_, index) => this.member(index));
  }

  editWorker(): Link {
    this.editLink ??= new Link(this.modules, "full", this.sharesPlans, {
      report: () => {},
      crash: (error) => {
        this.closeEditWorker(error);
        this.listener.editWorkerCrashed();
      },
    });
    this.editLink.tell(this.inputs);
    return this.editLink;
  }

  /**
   * Ends a crew that has the core module, so that the next has the full one. What it has not answered fails as
   * the core's refusals do. It reports whether there was such a crew.
   */
  leaveCore(): boolean {
    if (this.edition === "full" || this.modules.areOne) return false;
    this.edition = "full";
    this.closeCrew(new EngineError([{ code: needsFull, fatal: true }]));
    return true;
  }

  close(): void {
    const reason = new EngineError([{ code: "engine_closed", fatal: true }]);
    this.closeCrew(reason);
    this.closeEditWorker(reason);
  }

  private member(index: number): Link {
    const link: Link =
      this.members[index] ??
      new Link(this.modules, this.edition, this.sharesPlans, {
        report: (report) => this.listener.report(link, report),
        crash: (error) => {
          this.closeCrew(error);
          // If the full module cannot be had, input that the core can plan must still be planned.
          if (error.has("engine_not_loaded") || error.has("engine_outdated")) this.edition = "core";
          this.listener.crewCrashed(error);
        },
      });
    this.members[index] = link;
    link.tell(this.inputs);
    return link;
  }

  private closeCrew(reason: EngineError): void {
    for (const link of this.members.splice(0)) link.close(reason);
  }

  private closeEditWorker(reason: EngineError): void {
    this.editLink?.close(reason);
    this.editLink = undefined;
  }
}
