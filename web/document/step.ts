import type { CollectionPlan, Plan, Result, StreetResult } from "../engine";
import { packedForm } from "../engine/packing";
import { type Document, largeParts } from "./document";

/** Where a document came from and is saved to. All versions of one document share it, so Undo never mixes two up. */
export interface Origin {
  /** The project file's name, without the extension. */
  name?: string;
  /** Absent until the document has been saved to a project file, or if it was not opened from one. */
  file?: SavedFile;
}

/** The latest project file of a document. */
export interface SavedFile {
  unixMs: number;
  hasPassphrase: boolean;
  /** Present if the page goes on saving to it. `unixMs` is then the file's own time. */
  handle?: FileSystemFileHandle;
}

/** One moment of the session, and one step of its history. Only the document is stored. */
export interface Step {
  document: Document;
  origin: Origin;
  /** What was derived from the document, once it has been. */
  result?: Result;
  /** The result is straight from a search of this visit. A change of the inputs then plans afresh. */
  isFresh: boolean;
}

export function isStreetResult(result: Result | undefined): result is StreetResult {
  return result?.job === "school" || result?.job === "collection";
}

const historyBytes = 300e6;
const bytesPerVertex = 80;
const planBytes = new WeakMap<Plan | CollectionPlan, number>();

/** Reports whether so many steps would hold too much memory. */
export function isTooLarge(steps: Step[]): boolean {
  const parts = steps.map(({ document }) => largeParts(document));
  const contents = new Set(parts.flatMap(({ contents }) => contents));
  const plans = new Set([
    ...parts.flatMap(({ plans }) => plans),
    ...steps.flatMap(({ result }) => (isStreetResult(result) ? result.plan : [])),
  ]);
  // Packed plans share most of their pieces.
  const pieces = new Set([...plans].flatMap((plan) => packedForm(plan)?.pieces ?? []));
  const sizes = [
    ...[...contents].map(({ length }) => length),
    ...[...pieces].map(({ vertices }) => vertices * bytesPerVertex),
    ...[...plans].filter((plan) => !packedForm(plan)).map(bytesOf),
  ];
  return sizes.reduce((sum, bytes) => sum + bytes, 0) > historyBytes;
}

function bytesOf(plan: Plan | CollectionPlan): number {
  const lines = () =>
    "runs" in plan
      ? [...plan.runs, ...plan.walks]
      : plan.rounds.flatMap(({ trips }) => trips.flatMap(({ stretches }) => stretches));
  const bytes = planBytes.get(plan) ?? lines().reduce((sum, drawn) => sum + drawn.line.length, 0) * bytesPerVertex;
  planBytes.set(plan, bytes);
  return bytes;
}
