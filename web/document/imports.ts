import { EngineError, type FileSummary, type InputFile, type Inspection, type Problem, type Readings } from "../engine";
import { leavingDemo } from "./document";
import { type Inputs, readPicked, withFiles } from "./inputs";
import { filesLabel } from "./labels";
import { withMainSchoolNoted } from "./main-school";
import type { OpenDocument } from "./open-document";

/** Looks at picked or dropped files before they are added, and gives back those that it leaves. */
export type Claim = (picked: readonly File[]) => Promise<readonly File[]>;

/** Adds the user's files to the document. */
export class Imports {
  /** Files that were not added, as they would have spoilt a working project. */
  refused: { files: InputFile[]; problems: Problem[]; summaries: FileSummary[]; readings: Readings } | undefined;
  private readonly claims: Claim[] = [];

  constructor(private readonly open: OpenDocument) {}

  claimFiles(claim: Claim): void {
    this.claims.push(claim);
  }

  /** The first files replace the demo. */
  async addFiles(picked: readonly File[]): Promise<void> {
    let left = picked;
    for (const claim of this.claims) if (left.length > 0) left = await claim(left);
    if (left.length === 0) return;
    await this.open.inTurn("reading", async () => {
      // The demo is about to go, and its search would slow the reading.
      if (this.open.step.document.inputs.demo) this.open.freeze();
      const { files, unreadable } = await readPicked(left);
      if (files.length > 0) await this.import([...this.waitingFor(files), ...files], false);
      if (unreadable.length > 0)
        throw new EngineError(unreadable.map((file) => ({ code: "page_file_unreadable", file })));
    });
  }

  /** Adds the files that were refused, for the user to mend on the page, or forgets them. */
  async settleRefused(add: boolean): Promise<void> {
    const { refused } = this;
    this.refused = undefined;
    await this.open.inTurn("reading", () =>
      add && refused ? this.import(refused.files, true, refused.readings) : undefined,
    );
  }

  /** Tries the refused files again, with another reading of one of them. */
  async rereadRefused(file: string, reading: Readings[string]): Promise<void> {
    await this.open.inTurn("reading", () => {
      const { refused } = this;
      return refused && this.import(refused.files, false, { ...refused.readings, [file]: reading });
    });
  }

  /** Gives the refused parts of a Shapefile to which these files belong, as its parts may come one by one. */
  private waitingFor(files: readonly InputFile[]): InputFile[] {
    const stemOf = ({ name }: InputFile) => /^(.+)\.(shp|dbf|shx|prj|cpg)$/i.exec(name)?.[1]?.toLowerCase();
    const isJoined = (held: InputFile) =>
      stemOf(held) &&
      files.some((file) => stemOf(file) === stemOf(held)) &&
      files.every(({ name }) => name !== held.name);
    return this.refused?.files.filter(isJoined) ?? [];
  }

  private async import(files: InputFile[], evenIfBad: boolean, readings?: Readings): Promise<void> {
    const { open } = this;
    const { document } = open.step;
    const understood = open.reader.inspection;
    const joining = (inputs: Inputs) =>
      withFiles(readings ? { ...inputs, readings: { ...inputs.readings, ...readings } } : inputs, files);
    if (document.inputs.demo) {
      const own = leavingDemo(document);
      return open.change(filesLabel(files), { document: { ...own, inputs: joining(own.inputs) }, origin: {} });
    }
    // A benchmark is whole in itself, so any new file takes its place.
    const inputs = joining(
      understood?.job === "instance" && understood.ready
        ? { ...document.inputs, files: [] }
        : withMainSchoolNoted(document.inputs, understood),
    );
    if (!understood?.ready || evenIfBad) {
      this.refused = undefined;
      return open.changeInputs(filesLabel(files), inputs);
    }
    open.search.forget();
    const [sorted, problems] = await open.reader.read(inputs).then(
      (read) => [read, spoilers(understood, open.reader.inspection)] as const,
      (cause) => [inputs, EngineError.from(cause).problems] as const,
    );
    const isNew = (name: string) => files.some((file) => file.name === name);
    this.refused =
      problems.length === 0
        ? undefined
        : {
            files,
            problems,
            summaries: open.reader.inspection?.files.filter(({ name }) => isNew(name)) ?? [],
            readings: Object.fromEntries(Object.entries(inputs.readings).filter(([name]) => isNew(name))),
          };
    return this.refused ? open.rederive() : open.changeInputs(filesLabel(files), sorted);
  }
}

/** Gives the problems with which new files spoil a project. Another job may lack files that are yet to come. */
function spoilers(before: Inspection | undefined, after: Inspection | undefined): Problem[] {
  const problems = after?.problems ?? [];
  const fatal = problems.filter(({ fatal, file }) => fatal && (file || after?.job === before?.job));
  // The missing part would answer the question that a Shapefile raises.
  const explains = ({ code, file }: Problem) =>
    code === "shapefile_no_prj" && fatal.some((other) => other.file === file);
  return [...fatal, ...problems.filter(explains)];
}
