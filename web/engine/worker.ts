// A worker holds one Go session. It answers requests in order, and searches in between.

import { EngineError } from "./error";
import { Member } from "./member";
import type { FromWorker, Outcome, ToWorker } from "./messages";
import { receivedBody } from "./packing";
import { AnnexWanted, Session } from "./session";

let running: { session: Session; member: Member } | undefined;
/** The messages that wait for a module. */
let held: ToWorker[] | undefined = [];

// Going round the event loop lets messages in. A channel does so without the delay of a timer.
const turns = new MessageChannel();
let turnAsked = false;

turns.port1.onmessage = () => {
  turnAsked = false;
  work((_, member) => member.busy && member.step());
};

self.onmessage = (event: MessageEvent<ToWorker>) => receive(event.data);

function receive(message: ToWorker): void {
  if (message.type === "module") open(message.module).catch(crash);
  else if (message.type === "annex") running?.session.addAnnex(message.module).then(release).catch(crash);
  else if (held) held.push(message);
  else if (message.type === "request") work((session) => answer(session, message), message);
  else work((_, member) => member.obey(message), message);
}

async function open(module: WebAssembly.Module): Promise<void> {
  const session = await Session.open(module);
  running = { session, member: new Member(session, post) };
  release();
}

function release(): void {
  const messages = held ?? [];
  held = undefined;
  for (const message of messages) receive(message);
}

function work(task: (session: Session, member: Member) => void, message?: ToWorker): void {
  if (!running) return;
  try {
    task(running.session, running.member);
  } catch (cause) {
    if (cause instanceof AnnexWanted && message) {
      held = [message];
      post({ type: "wants_annex" });
    } else crash(cause);
  }
  if (running?.member.busy && !turnAsked) {
    turnAsked = true;
    turns.port2.postMessage(null);
  }
}

function answer(session: Session, { id, name, body, attachment }: ToWorker & { type: "request" }): void {
  try {
    const reply = session.raw(name, receivedBody(body), attachment);
    post({ type: "reply", id, reply });
  } catch (cause) {
    if (!(cause instanceof EngineError)) throw cause;
    post({ type: "refused", id, problems: cause.problems });
  }
}

function crash(cause: unknown): void {
  running = undefined;
  post({ type: "crashed", detail: cause instanceof Error ? cause.message : String(cause) });
}

function post(outcome: Outcome): void {
  const reply = outcome.type === "reply" ? outcome.reply : outcome.type === "result" ? outcome.found : undefined;
  const message: FromWorker = { ...outcome, memoryBytes: running?.session.memoryBytes ?? 0 };
  self.postMessage(message, { transfer: reply ? [reply.attachment.buffer] : [] });
}
