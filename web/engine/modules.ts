// Where the workers' script and the two WebAssembly modules come from. The small core is for the start, and the full
// module for everything else.

import { EngineError } from "./error";

export type Edition = "core" | "full";

/** The code with which the core refuses what it leaves out. */
export const needsFull = "needs_full_module";

/** Written into the script by internal/site. Addresses are relative to the script, and end in "?v=" and a stamp. */
declare const SCHOOLRUN_MODULES: Record<Edition, string>;
declare const SCHOOLRUN_WORKER: { address: string; source?: string };

// The page carries the workers' source, because only a worker made from a blob is bound by the page's security policy.
export const workerAddress = SCHOOLRUN_WORKER.source
  ? URL.createObjectURL(new Blob([SCHOOLRUN_WORKER.source], { type: "text/javascript" }))
  : new URL(SCHOOLRUN_WORKER.address, import.meta.url);

/** The element in which the single-file page has the full module, gzipped and in base 64. */
const embedded = globalThis.document?.getElementById("schoolrun-solver");

/** Compiles each module once, when it is first wanted. A failure is not kept, so a later call tries again. */
export class Modules {
  /** Whether the full module stands in for the core. */
  readonly areOne = Boolean(embedded) || SCHOOLRUN_MODULES.core === SCHOOLRUN_MODULES.full;
  private readonly compiled = new Map<string, Promise<WebAssembly.Module>>();

  get(edition: Edition): Promise<WebAssembly.Module> {
    const address = SCHOOLRUN_MODULES[this.areOne ? "full" : edition];
    const module = this.compiled.get(address) ?? (embedded ? unpack(embedded.textContent) : download(address));
    this.compiled.set(address, module);
    module.catch(() => this.compiled.delete(address));
    return module;
  }
}

async function download(address: string): Promise<WebAssembly.Module> {
  const url = new URL(address, import.meta.url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.pathname}: ${response.status}`);
  // Streaming needs the right media type, which some static hosts do not send.
  const streams = response.headers.get("Content-Type") === "application/wasm";
  const module = await (streams
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer()));
  // A static host ignores the query, and sends whichever version it has now.
  const [stamp] = WebAssembly.Module.customSections(module, "schoolrun");
  if (new TextDecoder().decode(stamp) !== url.searchParams.get("v")) {
    throw new EngineError([{ code: "engine_outdated", fatal: true }]);
  }
  return module;
}

async function unpack(base64: string): Promise<WebAssembly.Module> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}
