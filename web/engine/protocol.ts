// The requests of the Go package solver: the generated types, and the page's names for parts of them.

import type {
  Assignment,
  CollectionResult,
  Config,
  Edit,
  HandoutRequest,
  Requests,
  SchoolResult,
  StreetQuery,
} from "./protocol.gen";

export type * from "./protocol.gen";

export type RequestName = keyof Requests;
export type Body<Name extends RequestName> = Requests[Name]["body"];
export type Reply<Name extends RequestName> = Requests[Name]["reply"];

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Answer<Name extends RequestName> {
  body: Reply<Name>;
  attachment: Bytes;
}

/** Rules by key, written as on the command line: "45", "true", "morning,afternoon". */
export type Settings = Config["settings"];
export type Readings = Config["readings"];

/** A result that can be edited and kept. One set of streets and places can serve both jobs. */
export type StreetResult = SchoolResult | CollectionResult;
export type StreetJob = StreetResult["job"];

export type CollectionKind = Extract<Edit["kind"], "zone" | "collection_point" | "truck" | "dump">;
/** The kinds of hand-out that are printed. */
export type HandoutKind = Exclude<HandoutRequest["kind"], "phones" | "calendars">;
export type Paper = NonNullable<HandoutRequest["paper"]>;
export type LoadLevel = Assignment["load"];
export type StreetBox = StreetQuery["box"];
export type LimitKey =
  | "min_reserve"
  | "max_reserve"
  | "min_working"
  | "min_load"
  | "max_load"
  | "max_hours_on_end"
  | "service_hours"
  | "shift_hours"
  | "trip_hours"
  | "shifts"
  | "fuel_l_per_100km"
  | "minimise";

/** The code of the reason given for a pupil whom `fit_changes` has yet to place. */
export const NOT_YET_PLACED = "unserved_not_yet_placed";
