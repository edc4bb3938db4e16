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
  return new Response(isGzip ? new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip")) : bytes);
}

export function fromBase64(base64: string): Bytes {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
