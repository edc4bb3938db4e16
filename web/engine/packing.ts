// A school plan travels in pieces, with its lines as numbers: from a worker, which sends only the pieces that have
// changed, to the autosave, and back to a worker. As JSON, a city's plan would stall the page at each of those steps.

import type { Bytes, Plan, Point, Run, SchoolResult, Walk } from "./protocol";

/** Some runs or walks as JSON without their lines, and those as Go's `appendSteps` wrote them. */
export interface Piece {
  key: string;
  hasWalks: boolean;
  vertices: number;
  text: string;
  lines: Uint8Array;
}

/** The autosave holds this, so it is part of that format. */
export interface PackedPlan {
  /** The plan as JSON, with no runs or walks. */
  head: string;
  pieces: Piece[];
}

interface Contents {
  runs?: Run[];
  walks?: Walk[];
  /** The bytes of each line. */
  sizes: number[];
}

type Drawn = { line: Point[] };

const packedForms = new WeakMap<object, PackedPlan>();
const contents = new WeakMap<Piece, Contents>();
const packedLines = new WeakMap<Drawn, Uint8Array>();

/** Gives the pieces that a plan came in, if it did. */
export function packedForm(plan: object): PackedPlan | undefined {
  return packedForms.get(plan);
}

/** Gives a line as longitude, latitude, longitude…, without making its points. */
export function flatLineOf(drawn: Drawn): ArrayLike<number> {
  const packed = packedLines.get(drawn);
  return packed ? degreesIn(packed) : drawn.line.flat();
}

const unitsPerDegree = 1e7;

function degreesIn(bytes: Uint8Array): number[] {
  const [degrees, last]: [number[], number[]] = [[], [0, 0]];
  for (let at = 0; at < bytes.length; ) {
    // A step may not fit the 32 bits of JavaScript's shifts.
    let [zigzag, weight, byte] = [0, 1, 128];
    for (; byte >= 128; weight *= 128) {
      byte = bytes[at++] ?? 0;
      zigzag += (byte & 127) * weight;
    }
    if (zigzag === 2) {
      degrees.push(new DataView(bytes.buffer, bytes.byteOffset).getFloat64(at, true));
      at += 8;
      continue;
    }
    const axis = degrees.length % 2;
    const units = (last[axis] ?? 0) + (zigzag % 2 ? -(zigzag + 1) : zigzag) / 4;
    last[axis] = units;
    degrees.push(units / unitsPerDegree);
  }
  return degrees;
}

/** A `line` whose points are made when they are first asked for, which for most is never. */
const lazyLine = {
  enumerable: true,
  configurable: true,
  get(this: Drawn): Point[] {
    const degrees = flatLineOf(this);
    const line: Point[] = [];
    for (let i = 0; i < degrees.length; i += 2) line.push([degrees[i] ?? 0, degrees[i + 1] ?? 0]);
    Object.defineProperty(this, "line", { value: line, writable: true });
    return line;
  },
  set(this: Drawn, line: Point[]): void {
    packedLines.delete(this);
    Object.defineProperty(this, "line", { value: line, writable: true });
  },
};

function contentsOf(piece: Piece): Contents {
  const known = contents.get(piece);
  if (known) return known;
  const read: Contents = JSON.parse(piece.text);
  let end = 0;
  for (const [index, drawn] of (read.runs ?? read.walks ?? []).entries()) {
    const start = end;
    end += read.sizes[index] ?? 0;
    packedLines.set(Object.defineProperty(drawn, "line", lazyLine), piece.lines.subarray(start, end));
  }
  contents.set(piece, read);
  return read;
}

/** Plans with a piece in common share its runs and walks. The walks are read when they are first asked for. */
export function unpackPlan(packed: PackedPlan): Plan {
  const plan: Plan = JSON.parse(packed.head);
  const parts = (withWalks: boolean) => packed.pieces.filter(({ hasWalks }) => hasWalks === withWalks).map(contentsOf);
  plan.runs = parts(false).flatMap(({ runs }) => runs ?? []);
  let walks: Walk[] | undefined;
  Object.defineProperty(plan, "walks", {
    get: () => (walks ??= parts(true).flatMap((part) => part.walks ?? [])),
  });
  packedForms.set(plan, packed);
  return plan;
}

/** The host's side of Go's `requests.Packer`. */
export class Unpacker {
  private held = new Map<string, Piece>();
  private sent = new Map<string, Piece>();

  /** A worker gives back much of a plan that it is sent. Those pieces need not be read, drawn or kept twice. */
  noteSent({ plans }: SentBody): void {
    if (plans.length > 0) this.sent = new Map(plans.flatMap(([, { pieces }]) => pieces.map((one) => [one.key, one])));
  }

  /** Makes the plan of a packed result whole, and leaves any other reply alone. */
  unpack(reply: object, attachment: Bytes): void {
    if (!isPacked(reply)) return;
    const [before, decoder] = [this.held, new TextDecoder()];
    this.held = new Map();
    let end = 0;
    const pieces = (reply.pieces ?? []).map(({ key, has_walks = false, vertices, text_bytes, line_bytes }) => {
      const [start, middle] = [end, end + text_bytes];
      end = middle + line_bytes;
      const piece = this.sent.get(key) ??
        before.get(key) ?? {
          key,
          hasWalks: has_walks,
          vertices,
          text: decoder.decode(attachment.subarray(start, middle)),
          lines: attachment.slice(middle, end),
        };
      this.held.set(key, piece);
      return piece;
    });
    reply.plan = unpackPlan({ head: JSON.stringify(reply.plan), pieces });
    delete reply.pieces;
  }
}

function isPacked(reply: object): reply is SchoolResult {
  return "pieces" in reply && "plan" in reply;
}

/** A request's body on its way to a worker: JSON, less the members that are packed plans. */
export interface SentBody {
  text: string;
  plans: [member: string, plan: PackedPlan][];
}

export function sentBody(body: object): SentBody {
  const sent: SentBody = { text: "", plans: [] };
  const others = Object.entries(body).filter(([member, value]) => {
    const packed = packedForms.get(value);
    if (packed) sent.plans.push([member, packed]);
    return !packed;
  });
  return { ...sent, text: JSON.stringify(Object.fromEntries(others)) };
}

/** Gives the body as Go reads it. */
export function receivedBody({ text, plans }: SentBody): string {
  if (plans.length === 0) return text;
  const whole = plans.map(([member, plan]) => [member, unpackPlan(plan)]);
  return JSON.stringify({ ...JSON.parse(text), ...Object.fromEntries(whole) });
}
