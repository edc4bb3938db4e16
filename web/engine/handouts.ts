// The requests for comparison figures, hand-outs and exports. docs/handouts.md explains them.

import type { Fault, Plan, Summary } from "./model";

/** The request `figures`, for any plan, judged by the session's files and rules. */
export interface FiguresRequest {
  plan: Plan;
  /** From 1 to 366. Without it, 200. */
  school_days?: number;
}

/** All driving, by what lies at the ends of each leg. The parts add up to `km`. */
export interface KmParts {
  /** Empty, to where a run's first pupils board. After school that is the school. */
  to_first_stop: number;
  between_stops: number;
  to_school: number;
  from_school: number;
  between_schools: number;
  /** Empty, after a run's last visit. */
  to_garage: number;
}

/** All but `cost_per_year` are for one day. */
export interface Figures extends Summary {
  km_parts: KmParts;
  school_days: number;
  cost_per_year: number;
  /** The seats taken when each run is at its fullest, against the seats of those runs' buses. */
  seats_filled_percent: number;
  broken_rules: number;
}

export interface FiguresReply {
  figures: Figures;
  faults: Fault[];
}
