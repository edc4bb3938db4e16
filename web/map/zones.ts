// Water, hazards and bus areas, and the one being drawn.

import { toScreen, type XY } from "./camera";
import type { Sheet } from "./layer";
import { distanceToLine, encloses } from "./lines";
import { circle, fill, stroke, trace } from "./pen";
import type { Sketch, Zone } from "./scene";

export function paintZone(sheet: Sheet, zone: Pick<Zone, "style" | "lines" | "polygons">, bold = false): void {
  const { context, camera, theme } = sheet;
  const water = zone.style === "water";
  const colour = { water: bold ? theme.ink : theme.water, hazard: theme.danger, area: theme.area }[zone.style];
  const dashes = water || bold ? [] : [7, 6];
  context.lineCap = "round";
  for (const rings of zone.polygons) {
    context.beginPath();
    for (const ring of rings) {
      trace(context, ring, camera);
      context.closePath();
    }
    context.globalAlpha = water && !bold ? 1 : 0.1;
    fill(context, colour);
    context.globalAlpha = 1;
    stroke(context, colour, bold ? 3 : 1.5, dashes);
  }
  context.beginPath();
  for (const line of zone.lines) trace(context, line, camera);
  stroke(context, colour, water && !bold ? Math.max(4, 40 * camera.scale) : bold ? 4 : 2.5, dashes);
}

export function paintSketch(sheet: Sheet, { style, closed, points }: Sketch): void {
  const line = Float32Array.from(points.flat());
  paintZone(sheet, { style, lines: closed ? [] : [line], polygons: closed ? [[line]] : [] }, true);
  for (const point of points) {
    circle(sheet.context, ...toScreen(sheet.camera, point), 4.5);
    fill(sheet.context, sheet.theme.paper);
    stroke(sheet.context, style === "area" ? sheet.theme.area : sheet.theme.danger, 2);
  }
}

/** A bus area is hit only on its outline, as it may cover half the town. */
export function touchesZone(zone: Zone, point: XY, tolerance: number): boolean {
  if ([...zone.lines, ...zone.polygons.flat()].some((line) => distanceToLine(line, point) <= tolerance)) return true;
  return (
    zone.style !== "area" &&
    zone.polygons.some((rings) => rings.filter((ring) => encloses(ring, point)).length % 2 === 1)
  );
}
