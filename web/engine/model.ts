// The values of the Go package solver/model, as they look in JSON.

import type { Locks } from "./revise";

/** Longitude and latitude, or x and y in a benchmark instance. */
export type Point = [number, number];
/** Seconds after midnight. It may pass 24:00. */
export type Clock = number;
export type Period = "morning" | "midday" | "afternoon";

/** A code from the catalogue, and the values of its placeholders. */
export interface Message {
  code: string;
  values?: Record<string, string | number>;
}

/** Something wrong with the input. A fatal problem prevents planning. */
export interface Problem extends Message {
  /** The edit that it is about, counted from 1. */
  edit?: number;
  file?: string;
  sheet?: string;
  feature?: number;
  row?: number;
  fatal?: boolean;
  /** The text, if the request named a language. */
  message?: string;
}

/** A rule that a plan breaks. */
export interface Fault extends Message {
  run?: string;
  seq?: number;
  bus?: string;
  pupil?: string;
}

export interface School {
  id: string;
  name?: string;
  at: Point;
  start_s: Clock;
  end_s: Clock;
  group?: string;
}

export interface Pupil {
  id: string;
  name?: string;
  school: string;
  home: Point;
  afternoon_home?: Point;
  walk_m?: number;
  boarding_s?: number;
  alighting_s?: number;
  max_ride_min?: number;
  wheelchair?: boolean;
  attendant?: boolean;
  kerb?: boolean;
  rides?: Period;
  days?: string[];
  stop?: string;
  address?: string;
  guardian?: string;
  phone?: string;
  notes?: string;
  /** The columns that have no meaning to Schoolrun, by their headers. */
  extra?: Record<string, string>;
  /** Why the record cannot be planned. Its home may then be meaningless. */
  excluded?: Message;
}

export interface Stop {
  id: string;
  name?: string;
  at: Point;
  pupils?: number;
  school?: string;
}

export interface Bus {
  id: string;
  fleet: string;
  garage?: string;
  at: Point;
  seats: number;
  wheelchairs?: number;
  seats_per_wheelchair?: number;
  cost_per_day: number;
  cost_per_km: number;
  standard?: boolean;
}

export interface Hazard {
  id: string;
  name?: string;
  lines?: Point[][];
  areas?: Point[][][];
  /** A river or lake, which the map draws as one. */
  water?: boolean;
}

export interface Area {
  id: string;
  name?: string;
  shape: Point[][][];
  closed_to?: string[];
  served_by?: string[];
}

/** One correction to what the files say. Edits apply in order; solver/model/edit.go explains each action. */
export interface Edit {
  kind: "pupil" | "school" | "stop" | "bus" | "street" | "zone" | "collection_point" | "truck" | "dump";
  action: "set" | "remove" | "close" | "reverse" | "one_way" | "two_way" | "speed" | "ban_turn" | "link";
  /** The place, or for buses the fleet, that is set or removed. */
  id?: string;
  /** Named and written as in a table. An empty value clears the one in the file. */
  values?: Record<string, string>;
  /** Where the street lies, or the outline of a zone. */
  points?: Point[];
}

/** The keys are also the keys of the settings. */
export interface Rules {
  periods: Period[];
  day: string;
  max_ride_min: number;
  max_ride_ratio: number;
  max_walk_m: number;
  walk_zone_m: number;
  spare_seats: number;
  stop_s: number;
  boarding_s: number;
  wheelchair_boarding_s: number;
  arrive_before_min: number;
  school_window_min: number;
  midday_swap: boolean;
  one_way_rides: boolean;
  /** Such as "S1:+10,S4:-15", in minutes. The schools' bells already include it. */
  bell_shift: string;
  drive_on: "right" | "left";
  stops: "auto" | "approved" | "generated" | "both";
  max_pupils_per_stop: number;
  min_stop_spacing_m: number;
  major_roads: string[];
  fast_roads: string[];
  fast_road_kmh: number;
  cost_per_hour: number;
  ride_cost_per_hour: number;
  bus_height_m: number;
  bus_width_m: number;
  bus_length_m: number;
  bus_weight_t: number;
}

export interface Visit {
  place: string;
  name?: string;
  at: Point;
  /** The index of `at` in the run's line. */
  vertex: number;
  arrive_s: Clock;
  depart_s: Clock;
  board: string[];
  alight: string[];
}

export interface Run {
  id: string;
  bus: string;
  period: Period;
  start_s: Clock;
  end_s: Clock;
  km: number;
  line: Point[];
  visits: Visit[];
}

export interface Walk {
  pupil: string;
  place: string;
  journey?: Period;
  metres: number;
  line: Point[];
}

export interface Walker {
  pupil: string;
  home: Point;
  metres: number;
}

export interface Unserved {
  pupil: string;
  home: Point | null;
  reason: Message;
}

export interface Summary {
  buses: number;
  runs: number;
  km: number;
  served: number;
  unserved: number;
  walkers: number;
  stops: number;
  cost: number;
  hours: number;
  mean_ride_min: number;
  longest_ride_min: number;
  mean_walk_m: number;
  longest_walk_m: number;
}

export interface Plan {
  runs: Run[];
  walks: Walk[];
  walkers: Walker[];
  unserved: Unserved[];
  summary: Summary;
  /** The value of the setting bell_shift that the plan was made for, if any. */
  bell_shift?: string;
  locks?: Locks;
}
