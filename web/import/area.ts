// The area for which streets are asked.

import type { Places, Point, StreetBox } from "../engine";
import { boundsOfMost, Projection } from "../map/camera";

const kmPerDegree = 111.2;
/** Buses leave the homes' own box to find a way round. */
const marginKm = 1;

/** Lists the positions that the files give. A pupil who only lacks a school still has a home. */
export function positionsOf({ pupils, schools, stops, garages }: Places): Point[] {
  const housed = pupils.filter(({ excluded }) => !/^(address|coordinates|position_[^f])/.test(excluded?.code ?? ""));
  return [...housed.map(({ home }) => home), ...[...schools, ...stops, ...garages].map(({ at }) => at)].filter(
    ([lon, lat]) => (lon !== 0 || lat !== 0) && Math.abs(lon) <= 180 && Math.abs(lat) <= 90,
  );
}

/** Bounds positions, less a few strays, with a margin. */
export function boxOfMost(positions: readonly Point[]): StreetBox | undefined {
  const projection = new Projection(positions[0] ?? [0, 0]);
  const bounds = boundsOfMost(positions.map((position) => projection.point(position)));
  if (!bounds) return undefined;
  const { left, top, right, bottom } = bounds;
  return widened([...projection.position([left, bottom]), ...projection.position([right, top])], marginKm);
}

export function widened([west, south, east, north]: StreetBox, byKm: number): StreetBox {
  const byLat = byKm / kmPerDegree;
  const byLon = byLat / Math.cos((((south + north) / 2) * Math.PI) / 180);
  return [west - byLon, south - byLat, east + byLon, north + byLat];
}

export function outlineOf([west, south, east, north]: StreetBox): Point[] {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
}

/** Finds latitude and longitude, in that order, in what an online map lets one copy: the two numbers, or its link. */
export function positionIn(text: string): Point | undefined {
  const found =
    /(?:@|map=[\d.]+\/)(-?\d+\.\d+)[,/](-?\d+\.\d+)/.exec(text) ??
    /^\(?(-?\d+(?:[.,]\d+)?)(?:\s*;\s*|,?\s+)(-?\d+(?:[.,]\d+)?)\)?$/.exec(text.trim().replaceAll("−", "-")) ??
    /^(-?\d+\.\d+),(-?\d+\.\d+)$/.exec(text.trim());
  const [lat = NaN, lon = NaN] = found?.slice(1).map((part) => Number(part.replace(",", "."))) ?? [];
  return Math.abs(lat) <= 85 && Math.abs(lon) <= 180 ? [lon, lat] : undefined;
}
