// What ties a tab to its own copy of the work.

import { storeName } from "./store";

/** A tab that has just been reloaded may find its former self still holding the lock. */
const lockRetryMs = 500;

/** A tab's hold on a copy. The browser lets go of it if the tab is closed or killed. */
export class Hold {
  /** False if another tab has the copy. Where the browser has no locks, the copy's revision alone protects it. */
  readonly granted: Promise<boolean>;
  release!: () => void;

  constructor(id: string) {
    const released = new Promise<void>((resolve) => {
      this.release = resolve;
    });
    const attempt = () => lock(`${storeName} ${id}`, released).catch(() => true);
    const retry = () => new Promise((resolve) => setTimeout(resolve, lockRetryMs)).then(attempt);
    this.granted = attempt().then((granted) => granted || retry());
  }
}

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

/** Gives the copy that this tab had before it was reloaded. */
export function recallCopy(): string | undefined {
  try {
    return sessionStorage.getItem(storeName) ?? undefined;
  } catch {
    return undefined;
  }
}

export function rememberCopy(id: string): void {
  try {
    sessionStorage.setItem(storeName, id);
  } catch {
    // After a reload the tab then opens the latest copy.
  }
}

/** Forgets the tab's copy, and the user's choices of language and units. */
export function forgetChoices(): void {
  try {
    for (const storage of [sessionStorage, localStorage]) {
      for (const key of Object.keys(storage)) if (key.startsWith("schoolrun")) storage.removeItem(key);
    }
  } catch {
    // A browser that refuses to store has nothing to forget.
  }
}
