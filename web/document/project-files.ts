import type { InputFile } from "../engine";
import type { Autosave } from "./autosave";
import type { Document } from "./document";
import { readDocument, writeDocument } from "./encoding";
import type { Session } from "./session";
import type { Origin } from "./step";

/** Why the page is not saving to the file that the user picked. */
export type Pause = "needs_leave" | "changed_elsewhere" | "not_written";

/** What is known of a project file for this visit only. */
interface Known {
  /** The version that the file holds. */
  document?: Document;
  /** The file was opened, and not saved: a download may have been cancelled. */
  wasOpened?: boolean;
  passphrase?: string;
  /** The user has allowed saving to the picked file. */
  isLinked?: boolean;
  pause?: Pause;
}

/** Writing a city's project takes seconds, so changes that follow each other are saved together. */
const quietMs = 2000;

/** Opens and writes the session's project files, and goes on saving to one that the user has picked. */
export class ProjectFiles {
  private readonly knownOf = new WeakMap<Origin, Known>();
  /** The latest version of each document that its picked file lacks. */
  private readonly due = new Map<Origin, Document>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly session: Session,
    private readonly autosave: Autosave,
    private readonly changed: () => void,
  ) {
    session.onStore(() => this.saveSoon());
  }

  /** A picked file has yet to get the latest changes. */
  get isBehind(): boolean {
    return this.due.size > 0;
  }

  get pause(): Pause | undefined {
    const { isLinked, pause } = this.known();
    return this.session.origin.file?.handle && (pause ?? (isLinked ? undefined : "needs_leave"));
  }

  /** Files are saved with a passphrase that this visit has not been told. */
  get lacksPassphrase(): boolean {
    return this.session.origin.file?.hasPassphrase === true && this.known().passphrase === undefined;
  }

  /** Sets the passphrase of the files that are saved from now on. An empty one is none. */
  setPassphrase(passphrase: string): void {
    Object.assign(this.known(), { passphrase, document: undefined });
  }

  /** The open document is replaced only once the whole file has been read. It stays in the browser, unless a file has it. */
  async open(file: InputFile, unixMs: number, passphrase = ""): Promise<void> {
    const document = await readDocument(this.session, file, passphrase);
    const { wasOpened, document: inFile } = this.known();
    const replaced = wasOpened && inFile === this.session.document && this.session.origin;
    const origin = { name: nameOf(file.name), file: { unixMs, hasPassphrase: passphrase !== "" } };
    this.knownOf.set(origin, { document, wasOpened: true, passphrase });
    await this.session.openDocument(document, origin);
    if (replaced) await this.autosave.discard(replaced);
  }

  /** Gives the document as a file to download. */
  async write(): Promise<Uint8Array<ArrayBuffer>> {
    const { document, origin } = this.session;
    const { passphrase } = this.known();
    const data = await writeDocument(this.session, document, passphrase);
    if (!origin.file?.handle) this.note(origin, document, { unixMs: Date.now(), hasPassphrase: Boolean(passphrase) });
    return data;
  }

  /** Saves to a picked file, now and after every change. */
  async link(handle: FileSystemFileHandle): Promise<void> {
    const { origin } = this.session;
    const { lastModified } = await handle.getFile();
    origin.name = nameOf(handle.name);
    origin.file = { unixMs: lastModified, hasPassphrase: Boolean(this.known().passphrase), handle };
    this.known().document = undefined;
    await this.resume();
  }

  /** Goes on saving to the picked file, once the browser allows it and the passphrase is known. */
  resume(): Promise<unknown> {
    Object.assign(this.known(), { isLinked: true, pause: undefined });
    this.saveSoon();
    return this.saveDue();
  }

  unlink(): void {
    const { origin } = this.session;
    origin.file &&= { ...origin.file, handle: undefined };
    this.due.delete(origin);
    this.autosave.saveSoon();
    this.changed();
  }

  private known(origin = this.session.origin): Known {
    const known = this.knownOf.get(origin) ?? {};
    this.knownOf.set(origin, known);
    return known;
  }

  private note(origin: Origin, document: Document, file: Origin["file"]): void {
    origin.file = file;
    Object.assign(this.known(origin), { document, wasOpened: false });
    this.autosave.saveSoon();
  }

  private saveSoon(): void {
    const { document, origin } = this.session;
    if (!origin.file?.handle || this.pause || document === (this.due.get(origin) ?? this.known().document)) return;
    this.due.set(origin, document);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.saveDue(), quietMs);
  }

  private saveDue(): Promise<unknown> {
    clearTimeout(this.timer);
    this.writing = this.writing.then(async () => {
      for (const [origin, document] of [...this.due]) {
        const pause = await this.save(origin, document).catch(() => "not_written" as const);
        this.known(origin).pause = pause;
        if (pause || this.due.get(origin) === document) this.due.delete(origin);
        this.changed();
      }
    });
    return this.writing;
  }

  /** The browser writes beside the file and then swaps the two, so a failure leaves the older one whole. */
  private async save(origin: Origin, document: Document): Promise<Pause | undefined> {
    const { passphrase } = this.known(origin);
    const data = await writeDocument(this.session, document, passphrase);
    const { handle, unixMs } = origin.file ?? {};
    if (!handle) return undefined;
    if ((await handle.getFile()).lastModified !== unixMs) return "changed_elsewhere";
    const stream = await handle.createWritable();
    await stream.write(data);
    await stream.close();
    const { lastModified } = await handle.getFile();
    if (origin.file?.handle === handle)
      this.note(origin, document, { unixMs: lastModified, hasPassphrase: Boolean(passphrase), handle });
    return undefined;
  }
}

function nameOf(fileName: string): string {
  return fileName.replace(/(\.schoolrun)?(\.zip|\.age)?$/i, "");
}
