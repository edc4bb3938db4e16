import { EngineError } from "./error";
import { type Command, type FromWorker, parseReply, type RawReply, type Report, type ToWorker } from "./messages";
import { type Edition, type Modules, workerAddress } from "./modules";
import { sentBody, Unpacker } from "./packing";
import type { Answer, Body, Config, Reply, RequestName, Result } from "./protocol";

/** A file to plan from. The engine keeps the bytes, so do not change or transfer them. */
export interface InputFile {
  name: string;
  data: Uint8Array;
}

/** All that a worker must be told. It is replaced on each change, never edited. */
export interface Inputs {
  files: readonly InputFile[];
  config: Config;
}

interface Listener {
  report(report: Report<Result>): void;
  crash(error: EngineError): void;
}

/** The main thread's end of one worker. The worker takes what it is sent in order. */
export class Link {
  /** The size of the worker's WebAssembly memory, which never shrinks. */
  memoryBytes = 0;
  private readonly worker = new Worker(workerAddress);
  private readonly pending = new Map<number, { resolve(reply: RawReply): void; reject(error: Error): void }>();
  private readonly unpacker = new Unpacker();
  private requests = 0;
  private told: Inputs | undefined;
  private closed = false;

  constructor(
    private readonly modules: Modules,
    edition: Edition,
    sharesPlans: boolean,
    private readonly listener: Listener,
  ) {
    this.worker.addEventListener("message", (event: MessageEvent<FromWorker>) => this.receive(event.data));
    this.worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.crash(EngineError.from(event.message ?? "worker.js"));
    });
    this.provide("module", modules.get(edition));
    // Only a crash could refuse this, and that is reported.
    if (sharesPlans) this.request("pack_results", {}).catch(() => {});
  }

  request<Name extends RequestName>(name: Name, body: Body<Name>, attachment?: Uint8Array): Promise<Answer<Name>> {
    const id = ++this.requests;
    return new Promise((resolve, reject) => {
      const answer = (reply: RawReply) => resolve({ body: this.read(name, reply), attachment: reply.attachment });
      this.pending.set(id, { resolve: answer, reject });
      const sent = sentBody(body ?? {});
      this.unpacker.noteSent(sent);
      this.post({ type: "request", id, name, body: sent, attachment });
    });
  }

  /** Sends the worker what it lacks of the inputs. Faults in a file show when it is inspected. */
  tell(inputs: Inputs): void {
    if (this.told === inputs) return;
    const known = this.told?.files ?? [];
    const gone = known.filter((file) => !inputs.files.includes(file));
    const added = inputs.files.filter((file) => !known.includes(file));
    const configured = this.told?.config === inputs.config;
    this.told = inputs;
    Promise.all([
      ...gone.map(({ name }) => this.request("remove_file", { name })),
      ...added.map(({ name, data }) => this.request("add_file", { name }, data)),
      configured || this.request("configure", inputs.config),
    ]).catch((cause) => this.crash(EngineError.from(cause)));
  }

  /** Notes inputs that the worker comes to by a request, and so need not be told. */
  assume(inputs: Inputs): void {
    this.told = inputs;
  }

  command(command: Command): void {
    this.post(command);
  }

  /** Ends the worker, and fails the requests that it has not answered. */
  close(reason: EngineError): void {
    this.closed = true;
    this.worker.terminate();
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
  }

  /** Every reply is read as it comes, wanted or not, as the next may build on it. */
  private read<Name extends RequestName>(name: Name, { body, attachment }: RawReply): Reply<Name> {
    const reply = parseReply(name, body);
    this.unpacker.unpack(reply, attachment);
    return reply;
  }

  private provide(type: "module" | "annex", compiling: Promise<WebAssembly.Module>): void {
    compiling
      .then((module) => this.post({ type, module }))
      .catch((cause) => this.crash(EngineError.from(cause, "engine_not_loaded")));
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private crash(error: EngineError): void {
    if (!this.closed) this.listener.crash(error);
  }

  private receive(message: FromWorker): void {
    if (this.closed) return;
    this.memoryBytes = message.memoryBytes;
    switch (message.type) {
      case "reply":
        this.pending.get(message.id)?.resolve(message.reply);
        this.pending.delete(message.id);
        break;
      case "refused":
        this.pending.get(message.id)?.reject(new EngineError(message.problems));
        this.pending.delete(message.id);
        break;
      case "wants_annex":
        this.provide("annex", this.modules.get("annex"));
        break;
      case "crashed":
        this.crash(EngineError.from(message.detail));
        break;
      case "result":
        this.listener.report({ ...message, found: this.read("result", message.found) });
        break;
      default:
        this.listener.report(message);
    }
  }
}
