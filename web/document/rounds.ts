import type { CollectionPlan, CollectionResult, Round, RoundChange } from "../engine";
import { withDraft } from "./document";
import type { OpenDocument } from "./open-document";

const untried = ["collect_not_yet_placed", "rounds_not_today", "rounds_left_locked"];

/** A truck may have a round in each of several circuits. Faults, changes and sheets name a round by this, as Go does. */
export const roundId = ({ truck, zone }: Round): string => (zone ? `${truck}@${zone}` : truck);

/** Changes to collection rounds. */
export class Rounds {
  constructor(private readonly open: OpenDocument) {}

  get shown(): CollectionPlan | undefined {
    const { result } = this.open;
    return result?.job === "collection" ? result.plan : undefined;
  }

  /** The rounds on show break a rule, or leave work that fitting has not yet tried with the present inputs. */
  get needsFit(): boolean {
    const { result, step } = this.open;
    if (result?.job !== "collection") return false;
    const isOutdated = step.document.draft.collection?.outdated;
    return (
      result.faults.length > 0 ||
      result.plan.left.some(({ excluded, reason }) => !excluded && (isOutdated || untried.includes(reason.code)))
    );
  }

  get hasLocks(): boolean {
    const isLocked = ({ locked }: { locked?: boolean }) => locked;
    return (this.shown?.rounds ?? []).some(
      (round) => round.locked || round.trips.some(({ stretches }) => stretches.some(isLocked)),
    );
  }

  /** Tells what a move would lead to. It rejects, with the reason, if the move is refused. */
  previewMove(change: RoundChange): Promise<CollectionResult | undefined> {
    const { open } = this;
    open.freeze();
    return open.quietly(() => this.shown && open.editWorker.changeRounds(this.shown, change, true));
  }

  change(change: RoundChange): Promise<boolean> {
    const { action, to_truck } = change;
    const moved = to_truck ? "move_tasks" : "fit_tasks";
    const did = action === "move_tasks" ? moved : action.startsWith("lock") ? "lock" : "unlock";
    return this.revise(`page_did_${did}`, (shown) => this.open.editWorker.changeRounds(shown, change, false));
  }

  /** It begins from the draft, which still has the rounds of trucks that are gone. */
  fit(): Promise<boolean> {
    const { open } = this;
    return this.revise("page_did_fit", (shown) =>
      open.editWorker.fitRounds(open.step.document.draft.collection?.plan ?? shown),
    );
  }

  private revise(code: string, request: (shown: CollectionPlan) => Promise<CollectionResult>): Promise<boolean> {
    const { open } = this;
    open.freeze();
    return open.inTurn("revising", async () => {
      open.freeze();
      if (!this.shown) return;
      const result = await request(this.shown);
      const document = withDraft(open.step.document, { collection: { plan: result.plan, corrected: true } });
      await open.change({ code }, { document, result });
    });
  }
}
