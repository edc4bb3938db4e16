import { routeColour } from "../ui/theme";
import {
  type Box,
  boundsOf,
  boundsOfAll,
  boxAround,
  type Camera,
  contains,
  grown,
  overlaps,
  toScreen,
  type XY,
} from "./camera";
import { Grid } from "./grid";
import { assignLanes, type LanedLine, type LaneStyle, laneOnScreen } from "./lanes";
import type { Sheet, Work } from "./layer";
import { distanceToLine, lengthOf, type Station, stations } from "./lines";
import { paintMarkers, placeMarkers } from "./markers";
import { chevron, circle, inPixels, Space, stroke, trace } from "./pen";
import {
  belongsTo,
  type Focus,
  type Marker,
  markerShapes,
  type Route,
  type Scene,
  sameTarget,
  type Target,
} from "./scene";
import type { StreetMap } from "./streets";

type LanedRoute = Route & LanedLine & { bounds: Box };

const fadedAlpha = 0.18;
/** No lane lies farther than this from its street. */
const widestBundlePx = 40;

/** A scene made ready to paint and to pick from. */
export class PlanDrawing {
  readonly scene: Scene;
  private routes: LanedRoute[] | undefined;
  private markerIndex: Grid<Marker> | undefined;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  *paint(sheet: Sheet, streets: StreetMap | undefined, focus: Focus | undefined): Work {
    const { context, camera } = sheet;
    this.routes ??= yield* layOut(this.scene.routes);
    const view = grown(sheet.world, widestBundlePx / camera.scale);
    const routes = this.routes.filter(({ bounds }) => overlaps(bounds, view));
    const faded = focus !== undefined && focus.routes.size > 0;
    const space = new Space();
    const chosen = placeMarkers(sheet, focus?.markers ?? [], space, true);
    const others = placeMarkers(
      sheet,
      faded ? this.scene.markers.map(withoutNumber) : this.scene.markers,
      space,
      false,
    );
    const isLandmark = ({ shape }: Pick<Marker, "shape">) =>
      shape === "school" || shape === "garage" || shape === "yard" || shape === "dump";
    yield;

    context.lineCap = "round";
    yield* paintWalks(sheet, this.scene.walks ?? [], sheet.theme.oneWay, 1, []);
    yield* paintMarkers(
      sheet,
      others.filter(({ shape }) => shape === "home"),
      false,
    );
    yield* this.paintRoutes(sheet, routes, faded ? "faded" : "plain");
    if (!faded && streets) yield* streets.paintNames(sheet, space);
    yield* paintMarkers(
      sheet,
      others.filter((marker) => marker.shape !== "home" && !isLandmark(marker)),
      false,
    );
    if (faded) {
      fade(sheet);
      const inFocus = routes.filter(({ target }) => focus.routes.has(target.id));
      yield* this.paintRoutes(sheet, inFocus, countWholes(inFocus) > 2 ? "plain" : "bold");
      yield* paintWalks(sheet, focus.walks, sheet.theme.ink, 2, [0.1, 4.5]);
      if (streets) yield* streets.paintNames(sheet, space);
    }
    yield* paintMarkers(sheet, chosen, true);
    yield* paintMarkers(sheet, others.filter(isLandmark), false);
  }

  /** Traces a route, or rings a marker. */
  outline(sheet: Sheet, target: Target, withRoutes: boolean): void {
    const parts = (withRoutes && this.routes?.filter((route) => belongsTo(route, target))) || [];
    if (parts[0]) {
      sheet.context.lineCap = "round";
      sheet.context.beginPath();
      for (const part of parts) trace(sheet.context, this.onScreen(part, sheet.camera), inPixels);
      stroke(sheet.context, sheet.theme.ink, this.widthAt(sheet.camera) + 4);
      stroke(sheet.context, routeColour(sheet.theme, parts[0].colour), this.widthAt(sheet.camera) + 1.5);
    }
    for (const marker of this.markersOf(target)) {
      circle(sheet.context, ...toScreen(sheet.camera, marker.at), marker.shape === "school" ? 18 : 14);
      stroke(sheet.context, sheet.theme.paper, 5);
      stroke(sheet.context, sheet.theme.ink, 2);
    }
  }

  markersOf(target: Target): Marker[] {
    return this.scene.markers.filter((marker) => sameTarget(marker.target, target));
  }

  /** Gives what is at a point of the world. Markers come before routes, but homes only when they are nearer. */
  pick(
    point: XY,
    camera: Camera,
    tolerancePx: number,
    wanted: (target: Target) => boolean,
    withRoutes = true,
  ): Target | undefined {
    let best: Target | undefined;
    let least = tolerancePx;
    const offer = (target: Target, gapPx: number) => {
      if (gapPx < least && wanted(target)) [best, least] = [target, gapPx];
    };
    const near = boxAround(point, widestBundlePx / camera.scale);
    for (const { target, at, shape } of this.index().within(near)) {
      const reachPx = markerShapes.indexOf(shape) * 2;
      const gapPx = Math.hypot(at[0] - point[0], at[1] - point[1]) * camera.scale;
      if (gapPx < Math.max(tolerancePx, reachPx + 3)) offer(target, gapPx - reachPx);
    }
    if (!withRoutes) return best;
    const { spacingPx, mostLanes } = this.lanesAt(camera);
    const reach = (Math.abs(spacingPx) * mostLanes + tolerancePx) / camera.scale;
    for (const route of this.routes ?? []) {
      if (least <= 0) break;
      if (!wanted(route.target) || !overlaps(route.bounds, near) || distanceToLine(route.line, point) > reach) continue;
      offer(route.target, distanceToLine(this.onScreen(route, camera), toScreen(camera, point)));
    }
    return best;
  }

  private index(): Grid<Marker> {
    if (!this.markerIndex) {
      this.markerIndex = new Grid(boundsOf(this.scene.markers.flatMap((marker) => marker.at)));
      for (const marker of this.scene.markers) this.markerIndex.add(marker, boxAround(marker.at, 0));
    }
    return this.markerIndex;
  }

  /** A whole city's routes are hairlines, which leave the streets visible and are much the fastest to draw. */
  private widthAt({ scale }: Camera): number {
    return this.scene.routes.length > 150 && scale < 0.09 ? 1 : Math.min(4.2, 0.9 + 3.2 * Math.sqrt(scale));
  }

  private lanesAt(camera: Camera): LaneStyle {
    const spacingPx = (this.widthAt(camera) * 1.25 + 0.2) * this.scene.side;
    return { spacingPx, mostLanes: Math.min(7, 1 + 14 * camera.scale) };
  }

  private onScreen(route: LanedRoute, camera: Camera): number[] {
    return laneOnScreen(route, camera, this.lanesAt(camera));
  }

  private *paintRoutes(sheet: Sheet, routes: LanedRoute[], look: "faded" | "plain" | "bold"): Work {
    const { context, camera, theme, pixels } = sheet;
    const widthPx = look === "bold" ? Math.max(2, this.widthAt(camera)) + 1.6 : this.widthAt(camera);
    const arrows: (() => void)[] = [];
    const detailed = look === "bold" || (look === "plain" && (countWholes(routes) <= 40 || camera.scale > 0.25));
    for (const { empty, colour } of detailed ? routes : []) {
      for (const line of empty ?? []) paintDashed(sheet, line, routeColour(theme, colour), widthPx);
      if (empty) yield;
    }
    // All edges come first, or each part of a trip would cut into the one before it.
    for (const route of look === "bold" ? routes : []) {
      context.beginPath();
      trace(context, this.onScreen(route, camera), inPixels);
      stroke(context, theme.paper, widthPx + 3.5);
      yield;
    }
    for (const [index, route] of routes.entries()) {
      const path = this.onScreen(route, camera);
      const colour = routeColour(theme, route.colour);
      context.beginPath();
      trace(context, path, inPixels);
      stroke(context, colour, widthPx, route.onFoot ? [0.1, 1.7 * widthPx] : []);
      if (detailed && !route.onFoot) {
        const spots = arrowSpots(path, index, look === "bold" ? 90 : 170);
        arrows.push(() => {
          for (const spot of spots.filter(({ x, y }) => contains(pixels, [x, y]))) {
            context.beginPath();
            chevron(context, spot, widthPx * 0.6 + 2.2);
            context.closePath();
            stroke(context, theme.paper, 2);
            context.fillStyle = colour;
            context.fill();
          }
        });
      }
      yield;
    }
    for (const paintArrows of arrows) {
      paintArrows();
      yield;
    }
  }
}

/** Rubs out what lies under the line first, or the dashes of several passes would fill each other's gaps. */
function paintDashed({ context, camera }: Sheet, line: Float32Array, colour: string, widthPx: number): void {
  context.beginPath();
  trace(context, line, camera);
  context.globalCompositeOperation = "destination-out";
  stroke(context, colour, widthPx * 0.5 + 1);
  context.globalCompositeOperation = "source-over";
  stroke(context, colour, widthPx * 0.5, [widthPx, widthPx * 1.6]);
}

/** A line too short to reach its first arrow, such as one block of a trip, has one in the middle if there is room. */
function arrowSpots(path: number[], index: number, spacingPx: number): Station[] {
  const lengthPx = lengthOf(path);
  // Staggered, so that routes side by side do not put their arrows in one place.
  const firstPx = 30 + ((index * 37) % 110);
  if (lengthPx > firstPx) return [...stations(path, firstPx, spacingPx)];
  return lengthPx > spacingPx / 3 ? [...stations(path, lengthPx / 2, spacingPx)] : [];
}

function countWholes(routes: Route[]): number {
  return new Set(routes.map((route) => route.group ?? route)).size;
}

/** Fades all that is painted so far in one go, so that overlapping routes do not add up to a dark one. */
function fade({ context, pixels }: Sheet): void {
  context.globalCompositeOperation = "destination-out";
  context.fillStyle = `rgb(0 0 0 / ${1 - fadedAlpha})`;
  context.fillRect(0, 0, pixels.right, pixels.bottom);
  context.globalCompositeOperation = "source-over";
}

function withoutNumber(marker: Marker): Marker {
  return marker.shape === "stop" ? { ...marker, label: undefined } : marker;
}

function* layOut(routes: Route[]): Work<LanedRoute[]> {
  const laid: LanedRoute[] = [];
  for (const route of yield* assignLanes(routes)) {
    laid.push({ ...route, bounds: boundsOfAll([route.line, ...(route.empty ?? [])]) });
    yield;
  }
  return laid;
}

function* paintWalks(
  { context, camera }: Sheet,
  walks: Float32Array[],
  colour: string,
  widthPx: number,
  dashes: number[],
): Work {
  for (const [index, walk] of walks.entries()) {
    context.beginPath();
    trace(context, walk, camera);
    stroke(context, colour, widthPx, dashes);
    if (index % 100 === 99) yield;
  }
}
