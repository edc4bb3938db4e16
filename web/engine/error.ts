import type { Problem } from "./protocol";

/** Why a request or a search failed, as codes from the catalogue. */
export class EngineError extends Error {
  override readonly name = "EngineError";

  constructor(readonly problems: Problem[]) {
    super(problems.map(({ code, file, values }) => JSON.stringify({ code, file, ...values })).join("\n"));
  }

  /** Gives any thrown value as an EngineError, under the code if it is not one already. */
  static from(cause: unknown, code = "worker_crashed"): EngineError {
    if (cause instanceof EngineError) return cause;
    const detail = cause instanceof Error ? cause.message : String(cause);
    return new EngineError([{ code, values: { detail }, fatal: true }]);
  }

  /** The workers were lost rather than the input refused, so trying again may help. */
  get crashed(): boolean {
    return this.has("worker_crashed") || this.has("engine_not_loaded");
  }

  has(code: string): boolean {
    return this.problems.some((problem) => problem.code === code);
  }
}
