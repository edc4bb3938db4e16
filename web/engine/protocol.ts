// The requests of the Go package solver and their replies, as they look in JSON.

import type { BellLimits, BellStatus } from "./bells";
import type { BlocksResult, TimetableInspection } from "./blocks";
import type { CollectionInspection, CollectionResult } from "./collect";
import type { Area, Bus, Edit, Fault, Hazard, Plan, Point, Problem, Pupil, Rules, School, Stop } from "./model";
import type { Guess } from "./reading";
import type { Timeline } from "./timeline";

export type * from "./bells";
export type * from "./blocks";
export type * from "./model";
export type * from "./timeline";

/** What the loaded files ask for. */
export type Job = StreetJob | "instance" | "timetable";

/** The jobs that one set of streets and places can serve. */
export type StreetJob = "school" | "collection";

/** Rules of a school plan by key, written as on the command line: "45", "true", "morning,afternoon". */
export type Settings = Record<string, string>;

/** How to read a benchmark instance. */
export interface InstanceOptions {
  /** Whether to round distances to integers. Left out, it follows the custom of the instance's set. */
  round?: boolean;
  max_ride_s?: number;
}

/** Overrides of what is guessed about each file, by the file's name. */
export type Readings = Record<string, Record<string, string>>;

/** The choices that are not in the files. */
export interface Config {
  /** Left out, it follows from the files. */
  job?: Job;
  settings: Readonly<Settings>;
  instance: InstanceOptions;
  readings: Readonly<Readings>;
  edits: readonly Edit[];
}

/** What one file holds. */
export interface FileSummary {
  name: string;
  bytes: number;
  job: Job;
  streets: number;
  schools: number;
  pupils: number;
  stops: number;
  buses: number;
  hazards: number;
  areas: number;
  settings: number;
  crossings: number;
  barriers: number;
  addresses: number;
  /** Zones, collection points, kinds of truck and dumps. */
  collection?: number;
  /** Features of which nothing was kept. */
  skipped: number;
  openstreetmap: boolean;
  /** What was guessed about the file. Readings override it. */
  guesses?: Guess[];
}

export interface Garage {
  name?: string;
  at: Point;
  buses: number;
}

/** Everything on the map but the streets. */
export interface Places {
  schools: School[];
  pupils: Pupil[];
  stops: Stop[];
  buses: Bus[];
  garages: Garage[];
  hazards: Hazard[];
  areas: Area[];
}

interface InspectionBase {
  files: FileSummary[];
  problems: Problem[];
  /** No problem is fatal, so a search can start. */
  ready: boolean;
}

export interface SchoolInspection extends InspectionBase {
  job: "school";
  streets: {
    lines: number;
    km: number;
    oneway_km: number;
    /** The map owes a credit to OpenStreetMap. */
    openstreetmap: boolean;
  };
  schools: number;
  pupils: number;
  stops: number;
  buses: number;
  /** The rules in force: defaults, then the files' settings, then the session's. */
  rules: Rules;
  places: Places;
}

/** A benchmark instance on the plane. */
export interface InstanceView {
  name: string;
  format: "capacitated" | "stop_selection" | "many_schools" | "arc_routing";
  /** The number of customers or stops. */
  size: number;
  depots: Point[];
  schools: Point[];
  customers: Point[];
  pupils: Point[];
}

export interface InstanceInspection extends InspectionBase {
  job: "instance";
  /** Missing if the file could not be read. */
  instance?: InstanceView;
}

export type Inspection = SchoolInspection | InstanceInspection | TimetableInspection | CollectionInspection;

/** Bin i counts the values above i × width, up to and including (i + 1) × width. */
export interface Histogram {
  width: number;
  counts: number[];
}

export interface SchoolResult {
  job: "school";
  plan: Plan;
  faults: Fault[];
  histograms: { ride_min: Histogram; walk_m: Histogram };
  timeline: Timeline;
}

export interface InstanceResult {
  job: "instance";
  cost: number;
  /** Each route as a line on the plane. */
  routes: Point[][];
  /** From each pupil to their stop. */
  walks: [Point, Point][];
  faults: Fault[];
  /** The solution in the manner of CVRPLIB. */
  text: string;
}

/** A result that can be edited and kept. */
export type StreetResult = SchoolResult | CollectionResult;

export type Result = StreetResult | InstanceResult | BlocksResult;

/** How long to search. Iterations, if given, replace seconds and make the result repeatable. */
export interface Budget {
  seconds?: number;
  iterations?: number;
  /** The moment from which seconds count, as Date.now() gives it. The default is now. */
  started_unix_ms?: number;
}

export interface StartRequest extends Budget {
  seed: number;
  worker: number;
  workers: number;
  live: boolean;
  from?: Plan;
  method?: string;
}

export type Phase = "preparing" | "searching" | "finishing";

export interface Status {
  phase: Phase;
  fraction: number;
  iterations: number;
  fresh: boolean;
  waiting: boolean;
  done: boolean;
}

/** The JSON half of the streets. The attachment holds the arrays of StreetGeometry. */
export interface StreetsHeader {
  lines: number;
  vertices: number;
  classes: string[];
  names: string[];
}

type Empty = Record<string, never>;

/** Each request's body and reply. */
export interface Requests {
  add_file: { body: { name: string }; reply: Empty };
  remove_file: { body: { name: string }; reply: Empty };
  demo: { body: Empty; reply: { files: { name: string; bytes: number }[] } };
  demo_collection: Requests["demo"];
  configure: { body: Config; reply: Empty };
  inspect: { body: { places: boolean; language?: string }; reply: Inspection };
  streets: { body: Empty; reply: StreetsHeader };
  start: { body: StartRequest; reply: Empty };
  news: { body: Empty; reply: Empty };
  step: { body: Empty; reply: Status };
  stop: { body: Empty; reply: Empty };
  extend: { body: Budget; reply: Empty };
  result: { body: Empty; reply: Result };
  export: { body: { language: string; plan?: Plan }; reply: { name: string; media_type: string } };
  blocks: { body: Empty; reply: BlocksResult };
  export_blocks: { body: { feed: boolean }; reply: { name: string; media_type: string } };
  advise_bells: { body: BellLimits & Budget & { from?: Plan }; reply: Empty };
  step_bells: { body: { stop: boolean }; reply: BellStatus };
  apply_bells: { body: { bell_shift: string }; reply: SchoolResult };
  check: { body: { name: string }; reply: SchoolResult & { problems: Problem[] } };
}

export type RequestName = keyof Requests;
