// The browser's store of autosaved documents, in IndexedDB.
//
// A copy of a document is a small record that names its large parts: files, edits and plans. A part never changes, so
// it is written once, and copies may share it. Each save is one transaction, so a killed tab leaves the save before.

import { type PackedPlan, packedForm, unpackPlan } from "../engine/packing";
import { type Document, largeParts } from "./document";
import { type Asker, migrate } from "./encoding";
import type { Origin } from "./step";

/** It is also the database's version, so that a tab of an older release cannot write to it. */
const format = 2;

/** One document in the store. */
export interface Copy {
  format: number;
  id: string;
  /** Is new at each save. */
  revision: string;
  savedUnixMs: number;
  origin: Origin;
  fileNames: string[];
  /** The document as JSON, with the names of its large parts in their places. */
  outline: string;
  parts: string[];
}

/** Its other members are those of a project of format 1. Strings stand for the parts that they name. */
interface Format1Copy extends Pick<Copy, "id" | "revision" | "savedUnixMs"> {
  name?: string;
  files: { name: string; data: string }[];
  edits: string;
  page: string;
  plan?: string;
  rounds?: string;
  scenarios: { plan: string }[];
}

/** Which copy a tab writes to, and how it last saw it. */
export type Claim = Pick<Copy, "id" | "revision">;

/** Some browsers never answer when they will not store. */
const openingPatienceMs = 10_000;

export class Store {
  private connection: Promise<IDBDatabase> | undefined;
  private readonly partNames = new WeakMap<object, string>();

  /** The listener is told when any tab erases the store. */
  constructor(
    private readonly name: string,
    private readonly erased: () => void,
  ) {}

  /** Gives the copies, the latest first. */
  async list(): Promise<Copy[]> {
    return (await this.transact("readonly", copiesIn)).sort((a, b) => b.savedUnixMs - a.savedUnixMs);
  }

  async load(id: string, migrator: Asker): Promise<{ copy: Copy; document: Document }> {
    const { copy, content } = await this.transact("readonly", async (copies, parts) => {
      const copy = (await copiesIn(copies)).find((other) => other.id === id);
      if (!copy) throw new Error("The copy has been deleted.");
      const read = async (name: string) => {
        const stored = await settled<StoredPart | undefined>(parts.get(name));
        if (stored === undefined) throw new Error("A part of the copy is missing.");
        const part = partOf(stored);
        this.partNames.set(part, name);
        return [name, part] as const;
      };
      const byName = new Map(await Promise.all(copy.parts.map(read)));
      return { copy, content: JSON.parse(copy.outline, (_, value) => byName.get(value) ?? value) };
    });
    return { copy, document: copy.format === format ? content : await migrate(migrator, content) };
  }

  /** Replaces the claimed copy if nobody else has written to it since, and otherwise makes a new one. */
  save(document: Document, origin: Origin, claim: Claim | undefined): Promise<Copy> {
    return this.transact("readwrite", async (copies, parts) => {
      const [all, present] = await Promise.all([copiesIn(copies), settled(parts.getAllKeys())]);
      const { contents, plans } = largeParts(document);
      const names = new Map<object, string>();
      for (const part of new Set([...contents, ...plans, document.inputs.edits])) {
        const name = this.partNames.get(part) ?? uniqueName();
        this.partNames.set(part, name);
        names.set(part, name);
        if (!present.includes(name)) parts.put(storedForm(part), name);
      }
      const own = all.find(({ id, revision }) => id === claim?.id && revision === claim.revision);
      const copy: Copy = {
        format,
        id: own?.id ?? uniqueName(),
        revision: uniqueName(),
        savedUnixMs: Date.now(),
        origin,
        fileNames: document.inputs.files.map(({ name }) => name),
        outline: JSON.stringify(document, (_, value) => names.get(value) ?? value),
        parts: [...names.values()],
      };
      copies.put(copy);
      dropUnused(parts, present, [copy, ...all.filter((other) => other !== own)]);
      return copy;
    });
  }

  /** Deletes a copy, unless somebody has written to it since. */
  remove(claim: Claim): Promise<void> {
    return this.transact("readwrite", async (copies, parts) => {
      const [all, present] = await Promise.all([copiesIn(copies), settled(parts.getAllKeys())]);
      const left = all.filter(({ revision }) => revision !== claim.revision);
      if (left.length < all.length) copies.delete(claim.id);
      dropUnused(parts, present, left);
    });
  }

  async erase(): Promise<void> {
    await settled(indexedDB.deleteDatabase(this.name));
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
    const opening = indexedDB.open(this.name, format);
    opening.onupgradeneeded = ({ oldVersion }) => {
      if (oldVersion > 0) return;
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
    return new Promise((resolve, reject) => {
      const overdue = setTimeout(reject, openingPatienceMs, new Error("No answer."));
      opened.then(resolve, reject).finally(() => clearTimeout(overdue));
    });
  }
}

type StoredPart = Uint8Array | PackedPlan | string;

function storedForm(part: object): StoredPart {
  return part instanceof Uint8Array ? part : (packedForm(part) ?? JSON.stringify(part));
}

function partOf(stored: StoredPart): object {
  return typeof stored === "string" ? JSON.parse(stored) : "pieces" in stored ? unpackPlan(stored) : stored;
}

function dropUnused(parts: IDBObjectStore, present: IDBValidKey[], copies: Copy[]): void {
  const used = new Set<IDBValidKey>(copies.flatMap(({ parts }) => parts));
  for (const name of present) if (!used.has(name)) parts.delete(name);
}

async function copiesIn(copies: IDBObjectStore): Promise<Copy[]> {
  return (await settled<(Copy | Format1Copy)[]>(copies.getAll())).map((copy) =>
    "format" in copy ? copy : fromFormat1(copy),
  );
}

function fromFormat1({ id, revision, savedUnixMs, name, ...content }: Format1Copy): Copy {
  const { files, edits, page, plan, rounds, scenarios } = content;
  const parts = [...files.map(({ data }) => data), ...scenarios.map(({ plan }) => plan), edits, page, plan, rounds];
  return {
    format: 1,
    id,
    revision,
    savedUnixMs,
    origin: { name },
    fileNames: files.map(({ name }) => name),
    outline: JSON.stringify(content),
    parts: parts.filter((part) => part !== undefined),
  };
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
