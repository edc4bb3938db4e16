// What ties a tab to its own copy of the document.

import type { Hold, Tab } from "../../document/autosave";

/** Copies of the site under other paths keep their work apart. The single file's path changes with the drive. */
const storeName = `schoolrun ${location.protocol === "file:" ? "file" : location.pathname.replace(/[^/]*$/, "")}`;

/** A tab that has just been reloaded may find its former self still holding the lock. */
const lockRetryMs = 500;

export const thisTab: Tab = {
  storeName,

  get copyId() {
    try {
      return sessionStorage.getItem(storeName) ?? undefined;
    } catch {
      return undefined;
    }
  },

  set copyId(id) {
    try {
      sessionStorage.setItem(storeName, id ?? "");
    } catch {
      // After a reload the tab then opens the latest copy.
    }
  },

  /** The browser lets go if the tab is closed or killed. Where it has no locks, a copy's revision alone protects it. */
  hold(copyId): Hold {
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const attempt = () => lock(`${storeName} ${copyId}`, released).catch(() => true);
    const retry = () => new Promise((resolve) => setTimeout(resolve, lockRetryMs)).then(attempt);
    return { granted: attempt().then((granted) => granted || retry()), release };
  },

  startAfresh() {
    try {
      for (const storage of [sessionStorage, localStorage]) {
        for (const key of Object.keys(storage)) if (key.startsWith("schoolrun")) storage.removeItem(key);
      }
    } catch {
      // A browser that refuses to store has nothing to forget.
    }
    location.reload();
  },
};

/** Takes a lock if it is free, and holds it until it is released. */
function lock(name: string, released: Promise<void>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const hold = (held: Lock | null) => {
      resolve(held !== null);
      return held && released;
    };
    navigator.locks.request(name, { ifAvailable: true }, hold).catch(reject);
  });
}
