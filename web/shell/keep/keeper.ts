import { Autosave } from "../../document/autosave";
import { isProject, projectExtension, readProject, writeProject } from "../../document/project-file";
import type { Keepable, Snapshot } from "../../document/snapshot";
import { type Engine, EngineError, type Problem } from "../../engine";
import { t } from "../../ui/text";
import { download } from "../../ui/widgets";
import { storeSite } from "./offline";

/** No project file is larger than this, as the solver limits what one holds. */
const mostProjectMegabytes = 400;

/** All that keeps the user's work: autosave, project files, and the site itself for use offline. */
export class Keeper {
  readonly autosave: Autosave;
  /** A project file is being written or read. */
  busy = false;
  /** Why the last project could not be opened or saved. */
  failure: { action: "open" | "save"; problems: Problem[] } | undefined;
  worksOffline = false;
  /** The work as it was when it was last saved to a project file, or opened from one. */
  private inFile: Snapshot | undefined;
  private readonly resumed: Promise<void>;

  constructor(
    private readonly session: Keepable & Pick<Engine, "ask">,
    readonly changed: () => void,
  ) {
    this.autosave = new Autosave(session, changed);
    this.resumed = this.autosave.resume();
  }

  get hasWork(): boolean {
    return this.session.snapshot().files.length > 0;
  }

  async prepareOffline(): Promise<void> {
    this.worksOffline = await storeSite();
    this.changed();
  }

  saveProject(): Promise<void> {
    return this.attempt("save", async () => {
      const snapshot = this.session.snapshot();
      const name = (this.autosave.name ?? t("page_keep_file_name")) + projectExtension;
      download(new File([await writeProject(this.session, snapshot)], name, { type: "application/octet-stream" }));
    });
  }

  /** The open work is replaced only once the whole file has been read. */
  openProject(file: File): Promise<void> {
    return this.attempt("open", async () => {
      const { name } = file;
      if (file.size > mostProjectMegabytes * 1e6) {
        throw new EngineError([{ code: "project_too_large", file: name, values: { most: mostProjectMegabytes } }]);
      }
      const data = await file.arrayBuffer().catch(() => {
        throw new EngineError([{ code: "page_file_unreadable", file: name }]);
      });
      const snapshot = await readProject(this.session, { name, data: new Uint8Array(data) });
      await this.autosave.openProject(snapshot, name.replace(/(\.schoolrun)?(\.zip)?$/i, ""), this.inFile);
      this.inFile = this.session.snapshot();
    });
  }

  /** Opens the project among dropped or picked files, and gives back the others. They go with it if it is refused. */
  async claim(picked: readonly File[]): Promise<readonly File[]> {
    // Files that come very early must join the resumed work, and not be replaced by it.
    await this.resumed;
    const verdicts = await Promise.all(picked.map(isProject));
    const [project, second] = picked.filter((_, i) => verdicts[i]);
    if (!project) return picked;
    if (second) this.failure = { action: "open", problems: [{ code: "cli_two_projects", file: second.name }] };
    else await this.openProject(project);
    this.changed();
    return this.failure ? [] : picked.filter((file) => file !== project);
  }

  private async attempt(action: "open" | "save", work: () => Promise<void>): Promise<void> {
    this.busy = true;
    this.failure = undefined;
    this.changed();
    try {
      await work();
    } catch (cause) {
      this.failure = { action, problems: EngineError.from(cause).problems };
    }
    this.busy = false;
    this.changed();
  }
}
