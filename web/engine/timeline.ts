// The buses' days in a school plan, as they look in JSON. The shape follows a timetable's Schedule.

import type { Activity, BlockTotals } from "./blocks";

/**
 * One part of a bus's day. A "trip" lasts from a run's first visit to its last.
 *
 * To place a bus, interpolate by distance along the run's line: from `from` at `start` to `to` at `end`, and within
 * a trip from each visit's `vertex` at its `depart_s` to the next one's at its `arrive_s`.
 */
export interface Stretch extends Pick<Activity, "kind" | "start" | "end"> {
  /** The id of the run whose line the bus is on. A bus that stands is at the end of its last. */
  run: string;
  /** Vertices of that line. */
  from: number;
  to: number;
  km: number;
}

/** One bus, from the garage back to it, without a gap. */
export interface BusDay {
  /** The id of the bus. */
  id: string;
  activities: Stretch[];
}

export interface TimelineTotals
  extends Pick<BlockTotals, "buses" | "trips" | "empty_s" | "waiting_s" | "garage_returns" | "garage_s"> {
  trip_s: number;
  empty_km: number;
}

export interface Timeline {
  blocks: BusDay[];
  totals: TimelineTotals;
}
