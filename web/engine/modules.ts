// Where the workers' script and the WebAssembly modules come from. The small core is for the start, and the full
// module for everything else. That calls on the annex, in the same worker, for XLSX workbooks and passphrases.

import { gunzipped, isSingleFile, unpack } from "./embedded";
import { EngineError } from "./error";

export type Edition = "core" | "full";
type ModuleName = Edition | "annex";

/** The code with which the core refuses what it leaves out. */
export const needsFull = "needs_full_module";

/** Written into the script by internal/site. Addresses are relative to the script, and end in "?v=" and a stamp. */
declare const SCHOOLRUN_MODULES: Record<ModuleName, string>;
declare const SCHOOLRUN_WORKER: { address: string; source?: string };

// The page carries the workers' source, because only a worker made from a blob is bound by the page's security policy.
export const workerAddress = SCHOOLRUN_WORKER.source
  ? URL.createObjectURL(new Blob([SCHOOLRUN_WORKER.source], { type: "text/javascript" }))
  : new URL(SCHOOLRUN_WORKER.address, import.meta.url);

/** A module that takes longer is on a slow line, or the local server is still compiling it. */
const overdueMs = 1500;

/** Compiles each module once, when it is first wanted. A failure is not kept, so a later call tries again. */
export class Modules {
  /** Whether the full module stands in for the core. */
  readonly areOne = isSingleFile || SCHOOLRUN_MODULES.core === SCHOOLRUN_MODULES.full;
  private readonly compiled = new Map<ModuleName, Promise<WebAssembly.Module>>();
  private readonly overdue = new Set<ModuleName>();

  constructor(private readonly overdueChanged: (isOverdue: boolean) => void) {}

  get(wanted: ModuleName): Promise<WebAssembly.Module> {
    const name = wanted === "core" && this.areOne ? "full" : wanted;
    const module = this.compiled.get(name) ?? this.load(name);
    this.compiled.set(name, module);
    module.catch(() => this.compiled.delete(name));
    return module;
  }

  private async load(name: ModuleName): Promise<WebAssembly.Module> {
    const timer = setTimeout(() => this.overdueChanged(this.overdue.add(name).size > 0), overdueMs);
    try {
      if (isSingleFile) return await compile(unpack(name === "annex" ? name : "solver"));
      return await download(SCHOOLRUN_MODULES[name], name !== "core");
    } finally {
      clearTimeout(timer);
      if (this.overdue.delete(name)) this.overdueChanged(this.overdue.size > 0);
    }
  }
}

async function compile(response: Response): Promise<WebAssembly.Module> {
  // Streaming needs the right media type, which some static hosts do not send.
  const streams = response.headers.get("Content-Type") === "application/wasm";
  return streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

async function download(address: string, isGzipped: boolean): Promise<WebAssembly.Module> {
  const url = new URL(address, import.meta.url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.pathname}: ${response.status}`);
  const module = await compile(isGzipped ? gunzipped(new Uint8Array(await response.arrayBuffer())) : response);
  // A static host ignores the query, and sends whichever version it has now.
  const [stamp] = WebAssembly.Module.customSections(module, "schoolrun");
  if (new TextDecoder().decode(stamp) !== url.searchParams.get("v")) {
    throw new EngineError([{ code: "engine_outdated", fatal: true }]);
  }
  return module;
}
