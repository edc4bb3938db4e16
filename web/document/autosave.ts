import { isSame, type Keepable, type Snapshot } from "./snapshot";
import { type Claim, type Copy, Store } from "./store";
import { forgetChoices, Hold, recallCopy, rememberCopy } from "./tab";

/** Why the work is not being kept, or what was kept could not be had. */
export type Trouble = "full" | "refused" | "unreadable" | "unerased";

/** A search improves the plan several times a second. Those plans are saved at most this often. */
const searchSaveMs = 5000;

/** Keeps the session's work in the browser after every change. A tab only ever replaces a copy that is its own. */
export class Autosave {
  /** The project file that the work came from, without the extension. */
  name: string | undefined;
  savedUnixMs: number | undefined;
  saving = false;
  trouble: Trouble | undefined;
  /** Another tab has the work that this one began with, so this one keeps its changes apart. */
  isApart = false;
  /** All other work in the store, the latest first. */
  others: Copy[] = [];

  private readonly store = new Store(() => this.startAfresh());
  private own: (Claim & { hold: Hold }) | undefined;
  /** The work as the store has it. */
  private stored: Snapshot | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isDue = false;
  private isErased = false;

  constructor(
    private readonly session: Keepable,
    private readonly changed: () => void,
  ) {
    session.onChange(() => this.saveSoon());
    addEventListener("beforeunload", (event) => {
      if (this.trouble && this.isUnsaved && !this.isErased) event.preventDefault();
    });
    addEventListener("focus", () => this.inTurn(() => this.listOthers()));
  }

  private get isUnsaved(): boolean {
    return !this.session.isUntouchedDemo && !isSame(this.stored, this.session.snapshot());
  }

  /** Opens what this tab had before a reload, or else the latest work, or else the demo. */
  resume(): Promise<void> {
    return this.inTurn(async () => {
      const copies = await this.store.list().catch((cause) => this.report(cause));
      const copy = copies?.find(({ id }) => id === recallCopy()) ?? copies?.[0];
      if (!(copy && (await this.take(copy.id)))) void this.session.openDemo();
      await this.listOthers();
    });
  }

  /** Opens other work from the store. The present work stays there. */
  open({ id }: Copy): Promise<void> {
    return this.inTurn(async () => {
      await this.take(id);
      await this.listOthers();
    });
  }

  /** Opens a project as new work. The present work stays in the store, unless it is known to be in a file too. */
  openProject(snapshot: Snapshot, name: string, inFile: Snapshot | undefined): Promise<void> {
    return this.inTurn(async () => {
      if (!isSame(inFile, this.session.snapshot())) this.letGo();
      this.name = name;
      await this.session.restore(snapshot);
    });
  }

  remove(copy: Copy): Promise<void> {
    return this.inTurn(async () => {
      await this.store.remove(copy).catch((cause) => this.report(cause));
      await this.listOthers();
      // Room may have been made.
      this.saveSoon();
    });
  }

  /** Erases the store. Every tab of the site then starts afresh, so that none writes its work back. */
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

  private startAfresh(): void {
    this.isErased = true;
    forgetChoices();
    location.reload();
  }

  private async take(id: string): Promise<boolean> {
    const loaded = await this.store.load(id).catch(() => undefined);
    if (!loaded) {
      this.trouble = "unreadable";
      return false;
    }
    this.letGo();
    this.adopt(loaded.copy);
    await this.session.restore(loaded.snapshot);
    // The session has the plan judged again, and that is no change by the user.
    const { plan, rounds, page } = this.session.snapshot();
    this.stored = { ...loaded.snapshot, plan, rounds, page };
    return true;
  }

  private adopt({ id, revision, name, savedUnixMs }: Copy): void {
    if (this.own?.id !== id) this.own?.hold.release();
    const hold = this.own?.id === id ? this.own.hold : new Hold(id);
    this.own = { id, revision, hold };
    this.name = name;
    this.savedUnixMs = savedUnixMs;
    rememberCopy(id);
  }

  private letGo(): void {
    this.own?.hold.release();
    this.own = this.stored = this.name = this.savedUnixMs = undefined;
    this.isApart = false;
  }

  private saveSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    void this.inTurn(() => {
      this.isDue = false;
      return this.save().catch((cause) => this.report(cause));
    });
  }

  private async save(): Promise<void> {
    const snapshot = this.session.snapshot();
    if (this.isErased || isSame(this.stored, snapshot)) return;
    const isRecent = Date.now() - (this.savedUnixMs ?? 0) < searchSaveMs;
    if (
      this.session.searching &&
      isRecent &&
      isSame(this.stored, { ...snapshot, plan: this.stored?.plan, rounds: this.stored?.rounds })
    )
      return;
    const isEmpty = snapshot.files.length + snapshot.edits.length + snapshot.scenarios.length === 0;
    if (isEmpty || this.session.isUntouchedDemo)
      return this.leave(isEmpty || this.stored?.files[0] === snapshot.files[0]);
    this.saving = true;
    this.changed();
    const claim = await this.claim();
    if (this.isErased) return;
    const copy = await this.store.save(snapshot, this.name, claim);
    // Otherwise a browser that is short of room may clear the store unasked.
    if (!this.own) navigator.storage?.persist().catch(() => {});
    this.isApart ||= this.own !== undefined && this.own.id !== copy.id;
    this.adopt(copy);
    this.stored = snapshot;
    this.trouble = undefined;
    await this.listOthers();
  }

  /** There is nothing to keep. The copy goes too if the user has taken back all that was in it. */
  private async leave(isTakenBack: boolean): Promise<void> {
    const claim = await this.claim();
    // Work that failed to open is not work that the user took back.
    if (claim && isTakenBack && this.stored) await this.store.remove(claim);
    this.letGo();
    await this.listOthers();
  }

  private async claim(): Promise<Claim | undefined> {
    return (await this.own?.hold.granted) ? this.own : undefined;
  }

  private async listOthers(): Promise<void> {
    if (this.isErased) return;
    const copies = await this.store.list().catch(() => this.others);
    this.others = copies.filter(({ id }) => id !== this.own?.id);
  }

  private report(cause: unknown): undefined {
    this.trouble = cause instanceof DOMException && cause.name === "QuotaExceededError" ? "full" : "refused";
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work).finally(() => {
      this.saving = false;
      this.changed();
    });
    this.queue = done.catch(reportError);
    return done;
  }
}
