// What an Engine is given, and what it announces.

import type { EngineError } from "./error";
import type { Budget, CollectionPlan, Plan, Result } from "./protocol";
import type { Progress } from "./search";

export interface EngineOptions {
  /** The number of workers in a search. The default leaves a core for the page, and is at most 4. */
  workers?: number;
  /** Has workers send only what changes in a school plan. Results then share their parts, so never change one. */
  sharesPlans?: boolean;
}

export interface SearchOptions extends Budget {
  seed?: number;
  /** Whether to send results along the way. The default is true. */
  live?: boolean;
  /** A school plan to improve around its locks, in place of starting afresh. */
  from?: Plan;
  /** The same for collection rounds. */
  from_rounds?: CollectionPlan;
  /** A school plan to stay close to. Each family that changes has a price, which `closeness` multiplies. */
  near?: Plan;
  closeness?: number;
  /** A published method to use in the default engine's place. */
  method?: string;
}

/** While stopping, the best result so far stands and the final one is on its way. */
export type State = "idle" | "searching" | "stopping" | "done" | "failed";

export interface EngineEvents {
  state: State;
  progress: Progress;
  result: { result: Result; elapsedSeconds: number };
  /** A search failed. Files, settings and the latest result are intact. */
  error: EngineError;
  /** The edit worker has forgotten what earlier requests left with it. The detail is the new deskEpoch. */
  desk: number;
  /** A module has begun to keep the workers waiting, or none does any more. */
  overdue: boolean;
}
