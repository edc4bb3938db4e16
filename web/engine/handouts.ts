// The requests for comparison figures, hand-outs and exports. docs/handouts.md explains them.

import type { CollectionPlan } from "./collect";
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

/** Narrows a hand-out or an export to the runs and pupils of one bus, pupil or school. */
export interface Only {
  bus?: string;
  pupil?: string;
  school?: string;
}

export type Paper = "a4" | "letter" | "a3" | "tabloid";

interface OfficeRequest extends Only {
  /** One of these two, as the job is. For rounds, `bus` names a truck. */
  plan?: Plan;
  rounds?: CollectionPlan;
  language?: string;
  /** Miles are for long distances, and feet for short ones. */
  miles?: boolean;
  feet?: boolean;
  hour12?: boolean;
}

export type HandoutKind = "drivers" | "families" | "schools" | "wall";

/** The request `handout`. The file is attached to the reply. */
export interface HandoutRequest extends OfficeRequest {
  kind: HandoutKind;
  paper?: Paper;
}

/** The request `export`. The file is attached to the reply. */
export interface ExportRequest extends OfficeRequest {
  format: "geojson" | "csv" | "xlsx" | "gpx";
  /** The one table of a CSV file. */
  table?: "pupils" | "stops" | "runs" | "streets" | "trips" | "left" | "faults";
}

export interface FileReply {
  name: string;
  media_type: string;
  /** The number of a hand-out's sheets. Each starts a new page. */
  sheets?: number;
}
