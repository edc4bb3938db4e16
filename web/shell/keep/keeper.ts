import { Autosave } from "../../document/autosave";
import { isProject, projectExtension } from "../../document/encoding";
import { ProjectFiles } from "../../document/project-files";
import type { Session } from "../../document/session";
import { EngineError, type Problem } from "../../engine";
import { watchUnsaved } from "../../ui/unsaved";
import { download } from "../../ui/widgets";
import { fileNameOf } from "../words";
import { storeSite } from "./offline";
import { askNewPassphrase, askPassphrase } from "./passphrase";
import { thisTab } from "./tab";

// Only some browsers have these, so TypeScript does not declare them.
declare global {
  interface Window {
    showSaveFilePicker?(options: object): Promise<FileSystemFileHandle>;
  }
  interface FileSystemFileHandle {
    requestPermission(options: { mode: "readwrite" }): Promise<PermissionState>;
    queryPermission(options: { mode: "readwrite" }): Promise<PermissionState>;
  }
}

/** No project file is larger than this, as the solver limits what one holds. */
const mostProjectMegabytes = 400;

/** All that keeps the user's work: autosave, project files, and the site itself for use offline. */
export class Keeper {
  readonly autosave: Autosave;
  readonly files: ProjectFiles;
  /** A project file is being written or read. */
  busy = false;
  /** Why the last project could not be opened or saved. */
  failure: { action: "open" | "save"; problems: Problem[] } | undefined;
  worksOffline = false;
  /** The browser has promised not to clear its store. It is asked once there is something in it. */
  isPromised = false;
  private hasAskedForPromise = false;
  private readonly resumed: Promise<void>;

  constructor(
    readonly session: Session,
    readonly changed: () => void,
  ) {
    this.autosave = new Autosave(session, thisTab, () => {
      if (this.autosave.savedUnixMs && !this.hasAskedForPromise) void this.askForPromise();
      changed();
    });
    this.files = new ProjectFiles(session, this.autosave, changed);
    this.resumed = this.autosave.resume();
    void this.resumed.then(() => this.resumeIfAllowed());
    watchUnsaved(() => !this.isSafe);
    addEventListener("focus", () => void this.autosave.lookAgain());
  }

  get hasWork(): boolean {
    return this.session.files.length > 0;
  }

  get canPickFile(): boolean {
    return window.showSaveFilePicker !== undefined;
  }

  private get isSafe(): boolean {
    return this.autosave.isErased || (this.autosave.isKept && !this.files.isBehind);
  }

  private get fileName(): string {
    return (this.session.origin.name ?? fileNameOf(this.session)) + projectExtension;
  }

  async prepareOffline(): Promise<void> {
    this.worksOffline = await storeSite();
    this.changed();
  }

  saveProject(): Promise<void> {
    return this.attempt("save", async () => {
      if (await this.knowPassphrase()) await this.download();
    });
  }

  /** Asks for a passphrase, and saves with it from now on. */
  savePassphrase(): Promise<void> {
    return this.attempt("save", async () => {
      const { file } = this.session.origin;
      const passphrase = await askNewPassphrase(file?.hasPassphrase === true);
      if (passphrase === undefined) return;
      this.files.setPassphrase(passphrase);
      await (file?.handle && !this.files.pause ? this.files.resume() : this.download());
    });
  }

  pickFile(): Promise<void> {
    return this.attempt("save", async () => {
      // The picker empties the file, so nothing that the user may cancel comes after it.
      if (!(await this.knowPassphrase())) return;
      const types = [{ description: "Schoolrun", accept: { "application/x-schoolrun": [projectExtension] } }];
      const handle = await window.showSaveFilePicker?.({ suggestedName: this.fileName, types });
      if (handle) await this.files.link(handle);
    });
  }

  /** A browser asks for leave to write again at each visit, and only on a click. */
  resumeSaving(): Promise<void> {
    return this.attempt("save", async () => {
      const leave = await this.session.origin.file?.handle?.requestPermission({ mode: "readwrite" });
      if (leave === "granted" && (await this.knowPassphrase())) await this.files.resume();
    });
  }

  /** It reports whether the file was opened. */
  async openProject(file: File): Promise<boolean> {
    const before = this.session.origin;
    await this.attempt("open", async () => {
      const { name } = file;
      if (file.size > mostProjectMegabytes * 1e6) {
        throw new EngineError([{ code: "project_too_large", file: name, values: { most: mostProjectMegabytes } }]);
      }
      const data = await file.arrayBuffer().catch(() => {
        throw new EngineError([{ code: "page_file_unreadable", file: name }]);
      });
      const open = (passphrase: string): Promise<void> =>
        this.files.open({ name, data: new Uint8Array(data) }, file.lastModified, passphrase).catch(async (cause) => {
          const isWrong = EngineError.from(cause).has("project_wrong_passphrase");
          if (!isWrong && !EngineError.from(cause).has("project_needs_passphrase")) throw cause;
          const typed = await askPassphrase(name, isWrong);
          if (typed) await open(typed);
        });
      await open("");
    });
    return this.session.origin !== before;
  }

  /** Opens the project among dropped or picked files, and gives back the others. They go with it if it is refused. */
  async claim(picked: readonly File[]): Promise<readonly File[]> {
    // Files that come very early must join the resumed document, and not be replaced by it.
    await this.resumed;
    const verdicts = await Promise.all(picked.map(isProject));
    const [project, second] = picked.filter((_, i) => verdicts[i]);
    if (!project) return picked;
    if (!second) return (await this.openProject(project)) ? picked.filter((file) => file !== project) : [];
    this.failure = { action: "open", problems: [{ code: "cli_two_projects", file: second.name }] };
    this.changed();
    return [];
  }

  private async download(): Promise<void> {
    download(new File([await this.files.write()], this.fileName, { type: "application/octet-stream" }));
  }

  /** A passphrase is never stored, and a project that has one must not be saved without it unasked. */
  private async knowPassphrase(): Promise<boolean> {
    const passphrase = this.files.lacksPassphrase ? await askNewPassphrase(false) : undefined;
    if (passphrase) this.files.setPassphrase(passphrase);
    return !this.files.lacksPassphrase;
  }

  private async resumeIfAllowed(): Promise<void> {
    const leave = await this.session.origin.file?.handle?.queryPermission({ mode: "readwrite" });
    if (leave === "granted" && !this.files.lacksPassphrase) await this.files.resume();
  }

  private async askForPromise(): Promise<void> {
    this.hasAskedForPromise = true;
    this.isPromised = (await navigator.storage?.persist().catch(() => false)) === true;
    this.changed();
  }

  private async attempt(action: "open" | "save", work: () => Promise<unknown>): Promise<void> {
    this.busy = true;
    this.failure = undefined;
    this.changed();
    try {
      await work();
    } catch (cause) {
      const isCancelled = cause instanceof DOMException && cause.name === "AbortError";
      const code = action === "save" ? "project_not_written" : undefined;
      if (!isCancelled) this.failure = { action, problems: EngineError.from(cause, code).problems };
    }
    this.busy = false;
    this.changed();
  }
}
