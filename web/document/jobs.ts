import type { StreetJob } from "../engine";
import { withDraft, withInputs } from "./document";
import { withFiles, withoutFile, withRulesOf } from "./inputs";
import type { OpenDocument } from "./open-document";

export type ChosenJob = StreetJob | "timetable";

const exampleFeed = "alderford-timetable.zip";

/** Turns to another job on the same files, or to its example. Each job's rules and draft wait for its return. */
export async function chooseJob(open: OpenDocument, job: ChosenJob): Promise<void> {
  await open.inTurn("reading", async () => {
    const { demo } = open.step.document.inputs;
    const example = demo && job !== "school" ? await open.engine.demoFiles(job) : undefined;
    const { document, isFresh, result } = open.step;
    // The example's timetable would keep the other jobs' files set aside.
    const kept = demo ? withoutFile(document.inputs, exampleFeed) : document.inputs;
    const given =
      example || open.reader.inspection?.job === "timetable" ? withFiles(kept, example ?? []) : document.inputs;
    const inputs = withRulesOf({ ...given, job: job === "timetable" ? undefined : job }, job);
    // A plan of the demo town that nobody has worked on is as good when it is searched for again.
    const left = demo && isFresh && result ? withDraft(document, { [result.job]: undefined }) : document;
    await open.change({ code: `page_did_choose_${job}` }, { document: withInputs(left, inputs, false) });
  });
}
