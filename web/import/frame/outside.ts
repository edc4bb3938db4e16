// What both uses of the frame share: the way to other servers, and the way back to the page.

import type { FromFrame } from "./messages";

export const requestOptions = {
  credentials: "omit",
  cache: "no-store",
  // The public Overpass server refuses a browser that does not say which site is asking.
  referrerPolicy: "origin",
  // The user agreed to one server, and not to any that it names.
  redirect: "error",
} as const satisfies RequestInit;

/** Gives the address if the frame's policy lets it be reached. */
export function serverAt(text: string): URL | undefined {
  let url: URL;
  try {
    url = new URL(text.trim());
  } catch {
    return undefined;
  }
  const isLocal = url.protocol === "http:" && ["127.0.0.1", "localhost"].includes(url.hostname);
  return (url.protocol === "https:" || isLocal) && !url.username && !url.password ? url : undefined;
}

export function tell(message: FromFrame): void {
  parent.postMessage(message, location.origin);
}

export function redraw(): void {
  dispatchEvent(new Event("redraw"));
}
