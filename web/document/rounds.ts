import type { CollectionPlan, CollectionResult, Edit, Message, RoundChange, StreetJob } from "../engine";
import { withFiles, withRulesOf } from "./inputs";
import { Project } from "./project";
import { keeping, roundsOf } from "./work";

/** The part of the session that is about collection rounds, and about going to them and back. */
export class RoundsProject extends Project {
  /** The collection rounds on show. */
  get rounds(): CollectionPlan | undefined {
    return roundsOf(this.work);
  }

  /** Turns to the other job on the same files. Each job's rules and plan wait for its return. */
  async chooseJob(job: StreetJob): Promise<void> {
    await this.inTurn("reading", async () => {
      const before = this.work;
      const example = before.inputs.isDemo && job === "collection" ? await this.engine.demoFiles(job) : undefined;
      const inputs = withRulesOf({ ...(example ? withFiles(before.inputs, example) : before.inputs), job }, job);
      this.history.record({ code: `page_did_choose_${job}` }, before);
      // A plan of the demo town that nobody has worked on is as good when it is searched for again.
      await this.read({ ...(inputs.isDemo ? before : keeping(before)), inputs, result: undefined });
      await this.follow();
    });
  }

  /** Changes zones, points, trucks or dumps. Rounds that are fresh from the search are planned anew. */
  editCollection(edits: readonly Edit[], label: Message): Promise<boolean> {
    return this.change(label, (work) => ({
      ...work,
      inputs: { ...work.inputs, edits: [...work.inputs.edits, ...edits] },
    }));
  }

  /** Tells what a move would lead to. It rejects, with the reason, if the move is refused. */
  previewMove(change: RoundChange): Promise<CollectionResult | undefined> {
    this.freeze();
    return this.quietly(() => this.rounds && this.desk.changeRounds(this.rounds, change, true));
  }

  moveTasks(change: RoundChange): Promise<boolean> {
    this.freeze();
    return this.inTurn("revising", async () => {
      this.freeze();
      if (!this.rounds) return;
      const result = await this.desk.changeRounds(this.rounds, change, false);
      this.history.record({ code: change.to_truck ? "page_did_move_tasks" : "page_did_fit_tasks" }, this.work);
      this.show({ ...this.work, result, keptRounds: result.plan });
    });
  }
}
