// One download from an Overpass server, by the rules in the chapter "Commons" of its manual.

import type { StreetBox } from "../../engine";
import type { PageCode } from "../../ui/text";
import { requestOptions } from "./outside";

/** Written into the script by internal/site, from the solver's own query. */
declare const SCHOOLRUN_OVERPASS: { query: string; timeoutS: number };

/** Under the solver's limit for a file, and a fifth of what a public server allows in a day. */
const mostBytes = 200e6;
/** The public server's keepers ask for this pause after "too many requests". */
const leastPauseS = 30;
const waitsS = [leastPauseS, 60, 120];
const longestWaitS = 300;
/** A request may queue for 15 s before its own time begins, and a busy server is slower still. */
const silenceS = SCHOOLRUN_OVERPASS.timeoutS + 60;
const excerptBytes = 4096;
/** The pause that a server asked for outlasts Cancel. */
let pause: { host: string; untilMs: number; cause: Failure } | undefined;

export class Failure extends Error {
  constructor(
    readonly code: PageCode | "overpass_failed",
    readonly values: Record<string, string | number> = {},
    /** Present if asking again may help: how long the server wants us to wait, or 0 if it does not say. */
    readonly retryAfterS?: number,
  ) {
    super(code);
  }
}

export type Progress =
  | { stage: "asking" }
  | { stage: "receiving"; bytes: number }
  | { stage: "waiting"; seconds: number; cause: Failure };

/** Gives a box as Overpass writes it. Two decimals are about a kilometre, and can give away no home. */
export function boxText([west, south, east, north]: StreetBox): string {
  return [south, west, north, east].map((degrees) => degrees.toFixed(2)).join(",");
}

export function queryFor(box: StreetBox): string {
  return SCHOOLRUN_OVERPASS.query.replaceAll("{box}", boxText(box));
}

/** Gives a whole answer, or throws a Failure. Once the signal has aborted, what it throws means nothing. */
export async function download(
  server: URL,
  box: StreetBox,
  signal: AbortSignal,
  report: (progress: Progress) => void,
): Promise<Blob> {
  for (let attempt = 0; ; attempt++) {
    while (pause?.host === server.host && pause.untilMs > performance.now()) {
      signal.throwIfAborted();
      report({ stage: "waiting", seconds: Math.ceil((pause.untilMs - performance.now()) / 1000), cause: pause.cause });
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
    signal.throwIfAborted();
    try {
      report({ stage: "asking" });
      return await askOnce(server, box, signal, (bytes) => report({ stage: "receiving", bytes }));
    } catch (cause) {
      if (!(cause instanceof Failure) || cause.retryAfterS === undefined) throw cause;
      const waitS = cause.retryAfterS || (waitsS[attempt] ?? 0);
      if (attempt >= waitsS.length || waitS > longestWaitS) throw new Failure("import_server_gave_up");
      pause = { host: server.host, untilMs: performance.now() + waitS * 1000, cause };
    }
  }
}

async function askOnce(
  server: URL,
  box: StreetBox,
  cancel: AbortSignal,
  received: (bytes: number) => void,
): Promise<Blob> {
  const ending = new AbortController();
  let timer = 0;
  let response: Response | undefined;
  const heard = (bytes: number) => {
    clearTimeout(timer);
    timer = setTimeout(() => ending.abort(), silenceS * 1000);
    if (bytes > 0) received(bytes);
  };
  // Our oldest browsers lack AbortSignal.any.
  cancel.addEventListener("abort", () => ending.abort(), { signal: ending.signal });
  try {
    cancel.throwIfAborted();
    heard(0);
    response = await fetch(server, {
      method: "POST",
      body: new URLSearchParams({ data: queryFor(box) }),
      ...requestOptions,
      signal: ending.signal,
    });
    checkStatus(response);
    const answer = await bodyOf(response, heard);
    await checkAnswer(answer);
    return answer;
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    if (ending.signal.aborted && !cancel.aborted) throw new Failure("import_server_silent");
    // A refusal without CORS headers, as the public server's 406 is, looks to a script like no answer at all.
    throw new Failure(response ? "import_server_cut_short" : "import_server_unreachable", { host: server.host });
  } finally {
    clearTimeout(timer);
    ending.abort();
  }
}

function checkStatus({ ok, status, headers }: Response): void {
  if (ok) return;
  const retryAfter = headers.get("Retry-After") ?? "";
  const waitS = Math.max(0, Math.ceil(Number(retryAfter) || (Date.parse(retryAfter) - Date.now()) / 1000 || 0));
  if (status === 429) throw new Failure("import_server_rate_limit", {}, waitS && Math.max(waitS, leastPauseS));
  if (status === 503 || status === 504) throw new Failure("import_server_busy", {}, waitS);
  throw new Failure("import_server_refused", { status: String(status) });
}

async function bodyOf({ body, headers }: Response, heard: (bytes: number) => void): Promise<Blob> {
  const tooLarge = new Failure("import_server_too_much", { most: mostBytes / 1e6 });
  if (Number(headers.get("Content-Length")) > mostBytes) throw tooLarge;
  const [reader, chunks] = [body?.getReader(), [] as BlobPart[]];
  let bytes = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    bytes += chunk.value.length;
    if (bytes > mostBytes) throw tooLarge;
    chunks.push(chunk.value);
    heard(bytes);
  }
  return new Blob(chunks);
}

/** The server sends status 200 before it knows the outcome. A failure then ends the JSON, or is a web page. */
async function checkAnswer(answer: Blob): Promise<void> {
  const [head, tail] = await Promise.all([answer.slice(0, excerptBytes).text(), answer.slice(-excerptBytes).text()]);
  if (head.trim() === "") throw new Failure("import_server_cut_short");
  if (!/^\s*\{.*"elements"/s.test(head)) {
    checkRemark(/runtime error:[^<]*/i.exec(tail)?.[0] ?? "");
    throw new Failure("import_server_not_overpass");
  }
  const ending = /\]\s*(?:,\s*"remark"\s*:\s*"((?:[^"\\]|\\.)*)"\s*)?\}\s*$/.exec(tail);
  if (!ending) throw new Failure("import_server_cut_short");
  checkRemark(ending[1]?.replaceAll('\\"', '"') ?? "");
  if (/"elements"\s*:\s*\[\s*\]/.test(head)) throw new Failure("import_server_no_streets");
}

function checkRemark(remark: string): void {
  if (!/error/i.test(remark)) return;
  if (/rate_limited/i.test(remark)) throw new Failure("import_server_rate_limit", {}, 0);
  if (/too busy/i.test(remark)) throw new Failure("import_server_busy", {}, 0);
  throw new Failure("overpass_failed", { remark: remark.trim().slice(0, 200) });
}
