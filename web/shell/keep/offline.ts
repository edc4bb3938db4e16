import { isSingleFile } from "../../engine/embedded";
import { cachePrefixOf } from "./caches";

/** Written into the script by internal/site. */
declare const SCHOOLRUN_VERSION: string;

const announceAgainMs = 15_000;
let announcing: number | undefined;

/** Lets the service worker drop other versions. It may be stopped before it has, or another tab may still need one. */
async function announce(): Promise<void> {
  const workers = navigator.serviceWorker;
  workers.controller?.postMessage(SCHOOLRUN_VERSION);
  const { scope } = await workers.ready;
  const versions = (await caches.keys()).filter((name) => name.startsWith(cachePrefixOf(scope)));
  clearTimeout(announcing);
  if (versions.length > 1) announcing = setTimeout(() => void announce(), announceAgainMs);
}

/**
 * Has the browser store the whole site, the later modules included, and reports whether it then opens with the network
 * off. The single file needs no storing. Browsers allow it only over https and on loopback.
 */
export async function storeSite(): Promise<boolean> {
  if (isSingleFile) return true;
  try {
    const workers = navigator.serviceWorker;
    // A page of a new version opens before its own service worker has taken over.
    workers.addEventListener("controllerchange", () => void announce());
    const registration = await workers.register("service-worker.js", { updateViaCache: "none" });
    // The browser's own check for a new version may be put off. With the network off this fails, and no harm is done.
    if (registration.active) registration.update().catch(() => undefined);
    await workers.ready;
    void announce();
    return true;
  } catch {
    return false;
  }
}
