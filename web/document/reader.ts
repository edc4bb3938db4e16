import type { Engine, FileSummary, Inspection, Settings, StreetGeometry } from "../engine";
import { areReadAlike, type Inputs, isStreetJob, noInputs, partsOf, sameItems, withRulesOf } from "./inputs";

/** Keeps the engine told of the inputs, and holds what it understood of them. */
export class Reader {
  inspection: Inspection | undefined;
  streets: StreetGeometry | undefined;
  private told = noInputs;
  private understood: Inputs | undefined;
  private streetSources: unknown[] = [];

  constructor(private readonly engine: Engine) {}

  hasRead(inputs: Inputs): boolean {
    return this.understood !== undefined && areReadAlike(inputs, this.understood);
  }

  /** Has the next reading ask the engine again. */
  forget(): void {
    this.understood = undefined;
  }

  /** Reads the inputs, and gives them with the files and settings of other jobs put aside. What is known is not asked. */
  async read(inputs: Inputs, known?: { inspection: Inspection; streets: StreetGeometry }): Promise<Inputs> {
    if (this.hasRead(inputs)) return inputs;
    this.understood = undefined;
    this.tell(inputs);
    const inspection = known?.inspection ?? (await this.engine.inspect());
    const sorted = sortedForJob(inputs, inspection);
    if (sorted !== inputs) return this.read(sorted, known);
    const sources = streetSources(inputs, inspection);
    if (!sameItems(sources, this.streetSources)) {
      this.streets = sources.length > 0 ? (known?.streets ?? (await this.engine.streets())) : undefined;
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
    return { ...inputs, files, set_aside: [...inputs.set_aside, ...setAside] };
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
  const names = withStreets.flatMap(({ name }) => [name, ...partsOf(name, inspection)]);
  const streetFiles = files.filter(({ name }) => names.includes(name));
  if (streetFiles.length === 0) return [];
  return [
    ...streetFiles.flatMap((file) => [file, readings[file.name]]),
    ...edits.filter(({ kind }) => kind === "street"),
  ];
}
