// Correcting and updating a school plan: the requests of docs/editing.md, for `engine.ask`.
//
// The desk holds one working plan. `open_plan` sets it, and `change_plan` and `fit_changes` replace it. Any change of
// files or configuration drops it, after which those requests are refused with the code "no_open_plan".
// Runs keep their ids, and stops their `place`, through every change. Undo is `open_plan` with an earlier plan.

import type { Clock, Fault, Plan, Point, Problem, Run, Summary } from "./model";
import type { Budget, SchoolResult } from "./protocol";

/** What planning must leave alone. It is the `locks` of a plan, and is left out when empty. */
export interface Locks {
  /** Ids of places. Every visit to one keeps its place, its pupils and its bus. */
  stops?: string[];
  /** These keep their stops, order and bus. */
  runs?: string[];
  /** These keep their whole day, and get no other work. */
  buses?: string[];
}

/** A plan with its locks. */
export type LockedPlan = Plan & { locks?: Locks };

/** The reply to `open_plan` and to `change_plan`: the same as to `result`. */
export interface PlanView extends SchoolResult {
  plan: LockedPlan;
  problems: Problem[];
}

/** The body of `open_plan`. */
export interface OpenPlanRequest {
  plan: LockedPlan;
  /**
   * Redraws and retimes the plan for the present files, rules and edits, keeping buses and order. Pupils who are new
   * or have moved are listed as unserved with the reason NOT_YET_PLACED. Without it the plan is only judged.
   */
  retime?: boolean;
}

/** The code of the reason given for a pupil whom `fit_changes` has yet to place. */
export const NOT_YET_PLACED = "unserved_not_yet_placed";

/**
 * Moves one visit to a stop, with its pupils. `seq` counts a run's visits from 1, schools included, as in a fault.
 * The schools follow by themselves, and a run left with no stop is removed.
 */
export interface MoveStop {
  action: "move_stop";
  run: string;
  seq: number;
  /** The run to join, which may be the same. Left out, the stop gets a new run. */
  to_run?: string;
  /** The stop goes before the visit that now has this `seq` in `to_run`. Past the end is last. Left out: where it is best. */
  to_seq?: number;
  /** The bus of a new run. Left out: one in use that has time, or else a spare one. */
  to_bus?: string;
}

/**
 * Moves a pupil, or places one who is unserved. With `to_run` and `to_seq` the pupil uses that stop, for the other
 * journey too if a run of their school calls there. With `to_run` alone they get the best stop on that run, new if
 * need be. With neither, their missing journeys go where they fit best.
 */
export interface MovePupil {
  action: "move_pupil";
  pupil: string;
  to_run?: string;
  to_seq?: number;
}

/** Gives a run to another bus of the fleet, in use or not. Its time follows from the bells. */
export interface MoveRun {
  action: "move_run";
  run: string;
  to_bus: string;
}

/** Moves a stop that the planner chose to the street nearest a point. The user's own stops are moved by an edit. */
export interface PlaceStop {
  action: "place_stop";
  place: string;
  at: Point;
}

/** Give one of `place`, `run` and `bus`. Locks bind planning, not changes made by hand. */
export interface Lock {
  action: "lock" | "unlock";
  place?: string;
  run?: string;
  bus?: string;
}

export type PlanChange = MoveStop | MovePupil | MoveRun | PlaceStop | Lock;

/** The body of `change_plan`. A change that breaks a rule is made, and shows in the faults. */
export interface ChangePlanRequest {
  change: PlanChange;
  /** Changes nothing, and replies with a PlanPreview in place of a PlanView. */
  preview?: boolean;
}

/** What a change would do. */
export interface PlanPreview {
  /** The runs that would be new or different. */
  runs: Run[];
  /** The ids of the runs that would be gone. */
  removed: string[];
  /** These two are for the whole plan. */
  faults: Fault[];
  summary: Summary;
}

/** The body of `fit_changes`. It retimes the plan first, and the outcome becomes the working plan. */
export interface FitRequest {
  /** The default is the working plan. */
  plan?: LockedPlan;
  /** The plan that families know, from which changes are counted. The default is the plan that is fitted. */
  since?: Plan;
}

/** What a family knows of one journey. */
export interface Seat {
  bus: string;
  run: string;
  place: string;
  name?: string;
  at: Point;
  /** When the bus reaches the stop. */
  time_s: Clock;
}

/** A journey whose stop or bus differs, or whose time differs on a clock that shows minutes. */
export interface JourneyChange {
  pupil: string;
  journey: "morning" | "afternoon";
  /** Null if the pupil had no ride, or has none now. */
  before: Seat | null;
  after: Seat | null;
}

/** The reply to `fit_changes`. */
export interface FitReply extends PlanView {
  changes: JourneyChange[];
}

/**
 * The body of `replan_saving`, which plans all but the locked parts of the working plan anew, on the side. Each call
 * works for a moment, so ask with the same body until the reply has `saving`. A change of the plan starts it afresh.
 */
export type SavingRequest = Budget;

/** What a full re-plan would save against the working plan. */
export interface Saving {
  buses: number;
  km: number;
  /** For one day. */
  cost: number;
  /** How many more pupils it would serve. */
  served: number;
  /** How many pupils would get another bus or stop. */
  moved: number;
}

/** The reply to `replan_saving`. To take the re-plan, give `plan` to `open_plan`. */
export interface SavingReply {
  fraction: number;
  saving?: Saving;
  plan?: LockedPlan;
}
