// A browser's tabs, as far as the document knows of them, and a small town to open in one.

import "fake-indexeddb/auto";
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { Autosave } from "../../web/document/autosave";
import { ProjectFiles } from "../../web/document/project-files";
import { Session } from "../../web/document/session";
import { Engine } from "../../web/engine";
import { NativeWorker } from "./worker";

globalThis.Worker = NativeWorker;
globalThis.navigator ??= {};
globalThis.reportError = assert.ifError;

let browsers = 0;

export function newBrowser() {
  return { storeName: `browser ${++browsers}`, locks: new Set() };
}

/** It only ends a test that has already failed. */
const patienceMs = 60_000;

export async function until(isSo) {
  for (const deadline = Date.now() + patienceMs; !isSo(); await pause(1)) {
    assert(Date.now() < deadline, `gave up waiting for ${isSo}`);
  }
}

export class Tab {
  #held = new Set();

  constructor(browser, copyId) {
    const nothing = () => {};
    this.browser = browser;
    this.storeName = browser.storeName;
    this.copyId = copyId;
    this.session = new Session(new Engine({ workers: 1, sharesPlans: true }), {
      changed: nothing,
      loaded: nothing,
      planned: nothing,
    });
    this.autosave = new Autosave(this.session, this, nothing);
    this.files = new ProjectFiles(this.session, this.autosave, nothing);
  }

  static async open(browser, copyId) {
    const tab = new Tab(browser, copyId);
    await tab.autosave.resume();
    await tab.settle();
    return tab;
  }

  hold(id) {
    const granted = !this.browser.locks.has(id);
    const release = () => granted && this.browser.locks.delete(id) && this.#held.delete(id);
    if (granted) for (const locks of [this.browser.locks, this.#held]) locks.add(id);
    return { granted: Promise.resolve(granted), release };
  }

  /** Waits for a change, for any search that it starts, and for the page to say that all is kept. */
  async settle(change) {
    await change;
    await until(() => !["loading", "planning"].includes(this.session.stage) && this.autosave.isKept);
    assert.ifError(this.session.error);
  }

  close() {
    for (const id of this.#held) this.browser.locks.delete(id);
  }

  reload() {
    this.close();
    return Tab.open(this.browser, this.copyId);
  }

  async saveAndOpen(name = "town.schoolrun") {
    await this.settle(this.files.open({ name, data: await this.files.write() }, Date.now()));
  }

  addPupil(id, east, north, values = {}) {
    const [lon, lat] = corner(east, north).map(String);
    const edit = { kind: "pupil", action: "set", id, values: { school: "S", lon, lat, ...values } };
    return this.settle(this.session.applyEdits([edit]));
  }

  setRule(key, value) {
    return this.settle(this.session.setSettings({ ...this.session.settings, [key]: value }));
  }

  lockARun(period) {
    const run = this.session.schoolPlan.runs.find((other) => other.period === (period ?? other.period));
    return this.settle(this.session.changePlan({ action: "lock", run: run.id }));
  }

  async familiesToTell() {
    const { document, schoolPlan: plan } = this.session;
    return (await this.session.ask("families_to_tell", { published: document.published.at(-1).plan, plan })).body;
  }
}

/** Gives a position in blocks, of some 110 m, from the south-west corner. */
export function corner(east, north) {
  return [10 + east / 1000, 5 + north / 1000];
}

export function feature(properties, type, coordinates) {
  return { type: "Feature", properties, geometry: { type, coordinates } };
}

export function geoJSON(name, features) {
  return new File([JSON.stringify({ type: "FeatureCollection", features })], name);
}

/** Opens a grid of streets, with a school in the middle and a pupil near each corner. */
export async function openTown(browser = newBrowser()) {
  const steps = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const streets = steps
    .flatMap((i) => [steps.map((j) => corner(i, j)), steps.map((j) => corner(j, i))])
    .map((line) => feature({ highway: "residential" }, "LineString", line));
  const homes = [corner(0.5, 0.9), corner(7.5, 0.9), corner(0.5, 7.1), corner(7.5, 7.1)];
  const places = [
    feature({ kind: "school", id: "S", start: "08:00", end: "15:00" }, "Point", corner(4, 4)),
    ...homes.map((home, i) => feature({ kind: "pupil", id: `P${i}`, school: "S" }, "Point", home)),
  ];
  const tab = new Tab(browser);
  await tab.settle(
    tab.session.imports.addFiles([geoJSON("streets.geojson", streets), geoJSON("places.geojson", places)]),
  );
  return tab;
}

/** Gives a value as it would be stored: without the members that are undefined or false. */
export function plain(value) {
  return JSON.parse(
    JSON.stringify(value, (_, part) =>
      part instanceof Uint8Array ? Buffer.from(part).toString() : part === false ? undefined : part,
    ),
  );
}
