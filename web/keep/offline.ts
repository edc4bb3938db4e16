/** Written into the script by internal/site. */
declare const SCHOOLRUN_VERSION: string;

/**
 * Has the browser store the whole site, the full module included, and reports whether it then opens with the network
 * off. The single file needs no storing. Browsers allow it only over https and on loopback.
 */
export async function storeSite(): Promise<boolean> {
  if (document.getElementById("schoolrun-solver")) return true;
  try {
    await navigator.serviceWorker.register("service-worker.js", { updateViaCache: "none" });
    (await navigator.serviceWorker.ready).active?.postMessage(SCHOOLRUN_VERSION);
    return true;
  } catch {
    return false;
  }
}
