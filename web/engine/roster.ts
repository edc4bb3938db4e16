// The day's fleet: its tables, and its requests and replies. docs/roster.md explains them.

import type { CollectionPlan, Truck } from "./collect";
import type { Bus, Plan, Problem, Pupil } from "./model";

/** The vehicles or the areas, as their cells were written. */
export interface FleetTable {
  /** Absent if the table was made from a project. */
  file?: string;
  sheet?: string;
  rows: string[][];
  /** The index of the row of headers. */
  header: number;
  decimal_comma?: boolean;
}

/** The reply to `read_roster`, `roster_tables`, `change_roster` and `close_roster`. */
export interface FleetTables {
  vehicles?: FleetTable;
  areas?: FleetTable;
}

export type LimitKey =
  | "min_reserve"
  | "max_reserve"
  | "min_working"
  | "min_load"
  | "max_load"
  | "max_hours_on_end"
  | "service_hours"
  | "shift_hours"
  | "minimise";

/** The body of `roster`, and part of those of `change_roster`, `close_roster` and `export_roster`. */
export interface FleetDay extends FleetTables {
  settings?: { [key in LimitKey]?: string };
}

/** What `roster_tables` makes tables of. */
export type FleetProject =
  | { plan: Plan; buses: Bus[]; pupils: Pupil[]; spare_seats: number }
  | { rounds: CollectionPlan; trucks: Truck[] };

/** One of the `changes` of `change_roster`. */
export interface VehicleChange {
  id: string;
  hours?: number;
  hours_on_end?: number;
  away?: boolean;
}

export interface RosterVehicle extends Required<VehicleChange> {
  capacity: number;
  cost: number;
  wheelchairs: number;
  duty: "works" | "reserve" | "away";
  overdue: boolean;
  must_rest: boolean;
}

export type LoadLevel = "low" | "mean" | "high";

export interface Assignment {
  load: LoadLevel;
  /** One for each area. */
  jobs: { area: string; load: number; vehicle?: string; trips: number; cost: number }[];
  trips: number;
  cost: number;
}

/** The reply to `roster`. Its totals are those of the vehicles that work. */
export interface Roster {
  vehicles: RosterVehicle[];
  cost: number;
  cost_per_capacity: number;
  capacity: number;
  /** Every limit is met. */
  feasible: boolean;
  /** No better reserve exists. If that is not proved, nothing is below `bound`. */
  exact: boolean;
  bound: number;
  assignments: Assignment[];
  warnings: Problem[];
}
