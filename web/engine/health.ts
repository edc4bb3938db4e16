/** The requests about the streets themselves: street_at, street_health and street_query. */

/** Longitude and latitude. */
type LonLat = [number, number];

export interface StreetAtRequest {
  at: LonLat;
  /** How far the street may be. The default is 30. */
  within_m?: number;
}

export interface StreetAtReply {
  /** Null where no street is near. */
  block: StreetBlock | null;
}

/** A street from one junction to the next, with the edits applied. */
export interface StreetBlock {
  line: LonLat[];
  /** The middle of the block: the point to give in an edit. */
  at: LonLat;
  /** Two points in the order of line, for a one_way edit. Swap them for the other direction. */
  along: [LonLat, LonLat];
  name: string;
  /** An OpenStreetMap highway value. */
  class: string;
  length_m: number;
  /** Where a bus may drive: "forward" is in the order of line. */
  direction: "both" | "forward" | "backward" | "closed";
  /** The speed limit, 0 if none is known. */
  limit_kmh: number;
  /** The speed at which buses are planned here. A speed edit sets it, from 3 to 90. */
  bus_kmh: number;
  /** The turns out of the block, at each end that a bus can drive to. */
  turns: StreetTurn[];
}

export interface StreetTurn {
  /** The end of the block's line at which the turn is made. */
  end: "start" | "end";
  side: "left" | "straight" | "right" | "back";
  /** The name of the street turned into, and its block. */
  name: string;
  line: LonLat[];
  /** The points of a ban_turn edit: one on this block, and one on the block turned into. */
  points: [LonLat, LonLat];
  banned: boolean;
}

export interface StreetHealth {
  /** The streets that a bus may drive, and those of them that it can both reach and leave. */
  km: number;
  usable_km: number;
  /** Streets that meet none of the main network, the longest first. */
  islands: StreetPatch[];
  /** Streets that meet it, but that a bus cannot enter or cannot leave, the longest first. */
  traps: StreetPatch[];
  joins: StreetJoin[];
}

export interface StreetPatch {
  cause: "island" | "no_way_in" | "no_way_out" | "no_way_in_or_out";
  km: number;
  /** Up to five street names. */
  names: string[];
  lines: LonLat[][];
}

/** The loose end of a street, and the point of another street to which it was joined. */
export interface StreetJoin {
  at: LonLat;
  to: LonLat;
  gap_m: number;
  names: [string, string];
}

/** West, south, east and north, in degrees. */
export type StreetBox = [number, number, number, number];

export interface StreetQueryRequest {
  box: StreetBox;
}

/** What to send to an Overpass server. An area that is too large is refused. */
export interface StreetQuery {
  /** The box asked for, rounded outwards: all that the query tells about the place. */
  box: StreetBox;
  km2: number;
  /** Overpass QL, to post as the form field "data". The answer is a street file. */
  query: string;
  /** How long the server may work on it. */
  timeout_s: number;
}
