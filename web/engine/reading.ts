import type { Message, Problem, Pupil } from "./model";

/** One decision on how to read a file, from `inspect`. A reading with its key overrides it. */
export interface Guess {
  key: string;
  /** Empty for "none", and while a question is open. */
  value: string;
  choices?: string[];
  /** A few of the file's own values that the guess is about. */
  samples?: string[];
  /** False if the user should look at the guess. */
  sure: boolean;
  /** True if the value comes from a reading. */
  given?: boolean;
  /** Also among the fatal problems, until a reading with the key answers it. */
  question?: Message;
}

/** The body of `compare_rosters`, which has the new file attached. */
export interface RosterRequest {
  name: string;
  reading?: Record<string, string>;
}

export interface PupilChange {
  before: Pupil;
  after: Pupil;
  /** The members of a pupil that differ. */
  fields: string[];
  moved_m?: number;
}

/** What loading a new list of pupils would do. */
export interface RosterChange {
  new: Pupil[];
  moved: PupilChange[];
  changed: PupilChange[];
  gone: Pupil[];
  unchanged: number;
  /** To accept: remove each whole file, give the others the reading `skip: "pupil"`, and add the new file. */
  replaces: { name: string; whole: boolean }[];
  /** Indexes of the edits to drop on accepting. */
  edits: number[];
  /** The new file's problems. With a fatal one it should not be accepted. */
  problems: Problem[];
  guesses: Guess[];
}
