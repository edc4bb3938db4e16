import type { CollectionPlan, CollectionResult, RoundChange, StreetJob } from "../engine";
import { withDraft, withInputs } from "./document";
import { withFiles, withRulesOf } from "./inputs";
import type { OpenDocument } from "./open-document";

/** Changes to collection rounds, and going to them and back. */
export class Rounds {
  constructor(private readonly open: OpenDocument) {}

  get shown(): CollectionPlan | undefined {
    const { result } = this.open;
    return result?.job === "collection" ? result.plan : undefined;
  }

  /** Turns to the other job on the same files. Each job's rules and draft wait for its return. */
  async chooseJob(job: StreetJob): Promise<void> {
    const { open } = this;
    await open.inTurn("reading", async () => {
      const { demo } = open.step.document.inputs;
      const example = demo && job === "collection" ? await open.engine.demoFiles(job) : undefined;
      const { document, isFresh, result } = open.step;
      const inputs = withRulesOf({ ...(example ? withFiles(document.inputs, example) : document.inputs), job }, job);
      // A plan of the demo town that nobody has worked on is as good when it is searched for again.
      const left = demo && isFresh && result ? withDraft(document, { [result.job]: undefined }) : document;
      await open.change({ code: `page_did_choose_${job}` }, { document: withInputs(left, inputs, false) });
    });
  }

  /** Tells what a move would lead to. It rejects, with the reason, if the move is refused. */
  previewMove(change: RoundChange): Promise<CollectionResult | undefined> {
    const { open } = this;
    open.freeze();
    return open.quietly(() => this.shown && open.editWorker.changeRounds(this.shown, change, true));
  }

  moveTasks(change: RoundChange): Promise<boolean> {
    const { open } = this;
    open.freeze();
    return open.inTurn("revising", async () => {
      open.freeze();
      if (!this.shown) return;
      const result = await open.editWorker.changeRounds(this.shown, change, false);
      const document = withDraft(open.step.document, { collection: { plan: result.plan, corrected: true } });
      await open.change({ code: change.to_truck ? "page_did_move_tasks" : "page_did_fit_tasks" }, { document, result });
    });
  }
}
