import type { SceneryHeader, StreetsHeader } from "./protocol";

/** Bits of StreetGeometry.flags. A street with just one of the first two is one-way; an edited one with neither was closed. */
export const StreetFlag = { forward: 1, backward: 2, walkable: 4, bridge: 8, tunnel: 16, edited: 32 } as const;

/** The streets as flat arrays, in which street i has the vertices from starts[i] up to starts[i + 1]. */
export interface StreetGeometry {
  count: number;
  /** Longitude and latitude of vertex v are at 2v and 2v + 1. */
  coordinates: Float64Array;
  starts: Uint32Array;
  /** Indexes into names, whose first entry is the empty name. */
  nameOf: Uint32Array;
  /** Indexes into classes, which are OpenStreetMap highway values. */
  classOf: Uint32Array;
  /** Where a bus may drive and a child may walk: see StreetFlag. */
  flags: Uint8Array;
  names: string[];
  classes: string[];
  scenery: Scenery[];
}

/** A water, park, railway or place. Its lines are pairs of longitude and latitude: rings, lines or one point. */
export interface Scenery {
  kind: SceneryHeader["kind"];
  name: string;
  lines: Float64Array[];
}

/** Views the attachment of a streets reply, without copying it. */
export function decodeStreets(header: StreetsHeader, buffer: ArrayBuffer): StreetGeometry {
  const { lines, vertices, names, classes } = header;
  const end = (array: ArrayBufferView) => array.byteOffset + array.byteLength;
  const coordinates = new Float64Array(buffer, 0, 2 * vertices);
  const starts = new Uint32Array(buffer, end(coordinates), lines + 1);
  const nameOf = new Uint32Array(buffer, end(starts), lines);
  const classOf = new Uint32Array(buffer, end(nameOf), lines);
  const flags = new Uint8Array(buffer, end(classOf), lines);
  let offset = Math.ceil(end(flags) / 8) * 8;
  const nextLine = (size: number) => {
    const line = new Float64Array(buffer, offset, 2 * size);
    offset = end(line);
    return line;
  };
  const scenery = (header.scenery ?? []).map(({ kind, name = "", sizes }) => ({
    kind,
    name,
    lines: sizes.map(nextLine),
  }));
  return { count: lines, coordinates, starts, nameOf, classOf, flags, names, classes, scenery };
}
