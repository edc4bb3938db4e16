// The timetable job: its settings, and its replies as they look in JSON. docs/blocks.md explains them.

import type { Message, Point, Problem } from "./model";
import type { FileSummary } from "./protocol";

/** For Engine.setSettings, written as on the command line. An empty value means the default. */
export type TimetableSettings = {
  /** YYYY-MM-DD. The default is the feed's busiest date. */
  date?: string;
  /** "longitude,latitude", or the id of a stop or terminal. */
  garage?: string;
  /** The most buses to use, even if trips must move. */
  buses?: string;
  empty_cost_per_min?: string;
  wait_cost_per_min?: string;
  garage_stay_min?: string;
  layover_min?: string;
  /** Lines, then an optional bonus: "A,B>C:15; C>A". */
  prefer?: string;
  terminal_m?: string;
  empty_kmh?: string;
};

export interface BlockRules {
  empty_cost_per_min: number;
  wait_cost_per_min: number;
  garage_stay_s: number;
  layover_s: number;
  preferred?: { from: string[]; to: string[]; bonus: number }[];
  buses?: number;
}

export interface Terminal {
  id: string;
  name?: string;
  /** Missing in a timetable of CSV files, which has no map. */
  at?: Point;
  /** The stops of a feed that count as this terminal. */
  stops?: string[];
}

/** Times are seconds after midnight, before any move. from and to are indexes into terminals. */
export interface Trip {
  id: string;
  line: string;
  from: number;
  to: number;
  depart: number;
  arrive: number;
  /** Missing for a bus. */
  vehicle?: string;
  own_block?: string;
}

export interface Activity {
  kind: "trip" | "empty" | "wait" | "garage";
  /** Seconds after midnight, moves included. They may be negative, or pass 24:00. */
  start: number;
  end: number;
  /** Indexes into terminals. */
  from: number;
  to: number;
  /** An index into trips, or -1 for the other kinds. */
  trip: number;
}

/** One bus, from the garage back to it. Activities overlap only at the late links of the operator's blocks. */
export interface Block {
  id: string;
  activities: Activity[];
}

export interface BlockTotals {
  buses: number;
  trips: number;
  cost: number;
  empty_s: number;
  waiting_s: number;
  garage_returns: number;
  garage_s: number;
  preferred_links: number;
  late_links: number;
}

export interface Schedule {
  blocks: Block[];
  totals: BlockTotals;
  /** The trips that must leave later, or earlier if by_s is negative, for so few buses. */
  moves?: { trip: number; by_s: number }[];
}

interface TimetableView {
  job: "timetable";
  /** The chosen date, if the timetable is a feed. */
  date?: string;
  /** A feed's dates. It is there even if the chosen date has no service. */
  calendar?: { first: string; last: string; busiest: string };
  /** With the garage. Empty after a fatal problem. */
  terminals: Terminal[];
  /** An index into terminals. */
  garage: number;
  rules: BlockRules;
  /** The number of pairs of terminals whose empty driving comes from each source. */
  driving: { table: number; streets: number; straight_lines: number; unknown: number };
  /** What was assumed, to be shown with the result. */
  notes: Message[];
}

export interface TimetableInspection extends TimetableView {
  files: FileSummary[];
  problems: Problem[];
  ready: boolean;
  trips: number;
  lines: string[];
  /** The number of loaded streets, which Engine.streets gives. */
  street_lines: number;
  openstreetmap: boolean;
}

/** A schedule that has passed the check. */
export interface BlocksResult extends TimetableView {
  trips: Trip[];
  schedule: Schedule;
  /** What the timetable needs with no trip moved. */
  fewest_buses: number;
  /** The operator's own blocks under the same rules. */
  own?: Schedule;
  paths: {
    lines: Point[][];
    /** An index into lines for each trip, or -1. */
    trips: number[];
    /** An index into lines for each empty drive that can be drawn, by its terminals' indexes. */
    drives: Partial<Record<`${number}>${number}`, number>>;
  };
}
