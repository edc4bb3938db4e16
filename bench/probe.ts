// The half of bench that runs in the browser.

import type * as Client from "../web/engine/index";

interface SearchRequest {
  /** The name of each input file. The server has the files under their numbers. */
  names: string[];
  settings: Client.Settings | null;
  instance: Client.InstanceOptions;
  workers: number;
  options: Client.SearchOptions;
}

async function fetchInput(name: string, index: number): Promise<{ name: string; data: Uint8Array<ArrayBuffer> }> {
  return { name, data: new Uint8Array(await (await fetch(`/bench/${index}`)).arrayBuffer()) };
}

/** Searches once. As on a page that is already open, the clock starts when the engine gets the files. */
export async function search(request: SearchRequest) {
  const { Engine } = (await import(new URL("/engine.js", location.href).href)) as typeof Client;
  const engine = new Engine({ workers: request.workers, sharesPlans: true });
  const files = await Promise.all(request.names.map(fetchInput));
  if (!request.names.every((name) => name.endsWith(".geojson"))) {
    // This loads the full module. The files are read again on the clock.
    engine.setFiles(files);
    await engine.inspect();
    engine.setFiles([]);
  }
  const { method } = request.options;
  if (method) {
    // Only a search makes the engine load the full module for GeoJSON.
    engine.setSettings(request.settings ?? {});
    engine.setFiles(files);
    await engine.start({ method, iterations: 1 });
    engine.setFiles([]);
  }
  await engine.inspect();

  let iterations = 0;
  let firstPlanSeconds = 0;
  engine.on("progress", (progress) => {
    iterations = progress.iterations;
  });
  engine.on("result", ({ elapsedSeconds }) => {
    firstPlanSeconds ||= elapsedSeconds;
  });
  const started = Date.now();
  engine.setSettings(request.settings ?? {});
  engine.setInstanceOptions(request.instance);
  engine.setFiles(files);
  await engine.start({ ...request.options, started_unix_ms: started });
  const seconds = (Date.now() - started) / 1000;
  const memoryBytes = engine.memoryBytes.reduce((sum, bytes) => sum + bytes);
  const { proof } = (engine.result ?? {}) as { proof?: object };
  return { solution: await (await engine.export()).text(), seconds, firstPlanSeconds, iterations, memoryBytes, proof };
}

/** Gives the time, since the page was opened, at which it first shows routes after a moment. */
export async function routesShown(afterMs: number, name = "schoolrun:routes"): Promise<number> {
  const deadlineMs = performance.now() + 240_000;
  while (performance.now() < deadlineMs) {
    const mark = performance.getEntriesByName(name).find(({ startTime }) => startTime > afterMs);
    if (mark) return mark.startTime;
    await pause();
  }
  throw new Error(`no routes were shown; the page says: ${document.getElementById("panel")?.textContent}`);
}

/** The same for the demo's first plan that was made in the browser. A page with no built demo has no other. */
export function liveRoutesShown(): Promise<number> {
  return routesShown(0, document.getElementById("demo-file") ? "schoolrun:live-routes" : undefined);
}

/** Gives the time, to within a pause, at which a dropped street file has been read and the map has painted it. */
export async function streetsShown(): Promise<number> {
  const isRead = () => pageState() === "ready" && document.querySelector("#files [data-action=remove]");
  while (!isRead()) await pause();
  // The map learns of the streets at the next frame, and drops the picture of the town before.
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  while (!document.querySelector("#map[aria-busy=false] [data-layer=ground] canvas")) await pause();
  return performance.now();
}

export async function searchEnded(): Promise<void> {
  while (pageState() !== "done") await pause();
}

/** Kept by the script in updates.go. */
declare const watchedWorkers: { memoryBytes: Map<Worker, number>; updateBytes: number[] };

export async function followSearch() {
  watchedWorkers.updateBytes = [];
  watchFrames();
  await searchEnded();
  const memoryBytes = [...watchedWorkers.memoryBytes.values()].reduce((sum, bytes) => sum + bytes);
  return { longestFrameMs: longestFrameMs(), memoryBytes, updateBytes: watchedWorkers.updateBytes };
}

const frames = { request: 0, longestMs: 0 };

export function watchFrames(): void {
  const next = (lastMs: number) => {
    frames.request = requestAnimationFrame(() => {
      frames.longestMs = Math.max(frames.longestMs, performance.now() - lastMs);
      next(performance.now());
    });
  };
  frames.longestMs = 0;
  next(performance.now());
}

/** Ends the watch. */
export function longestFrameMs(): number {
  cancelAnimationFrame(frames.request);
  return frames.longestMs;
}

/** The list of runs lies below the review, and draws only the rows in view. */
export async function revealRuns(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 500));
  document.getElementById("lists")?.scrollIntoView();
  await new Promise((resolve) => setTimeout(resolve, 1000));
}

export function pageState(): string {
  return document.body.dataset.state ?? "";
}

function pause(): Promise<void> {
  if (pageState() === "error") throw new Error(`the page failed: ${document.getElementById("failure")?.textContent}`);
  return new Promise((resolve) => setTimeout(resolve, 50));
}

/** When each frame began in which the map was dragged. Idle frames would flatter the rate. */
const dragFramesMs: number[] = [];

export function watchDragFrames(): void {
  let requested = false;
  addEventListener("pointermove", ({ buttons }) => {
    if (buttons === 0 || requested) return;
    requested = true;
    requestAnimationFrame(() => {
      requested = false;
      dragFramesMs.push(performance.now());
    });
  });
}

/** Gives the frames since the last call. */
export function takeDragFrames(): number[] {
  return dragFramesMs.splice(0);
}

export function middleOf(selector: string): [number, number] {
  const { x, y, width, height } = document.querySelector(selector)?.getBoundingClientRect() ?? new DOMRect();
  return [x + width / 2, y + height / 2];
}

let watch: Promise<number> | undefined;

/** Times the next input, up to the end of the first frame after it that has an element. */
export function startWatch(awaited: string): void {
  const frameEnded = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  watch = new Promise<Event>((resolve) => {
    for (const type of ["pointermove", "click", "input"])
      addEventListener(type, resolve, { once: true, capture: true });
  }).then(async ({ timeStamp }) => {
    do await frameEnded();
    while (!document.querySelector(awaited));
    return performance.now() - timeStamp;
  });
}

export function readWatch(): Promise<number> | undefined {
  return watch;
}
