import { StreetFlag, type StreetGeometry } from "../engine";
import { font } from "../ui/theme";
import { type Box, boundsOf, contains, type Projection, type XY } from "./camera";
import { Grid } from "./grid";
import type { Sheet, Work } from "./layer";
import { distanceToLine, type Station, simplify, stations, vertex } from "./lines";
import { chevron, haloText, lineOnScreen, type Space, stroke, trace } from "./pen";
import { SceneryMap } from "./scenery";

interface Street {
  line: Float32Array;
  name: string;
  /** 1 or -1 for a one-way street, along or against its line, else 0. */
  oneWay: number;
}

/** Scales are pixels per metre. The width holds at a scale of 1. */
interface Rank {
  classes: string[];
  widthPx: number;
  fromScale: number;
  namesFromScale: number;
  look: "path" | "street" | "main";
}

const ranks: Rank[] = [
  {
    classes: ["footway", "path", "cycleway", "steps", "bridleway", "corridor", "platform", "track"],
    widthPx: 1,
    fromScale: 0.35,
    namesFromScale: 1.5,
    look: "path",
  },
  { classes: ["service", "pedestrian"], widthPx: 5, fromScale: 0.2, namesFromScale: 0.9, look: "street" },
  { classes: [], widthPx: 11, fromScale: 0, namesFromScale: 0.42, look: "street" },
  { classes: ["tertiary"], widthPx: 14, fromScale: 0, namesFromScale: 0.3, look: "street" },
  { classes: ["secondary"], widthPx: 16, fromScale: 0, namesFromScale: 0.22, look: "main" },
  { classes: ["primary", "trunk", "motorway"], widthPx: 19, fromScale: 0, namesFromScale: 0.22, look: "main" },
];
const ordinaryRank = 2;

const streetsPerStep = 150;
const narrowestCasedPx = 2.4;
const arrowsFromScale = 0.5;
const nameRepeatPx = 320;

/** The base map: scenery, and streets by class, with their names and one-way arrows. */
export class StreetMap {
  readonly extent: Box;
  private readonly scenery: SceneryMap;
  private readonly levels: (Rank & { streets: Grid<Street> })[];

  constructor(
    geometry: StreetGeometry,
    readonly projection: Projection,
  ) {
    const { coordinates, starts, flags } = geometry;
    const world = new Float32Array(coordinates.length);
    for (let i = 0; i < world.length; i += 2) {
      world[i] = projection.x(coordinates[i] ?? 0);
      world[i + 1] = projection.y(coordinates[i + 1] ?? 0);
    }
    this.extent = boundsOf(world);
    this.scenery = new SceneryMap(geometry.scenery, projection);
    this.levels = ranks.map((rank) => ({ ...rank, streets: new Grid(this.extent) }));
    const levelOfClass = geometry.classes.map(
      (name) =>
        this.levels.find(({ classes }) => classes.includes(name.replace("_link", ""))) ?? this.levels[ordinaryRank],
    );
    for (let i = 0; i < geometry.count; i++) {
      const line = world.subarray(2 * (starts[i] ?? 0), 2 * (starts[i + 1] ?? 0));
      const may = (flag: number) => ((flags[i] ?? 0) & flag ? 1 : 0);
      const name = geometry.names[geometry.nameOf[i] ?? 0] ?? "";
      const street = { line, name, oneWay: may(StreetFlag.forward) - may(StreetFlag.backward) };
      levelOfClass[geometry.classOf[i] ?? 0]?.streets.add(street, boundsOf(line));
    }
  }

  /** Gives the name of the nearest named street that passes through the box. */
  nameNear(point: XY, box: Box): string | undefined {
    let nearest: string | undefined;
    let least = (box.right - box.left) / 2;
    for (const { name, line } of this.levels.flatMap((level) => level.streets.within(box))) {
      const distance = name ? distanceToLine(line, point) : Infinity;
      if (distance < least) [nearest, least] = [name, distance];
    }
    return nearest;
  }

  *paint(sheet: Sheet): Work {
    const { context, camera, theme } = sheet;
    yield* this.scenery.paint(sheet);
    const shown = [];
    for (const level of this.levels.filter(({ fromScale }) => camera.scale >= fromScale)) {
      const widthPx = level.look === "path" ? 1 : level.widthPx * camera.scale ** 0.75;
      shown.push({
        main: level.look === "main",
        path: level.look === "path",
        widthPx,
        streets: level.streets.within(sheet.world),
      });
      yield;
    }
    // All edges go under all surfaces, so that junctions are open.
    for (const { main, path, widthPx, streets } of shown) {
      context.lineCap = widthPx < narrowestCasedPx ? "butt" : "round";
      if (path) yield* strokeAll(sheet, streets, theme.path, 1);
      else if (widthPx >= narrowestCasedPx) {
        yield* strokeAll(sheet, streets, main ? theme.mainStreetEdge : theme.streetEdge, widthPx + 1.6);
      } else if (main) yield* strokeAll(sheet, streets, theme.thinMainStreet, Math.max(widthPx * 0.8, 1));
      // Lines of at most a pixel are much the fastest to draw.
      else yield* strokeAll(sheet, streets, theme.thinStreet, Math.max(0.6, Math.min(widthPx, 1)));
    }
    context.lineCap = "round";
    for (const { main, widthPx, streets } of shown) {
      if (widthPx >= narrowestCasedPx)
        yield* strokeAll(sheet, streets, main ? theme.mainStreet : theme.street, widthPx);
    }
    if (camera.scale < arrowsFromScale) return;
    for (const { widthPx, streets } of shown) {
      if (widthPx >= 6) paintOneWayArrows(sheet, streets);
      yield;
    }
  }

  /** Writes names along the straight stretches that have room, main roads first. */
  *paintNames(sheet: Sheet, space: Space): Work {
    const { context, camera, theme } = sheet;
    yield* this.scenery.paintNames(sheet, space);
    const written = new Map<string, Station[]>();
    context.font = font(500, camera.scale > 1.2 ? 12 : 11);
    for (const level of this.levels.filter(({ namesFromScale }) => camera.scale >= namesFromScale).reverse()) {
      for (const [index, { name, line }] of level.streets.within(sheet.world).entries()) {
        if (index % streetsPerStep === 0) yield;
        if (!name) continue;
        const widthPx = context.measureText(name).width;
        for (const spot of spotsForName(lineOnScreen(line, camera), widthPx)) {
          const others = written.get(name) ?? [];
          if (!contains(sheet.pixels, [spot.x, spot.y])) continue;
          if (others.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < nameRepeatPx)) continue;
          if (!space.claim(spot, widthPx + 6, 10)) continue;
          written.set(name, [...others, spot]);
          context.save();
          context.translate(spot.x, spot.y);
          context.rotate(Math.atan(spot.dy / spot.dx));
          haloText(context, name, 0, 0.5, theme.streetName, level.look === "main" ? theme.mainStreet : theme.street);
          context.restore();
        }
      }
    }
  }
}

function* strokeAll({ context, camera }: Sheet, streets: Street[], colour: string, widthPx: number): Work {
  for (let first = 0; first < streets.length; first += streetsPerStep) {
    context.beginPath();
    for (const { line } of streets.slice(first, first + streetsPerStep)) trace(context, line, camera);
    stroke(context, colour, widthPx);
    yield;
  }
}

function paintOneWayArrows({ context, camera, theme, pixels }: Sheet, streets: Street[]): void {
  for (const { line, oneWay } of streets) {
    if (!oneWay) continue;
    for (const { x, y, dx, dy } of stations(lineOnScreen(line, camera), 26, 130)) {
      if (!contains(pixels, [x, y])) continue;
      context.beginPath();
      chevron(context, { x, y, dx: dx * oneWay, dy: dy * oneWay }, 2.6);
      context.moveTo(x, y);
      context.lineTo(x - dx * oneWay * 9, y - dy * oneWay * 9);
      stroke(context, theme.oneWay, 1.2);
    }
  }
}

/** Offers places along the nearly straight stretches of a line on the screen. */
function* spotsForName(line: number[], widthPx: number): Generator<Station> {
  const corners = [0];
  simplify(line, 0, line.length / 2 - 1, 4, corners);
  for (let i = 1; i < corners.length; i++) {
    const [ax, ay] = vertex(line, corners[i - 1] ?? 0);
    const [bx, by] = vertex(line, corners[i] ?? 0);
    const length = Math.hypot(bx - ax, by - ay);
    // A street often goes on in another line, so a name may overhang a little.
    if (length < widthPx * 0.7) continue;
    const spacing = length / Math.max(1, Math.floor(length / (widthPx + 20)));
    yield* stations([ax, ay, bx, by], spacing / 2, spacing);
  }
}
