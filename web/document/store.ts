// The browser's store of autosaved work, in IndexedDB.
//
// A copy of the work is a small record that names its large parts: files, edits and plans. A part never changes, so
// it is written once, and copies may share it. Each save is one transaction, so a killed tab leaves the save before.

import type { CollectionPlan, Edit, Plan } from "../engine";
import type { Scenario, Snapshot } from "./snapshot";

/** One piece of work in the store. Strings stand for the parts that they name. */
export interface Copy extends Pick<Snapshot, "settings" | "readings"> {
  id: string;
  /** Is new at each save. */
  revision: string;
  savedUnixMs: number;
  /** The project file that it came from, without the extension. */
  name?: string;
  files: { name: string; data: string }[];
  edits: string;
  plan?: string;
  rounds?: string;
  job?: Snapshot["job"];
  page: string;
  scenarios: (Omit<Scenario, "plan"> & { plan: string })[];
}

/** Which copy a tab writes to, and how it last saw it. */
export type Claim = Pick<Copy, "id" | "revision">;

/** Copies of the site under other paths keep their work apart. The single file's path changes with the drive. */
export const storeName = `schoolrun ${location.protocol === "file:" ? "file" : location.pathname.replace(/[^/]*$/, "")}`;

/** Some browsers never answer when they will not store. */
const openingPatienceMs = 10_000;

export class Store {
  private connection: Promise<IDBDatabase> | undefined;
  private readonly partNames = new WeakMap<object, string>();

  /** The listener is told when any tab erases the store. */
  constructor(private readonly erased: () => void) {}

  /** Gives the copies, the latest first. */
  async list(): Promise<Copy[]> {
    const copies = await this.transact("readonly", (copies) => settled<Copy[]>(copies.getAll()));
    return copies.sort((a, b) => b.savedUnixMs - a.savedUnixMs);
  }

  load(id: string): Promise<{ copy: Copy; snapshot: Snapshot }> {
    return this.transact("readonly", async (copies, parts) => {
      const part = async <Value extends object>(name: string): Promise<Value> => {
        const stored = await settled<string | Uint8Array | undefined>(parts.get(name));
        if (stored === undefined) throw new Error("A part of the saved work is missing.");
        const value: Value = typeof stored === "string" ? JSON.parse(stored) : stored;
        this.partNames.set(value, name);
        return value;
      };
      const copy = await settled<Copy | undefined>(copies.get(id));
      if (!copy) throw new Error("The saved work has been deleted.");
      const { job, settings, readings } = copy;
      const [page, files, edits, plan, rounds, scenarios] = await Promise.all([
        part<Record<string, string>>(copy.page),
        Promise.all(copy.files.map(async ({ name, data }) => ({ name, data: await part<Uint8Array>(data) }))),
        part<Edit[]>(copy.edits),
        copy.plan === undefined ? undefined : part<Plan>(copy.plan),
        copy.rounds === undefined ? undefined : part<CollectionPlan>(copy.rounds),
        Promise.all(copy.scenarios.map(async (scenario) => ({ ...scenario, plan: await part<Plan>(scenario.plan) }))),
      ]);
      return { copy, snapshot: { job, files, settings, readings, edits, plan, rounds, scenarios, page } };
    });
  }

  /** Replaces the claimed copy if nobody else has written to it since, and otherwise makes a new one. */
  save(snapshot: Snapshot, name: string | undefined, claim: Claim | undefined): Promise<Copy> {
    return this.transact("readwrite", async (copies, parts) => {
      const [all, present] = await Promise.all([settled<Copy[]>(copies.getAll()), settled(parts.getAllKeys())]);
      const stored = new Set(present);
      const part = (value: object): string => {
        const partName = this.partNames.get(value) ?? uniqueName();
        this.partNames.set(value, partName);
        if (!stored.has(partName)) parts.put(value instanceof Uint8Array ? value : JSON.stringify(value), partName);
        stored.add(partName);
        return partName;
      };
      const own = all.find(({ id, revision }) => id === claim?.id && revision === claim.revision);
      const copy: Copy = {
        id: own?.id ?? uniqueName(),
        revision: uniqueName(),
        savedUnixMs: Date.now(),
        name,
        files: snapshot.files.map((file) => ({ name: file.name, data: part(file.data) })),
        settings: snapshot.settings,
        readings: snapshot.readings,
        edits: part(snapshot.edits),
        plan: snapshot.plan && part(snapshot.plan),
        rounds: snapshot.rounds && part(snapshot.rounds),
        job: snapshot.job,
        scenarios: snapshot.scenarios.map((scenario) => ({ ...scenario, plan: part(scenario.plan) })),
        page: part(snapshot.page ?? {}),
      };
      copies.put(copy);
      dropUnused(parts, present, [copy, ...all.filter((other) => other !== own)]);
      return copy;
    });
  }

  /** Deletes a copy, unless somebody has written to it since. */
  remove(claim: Claim): Promise<void> {
    return this.transact("readwrite", async (copies, parts) => {
      const [all, present] = await Promise.all([settled<Copy[]>(copies.getAll()), settled(parts.getAllKeys())]);
      const left = all.filter(({ revision }) => revision !== claim.revision);
      if (left.length < all.length) copies.delete(claim.id);
      dropUnused(parts, present, left);
    });
  }

  async erase(): Promise<void> {
    await settled(indexedDB.deleteDatabase(storeName));
  }

  /** The work may await nothing but requests of its own transaction. All of it is stored, or none. */
  private async transact<Value>(
    mode: IDBTransactionMode,
    work: (copies: IDBObjectStore, parts: IDBObjectStore) => Promise<Value>,
  ): Promise<Value> {
    const transaction = (await this.database()).transaction(["copies", "parts"], mode, { durability: "strict" });
    const ended = new Promise<void>((resolve, reject) => {
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
    });
    const worked = work(transaction.objectStore("copies"), transaction.objectStore("parts"));
    worked.catch(() => transaction.error ?? transaction.abort()).catch(() => {});
    const [value] = await Promise.all([worked, ended]);
    return value;
  }

  private database(): Promise<IDBDatabase> {
    this.connection ??= this.connect().catch((cause) => {
      this.connection = undefined;
      throw cause;
    });
    return this.connection;
  }

  private async connect(): Promise<IDBDatabase> {
    const opening = indexedDB.open(storeName, 1);
    opening.onupgradeneeded = () => {
      opening.result.createObjectStore("copies", { keyPath: "id" });
      opening.result.createObjectStore("parts");
    };
    const opened = settled(opening).then((database) => {
      database.onclose = () => {
        this.connection = undefined;
      };
      database.onversionchange = ({ newVersion }) => {
        database.close();
        this.connection = undefined;
        if (newVersion === null) this.erased();
      };
      return database;
    });
    const overdue = new Promise<never>((_, reject) => setTimeout(reject, openingPatienceMs, new Error("No answer.")));
    return Promise.race([opened, overdue]);
  }
}

function dropUnused(parts: IDBObjectStore, present: IDBValidKey[], copies: Copy[]): void {
  const used = new Set<IDBValidKey | undefined>(
    copies.flatMap(({ files, edits, plan, rounds, scenarios, page }) => [
      ...files.map(({ data }) => data),
      ...scenarios.map((scenario) => scenario.plan),
      edits,
      plan,
      rounds,
      page,
    ]),
  );
  for (const name of present) if (!used.has(name)) parts.delete(name);
}

function settled<Value>(request: IDBRequest<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

// crypto.randomUUID is missing over plain http.
function uniqueName(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
