import { currentTheme, darkScheme } from "../ui/theme";
import {
  type Box,
  boundsOfAll,
  boxAround,
  type Camera,
  centre,
  contains,
  fitted,
  grown,
  panned,
  toScreen,
  toWorld,
  type XY,
  zoomed,
} from "./camera";
import { listenForGestures, mouseTolerancePx } from "./gestures";
import { Layer, type Sheet, type Viewport, type Work } from "./layer";
import { paintNotes, pickNote } from "./notes";
import { PlanDrawing } from "./plan";
import { belongsTo, type Ground, type Picture, sameTarget, type Target, type Vehicle } from "./scene";
import { pickVehicle, placeVehicles } from "./vehicles";
import { paintSketch, paintZone, touchesZone } from "./zones";

/** What the map asks of the page, and tells it. */
export interface MapHost {
  /** The part of the window that no panel covers. */
  clearArea(): Box;
  /** The part of the world that holds the data. */
  extent(): Box | undefined;
  tapped(target: Target | undefined, world: XY, reach: number): void;
  /** Gives what takes a press on a thing that can be dragged. */
  gripOn(target: Target, grip: { byMouse: boolean; closeUp: boolean }): ((press: PointerEvent) => void) | undefined;
  /** A double click while a shape is being drawn. */
  sketchEnded(): void;
  hovered(tip: { target?: Target; street?: string; pixel: XY } | undefined): void;
  scaled(pixelsPerMetre: number | undefined): void;
  routesShown(): void;
}

const minScale = 0.0005;
const maxScale = 12;
const closestFitScale = 1.3;
const closeUpScale = 0.3;
const settleMs = 140;
const paintWhileMovingMs = 5;
const paintAtRestMs = 25;

/** The map: three layers of bitmaps under one camera. It knows nothing of schools or plans. */
export class MapView {
  private readonly element: HTMLElement;
  private readonly host: MapHost;
  private readonly layers = { ground: new Layer("ground"), plan: new Layer("plan"), marks: new Layer("marks") };
  private readonly traffic = document.createElement("div");
  private vehicles: Vehicle[] = [];
  private camera: Camera = { scale: 0.2, shiftX: 0, shiftY: 0 };
  private viewport: Viewport = { width: 1, height: 1, pixelRatio: 1 };
  private picture: Picture = { ground: { zones: [] }, scene: { routes: [], markers: [], side: 0 }, inMetres: false };
  private drawing = new PlanDrawing(this.picture.scene);
  /** The drawing whose bitmap is on show. A newer one may take a while to paint. */
  private painted = this.drawing;
  private selected: Target | undefined;
  private hovering: Target | undefined;
  private pointer: XY | undefined;
  /** The view follows the data and the window's size until the user moves it. */
  private following = true;
  private movedAt = -Infinity;
  private lightUntil = -Infinity;
  private frameRequested = false;

  constructor(element: HTMLElement, host: MapHost) {
    this.element = element;
    this.host = host;
    element.append(...Object.values(this.layers).map((layer) => layer.element), this.traffic);
    listenForGestures(element, {
      pan: (dx, dy) => this.move(panned(this.camera, dx, dy)),
      zoom: (factor, about) => this.zoom(factor, about),
      fit: () => this.fit(),
      tap: (at, tolerancePx) => {
        const world = toWorld(this.camera, at ?? centre(host.clearArea()));
        host.tapped(this.pick(world, tolerancePx), world, tolerancePx / this.camera.scale);
      },
      grab: (press, at, tolerancePx) => {
        const take = this.gripAt(toWorld(this.camera, at), tolerancePx, press.pointerType === "mouse");
        take?.(press);
        return take !== undefined;
      },
      doubleTap: (at) => (this.picture.sketch ? host.sketchEnded() : this.zoom(2, at)),
      hover: (at) => {
        this.pointer = at;
        if (at) this.requestFrame();
        else this.hover(undefined);
      },
    });
    this.measure();
    // The window also resizes when the browser zooms or moves to a screen of another density.
    addEventListener("resize", () => this.measure());
    darkScheme.addEventListener("change", () => this.repaint());
  }

  show(picture: Picture, selected: Target | undefined): void {
    const before = this.picture;
    const selectionChanged = !sameTarget(selected, this.selected);
    this.picture = picture;
    this.selected = selected;
    const { ground, scene, focus, sketch, notes = [] } = picture;
    if (ground.streets?.projection !== before.ground.streets?.projection)
      for (const layer of Object.values(this.layers)) layer.wipe();
    // An empty layer is not painted: each bitmap costs as much to show as a full one. The plan's has the streets' names.
    const hasGround = ground.streets !== undefined || ground.zones.length > 0;
    const hasPlan = scene.routes.length > 0 || scene.markers.length > 0 || ground.streets !== undefined;
    if (ground !== before.ground)
      this.layers.ground.show(hasGround ? (sheet) => paintGround(sheet, ground) : undefined);
    if (scene !== before.scene) this.drawing = new PlanDrawing(scene);
    if (scene !== before.scene || focus !== before.focus || ground !== before.ground) {
      const { drawing } = this;
      if (selectionChanged) this.layers.plan.invalidate();
      this.layers.plan.show(hasPlan ? (sheet) => this.paintPlan(sheet, drawing, picture) : undefined);
      if (!hasPlan) this.painted = drawing;
    }
    const notesChanged =
      notes.length !== (before.notes?.length ?? 0) || notes.some((note, i) => note !== before.notes?.[i]);
    if (selectionChanged || notesChanged || ground !== before.ground || sketch !== before.sketch) this.showMarks();
    this.element.classList.toggle("sketching", sketch !== undefined);
    this.requestFrame();
  }

  showVehicles(vehicles: Vehicle[]): void {
    this.vehicles = vehicles;
    placeVehicles(this.traffic, vehicles, this.camera);
  }

  /** Leaves most of the next few frames to the rest of the page. */
  paintLightly(): void {
    this.lightUntil = performance.now() + settleMs;
  }

  /** Traces a thing, as when the pointer is over it. */
  highlight(target: Target | undefined): void {
    if (sameTarget(target, this.hovering)) return;
    this.hovering = target;
    this.showMarks();
  }

  zoom(factor: number, about: XY = centre(this.host.clearArea())): void {
    this.move(zoomed(this.camera, Math.max(minScale, Math.min(maxScale, this.camera.scale * factor)), about));
  }

  /** Shows all the data. */
  fit(): void {
    const extent = this.host.extent();
    if (extent) this.frame(extent);
    this.following = true;
  }

  /** Fits the data to a new clear area, unless the user has moved the map. */
  refit(): void {
    if (this.following) this.fit();
  }

  /** Brings the selection into view, unless it is already there at a size that can be read. */
  reveal(): void {
    const { selected, picture } = this;
    if (!selected) return;
    const lines = [
      ...picture.scene.routes.filter((route) => belongsTo(route, selected)).map(({ line }) => line),
      ...picture.ground.zones
        .filter(({ target }) => sameTarget(target, selected))
        .flatMap((zone) => [...zone.lines, ...zone.polygons.flat()]),
      ...this.drawing.markersOf(selected).map(({ at }) => at),
      ...(picture.focus?.walks ?? []),
      ...(picture.notes ?? [])
        .filter(({ target }) => sameTarget(target, selected))
        .map(({ line, sign }) => line ?? sign?.at ?? []),
    ];
    // A bus or a truck has no line of its own, but those of its runs.
    const inFocus = picture.scene.routes.filter(({ target }) => picture.focus?.routes.has(target.id));
    if (selected.kind === "bus" || selected.kind === "round") lines.push(...inFocus.map(({ line }) => line));
    if (lines.length === 0) return;
    const box = boundsOfAll(lines);
    const clear = this.host.clearArea();
    const inView = [toScreen(this.camera, [box.left, box.top]), toScreen(this.camera, [box.right, box.bottom])].every(
      (corner) => contains(clear, corner),
    );
    if (!inView || this.camera.scale < fitted(box, clear, closestFitScale).scale / 1.8) this.frame(box);
  }

  /** Gives the place under a pixel, and the marker or route there that is wanted. */
  spotAt(pixel: XY, tolerancePx: number, wanted: (target: Target) => boolean): { target?: Target; world: XY } {
    const world = toWorld(this.camera, pixel);
    return { world, target: this.painted.pick(world, this.camera, tolerancePx, wanted) };
  }

  /** Shows a part of the world. */
  frame(world: Box): void {
    this.move(fitted(world, grown(this.host.clearArea(), -36), closestFitScale));
    this.movedAt = -Infinity;
  }

  private *paintPlan(sheet: Sheet, drawing: PlanDrawing, { ground, focus, scene }: Picture): Work {
    yield* drawing.paint(sheet, ground.streets, focus);
    if (drawing !== this.painted) {
      this.painted = drawing;
      this.showMarks();
    }
    if (scene.routes.length > 0) this.host.routesShown();
  }

  private move(camera: Camera): void {
    this.camera = camera;
    this.following = false;
    this.movedAt = performance.now();
    this.pointer = undefined;
    this.hover(undefined);
    this.requestFrame();
  }

  private measure(): void {
    // Beyond twice the density, bitmaps cost memory and time for no gain that one can see.
    const pixelRatio = Math.min(devicePixelRatio, 2);
    const [before, width, height] = [this.viewport, this.element.clientWidth, this.element.clientHeight];
    this.viewport = { width, height, pixelRatio };
    // As when a phone is turned. Its height alone changes with the keyboard, which must not move the map.
    if (!this.following && width !== before.width) {
      this.move(panned(this.camera, (width - before.width) / 2, (height - before.height) / 2));
      this.reveal();
    }
    this.refit();
    this.repaint();
  }

  private repaint(): void {
    for (const layer of Object.values(this.layers)) layer.invalidate();
    this.requestFrame();
  }

  private pick(world: XY, tolerancePx: number): Target | undefined {
    const { sketch, ground, notes = [], selectable = () => true } = this.picture;
    if (sketch) return undefined;
    const tolerance = tolerancePx / this.camera.scale;
    const target =
      pickVehicle(this.vehicles, world, this.camera) ??
      pickNote(notes, world, tolerance, false) ??
      this.painted.pick(world, this.camera, tolerancePx, selectable) ??
      pickNote(notes, world, tolerance, true) ??
      ground.zones.findLast((zone) => touchesZone(zone, world, tolerance))?.target;
    return target && selectable(target) ? target : undefined;
  }

  /** The selection can be taken even where another marker covers it, or if it is a line. */
  private gripAt(world: XY, tolerancePx: number, byMouse: boolean): ReturnType<MapHost["gripOn"]> {
    const { painted, camera, selected } = this;
    const grip = { byMouse, closeUp: camera.scale >= closeUpScale };
    const gripOn = (wanted: (target: Target) => boolean, withRoutes: boolean) => {
      const target = painted.pick(world, camera, tolerancePx, wanted, withRoutes);
      return target && this.host.gripOn(target, grip);
    };
    return gripOn((target) => sameTarget(target, selected), true) ?? gripOn(() => true, false);
  }

  private hover(pixel: XY | undefined): void {
    const world = pixel && toWorld(this.camera, pixel);
    const target = world && this.pick(world, 6);
    const street =
      world && !target
        ? this.picture.ground.streets?.nameNear(world, boxAround(world, 5 / this.camera.scale))
        : undefined;
    this.highlight(target);
    this.element.classList.toggle("pointing", target !== undefined);
    this.element.classList.toggle("movable", Boolean(world && target && this.gripAt(world, mouseTolerancePx, true)));
    this.host.hovered(pixel && (target || street) ? { target, street, pixel } : undefined);
  }

  private showMarks(): void {
    const { painted: drawing, selected, hovering } = this;
    const { ground, sketch, notes = [] } = this.picture;
    const isMarked = (target: Target) => sameTarget(target, selected) || sameTarget(target, hovering);
    const zones = ground.zones.filter(({ target, style }) =>
      style === "water" ? sameTarget(target, selected) : isMarked(target),
    );
    // An empty layer is taken away, which spares the compositor a full window of blending.
    const needed =
      sketch || hovering || zones.length + notes.length > 0 || (selected && drawing.markersOf(selected).length > 0);
    this.layers.marks.invalidate();
    this.layers.marks.show(
      needed
        ? function* (sheet) {
            for (const zone of zones) paintZone(sheet, zone, true);
            if (hovering && !sameTarget(hovering, selected)) drawing.outline(sheet, hovering, true);
            if (selected) drawing.outline(sheet, selected, false);
            yield* paintNotes(sheet, notes);
            if (sketch) paintSketch(sheet, sketch);
            yield;
          }
        : undefined,
    );
    this.requestFrame();
  }

  private requestFrame(): void {
    if (this.frameRequested) return;
    this.frameRequested = true;
    requestAnimationFrame(() => this.onFrame());
  }

  private onFrame(): void {
    if (this.pointer) this.hover(this.pointer);
    this.pointer = undefined;
    this.frameRequested = false;
    const { camera, viewport, layers } = this;
    const now = performance.now();
    const moving = now - this.movedAt < settleMs;
    const budgetMs = moving || now < this.lightUntil ? paintWhileMovingMs : paintAtRestMs;
    // Each layer may use the time up to its share, so that none starves the next.
    const finished = (
      [
        [layers.marks, 0.5],
        [layers.ground, 0.6],
        [layers.plan, 1],
        [layers.ground, 1],
      ] as const
    ).map(([layer, share]) => layer.advance(camera, viewport, currentTheme(), moving, now + budgetMs * share));
    for (const layer of Object.values(layers)) layer.place(camera, viewport.pixelRatio);
    placeVehicles(this.traffic, this.vehicles, camera);
    this.host.scaled(this.picture.inMetres ? camera.scale : undefined);
    const busy = moving || finished.includes(false);
    if (this.element.ariaBusy !== String(busy)) this.element.ariaBusy = String(busy);
    if (busy) this.requestFrame();
  }
}

function* paintGround(sheet: Sheet, { streets, zones }: Ground): Work {
  sheet.context.fillStyle = sheet.theme.land;
  sheet.context.fillRect(0, 0, sheet.pixels.right, sheet.pixels.bottom);
  for (const zone of zones) if (zone.style === "water") paintZone(sheet, zone);
  if (streets) yield* streets.paint(sheet);
  for (const zone of zones) if (zone.style !== "water") paintZone(sheet, zone);
}
