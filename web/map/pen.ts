// Small drawing steps that the painters share.

import type { Camera } from "./camera";
import type { Line, Station } from "./lines";

export const inPixels: Camera = { scale: 1, shiftX: 0, shiftY: 0 };

/** Adds a line to the path, less the vertices that lie within a pixel or so of the one before. */
export function trace(context: CanvasRenderingContext2D, line: Line, camera: Camera): void {
  let lastX = Infinity;
  let lastY = Infinity;
  for (let i = 0; i < line.length; i += 2) {
    const x = (line[i] ?? 0) * camera.scale + camera.shiftX;
    const y = (line[i + 1] ?? 0) * camera.scale + camera.shiftY;
    if (i === 0) context.moveTo(x, y);
    else if (i + 2 === line.length || Math.abs(x - lastX) + Math.abs(y - lastY) > 1.5) context.lineTo(x, y);
    else continue;
    lastX = x;
    lastY = y;
  }
}

export function lineOnScreen(line: Line, camera: Camera): number[] {
  return Array.from(line, (value, i) => value * camera.scale + (i % 2 ? camera.shiftY : camera.shiftX));
}

export function stroke(
  context: CanvasRenderingContext2D,
  colour: string,
  widthPx: number,
  dashes: number[] = [],
): void {
  context.strokeStyle = colour;
  context.lineWidth = widthPx;
  context.setLineDash(dashes);
  context.stroke();
}

export function fill(context: CanvasRenderingContext2D, colour: string): void {
  context.fillStyle = colour;
  context.fill("evenodd");
}

export function circle(context: CanvasRenderingContext2D, x: number, y: number, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/** Adds the two strokes of an arrow head that points along the line. */
export function chevron(context: CanvasRenderingContext2D, { x, y, dx, dy }: Station, size: number): void {
  context.moveTo(x - (dx + dy * 0.85) * size, y - (dy - dx * 0.85) * size);
  context.lineTo(x + dx * size * 0.8, y + dy * size * 0.8);
  context.lineTo(x - (dx - dy * 0.85) * size, y - (dy + dx * 0.85) * size);
}

export function haloText(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  colour: string,
  halo: string,
): void {
  context.setLineDash([]);
  context.strokeStyle = halo;
  context.lineWidth = 4.5;
  context.strokeText(text, x, y);
  context.fillStyle = colour;
  context.fillText(text, x, y);
}

const cellPx = 8;

/** Keeps labels from covering each other. */
export class Space {
  private readonly taken = new Set<number>();

  /** Claims a strip around a point, along a direction, unless part of it is taken. */
  claim({ x, y, dx, dy }: Station, lengthPx: number, widthPx: number): boolean {
    const cells: number[] = [];
    for (let along = -lengthPx / 2; along <= lengthPx / 2; along += cellPx / 2) {
      for (let across = -widthPx / 2; across <= widthPx / 2; across += widthPx / 2) {
        const column = Math.floor((x + dx * along - dy * across) / cellPx);
        const cell = Math.floor((y + dy * along + dx * across) / cellPx) * 4096 + column;
        if (this.taken.has(cell)) return false;
        cells.push(cell);
      }
    }
    for (const cell of cells) this.taken.add(cell);
    return true;
  }
}
