import type { CollectionPlan, Edit, InputFile, Plan, Readings, Settings, StreetJob } from "../engine";

/** A plan that is kept under a name, with the settings that it was made under. */
export interface Scenario {
  name: string;
  plan: Plan;
  settings: Settings;
}

/**
 * All of the user's work: what is autosaved, and what a project file holds. Treat every part as frozen and replace it
 * to change it. Autosave writes only the parts, and the files, that are other objects than last time.
 */
export interface Snapshot {
  /** The job that the user chose, if they did. */
  job?: StreetJob;
  /** In the engine's order, with any that the page wrote itself. */
  files: readonly InputFile[];
  settings: Readonly<Settings>;
  readings: Readonly<Readings>;
  edits: readonly Edit[];
  /** The school plan on show, with its locks. */
  plan?: Plan;
  rounds?: CollectionPlan;
  scenarios: readonly Scenario[];
  /** The page's own notes, such as which file it drew. They are kept, and mean nothing to the solver. */
  page?: Readonly<Record<string, string>>;
}

/** What keeping needs of the page's session. */
export interface Keepable {
  /** True for the demo town for as long as the user has changed nothing in it. It is then not autosaved. */
  readonly isUntouchedDemo: boolean;
  readonly searching: boolean;
  /** Cheap: it copies nothing. */
  snapshot(): Snapshot;
  /** Replaces all work. A snapshot's plan is shown as it is; without one, a search starts. */
  restore(snapshot: Snapshot): Promise<void>;
  /** Drops all work, settings and scenarios too, and opens the demo town. */
  openDemo(): Promise<void>;
  /** Calls the listener whenever the snapshot may have changed. Calling it too often does no harm. */
  onChange(listener: () => void): void;
}

/** Whether two snapshots hold the same work. Large parts are compared by identity. */
export function isSame(a: Snapshot | undefined, b: Snapshot): boolean {
  if (!a) return false;
  const large = ({ plan, rounds, page, files, edits, scenarios }: Snapshot) => [
    plan,
    rounds,
    page,
    ...files,
    ...edits,
    ...scenarios,
  ];
  const small = ({ job, settings, readings }: Snapshot) => JSON.stringify([job, settings, readings]);
  const [before, after] = [large(a), large(b)];
  return before.length === after.length && before.every((part, i) => part === after[i]) && small(a) === small(b);
}
