// One moment of the user's work: a step of the history, and the source of a snapshot.

import type { CollectionPlan, InputFile, JourneyChange, Plan, Result, StreetResult } from "../engine";
import { memo } from "../ui/memo";
import { haveSameFiles, type Inputs, noInputs, withRulesOf } from "./inputs";
import type { Scenario, Snapshot } from "./snapshot";

/** A plan that the user has worked on. No change of the inputs throws it away. */
export interface Kept {
  /** As the user last left it. It is retimed from here, so a change that is taken back costs nothing. */
  plan: Plan;
  /** The plan that families know, while there are changes that have not been fitted in. */
  since?: Plan;
  /** What the last fitting changed, and against which plan. */
  fitted?: { since: Plan; changes: JourneyChange[] };
}

export interface Work {
  inputs: Inputs;
  result?: Result;
  kept?: Kept;
  /** Collection rounds that the user has worked on, as last left. They are retimed from here. */
  keptRounds?: CollectionPlan;
  scenarios: readonly Scenario[];
  /** The tables and limits of the day's fleet, as the JSON that web/roster writes. */
  roster?: string;
}

export const noWork: Work = { inputs: noInputs, scenarios: [] };

export function planOf({ result }: Work): Plan | undefined {
  return result?.job === "school" ? result.plan : undefined;
}

export function roundsOf({ result }: Work): CollectionPlan | undefined {
  return result?.job === "collection" ? result.plan : undefined;
}

export function isStreetResult(result: Result | undefined): result is StreetResult {
  return result?.job === "school" || result?.job === "collection";
}

/** Reports whether the result on show has been worked on. */
export function isKept(work: Work): boolean {
  return (roundsOf(work) ? work.keptRounds : work.kept) !== undefined;
}

/** Marks the plan on show, if there is one, as worked on. */
export function keeping(work: Work): Work {
  const [plan, rounds] = [planOf(work), roundsOf(work)];
  if (rounds && !work.keptRounds) return { ...work, keptRounds: rounds };
  return plan && !work.kept ? { ...work, kept: { plan } } : work;
}

/** Gives the work after a change of inputs that the plan has yet to follow. */
export function withInputs(work: Work, inputs: Inputs): Work {
  const { kept } = work;
  // Zones, trucks and their rules leave nothing to fit into a school plan.
  if (inputs.shelf?.inUse === "collection" && haveSameFiles(work.inputs, inputs)) return { ...work, inputs };
  return { ...work, inputs, kept: kept && { plan: kept.plan, since: kept.since ?? kept.plan } };
}

/** Gives the work with nothing left of the demo town but its rules. */
export function leavingDemo({ inputs }: Work): Work {
  // Changed bells belong to the schools that are going.
  const { settings: all, shelf } = withRulesOf(inputs, "school");
  const { bell_shift: _, ...settings } = all;
  return { ...noWork, inputs: { ...noInputs, settings, shelf } };
}

const historyBytes = 300e6;
const bytesPerVertex = 80;
const planBytes = new WeakMap<Plan | CollectionPlan, number>();

/** Reports whether so many steps would hold too much memory. Files and plans are shared between steps. */
export function isTooLarge(steps: Work[]): boolean {
  const files = new Set(steps.flatMap(({ inputs }) => inputs.files));
  const plans = new Set(steps.flatMap((work) => planOf(work) ?? roundsOf(work) ?? []));
  const sizes = [...[...files].map(({ data }) => data.length), ...[...plans].map(bytesOf)];
  return sizes.reduce((sum, bytes) => sum + bytes, 0) > historyBytes;
}

function bytesOf(plan: Plan | CollectionPlan): number {
  const lines = () =>
    "runs" in plan
      ? [...plan.runs, ...plan.walks]
      : plan.rounds.flatMap(({ trips }) => trips.flatMap(({ stretches }) => stretches));
  const bytes = planBytes.get(plan) ?? lines().reduce((sum, { line }) => sum + line.length, 0) * bytesPerVertex;
  planBytes.set(plan, bytes);
  return bytes;
}

// Autosave tells what has changed by identity.
const allFiles = memo((files: readonly InputFile[], setAside: readonly InputFile[]) => [...setAside, ...files]);
const pageNotes = memo((drawn: string | undefined, isDemo: boolean, shelf: unknown, since: unknown) => ({
  ...(drawn !== undefined && { drawn }),
  ...(isDemo && { demo: "true" }),
  ...(shelf !== undefined && { shelf: JSON.stringify(shelf) }),
  ...(since !== undefined && { since: JSON.stringify(since) }),
}));
const withRoster = memo((notes: Record<string, string>, roster: string | undefined) =>
  roster === undefined ? notes : { ...notes, roster },
);

export function snapshotOf(work: Work): Snapshot {
  const { inputs, kept, scenarios } = work;
  const { job, settings, readings, edits } = inputs;
  return {
    job,
    files: allFiles(inputs.files, inputs.setAside),
    settings,
    readings,
    edits,
    plan: planOf(work) ?? kept?.plan,
    rounds: roundsOf(work) ?? work.keptRounds,
    scenarios,
    page: withRoster(pageNotes(inputs.drawnFile?.name, inputs.isDemo, inputs.shelf, kept?.since), work.roster),
  };
}

export function workOf({ job, files, settings, readings, edits, plan, rounds, scenarios, page = {} }: Snapshot): Work {
  const inputs: Inputs = {
    files,
    drawnFile: files.find(({ name }) => name === page.drawn),
    setAside: [],
    isDemo: page.demo === "true",
    settings,
    job,
    shelf: parsed(page.shelf),
    readings,
    edits,
  };
  return {
    inputs,
    scenarios,
    roster: page.roster,
    keptRounds: rounds,
    kept: plan && { plan, since: parsed(page.since) },
  };
}

// The solver checks these values when they reach it. A note that is not even JSON is only a note lost.
function parsed<Value>(note: string | undefined): Value | undefined {
  try {
    return (note && JSON.parse(note)) || undefined;
  } catch {
    return undefined;
  }
}
