import type { Document } from "./document";
import type { Session } from "./session";
import type { Origin } from "./step";
import { type Claim, type Copy, Store } from "./store";

/** Why the document is not being kept, or what was asked of the store could not be done. */
export type Trouble = "full" | "refused" | "unreadable" | "unerased" | "in_use";

/** A tab's hold on a copy. */
export interface Hold {
  /** False if another tab has the copy. */
  readonly granted: Promise<boolean>;
  release(): void;
}

/** What autosave needs of the browser's tab. */
export interface Tab {
  readonly storeName: string;
  /** The copy that the tab has, also after a reload. */
  copyId: string | undefined;
  hold(copyId: string): Hold;
  /** Forgets the user's choices, and loads the page again. */
  startAfresh(): void;
}

/** A search improves the plan several times a second. Those plans are saved at most this often. */
const searchSaveMs = 5000;

/** A document as the store has it. */
interface Stored extends Claim {
  document: Document;
  file: Origin["file"];
  savedUnixMs: number;
}

/** Keeps the session's document in the browser after every change. A tab only ever replaces a copy that is its own. */
export class Autosave {
  trouble: Trouble | undefined;
  isErased = false;
  /** All other documents in the store, the latest first. */
  others: Copy[] = [];

  private readonly store: Store;
  /** Undo may go back to a document that was open earlier, which then goes on in its own copy. */
  private readonly stored = new WeakMap<Origin, Stored>();
  /** The latest version of each document that has yet to be saved, or nothing for one that has become blank. */
  private readonly due = new Map<Origin, Document | undefined>();
  private held: { id: string; hold: Hold } | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly apart = new WeakSet<Origin>();

  constructor(
    private readonly session: Session,
    private readonly tab: Tab,
    private readonly changed: () => void,
  ) {
    this.store = new Store(tab.storeName, () => this.startAfresh());
    session.onStore(() => this.saveSoon());
  }

  get savedUnixMs(): number | undefined {
    return this.stored.get(this.session.origin)?.savedUnixMs;
  }

  /** Another tab has the document that this one began with, so this one keeps its changes apart. */
  get isApart(): boolean {
    return this.apart.has(this.session.origin);
  }

  /** Closing the tab would lose nothing but the last few seconds of a search. */
  get isKept(): boolean {
    const { session } = this;
    if (session.isChanging) return false;
    return session.isBlank || this.stored.get(session.origin)?.document === session.document || this.lacksOnlySearch;
  }

  private get lacksOnlySearch(): boolean {
    const { document, origin, searching } = this.session;
    const stored = this.stored.get(origin)?.document;
    const parts = ["inputs", "published", "scenarios"] as const;
    return (
      searching && !this.due.has(origin) && !this.trouble && parts.every((part) => stored?.[part] === document[part])
    );
  }

  /** Opens what this tab had before a reload, or else the latest copy, or else the demo. */
  async resume(): Promise<void> {
    const copies = await this.store.list().catch((cause) => this.report(cause));
    const copy = copies?.find(({ id }) => id === this.tab.copyId) ?? copies?.[0];
    if (!(copy && (await this.open(copy)))) void this.session.openDemo();
    await this.lookAgain();
  }

  /** Opens a copy, and reports whether it could be read. The present document stays in the store. */
  async open({ id }: Copy): Promise<boolean> {
    const loaded = await this.inTurn(() => this.store.load(id, this.session).catch(() => undefined));
    if (!loaded) {
      this.trouble = "unreadable";
      this.changed();
      return false;
    }
    const { copy, document } = loaded;
    this.note(copy, copy.origin, document);
    await this.session.openDocument(document, copy.origin);
    return true;
  }

  /** Deletes another copy, unless a tab has it open. */
  remove(copy: Copy): Promise<void> {
    return this.inTurn(async () => {
      const hold = this.tab.hold(copy.id);
      if (await hold.granted) await this.store.remove(copy).catch((cause) => this.report(cause));
      else this.trouble = "in_use";
      hold.release();
    }).then(() => this.lookAgain());
  }

  /** Deletes the copy of a document that is no longer open, and that a project file holds too. */
  discard(origin: Origin): Promise<void> {
    return this.inTurn(() => this.drop(origin).catch((cause) => this.report(cause))).then(() => this.lookAgain());
  }

  /** Lists the store again, and saves the document again if its copy has gone or room may have been made. */
  lookAgain(): Promise<void> {
    return this.inTurn(async () => {
      await this.listOthers();
      this.saveSoon();
    });
  }

  /** Erases the store. Every tab of the site then starts afresh, so that none writes its document back. */
  async erase(): Promise<void> {
    this.isErased = true;
    try {
      await this.store.erase();
    } catch {
      // A browser that refuses to store refuses this too, and then has nothing.
      this.isErased = this.savedUnixMs === undefined && this.others.length === 0;
    }
    if (this.isErased) return this.startAfresh();
    this.trouble = "unerased";
    this.changed();
  }

  /** Saves the document if the store lacks anything of it or of its origin. */
  saveSoon(): void {
    const { document, origin, isBlank } = this.session;
    const stored = this.stored.get(origin);
    const isRecent = stored !== undefined && Date.now() - stored.savedUnixMs < searchSaveMs;
    if (isRecent && this.lacksOnlySearch && stored.file === origin.file && stored.id === this.held?.id) return;
    const isIdle = this.due.size === 0;
    this.due.set(origin, isBlank ? undefined : document);
    if (isIdle) void this.inTurn(() => this.saveDue());
  }

  private async saveDue(): Promise<void> {
    const due = [...this.due];
    this.due.clear();
    for (const [origin, document] of due) {
      if (this.isErased) return;
      await (document ? this.save(origin, document) : this.drop(origin)).catch((cause) => this.report(cause));
    }
    const heldId = this.held?.id;
    this.holdOnly(this.stored.get(this.session.origin)?.id);
    if (heldId !== this.held?.id) await this.listOthers();
  }

  private async save(origin: Origin, document: Document): Promise<void> {
    const before = this.stored.get(origin);
    if (before?.document === document && before.file === origin.file) return;
    const claim = await this.claim(origin);
    if (this.isErased) return;
    const { file } = origin;
    const copy = await this.store.save(document, { ...origin }, claim);
    if (before && before.id !== copy.id) this.apart.add(origin);
    this.note(copy, origin, document, file);
    if (this.trouble === "full" || this.trouble === "refused") this.trouble = undefined;
  }

  /** Deletes a document's own copy, as when the user has taken back all that was in it. */
  private async drop(origin: Origin): Promise<void> {
    const claim = await this.claim(origin);
    if (claim) await this.store.remove(claim);
    this.stored.delete(origin);
  }

  private note({ id, revision, savedUnixMs }: Copy, origin: Origin, document: Document, file = origin.file): void {
    this.stored.set(origin, { id, revision, savedUnixMs, document, file });
  }

  private async claim(origin: Origin): Promise<Claim | undefined> {
    const stored = this.stored.get(origin);
    if (!stored) return undefined;
    this.holdOnly(stored.id);
    return (await this.held?.hold.granted) ? stored : undefined;
  }

  private holdOnly(id: string | undefined): void {
    if (id === this.held?.id) return;
    this.held?.hold.release();
    this.held = id === undefined ? undefined : { id, hold: this.tab.hold(id) };
    if (id) this.tab.copyId = id;
  }

  private async listOthers(): Promise<void> {
    const { origin } = this.session;
    const copies = this.isErased ? undefined : await this.store.list().catch(() => undefined);
    if (!copies) return;
    const ownId = this.stored.get(origin)?.id;
    this.others = copies.filter(({ id }) => id !== ownId);
    if (ownId === undefined || copies.some(({ id }) => id === ownId)) return;
    this.stored.delete(origin);
    this.saveSoon();
  }

  private startAfresh(): void {
    this.isErased = true;
    this.tab.startAfresh();
  }

  private report(cause: unknown): undefined {
    this.trouble = cause instanceof DOMException && cause.name === "QuotaExceededError" ? "full" : "refused";
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const done = this.queue.then(work).finally(() => this.changed());
    this.queue = done.catch(reportError);
    return done;
  }
}
