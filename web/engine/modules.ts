// The two WebAssembly modules: a small core to start with, and the full one for everything else.

export type Edition = "core" | "full";

/** Written into the script by internal/site. */
declare const SCHOOLRUN_BUILD: {
  /** Each module's address, relative to the script. Both may be the same. */
  modules: Record<Edition, string>;
};

/** Compiles each module once, when it is first wanted. A failure is not kept, so a later call tries again. */
export class Modules {
  private readonly compiled = new Map<string, Promise<WebAssembly.Module>>();

  get(edition: Edition): Promise<WebAssembly.Module> {
    const address = SCHOOLRUN_BUILD.modules[edition];
    const module = this.compiled.get(address) ?? compile(address);
    this.compiled.set(address, module);
    module.catch(() => this.compiled.delete(address));
    return module;
  }
}

async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(new URL(address, import.meta.url));
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  // Streaming needs the right media type, which some static hosts do not send.
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
