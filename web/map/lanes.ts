// Routes that share a street are drawn side by side. Each direction of each street segment hands
// out lanes, from the centre line to the kerb, in the order of the routes.

import type { Camera } from "./camera";
import type { Work } from "./layer";
import { type Line, simplify, vertex } from "./lines";

/** A line with, for each segment, its lane and the number of lanes in use there. */
export interface LanedLine {
  line: Float32Array;
  lane: Uint16Array;
  lanes: Uint16Array;
}

export function* assignLanes<T extends { line: Float32Array }>(routes: readonly T[]): Work<(T & LanedLine)[]> {
  const used = new Map<number, number>();
  const laned: (T & LanedLine)[] = [];
  for (const route of routes) {
    const { line } = route;
    const lane = new Uint16Array(Math.max(line.length / 2 - 1, 0));
    for (let i = 0; i < lane.length; i++) {
      const key = segmentKey(line, i);
      const taken = used.get(key) ?? 0;
      lane[i] = taken;
      used.set(key, taken + 1);
    }
    laned.push({ ...route, lane, lanes: new Uint16Array(lane.length) });
    yield;
  }
  for (const { line, lanes } of laned) {
    for (let i = 0; i < lanes.length; i++) lanes[i] = used.get(segmentKey(line, i)) ?? 1;
    yield;
  }
  return laned;
}

// A rare collision only moves a route by one lane for one segment.
function segmentKey(line: Line, segment: number): number {
  let hash = 0;
  for (let i = 2 * segment; i < 2 * segment + 4; i++) {
    hash = Math.imul(hash ^ Math.round((line[i] ?? 0) * 16), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >> 2;
}

/** Lane spacing in pixels. It is negative where buses drive on the left. */
export interface LaneStyle {
  spacingPx: number;
  /** A busier street squeezes its lanes into the width of this many. */
  mostLanes: number;
}

const tolerancePx = 0.8;
const shortestStretchPx = 12;
const taperPx = 5;

/** Gives the line in pixels, simplified and moved into its lanes. */
export function laneOnScreen({ line, lane, lanes }: LanedLine, camera: Camera, style: LaneStyle): number[] {
  const offsetOf = (segment: number) =>
    ((lane[segment] ?? 0) + 0.5) * style.spacingPx * Math.min(1, style.mostLanes / (lanes[segment] ?? 1));
  const kept = [0];
  const offsets: number[] = [];
  let start = 0;
  for (let i = 1; i <= lane.length; i++) {
    if (i < lane.length) {
      if (offsetOf(i) === offsetOf(i - 1)) continue;
      const [ax, ay] = vertex(line, start);
      const [bx, by] = vertex(line, i);
      if ((Math.abs(bx - ax) + Math.abs(by - ay)) * camera.scale < shortestStretchPx) continue;
    }
    simplify(line, start, i, tolerancePx / camera.scale, kept);
    while (offsets.length < kept.length - 1) offsets.push(offsetOf(i - 1));
    start = i;
  }
  const legs: Leg[] = [];
  offsets.forEach((offset, i) => {
    const [ax, ay] = vertex(line, kept[i] ?? 0);
    const [bx, by] = vertex(line, kept[i + 1] ?? 0);
    const length = Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
    if (length === 0) return;
    const x = ax * camera.scale + camera.shiftX;
    const y = ay * camera.scale + camera.shiftY;
    legs.push({ x, y, dx: (bx - ax) / length, dy: (by - ay) / length, length: length * camera.scale, offset });
  });
  return joinLegs(legs);
}

interface Leg {
  x: number;
  y: number;
  dx: number;
  dy: number;
  length: number;
  offset: number;
}

function joinLegs(legs: readonly Leg[]): number[] {
  const path: number[] = [];
  const add = (leg: Leg, along: number) =>
    path.push(leg.x + leg.dx * along - leg.dy * leg.offset, leg.y + leg.dy * along + leg.dx * leg.offset);
  let before: Leg | undefined;
  for (const leg of legs) {
    if (!before) {
      add(leg, 0);
    } else {
      const sine = before.dx * leg.dy - before.dy * leg.dx;
      const cosine = before.dx * leg.dx + before.dy * leg.dy;
      // How far along this leg the two shifted lines meet.
      const meeting = (before.offset - leg.offset * cosine) / sine;
      if (
        cosine > -0.8 &&
        Math.abs(meeting) < Math.min(leg.length, before.length, 2 * Math.abs(leg.offset) + taperPx)
      ) {
        add(leg, meeting);
      } else {
        const taper = cosine > -0.8 ? taperPx : 0;
        add(before, before.length - Math.min(taper, before.length / 2));
        add(leg, Math.min(taper, leg.length / 2));
      }
    }
    before = leg;
  }
  if (before) add(before, before.length);
  return path;
}
