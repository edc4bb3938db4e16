// The collection job: its settings, its replies as they look in JSON, and its requests. docs/collection.md explains them.

import type { Clock, Fault, Message, Point, Problem } from "./model";
import type { FileSummary } from "./protocol";

/** The kinds of feature, row and edit. An edit that sets a zone may give its outline as `points`. */
export type CollectionKind = "zone" | "collection_point" | "truck" | "dump";

/** The rules in force. The keys are those of the settings. */
export interface CollectionRules {
  /** As a setting it is written HH:MM. */
  shift_start: Clock;
  /** 0 is no limit. */
  shift_min: number;
  /** False for sweeping, gritting or meter reading: a postman tour, with no dump. */
  load_limit: boolean;
  plan_for: "low" | "mean" | "high";
  /** The classes of street that a zone takes in. */
  street_classes: string[];
  /** The passes along a two-way street. */
  sides: 1 | 2;
  max_carry_m: number;
  load_kg_per_km: number;
  kg_per_house: number;
  kg_per_flat: number;
  kg_per_shop: number;
  /** How far the low and high figures lie from a load that gives none. */
  load_spread_pct: number;
  collect_kmh: number;
  empty_kmh: number;
  loaded_kmh: number;
  walk_kmh: number;
  unload_min: number;
  /** With no load limit these two are 0 unless they are set. */
  turn_across_s: number;
  turn_round_s: number;
  turn_round_at: "junctions" | "dead_ends";
  crew_cost_per_hour: number;
  balance: boolean;
  compact: boolean;
  /** Takes as many trucks of each kind as pays, whatever their counts. */
  choose_fleet: boolean;
  drive_on: "right" | "left";
  truck_height_m: number;
  truck_width_m: number;
  truck_length_m: number;
  truck_weight_t: number;
}

/** For Engine.setSettings, written as on the command line. */
export type CollectionSettings = { [key in keyof CollectionRules]?: string };

export interface Load {
  kg: number;
  low_kg: number;
  high_kg: number;
}

/** Its values in a file or an edit: name, sides, load_kg, load_kg_per_km (each with _low and _high), houses, flats, shops. */
export interface Zone {
  id: string;
  name?: string;
  /** A MultiPolygon. */
  shape: Point[][][];
  load?: Load;
  load_per_km?: Load;
  sides?: number;
}

/** Its values: name, lon, lat, load_kg (with _low and _high), houses, flats, shops, service_min. */
export interface CollectionPoint {
  id: string;
  name?: string;
  at: Point;
  load: Load;
  service_s: number;
}

/** A kind of truck. Its values: garage, lon, lat, count, capacity_kg, cost_per_day, cost_per_km. */
export interface Truck {
  id: string;
  garage?: string;
  at: Point;
  count: number;
  /** 0 is no limit. */
  capacity_kg: number;
  cost_per_day: number;
  cost_per_km: number;
  /** Supplied because the user gave none. There are as many as needed. An edit that sets a truck replaces it. */
  standard?: boolean;
}

/** Its values: name, lon, lat, unload_min. */
export interface Dump {
  id: string;
  name?: string;
  at: Point;
  unload_s: number;
  /** A garage that serves as a dump because the user gave none. */
  standard?: boolean;
}

/** A pass along a block or part of one, a lane on foot, or a collection point. */
export interface Task {
  id: string;
  kind: "street" | "lane" | "point";
  name?: string;
  zone?: string;
  /** One line for a street, one or more for a lane, none for a point. */
  lines?: Point[][];
  /** The middle of a street, the mouth of a lane, or the point. */
  at: Point;
  /** As seen along the line. */
  side?: Side;
  metres: number;
  load: Load;
  service_s: number;
  /** Why no truck can do it. */
  excluded?: Message;
}

export type Side = "both" | "left" | "right";

export interface CollectionPlaces {
  zones: Zone[];
  points: CollectionPoint[];
  trucks: Truck[];
  dumps: Dump[];
  tasks: Task[];
}

export interface CollectionInspection {
  job: "collection";
  files: FileSummary[];
  problems: Problem[];
  ready: boolean;
  streets: { lines: number; km: number; oneway_km: number; openstreetmap: boolean };
  zones: number;
  /** The vehicles that the user gave, and the dumps. */
  trucks: number;
  dumps: number;
  /** Tasks by kind, and what they come to. */
  work: { streets: number; lanes: number; points: number; excluded: number; km: number; load: Load };
  rules: CollectionRules;
  places: CollectionPlaces;
}

/** One thing done on one street. It begins where and when the one before it ends. */
export interface Stretch {
  /** "park" is a halt for a lane on foot (it then has `walk_m`) or for a collection point. */
  action: "collect" | "pass" | "park" | "unload";
  /** Of the street, lane, point or dump. Each task is a stretch, so several in a row may share a name. */
  name?: string;
  task?: string;
  dump?: string;
  /** As the driver sees it. */
  side?: Side;
  /** A single point where the truck stands. */
  line: Point[];
  start_s: Clock;
  end_s: Clock;
  metres: number;
  walk_m?: number;
  /** What is collected, or unloaded. */
  load?: Load;
}

export interface RoundTotals {
  km: number;
  collect_km: number;
  /** The part of `km` that is driven without collecting, from 0 to 1. */
  pass_share: number;
  tonnes: number;
  low_tonnes: number;
  high_tonnes: number;
  seconds: number;
  tonnes_per_km_hour: number;
}

/** It ends with unloading. The last of a round goes on to the garage. */
export interface RoundTrip {
  stretches: Stretch[];
  totals: RoundTotals;
}

/** One truck's day. */
export interface Round {
  truck: string;
  /** The id of its kind. */
  fleet: string;
  garage?: string;
  capacity_kg: number;
  trips: RoundTrip[];
  totals: RoundTotals;
  cost: number;
}

export interface CollectionSummary extends RoundTotals {
  trucks: number;
  trips: number;
  cost: number;
  /** These two count tasks. */
  served: number;
  left: number;
  /** The part of all load that is collected, from 0 to 1. */
  served_share: number;
  /** A single tour, and no shorter one exists. */
  exact?: boolean;
}

export interface CollectionPlan {
  rounds: Round[];
  left: (Task & { reason: Message })[];
  summary: CollectionSummary;
}

/**
 * The reply to `result`, `check`, `open_rounds` and `change_rounds`. In a fault `bus` is the truck, `run` the number of
 * the trip, and `seq` that of the stretch in it, both from 1.
 */
export interface CollectionResult {
  job: "collection";
  plan: CollectionPlan;
  faults: Fault[];
  problems: Problem[];
}

/**
 * The body of `open_rounds`, which sets the desk's working plan. Any change of files or configuration drops it, after
 * which `change_rounds` is refused with "no_open_plan". Undo is `open_rounds` with an earlier plan.
 */
export interface OpenRoundsRequest {
  /** Left out, the attachment is a written result, and `name` its file's name. */
  plan?: CollectionPlan;
  name?: string;
  /** Redraws and retimes it for the present input, keeping trucks and order. New tasks are listed as left. */
  retime?: boolean;
}

/** Moves tasks, or places those that are left. A change that breaks a rule is made, and shows in the faults. */
export interface MoveTasks {
  action: "move_tasks";
  tasks: string[];
  /** A truck of the plan, or the id of a kind of truck for a spare one. Left out: where each fits best. */
  to_truck?: string;
  /** From 1. One past the last opens a trip. Left out: the best. */
  to_trip?: number;
}

/** The body of `change_rounds`. */
export interface ChangeRoundsRequest {
  change: MoveTasks;
  /** Replies as usual, but leaves the working plan as it was. */
  preview?: boolean;
}

/** The body of `export_rounds`. The reply is as to `export`: name and media_type, with the GeoJSON attached. */
export interface ExportRoundsRequest {
  plan: CollectionPlan;
  language: string;
}
