// A school plan travels in pieces, with its lines as numbers: from a worker, which sends only the pieces that have
// changed, to the autosave, and back to a worker. As JSON, a city's plan would stall the page at each of those steps.

import type { Bytes, Plan, Point, Run, SchoolResult, Walk } from "./protocol";

/** Some runs or walks as JSON without their lines, and the longitudes and latitudes of those. */
interface Piece {
  text: string;
  degrees: Float64Array;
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
  /** The vertices of each line. */
  sizes: number[];
}

type Drawn = { line: Point[] };

const packedForms = new WeakMap<object, PackedPlan>();
const contents = new WeakMap<Piece, Contents>();
const flatLines = new WeakMap<Drawn, Float64Array>();

/** Gives the pieces that a plan came in, if it did. */
export function packedForm(plan: object): PackedPlan | undefined {
  return packedForms.get(plan);
}

/** Gives a line as longitude, latitude, longitude…, without making its points. */
export function flatLineOf(drawn: Drawn): ArrayLike<number> {
  return flatLines.get(drawn) ?? drawn.line.flat();
}

export function verticesOf(drawn: Drawn): number {
  return (flatLines.get(drawn)?.length ?? 2 * drawn.line.length) / 2;
}

/** A `line` whose points are made when they are first asked for, which for most is never. */
const lazyLine = {
  enumerable: true,
  configurable: true,
  get(this: Drawn): Point[] {
    const degrees = flatLines.get(this) ?? [];
    const line: Point[] = [];
    for (let i = 0; i < degrees.length; i += 2) line.push([degrees[i] ?? 0, degrees[i + 1] ?? 0]);
    Object.defineProperty(this, "line", { value: line, writable: true });
    return line;
  },
  set(this: Drawn, line: Point[]): void {
    flatLines.delete(this);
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
    end += 2 * (read.sizes[index] ?? 0);
    flatLines.set(Object.defineProperty(drawn, "line", lazyLine), piece.degrees.subarray(start, end));
  }
  contents.set(piece, read);
  return read;
}

/** Plans with a piece in common share its runs and walks. */
export function unpackPlan(packed: PackedPlan): Plan {
  const parts = packed.pieces.map(contentsOf);
  const plan: Plan = JSON.parse(packed.head);
  plan.runs = parts.flatMap(({ runs }) => runs ?? []);
  plan.walks = parts.flatMap(({ walks }) => walks ?? []);
  packedForms.set(plan, packed);
  return plan;
}

/** The host's side of Go's `requests.Packer`. */
export class Unpacker {
  private held = new Map<string, Piece>();

  /** Makes the plan of a packed result whole, and leaves any other reply alone. */
  unpack(reply: object, attachment: Bytes): void {
    if (!isPacked(reply)) return;
    const [before, decoder] = [this.held, new TextDecoder()];
    this.held = new Map();
    let end = 0;
    const take = (bytes: number) => {
      end += bytes;
      return attachment.slice(end - bytes, end);
    };
    const pieces = (reply.pieces ?? []).map(({ key, text_bytes, vertices }) => {
      const [text, degrees] = [decoder.decode(take(text_bytes)), new Float64Array(take(16 * vertices).buffer)];
      const piece = before.get(key) ?? { text, degrees };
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
