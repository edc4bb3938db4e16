// A setting or a column, as Go's intake.Field declares it. The lists of them are in engine/fields.gen.ts.

import { type PageCode, t } from "./text";
import type { Choice } from "./widgets";

export interface Declared {
  key: string;
  type:
    | "text"
    | "tel"
    | "notes"
    | "flag"
    | "number"
    | "whole"
    | "choice"
    | "choices"
    | "time"
    | "bell"
    | "point"
    | "pupils";
  group: string;
  label: PageCode;
  /** What an empty box means: in words, or as a number. */
  empty?: PageCode;
  standard?: number;
  unit?: string;
  least: number;
  most: number;
  choices?: readonly (readonly [value: string, label: PageCode])[];
  orNone?: boolean;
  required?: boolean;
}

export interface DeclaredSetting extends Declared {
  help: PageCode;
  /** The title of its group, if that is folded away. */
  heading?: PageCode;
  /** It may be set for some grades or schools only. */
  scoped?: boolean;
}

export interface DeclaredColumn extends Declared {
  /** Where the place has its value. */
  member: string;
  /** The kind of place whose id it holds. */
  names?: "school" | "stop";
  clerical?: boolean;
  /** It is out of the way until some place has a value. */
  whenUsed?: boolean;
  columnPx?: number;
}

export function choicesOf({ choices = [] }: Declared): Choice<string>[] {
  return choices.map(([value, label]) => ({ value, label: t(label) }));
}
