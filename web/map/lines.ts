// Arithmetic on lines. A line is a flat array: x, y, x, y...

import type { XY } from "./camera";

export type Line = ArrayLike<number>;

export function vertex(line: Line, index: number): XY {
  return [line[2 * index] ?? 0, line[2 * index + 1] ?? 0];
}

/** Gives the squared distance from a point to the segment between two vertices. */
export function squaredGap(line: Line, from: number, to: number, x: number, y: number): number {
  const ax = line[2 * from] ?? 0;
  const ay = line[2 * from + 1] ?? 0;
  const dx = (line[2 * to] ?? 0) - ax;
  const dy = (line[2 * to + 1] ?? 0) - ay;
  const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(along, 1));
  return (ax + share * dx - x) ** 2 + (ay + share * dy - y) ** 2;
}

export function distanceToLine(line: Line, [x, y]: XY): number {
  let least = Infinity;
  for (let i = 1; 2 * i < line.length; i++) least = Math.min(least, squaredGap(line, i - 1, i, x, y));
  return Math.sqrt(least);
}

/** Appends the vertices after `from`, up to `to`, that shape the line (Douglas and Peucker 1973). */
export function simplify(line: Line, from: number, to: number, tolerance: number, kept: number[]) {
  const ends = [to];
  let start = from;
  for (let end = ends.pop(); end !== undefined; end = ends.pop()) {
    let farthest = -1;
    let most = tolerance * tolerance;
    for (let i = start + 1; i < end; i++) {
      const gap = squaredGap(line, start, end, line[2 * i] ?? 0, line[2 * i + 1] ?? 0);
      if (gap > most) {
        most = gap;
        farthest = i;
      }
    }
    if (farthest >= 0) {
      ends.push(end, farthest);
    } else {
      kept.push(end);
      start = end;
    }
  }
}

/** A place on a line, with the line's direction there as a unit vector. */
export interface Station {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Walks along a line, and stops after `first` and then at every `spacing`. */
export function* stations(line: Line, first: number, spacing: number): Generator<Station> {
  let next = first;
  for (let i = 2; i < line.length; i += 2) {
    const x = line[i - 2] ?? 0;
    const y = line[i - 1] ?? 0;
    const dx = (line[i] ?? 0) - x;
    const dy = (line[i + 1] ?? 0) - y;
    const length = Math.sqrt(dx * dx + dy * dy);
    for (; next < length; next += spacing) {
      yield { x: x + (dx * next) / length, y: y + (dy * next) / length, dx: dx / length, dy: dy / length };
    }
    next -= length;
  }
}

/** Gives the distance along the line between two vertices. */
export function lengthOf(line: Line, from = 0, to = line.length / 2 - 1): number {
  let length = 0;
  for (let i = 2 * from; i < 2 * to; i += 2)
    length += Math.sqrt(((line[i + 2] ?? 0) - (line[i] ?? 0)) ** 2 + ((line[i + 3] ?? 0) - (line[i + 1] ?? 0)) ** 2);
  return length;
}

/** Gives the point at a fraction of the way between two vertices, by distance along the line. */
export function pointAlong(line: Line, fraction: number, from = 0, to = line.length / 2 - 1): XY {
  let left = lengthOf(line, from, to) * fraction;
  for (let i = from; i < to; i++) {
    const length = lengthOf(line, i, i + 1);
    if (left < length) {
      const [[ax, ay], [bx, by]] = [vertex(line, i), vertex(line, i + 1)];
      return [ax + ((bx - ax) * left) / length, ay + ((by - ay) * left) / length];
    }
    left -= length;
  }
  return vertex(line, to);
}

export function encloses(ring: Line, [x, y]: XY): boolean {
  let inside = false;
  for (let i = 1; 2 * i < ring.length; i++) {
    const [ax, ay] = vertex(ring, i - 1);
    const [bx, by] = vertex(ring, i);
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) inside = !inside;
  }
  return inside;
}
