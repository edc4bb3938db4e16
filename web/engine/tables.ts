import type { Message } from "./model";

export type PlaceKind = "pupil" | "school" | "stop" | "bus";

/** The body of `template`. The reply has the file attached. */
export interface TemplateRequest {
  /** Without it, a workbook has a sheet for each kind, and CSV is for pupils. */
  kind?: PlaceKind;
  format?: "xlsx" | "csv";
  language: string;
}

export interface TemplateReply {
  name: string;
  media_type: string;
}

/** A position that an address may mean. */
export interface AddressCandidate {
  /** The street as the map names it, and the house number if that was found. */
  label: string;
  /** Longitude and latitude. */
  at: [number, number];
  /** From 0 to 1. */
  confidence: number;
  basis: "point" | "range" | "near" | "corner" | "street";
}

/** An edit that sets `lon` and `lat` of this kind and id confirms or places the address. */
export interface AddressMatch {
  kind: PlaceKind;
  id: string;
  name?: string;
  address: string;
  /** Why the match waits for the user. */
  doubt?: Message;
  /** The likeliest first. There may be none. */
  candidates: AddressCandidate[];
}

/** The member `addresses` of the reply to `inspect`. */
export interface AddressList {
  /** How many were placed without asking. */
  located: number;
  waiting: AddressMatch[];
  /** Those placed without asking, if the request asked for places. */
  sure?: AddressMatch[];
}
