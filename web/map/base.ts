import type { StreetGeometry } from "../engine";
import { Projection } from "./camera";
import { StreetMap } from "./streets";

/** The streets and the projection that suits them. They outlast changes of places and rules. */
export interface BaseMap {
  projection: Projection;
  streets?: StreetMap;
}

export function baseMapOf(geometry: StreetGeometry | undefined): BaseMap | undefined {
  if (!geometry || geometry.count === 0) return undefined;
  const middle = 2 * (geometry.starts[geometry.count >> 1] ?? 0);
  const projection = new Projection([geometry.coordinates[middle] ?? 0, geometry.coordinates[middle + 1] ?? 0]);
  return { projection, streets: new StreetMap(geometry, projection) };
}
