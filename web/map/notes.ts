// Lines and signs over the plan: edited streets, locks, broken rules, and what a drag would do.

import { font, routeColour, type Theme } from "../ui/theme";
import { boundsOf, contains, grown, overlaps, toScreen, type XY } from "./camera";
import type { Sheet, Work } from "./layer";
import { distanceToLine, stations } from "./lines";
import { chevron, circle, fill, lineOnScreen, stroke, trace } from "./pen";
import type { Note, Sign, Target, Tone } from "./scene";

const notesPerStep = 100;
const signPx = 8;

// Strokes around the origin.
const glyphs: Record<Exclude<Sign["glyph"], number>, Path2D> = {
  turn: new Path2D("M3 4V-1a3 3 0 0 0-6 0V3M-5 1l2 3l2-3"),
  lock: new Path2D("M-3-.5H3V3.5H-3ZM-1.8-.5V-2a1.8 1.8 0 0 1 3.6 0V-.5"),
  warning: new Path2D("M0-4V.8M0 3.8v.1"),
  closed: new Path2D("M-4.2 0H4.2"),
  cross: new Path2D("M-3-3 3 3M3-3-3 3"),
  zebra: new Path2D("M-3.6-2.5v5M0-2.5v5M3.6-2.5v5"),
  dot: new Path2D("M0 0v.1"),
};

function colourOf(theme: Theme, tone: Tone): string {
  return typeof tone === "number" ? routeColour(theme, tone) : theme[tone];
}

export function* paintNotes(sheet: Sheet, notes: readonly Note[]): Work {
  const view = grown(sheet.world, 30 / sheet.camera.scale);
  sheet.context.lineCap = "round";
  for (const [index, note] of notes.entries()) {
    if (note.line && overlaps(boundsOf(note.line), view)) paintLine(sheet, note, note.line);
    if (index % notesPerStep === notesPerStep - 1) yield;
  }
  for (const [index, { sign, tone }] of notes.entries()) {
    if (sign && contains(view, sign.at)) paintSign(sheet, sign, colourOf(sheet.theme, tone));
    if (index % notesPerStep === notesPerStep - 1) yield;
  }
}

function paintLine({ context, camera, theme }: Sheet, { tone, dashed, arrows, wide }: Note, line: Float32Array): void {
  const colour = colourOf(theme, tone);
  context.beginPath();
  trace(context, line, camera);
  if (wide) {
    context.globalAlpha = 0.3;
    stroke(context, colour, Math.min(16, 5 + 16 * camera.scale));
    context.globalAlpha = 1;
  } else {
    stroke(context, theme.paper, dashed ? 5 : 7);
    stroke(context, colour, dashed ? 3 : 4, dashed ? [5, 6] : []);
  }
  for (const spot of arrows ? stations(lineOnScreen(line, camera), 14, 60) : []) {
    context.beginPath();
    chevron(context, spot, 5.5);
    context.closePath();
    stroke(context, theme.paper, 2.5);
    fill(context, colour);
  }
}

function paintSign({ context, camera, theme }: Sheet, { at, glyph, beside, small }: Sign, colour: string): void {
  const [x, y] = toScreen(camera, at);
  context.save();
  context.translate(x + 11 * (beside ?? 0), beside ? y - 11 : y);
  const size = small ? Math.min(0.85, 0.25 + camera.scale) : beside ? 0.85 : 1;
  context.scale(size, size);
  circle(context, 0, 0, typeof glyph === "number" ? signPx + 2 : signPx);
  stroke(context, theme.paper, 3);
  fill(context, colour);
  context.fillStyle = context.strokeStyle = theme.paper;
  context.lineWidth = glyph === "lock" ? 1.4 : 2.2;
  context.font = font(700, 10);
  if (typeof glyph === "number") context.fillText(String(glyph), 0, 0.6);
  else context.stroke(glyphs[glyph]);
  context.restore();
}

/** Gives the target of the topmost sign at a point of the world, or with `lines`, of the topmost line. */
export function pickNote(notes: readonly Note[], point: XY, tolerance: number, lines: boolean): Target | undefined {
  const hit = ({ line, sign }: Note) =>
    lines
      ? line && distanceToLine(line, point) <= tolerance
      : sign && Math.hypot(sign.at[0] - point[0], sign.at[1] - point[1]) <= tolerance;
  return notes.findLast((note) => note.target && hit(note))?.target;
}
