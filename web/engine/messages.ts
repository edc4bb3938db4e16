// What the main thread and a worker post to each other.

import type { SentBody } from "./packing";
import type { Budget, Bytes, Problem, Reply, RequestName, Status } from "./protocol";

/** A reply of the session. The body is JSON, which is quicker to parse than objects are to clone. */
export interface RawReply {
  body: string;
  attachment: Bytes;
}

/** The one place where a type is taken on trust: Go wrote the reply from the type that this one is generated from. */
export function parseReply<Name extends RequestName>(_: Name, body: string): Reply<Name> {
  return JSON.parse(body);
}

/** Steers a search. */
export type Command =
  | { type: "start"; search: number; request: SentBody; handover?: Bytes }
  | { type: "extend"; budget: Budget }
  | { type: "news"; news: Bytes }
  | { type: "stop" }
  | { type: "cancel" };

export type ToWorker =
  | { type: "module"; module: WebAssembly.Module }
  | { type: "annex"; module: WebAssembly.Module }
  | { type: "request"; id: number; name: RequestName; body: SentBody; attachment?: Uint8Array }
  | Command;

/** Tells how a search goes. The number tells it from searches that were cancelled. */
export type Report<Found = RawReply> = { search: number } & (
  | { type: "status"; status: Status }
  | { type: "news"; news: Bytes }
  | { type: "result"; found: Found }
  | { type: "failed"; problems: Problem[] }
);

export type Outcome =
  | { type: "reply"; id: number; reply: RawReply }
  | { type: "refused"; id: number; problems: Problem[] }
  | { type: "wants_annex" }
  | { type: "crashed"; detail: string }
  | Report;

export type FromWorker = Outcome & { memoryBytes: number };
