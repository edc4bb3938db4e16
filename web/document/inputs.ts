// What the user has given, as frozen values, and the reading of it by the engine.

import type {
  Edit,
  Engine,
  FileSummary,
  InputFile,
  Inspection,
  Job,
  Readings,
  Settings,
  StreetGeometry,
  StreetJob,
} from "../engine";

export interface Inputs {
  files: readonly InputFile[];
  /** The one of the files that the page wrote itself, from what the user drew. */
  drawnFile?: InputFile;
  /** Files of another job, which wait until those of the present job are removed. */
  setAside: readonly InputFile[];
  isDemo: boolean;
  settings: Readonly<Settings>;
  /** The job that the user chose. Without it, the files decide. */
  job?: StreetJob;
  /** No job takes another's rules. This says whose `settings` are, and holds the rest. Without it they are a school's. */
  shelf?: { inUse: Job; settings: Partial<Record<StreetJob, Readonly<Settings>>> };
  readings: Readonly<Readings>;
  edits: readonly Edit[];
}

export const noInputs: Inputs = { files: [], setAside: [], isDemo: false, settings: {}, readings: {}, edits: [] };

/** Adds files. One with the name of a loaded file replaces it. */
export function withFiles(inputs: Inputs, added: readonly InputFile[]): Inputs {
  // A file that is given again unchanged need not be read, or held for undo, a second time.
  const known = (file: InputFile) => inputs.files.find((other) => isSameFile(file, other)) ?? file;
  const files = new Map(inputs.files.map((file) => [file.name, file]));
  for (const file of [...inputs.setAside, ...added]) {
    files.delete(file.name);
    files.set(file.name, known(file));
  }
  return { ...inputs, files: [...files.values()], setAside: [] };
}

export function withoutFile(inputs: Inputs, name: string): Inputs {
  return withReading({ ...inputs, files: inputs.files.filter((file) => file.name !== name) }, name, undefined);
}

export function withReading(inputs: Inputs, name: string, reading: Readings[string] | undefined): Inputs {
  const { [name]: before, ...others } = inputs.readings;
  return before === reading ? inputs : { ...inputs, readings: reading ? { ...others, [name]: reading } : others };
}

/** Takes out the rules of a job, and shelves those in use. A timetable's belong to its feed, and are dropped. */
export function withRulesOf(inputs: Inputs, job: Job): Inputs {
  const { inUse, settings } = inputs.shelf ?? { inUse: "school", settings: {} };
  const wanted = job === "instance" ? "school" : job;
  if (wanted === inUse) return inputs;
  const shelved = { ...settings, ...(isStreetJob(inUse) && { [inUse]: inputs.settings }) };
  return {
    ...inputs,
    settings: (isStreetJob(wanted) && shelved[wanted]) || {},
    shelf: { inUse: wanted, settings: shelved },
  };
}

export function isStreetJob(job: Job): job is StreetJob {
  return job === "school" || job === "collection";
}

/** Reports whether the user's own files are the same. */
export function haveSameFiles(a: Inputs, b: Inputs): boolean {
  return sameItems(ownFiles(a), ownFiles(b));
}

export function ownFiles({ files, drawnFile }: Inputs): InputFile[] {
  return files.filter((file) => file !== drawnFile);
}

export async function readPicked(picked: readonly File[]): Promise<{ files: InputFile[]; unreadable: string[] }> {
  const read = await Promise.allSettled(
    picked.map(async (file) => ({ name: file.name, data: new Uint8Array(await file.arrayBuffer()) })),
  );
  return {
    files: read.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : [])),
    unreadable: picked.filter((_, i) => read[i]?.status === "rejected").map(({ name }) => name),
  };
}

function isSameFile(a: InputFile, b: InputFile): boolean {
  return a.name === b.name && a.data.length === b.data.length && a.data.every((byte, i) => byte === b.data[i]);
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** Keeps the engine told of the inputs, and holds what it understood of them. */
export class Reader {
  inspection: Inspection | undefined;
  streets: StreetGeometry | undefined;
  private told = noInputs;
  private understood: Inputs | undefined;
  private streetSources: unknown[] = [];

  constructor(private readonly engine: Engine) {}

  /** Reads the inputs, and gives them with the files and settings of other jobs put aside. */
  async read(inputs: Inputs): Promise<Inputs> {
    if (inputs === this.understood) return inputs;
    this.understood = undefined;
    this.tell(inputs);
    const inspection = await this.engine.inspect();
    const sorted = sortedForJob(inputs, inspection);
    if (sorted !== inputs) return this.read(sorted);
    const sources = streetSources(inputs, inspection);
    if (!sameItems(sources, this.streetSources)) {
      this.streets = sources.length > 0 ? await this.engine.streets() : undefined;
      this.streetSources = sources;
    }
    this.inspection = inspection;
    this.understood = inputs;
    return inputs;
  }

  /** Notes settings that the engine has come to by itself. */
  assume(settings: Readonly<Settings>): void {
    this.told = { ...this.told, settings };
  }

  private tell(inputs: Inputs): void {
    const { engine, told } = this;
    if (inputs.files !== told.files) engine.setFiles(inputs.files);
    if (inputs.job !== told.job) engine.setJob(inputs.job);
    if (inputs.settings !== told.settings) engine.setSettings(inputs.settings);
    if (inputs.readings !== told.readings) engine.setReadings(inputs.readings);
    if (inputs.edits !== told.edits) engine.setEdits(inputs.edits);
    this.told = inputs;
  }
}

function sortedForJob(inputs: Inputs, inspection: Inspection): Inputs {
  if (inputs.job && !inspection.files.every(({ job }) => isStreetJob(job))) return { ...inputs, job: undefined };
  const others = inspection.files.filter((file) => isForAnotherJob(file, inspection)).map(({ name }) => name);
  const setAside = inputs.files.filter(({ name }) => others.includes(name));
  if (setAside.length > 0) {
    const files = inputs.files.filter((file) => !setAside.includes(file));
    return { ...inputs, files, setAside: [...inputs.setAside, ...setAside] };
  }
  return withRulesOf(inputs, inspection.job);
}

/** A timetable keeps streets, for its empty driving, and files of no known kind, so that their problems show. */
function isForAnotherJob(file: FileSummary, { job }: Inspection): boolean {
  if (isStreetJob(job)) return !isStreetJob(file.job);
  if (job !== "timetable" || file.job !== "school") return file.job !== job;
  return file.streets === 0 && file.schools + file.pupils + file.stops + file.buses > 0;
}

/** Lists all that the drawing of the streets depends on. */
function streetSources({ files, readings, edits }: Inputs, inspection: Inspection): unknown[] {
  const withStreets = inspection.job !== "instance" ? inspection.files.filter(({ streets }) => streets > 0) : [];
  const streetFiles = files.filter((file) => withStreets.some(({ name }) => name === file.name));
  if (streetFiles.length === 0) return [];
  return [
    ...streetFiles.flatMap((file) => [file, readings[file.name]]),
    ...edits.filter(({ kind }) => kind === "street"),
  ];
}
