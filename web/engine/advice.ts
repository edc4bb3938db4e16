import type { Link } from "./link";
import type { BellAdvice, BellLimits, Budget, Plan } from "./protocol";

/** The budget's iterations count changes tried. The work ends sooner if it runs out of changes. */
export interface AdviceOptions extends Budget {
  /** Is told the part of the work that is done, from 0 to 1. */
  progress?: (fraction: number) => void;
  /** Aborting it ends the work early, with the advice so far. */
  stop?: AbortSignal;
}

/** Steps the lead through its advice, one slice at a time, for as long as that is wanted. */
export async function advise(
  lead: Link,
  request: BellLimits & { from?: Plan },
  { progress, stop, ...budget }: AdviceOptions,
  isWanted: () => boolean,
): Promise<BellAdvice | null> {
  await lead.request("advise_bells", { ...request, ...budget });
  while (isWanted()) {
    const { body } = await lead.request("step_bells", { stop: stop?.aborted ?? false });
    if (!isWanted()) break;
    progress?.(body.fraction);
    if (body.advice) return body.advice;
  }
  return null;
}
