// The worker's end of the bridge to Go.

import { EngineError } from "./error";
import { parseReply, type RawReply } from "./messages";
import type { Answer, Body, RequestName } from "./protocol";

/** Defined by Go's wasm_exec.js, which the build puts at the head of the worker. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by the Go package wasm. It gives nothing if Go dies during the call. */
declare function schoolrunHandle(
  name: string,
  body: string,
  attachment: Uint8Array,
): (RawReply & { ok: boolean }) | undefined;

/** A running Go session. A refused request throws an EngineError; any other error is a crash. */
export class Session {
  private constructor(private readonly memory: WebAssembly.Memory) {}

  static async open(module: WebAssembly.Module): Promise<Session> {
    const go = new Go();
    const instance = await WebAssembly.instantiate(module, go.importObject);
    // This returns as soon as Go waits for requests. The promise settles only if Go ends.
    go.run(instance).catch(reportError);
    return new Session(instance.exports.mem as WebAssembly.Memory);
  }

  get memoryBytes(): number {
    return this.memory.buffer.byteLength;
  }

  raw(name: RequestName, body: string, attachment: Uint8Array = new Uint8Array()): RawReply {
    const reply = schoolrunHandle(name, body, attachment);
    if (!reply) throw new Error("Go has ended, most likely for lack of memory");
    if (!reply.ok) throw new EngineError(JSON.parse(reply.body).problems);
    return { body: reply.body, attachment: reply.attachment };
  }

  request<Name extends RequestName>(name: Name, body: Body<Name>, attachment?: Uint8Array): Answer<Name> {
    const reply = this.raw(name, JSON.stringify(body), attachment);
    return { body: parseReply(name, reply.body), attachment: reply.attachment };
  }
}
