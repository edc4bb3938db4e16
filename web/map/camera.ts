// Geometry of the view. The world is a plane with y pointing down, in metres for a town.

/** A position in the world or on the screen. */
export type XY = readonly [x: number, y: number];

/** A rectangle with sides along the axes. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Maps the world to CSS pixels: pixel = world * scale + shift. */
export interface Camera {
  readonly scale: number;
  readonly shiftX: number;
  readonly shiftY: number;
}

export function toScreen(camera: Camera, [x, y]: XY): XY {
  return [x * camera.scale + camera.shiftX, y * camera.scale + camera.shiftY];
}

export function toWorld(camera: Camera, [x, y]: XY): XY {
  return [(x - camera.shiftX) / camera.scale, (y - camera.shiftY) / camera.scale];
}

export function panned(camera: Camera, dx: number, dy: number): Camera {
  return { scale: camera.scale, shiftX: camera.shiftX + dx, shiftY: camera.shiftY + dy };
}

/** Changes the scale and keeps what is under the pixel in place. */
export function zoomed(camera: Camera, scale: number, pixel: XY): Camera {
  const [x, y] = toWorld(camera, pixel);
  return { scale, shiftX: pixel[0] - x * scale, shiftY: pixel[1] - y * scale };
}

/** Gives the camera that centres a part of the world in a part of the screen. */
export function fitted(world: Box, screen: Box, maxScale: number): Camera {
  const scale = Math.min(
    Math.max(screen.right - screen.left, 1) / (world.right - world.left),
    Math.max(screen.bottom - screen.top, 1) / (world.bottom - world.top),
    maxScale,
  );
  const [x, y] = centre(world);
  const [pixelX, pixelY] = centre(screen);
  return { scale, shiftX: pixelX - x * scale, shiftY: pixelY - y * scale };
}

export function centre(box: Box): XY {
  return [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
}

export function grown(box: Box, by: number): Box {
  return { left: box.left - by, top: box.top - by, right: box.right + by, bottom: box.bottom + by };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

export function contains(box: Box, [x, y]: XY): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

export function boxAround([x, y]: XY, radius: number): Box {
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

/** Bounds a line given as x, y, x, y... An empty line gives a box that overlaps nothing. */
export function boundsOf(line: ArrayLike<number>): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let i = 0; i < line.length; i += 2) {
    const x = line[i] ?? 0;
    const y = line[i + 1] ?? 0;
    if (x < box.left) box.left = x;
    if (x > box.right) box.right = x;
    if (y < box.top) box.top = y;
    if (y > box.bottom) box.bottom = y;
  }
  return box;
}

export function boundsOfAll(lines: readonly ArrayLike<number>[]): Box {
  const boxes = lines.filter((line) => line.length > 0).map(boundsOf);
  return boundsOf(boxes.flatMap(({ left, top, right, bottom }) => [left, top, right, bottom]));
}

/** Bounds points, less the few strays that would leave the rest as a speck. */
export function boundsOfMost(points: readonly XY[]): Box | undefined {
  if (points.length === 0) return undefined;
  const [left, right] = rangeOfMost(Float64Array.from(points, (point) => point[0]));
  const [top, bottom] = rangeOfMost(Float64Array.from(points, (point) => point[1]));
  return { left, top, right, bottom };
}

function rangeOfMost(values: Float64Array): [number, number] {
  values.sort();
  const low = values[Math.floor((values.length - 1) * 0.25)] ?? 0;
  const high = values[Math.ceil((values.length - 1) * 0.75)] ?? 0;
  const reach = Math.max((high - low) * 8, 20_000);
  const near = values.filter((value) => value >= low - reach && value <= high + reach);
  return [near[0] ?? low, near.at(-1) ?? high];
}

const metresPerDegree = 111_320;
const radians = Math.PI / 180;

/** Mercator, scaled so that one unit is a metre near the origin. */
export class Projection {
  private readonly originLon: number;
  private readonly originNorthing: number;
  private readonly unit: number;

  constructor([lon, lat]: XY) {
    this.originLon = lon;
    this.originNorthing = northing(lat);
    this.unit = metresPerDegree * Math.cos(lat * radians);
  }

  x(lon: number): number {
    return (lon - this.originLon) * this.unit;
  }

  y(lat: number): number {
    return (this.originNorthing - northing(lat)) * this.unit;
  }

  point([lon, lat]: XY): XY {
    return [this.x(lon), this.y(lat)];
  }

  line(points: readonly XY[]): Float32Array {
    const line = new Float32Array(points.length * 2);
    points.forEach(([lon, lat], i) => {
      line[2 * i] = this.x(lon);
      line[2 * i + 1] = this.y(lat);
    });
    return line;
  }

  /** Projects a line given as longitude, latitude, longitude… */
  flatLine(degrees: ArrayLike<number>): Float32Array {
    const line = new Float32Array(degrees.length);
    for (let i = 0; i < line.length; i += 2) {
      line[i] = this.x(degrees[i] ?? 0);
      line[i + 1] = this.y(degrees[i + 1] ?? 0);
    }
    return line;
  }

  /** Gives longitude and latitude, to about a centimetre. */
  position([x, y]: XY): [lon: number, lat: number] {
    const lat = Math.atan(Math.sinh((this.originNorthing - y / this.unit) * radians)) / radians;
    return [Number((this.originLon + x / this.unit).toFixed(7)), Number(lat.toFixed(7))];
  }
}

function northing(lat: number): number {
  return Math.asinh(Math.tan(Math.max(-85, Math.min(85, lat)) * radians)) / radians;
}
