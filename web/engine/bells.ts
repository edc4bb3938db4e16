// Bell advice, as it looks in JSON. docs/bells.md explains it.

import type { Clock, Message, Summary } from "./model";

/** What may change, counted from the bells in force. */
export interface BellLimits {
  /** The most that a school's bells may move, earlier or later: from 5 to 120. */
  minutes: number;
  /** The most schools whose bells may move: at least 1. */
  schools: number;
  /** The ids of the schools whose bells must stay. */
  fixed?: string[];
}

/** One school's start and end move together. */
export interface BellChange {
  school: string;
  name?: string;
  /** Later, or earlier if negative. */
  minutes: number;
  /** The new bells. */
  start_s: Clock;
  end_s: Clock;
}

/** A change of bells, proved by a plan that has passed the check. */
export interface BellOption {
  changes: BellChange[];
  buses_saved: number;
  /** The totals of the proved plan. */
  summary: Summary;
  /** The value of the setting bell_shift that gives these bells. It includes any earlier change. */
  bell_shift: string;
}

export interface BellAdvice {
  /** The buses of the plan that the advice is on. */
  plan_buses: number;
  /** The fewest buses found with no bell changed. Savings count from this. */
  buses: number;
  /** The greatest saving first. It is empty if nothing was found to save a bus. */
  options: BellOption[];
  /** The number of changes whose runs were chained. */
  tried: number;
  /** To be shown with the options. If there are none, these say so. */
  notes: Message[];
}

export interface BellStatus {
  /** From 0 to 1. */
  fraction: number;
  /** Present once the work is done. */
  advice?: BellAdvice;
}
