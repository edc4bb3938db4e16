import type { Theme } from "../ui/theme";
import { type Box, type Camera, panned, toWorld } from "./camera";

/** What a painter paints on. Its context draws in CSS pixels. */
export interface Sheet {
  context: CanvasRenderingContext2D;
  camera: Camera;
  theme: Theme;
  /** The sheet in pixels, and the part of the world that it shows. */
  pixels: Box;
  world: Box;
}

/** Work that yields whenever it may be paused until a later frame. */
export type Work<Result = void> = Generator<void, Result, void>;

export type Painter = (sheet: Sheet) => Work;

/** The size of the window on the map, in CSS pixels. */
export interface Viewport {
  width: number;
  height: number;
  pixelRatio: number;
}

/** Layers are painted this far beyond the window, so that a short pan uncovers nothing. */
const marginPx = 192;

/**
 * One bitmap of the map. While the camera moves, the browser only shifts and scales the finished
 * bitmap. The next one is painted out of sight, a few milliseconds a frame, and then takes its place.
 */
export class Layer {
  readonly element = document.createElement("div");
  private front = newContext();
  private back = newContext();
  private painter: Painter | undefined;
  private shown: Camera | undefined;
  private stale = false;
  private painting: { work: Work; camera: Camera } | undefined;

  constructor(name: string) {
    this.element.className = "layer";
    this.element.dataset.layer = name;
  }

  /** Sets what to show. A painting under way is finished first, so live updates cannot starve it. */
  show(painter: Painter | undefined): void {
    this.painter = painter;
    this.stale = true;
    if (!painter) this.wipe();
  }

  /** Drops the bitmap at once, and paints afresh. */
  wipe(): void {
    this.painting = undefined;
    this.shown = undefined;
    this.element.replaceChildren();
  }

  invalidate(): void {
    this.painting = undefined;
    this.stale = true;
  }

  /** Paints until the deadline, and reports whether the layer is up to date. */
  advance(camera: Camera, viewport: Viewport, theme: Theme, moving: boolean, deadline: number): boolean {
    if (!this.painter) return true;
    if (this.painting && !moving && this.painting.camera.scale !== camera.scale) this.invalidate();
    if (!this.painting) {
      if (!this.stale && this.covers(camera)) return true;
      this.stale = false;
      this.painting = { camera, work: this.painter(this.blankSheet(camera, viewport, theme)) };
    }
    while (performance.now() < deadline) {
      if (this.painting.work.next().done) {
        [this.front, this.back] = [this.back, this.front];
        this.shown = this.painting.camera;
        this.painting = undefined;
        this.element.replaceChildren(this.front.canvas);
        return !this.stale && this.covers(camera);
      }
      // A canvas only records commands. Reading a pixel makes it draw, so that the clock sees the cost.
      this.back.getImageData(0, 0, 1, 1);
    }
    return false;
  }

  /** Moves the finished bitmap to where the camera sees it. */
  place(camera: Camera, pixelRatio: number): void {
    if (!this.shown) return;
    const zoom = camera.scale / this.shown.scale;
    // Whole device pixels keep it sharp, and spare the compositor any resampling.
    const snap = (px: number) => Math.round(px * pixelRatio) / pixelRatio;
    const x = snap(camera.shiftX - (this.shown.shiftX + marginPx) * zoom);
    const y = snap(camera.shiftY - (this.shown.shiftY + marginPx) * zoom);
    this.front.canvas.style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
  }

  private covers(camera: Camera): boolean {
    if (this.shown?.scale !== camera.scale) return false;
    const drift = Math.max(Math.abs(camera.shiftX - this.shown.shiftX), Math.abs(camera.shiftY - this.shown.shiftY));
    return drift < marginPx * 0.6;
  }

  private blankSheet(view: Camera, viewport: Viewport, theme: Theme): Sheet {
    const context = this.back;
    const { canvas } = context;
    const ratio = viewport.pixelRatio;
    const width = Math.ceil((viewport.width + 2 * marginPx) * ratio);
    const height = Math.ceil((viewport.height + 2 * marginPx) * ratio);
    if (canvas.width !== width || canvas.height !== height) {
      canvas.width = width;
      canvas.height = height;
    }
    canvas.style.width = `${width / ratio}px`;
    canvas.style.height = `${height / ratio}px`;
    context.reset();
    context.scale(ratio, ratio);
    context.lineJoin = "round";
    context.textAlign = "center";
    context.textBaseline = "middle";
    const camera = panned(view, marginPx, marginPx);
    const pixels = { left: 0, top: 0, right: width / ratio, bottom: height / ratio };
    const [left, top] = toWorld(camera, [0, 0]);
    const [right, bottom] = toWorld(camera, [pixels.right, pixels.bottom]);
    return { context, camera, theme, pixels, world: { left, top, right, bottom } };
  }
}

function newContext(): CanvasRenderingContext2D {
  const context = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("This browser has no 2D canvas.");
  return context;
}
