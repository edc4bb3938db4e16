// The worker's end of the bridge to Go.

import { EngineError } from "./error";
import { parseReply, type RawReply } from "./messages";
import type { Answer, Body, RequestName } from "./protocol";

/** Defined by Go's wasm_exec.js, which the build puts at the head of the worker. */
declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by the Go package wasm. It gives nothing if Go dies during the call. */
declare function schoolrunHandle(
  name: string,
  body: string,
  attachment: Uint8Array,
): (RawReply & { ok: boolean }) | undefined;

/** Defined by the annex, once it runs. A text is an error. */
declare function schoolrunAnnex(name: string, body: string, attachment: Uint8Array): Uint8Array | string | undefined;

/** A request was cut short for lack of the annex, and must be repeated once that has been added. */
export class AnnexWanted extends Error {}

const outOfMemory = "Go has ended, most likely for lack of memory";

async function run(module: WebAssembly.Module): Promise<WebAssembly.Memory> {
  const go = new Go();
  // With one thread, collecting garbage on the side gains nothing, and may not end until a long request does.
  go.env = { GODEBUG: "gcstoptheworld=1" };
  const instance = await WebAssembly.instantiate(module, go.importObject);
  // This returns as soon as Go waits for requests. The promise settles only if Go ends.
  go.run(instance).catch(reportError);
  return instance.exports.mem as WebAssembly.Memory;
}

/** A running Go session. A refused request throws an EngineError; any other error but AnnexWanted is a crash. */
export class Session {
  private annexMemory: WebAssembly.Memory | undefined;
  /** What was thrown at Go during the present request. Go takes it for a panic, and its reply is void. */
  private interruption: unknown;

  private constructor(private readonly memory: WebAssembly.Memory) {
    Object.assign(globalThis, { schoolrunAskAnnex: this.askAnnex.bind(this) });
  }

  static async open(module: WebAssembly.Module): Promise<Session> {
    return new Session(await run(module));
  }

  async addAnnex(module: WebAssembly.Module): Promise<void> {
    this.annexMemory = await run(module);
  }

  get memoryBytes(): number {
    return this.memory.buffer.byteLength + (this.annexMemory?.buffer.byteLength ?? 0);
  }

  raw(name: RequestName, body: string, attachment: Uint8Array = new Uint8Array()): RawReply {
    this.interruption = undefined;
    const reply = schoolrunHandle(name, body, attachment);
    if (this.interruption) throw this.interruption;
    if (!reply) throw new Error(outOfMemory);
    if (!reply.ok) throw new EngineError(JSON.parse(reply.body).problems);
    return { body: reply.body, attachment: reply.attachment };
  }

  request<Name extends RequestName>(name: Name, body: Body<Name>, attachment?: Uint8Array): Answer<Name> {
    const reply = this.raw(name, JSON.stringify(body), attachment);
    return { body: parseReply(name, reply.body), attachment: reply.attachment };
  }

  private askAnnex(name: string, body: string, attachment: Uint8Array): Uint8Array | string {
    try {
      if (!this.annexMemory) throw new AnnexWanted();
      const reply = schoolrunAnnex(name, body, attachment);
      if (reply === undefined) throw new Error(outOfMemory);
      return reply;
    } catch (cause) {
      this.interruption = cause;
      throw cause;
    }
  }
}
