// Stands in for the page's Web Worker. Its session is the native solver's, and its searches are short and repeatable.

import { receivedBody } from "../../web/engine/packing";

let workers = 0;

export class NativeWorker extends EventTarget {
  #name = ++workers;
  #queue = Promise.resolve();

  postMessage(message) {
    this.#queue = this.#queue.then(() => this.#receive(message));
  }

  terminate() {}

  async #receive({ type, id, name, body, attachment, search, request, handover }) {
    if (type === "request") {
      const { refused, ...reply } = await this.#ask(name, receivedBody(body), attachment);
      this.#post(refused ? { type: "refused", id, ...JSON.parse(reply.body) } : { type: "reply", id, reply });
    }
    if (type !== "start") return;
    const brief = { ...JSON.parse(receivedBody(request)), seconds: undefined, iterations: 20 };
    let reply = await this.#ask("start", JSON.stringify(brief), handover);
    while (!reply.refused && !JSON.parse(reply.body).done) reply = await this.#ask("step", "{}");
    if (reply.refused) return this.#post({ type: "failed", search, ...JSON.parse(reply.body) });
    this.#post({ type: "result", search, found: await this.#ask("result", "{}") });
    this.#post({ type: "status", search, status: JSON.parse(reply.body) });
  }

  async #ask(name, body, attachment = []) {
    const sent = JSON.stringify({ body, attachment: Buffer.from(attachment).toString("base64") });
    const reply = await (await fetch(`${SOLVERS}/${this.#name}/${name}`, { method: "POST", body: sent })).json();
    return { ...reply, attachment: new Uint8Array(Buffer.from(reply.attachment ?? "", "base64")) };
  }

  #post(data) {
    this.dispatchEvent(new MessageEvent("message", { data }));
  }
}
