// The service worker, which lets the site open with the network off.
//
// Every file but the page is asked for as "name?v=stamp", and has that stamp in it. So an address always means the same
// bytes, a version is stored whole or not at all, and a tab that is open keeps getting the version that it began with.

import { cachePrefixOf } from "./caches";

/** Written into the script by internal/site. */
declare const SCHOOLRUN_SITE: { version: string; page: string; addresses: string[] };

// TypeScript cannot have the types of pages and of workers in one program, so the few that are needed are spelt out.
interface LastingEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface Scope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: { includeUncontrolled: true }): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  oninstall(event: LastingEvent): void;
  onactivate(event: LastingEvent): void;
  onmessage(event: LastingEvent & { data: unknown }): void;
  onfetch(event: Event & { request: Request; respondWith(response: Promise<Response>): void }): void;
}

const scope = self as unknown as Scope;
const home = scope.registration.scope;
const cachePrefix = cachePrefixOf(home);
const cacheName = cachePrefix + SCHOOLRUN_SITE.version;
/** How long a host may take to send the page before the stored one is shown. */
const patienceMs = 3000;
/** A stamp lies within so many bytes of the end of its file, or of the start of a gzipped one. */
const stampedBytes = 65_536;

scope.oninstall = (event) => event.waitUntil(storeVersion());

scope.onactivate = (event) => event.waitUntil(scope.clients.claim());

// Each page that opens says which version it is.
scope.onmessage = (event) => {
  if (event.data === SCHOOLRUN_SITE.version) event.waitUntil(dropOtherVersions());
};

scope.onfetch = (event) => {
  const { request } = event;
  const [path] = request.url.split(/[?#]/);
  if (request.mode === "navigate") {
    if (path === home || path === `${home}index.html`) event.respondWith(latestWholePage(request));
  } else if (request.method === "GET" && request.url.startsWith(home) && request.url.includes("?v=")) {
    event.respondWith(stored(request.url).then((response) => response ?? fetch(request)));
  }
};

function stored(address: string): Promise<Response | undefined> {
  return caches.match(address, { ignoreVary: true });
}

/** Gives the file that an address means. It fails if the host has another version, as it may during an upload. */
async function exactly(address: string): Promise<Response> {
  const known = await stored(address);
  if (known) return known;
  const response = await fetch(address, { cache: "no-cache" });
  const body = await response.blob();
  const [, stamp = ""] = address.split("?v=");
  const ends = new Blob([body.slice(0, stampedBytes), body.slice(-stampedBytes)]);
  if (!response.ok || !(await ends.text()).includes(stamp)) {
    throw new Error(`The host does not have ${address}.`);
  }
  return new Response(body, { headers: { "Content-Type": response.headers.get("Content-Type") ?? "" } });
}

async function storeVersion(): Promise<void> {
  const files = await Promise.all(
    SCHOOLRUN_SITE.addresses.map(async (address) => ({ address, response: await exactly(address) })),
  );
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(({ address, response }) => cache.put(address, response)));
  await scope.skipWaiting();
}

/** Gives the host's page if the host also has the files that it starts with, and else the stored page. */
async function latestWholePage(request: Request): Promise<Response> {
  const kept = await stored(SCHOOLRUN_SITE.page);
  if (!kept) return fetch(request);
  try {
    const signal = AbortSignal.timeout(patienceMs);
    const response = await fetch(request.url, { cache: "no-cache", redirect: "manual", signal });
    // A redirect may lead to the host's sign-in page.
    if (response.type === "opaqueredirect") return response;
    if (!response.ok) return kept;
    const links = (await response.clone().text()).matchAll(/"([\w.-]+\?v=\w+)"/g);
    await Promise.all([...links].map(([, address = ""]) => exactly(address)));
    return response;
  } catch {
    return kept;
  }
}

async function dropOtherVersions(): Promise<void> {
  const names = await caches.keys();
  const tabs = (await scope.clients.matchAll({ includeUncontrolled: true })).filter(({ url }) => url.startsWith(home));
  // Another tab may be of an older version, and a newer version may be on its way in.
  if (tabs.length > 1 || scope.registration.installing || scope.registration.waiting) return;
  for (const name of names) if (name.startsWith(cachePrefix) && name !== cacheName) await caches.delete(name);
}
