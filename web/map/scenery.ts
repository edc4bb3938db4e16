// Water, parks, railways and the names of places. They are only looked at: nothing here can be clicked.

import type { Scenery } from "../engine";
import { font } from "../ui/theme";
import { type Box, boundsOfAll, centre, contains, overlaps, type Projection, toScreen } from "./camera";
import type { Sheet, Work } from "./layer";
import { encloses } from "./lines";
import { fill, haloText, type Space, stroke, trace } from "./pen";

interface Sight {
  name: string;
  lines: Float32Array[];
  box: Box;
}

/** Scales are pixels per metre. */
const streamsFromScale = 0.06;
const sleepersFromScale = 0.04;
const quartersFromScale = 0.05;
const placesUpToScale = 0.9;
/** A place's name gives way to the stops that crowd its middle. */
const placeShiftsPx = [0, -20, 20, -40, 40];
const leastAreaPx = 4;
const verticesPerStep = 1500;

export class SceneryMap {
  private readonly sights = new Map<Scenery["kind"], Sight[]>();

  constructor(scenery: readonly Scenery[], projection: Projection) {
    for (const { kind, name, lines: degrees } of scenery) {
      const lines = degrees.map((line) =>
        Float32Array.from(line, (value, i) => (i % 2 ? projection.y(value) : projection.x(value))),
      );
      const alike = this.sights.get(kind) ?? [];
      alike.push({ name, lines, box: boundsOfAll(lines) });
      this.sights.set(kind, alike);
    }
  }

  *paint(sheet: Sheet): Work {
    const { context, theme } = sheet;
    const { scale } = sheet.camera;
    context.lineCap = "round";
    yield* this.paintKind(sheet, "park", () => fill(context, theme.park));
    if (scale >= streamsFromScale)
      yield* this.paintKind(sheet, "stream", () => stroke(context, theme.water, Math.max(1, 3 * scale)));
    yield* this.paintKind(sheet, "river", () => stroke(context, theme.water, Math.max(2, 12 * scale)));
    yield* this.paintKind(sheet, "water", () => fill(context, theme.water));
    context.lineCap = "butt";
    yield* this.paintKind(sheet, "railway", () => {
      stroke(context, theme.railway, 1);
      if (scale >= sleepersFromScale) stroke(context, theme.railway, 5, [1, 11]);
    });
  }

  /** Names places, and then the waters and parks that are wider than their names. */
  *paintNames(sheet: Sheet, space: Space): Work {
    const { context, camera, theme } = sheet;
    const write = ({ name, box }: Sight, colour: string, halo: string, shiftsPx = [0]) => {
      const [x, y] = toScreen(camera, centre(box));
      if (!contains(sheet.pixels, [x, y])) return;
      const widthPx = context.measureText(name).width + 16;
      const shift = shiftsPx.find((down) => space.claim({ x, y: y + down, dx: 1, dy: 0 }, widthPx, 16));
      if (shift !== undefined) haloText(context, name, x, y + shift, colour, halo);
    };
    for (const kind of ["town", "quarter"] as const) {
      if (camera.scale > placesUpToScale || (kind === "quarter" && camera.scale < quartersFromScale)) break;
      context.font = kind === "town" ? font(600, 14) : font(500, 12);
      for (const sight of this.inView(sheet, kind)) write(sight, theme.placeName, theme.land, placeShiftsPx);
      yield;
    }
    context.font = `italic ${font(400, 11)}`;
    for (const kind of ["water", "park"] as const) {
      for (const sight of this.inView(sheet, kind)) {
        const { name, box, lines } = sight;
        const isWide = name !== "" && (box.right - box.left) * camera.scale > 6 * name.length;
        if (isWide && lines.filter((ring) => encloses(ring, centre(box))).length % 2)
          write(sight, theme.placeName, theme[kind]);
      }
      yield;
    }
  }

  private inView({ world }: Sheet, kind: Scenery["kind"]): Sight[] {
    return this.sights.get(kind)?.filter(({ box }) => overlaps(box, world)) ?? [];
  }

  private *paintKind(sheet: Sheet, kind: Scenery["kind"], finish: () => void): Work {
    const { context, camera } = sheet;
    const leastM = kind === "park" || kind === "water" ? leastAreaPx / camera.scale : 0;
    let vertices = 0;
    for (const { lines, box } of this.inView(sheet, kind)) {
      if (box.right - box.left + box.bottom - box.top < leastM) continue;
      context.beginPath();
      for (const line of lines) {
        trace(context, line, camera);
        vertices += line.length / 2;
      }
      finish();
      if (vertices < verticesPerStep) continue;
      vertices = 0;
      yield;
    }
  }
}
