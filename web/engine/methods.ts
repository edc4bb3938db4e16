// The requests about the published methods. docs/methods.md explains them.

import type { AttachedFile } from "./attached";
import type { Message } from "./model";
import type { Result } from "./protocol";

export interface Method {
  name: string;
  /** A rule in force that it cannot honour. Missing if the method applies. */
  refusal?: Message;
}

/** The reply to `methods`. */
export interface MethodsReply {
  methods: Method[];
}

/** What an exact method has shown about its result. */
export interface Proof {
  /** The value that was minimised. For a school plan it includes the price of pupils' time. */
  objective: number;
  bound: number;
  gap_percent: number;
  optimal: boolean;
  /** What was proved, and then under which assumptions. */
  claim: Message[];
}

export function proofOf(result: Result | undefined): Proof | undefined {
  const proved: (Result & { proof?: Proof }) | undefined = result;
  return proved?.proof;
}

/** The body of `export_lp` is `{objective}`. */
export type LpObjective = "legs" | "stops";

/** The reply to `export_lp`. The files are attached end to end. */
export interface LpReply {
  files: AttachedFile[];
}
