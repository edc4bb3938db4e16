import type { StreetGeometry } from "../engine";
import { memo } from "../ui/memo";
import { Projection, type XY } from "./camera";
import { StreetMap } from "./streets";

/** The streets and the projection that suits them. They outlast changes of places and rules. */
export interface BaseMap {
  projection: Projection;
  streets?: StreetMap;
}

/** This near its origin, a projection's metres are true to about 1%. */
const sameTownM = 50_000;

/** Makes a memo of the base map. Corrected streets keep their projection, so that the view stays where it is. */
export function baseMaps(): (geometry: StreetGeometry | undefined) => BaseMap | undefined {
  let projection: Projection | undefined;
  return memo((geometry: StreetGeometry | undefined) => {
    if (!geometry || geometry.count === 0) return undefined;
    const middle = 2 * (geometry.starts[geometry.count >> 1] ?? 0);
    const origin: XY = [geometry.coordinates[middle] ?? 0, geometry.coordinates[middle + 1] ?? 0];
    if (!projection || Math.hypot(...projection.point(origin)) > sameTownM) projection = new Projection(origin);
    return { projection, streets: new StreetMap(geometry, projection) };
  });
}
