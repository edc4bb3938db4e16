// The single-file page can fetch nothing, so it has the site's large files in elements, gzipped and in base 64.

import type { Bytes } from "./protocol";

type Embedded = "solver" | "annex" | "demo";

const elementOf = (name: Embedded) => globalThis.document?.getElementById(`schoolrun-${name}`);

export const isSingleFile = Boolean(elementOf("solver"));

export function unpack(name: Embedded): Response {
  return gunzipped(fromBase64(elementOf(name)?.textContent ?? ""));
}

/** Bytes that are not gzipped are given as they are: some hosts have the browser unpack a ".gz" on its way. */
export function gunzipped(bytes: Bytes): Response {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return new Response(isGzip ? inSlices(bytes).pipeThrough(new DecompressionStream("gzip")) : bytes);
}

/** Unpacking runs on the main thread, so the page gets a turn after each slice. Unlike a timer, a channel is as quick in a hidden tab. */
function inSlices(bytes: Bytes): ReadableStream<BufferSource> {
  const sliceBytes = 1 << 18;
  const { port1, port2 } = new MessageChannel();
  let end = 0;
  return new ReadableStream({
    async pull(stream) {
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(null);
      });
      end += sliceBytes;
      stream.enqueue(bytes.subarray(end - sliceBytes, end));
      if (end < bytes.length) return;
      stream.close();
      port1.close();
    },
  });
}

export function fromBase64(base64: string): Bytes {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
