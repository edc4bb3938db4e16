// What can be said of each kind of place. The register's columns and the form both follow from it.

import type { Places } from "../engine";
import { busColumns, pupilColumns, schoolColumns, stopColumns } from "../engine/fields.gen";
import { choicesOf, type Declared, type DeclaredColumn } from "../ui/declared";
import { customs, metresPerFoot, metresPerMile } from "../ui/format";
import { currency } from "../ui/money";
import { t } from "../ui/text";
import type { Choice } from "../ui/widgets";
import { extraKey, type Kind } from "./entries";
import type { Names } from "./pupil-list";

export type Control =
  | { type: "text" | "tel" | "date" | "time" | "notes" | "flag" }
  /** Values are metric. `unitSize` is how much of one the user's own unit holds. */
  | { type: "number"; least?: number; most: number; whole?: boolean; unitSize?: number }
  | { type: "choice" | "choices"; choices: Choice<string>[] }
  | { type: "pupils"; names: Names }
  /** Two values: the key is the start of their names, before "lon" and "lat". */
  | { type: "point" };

export interface Part {
  key: string;
  title: string;
}

export interface Field {
  key: string;
  label: string;
  control: Control;
  required?: boolean;
  /** What an empty value means. */
  placeholder?: string;
  /** Planning does not look at it. */
  clerical?: boolean;
  /** It is folded away in the form. */
  rare?: boolean;
  /** Most places have no value. */
  whenUsed?: boolean;
  /** The width of its column in the register, if it has one. */
  columnPx?: number;
  /** The part of the form that it comes and goes with. */
  part?: Part;
}

export function keysOf({ key, control }: Field): string[] {
  return control.type === "point" ? [`${key}lon`, `${key}lat`] : [key];
}

const columnsOf: Record<Kind, readonly DeclaredColumn[]> = {
  pupil: pupilColumns,
  school: schoolColumns,
  stop: stopColumns,
  bus: busColumns,
};

const plurals = { pupil: "pupils", school: "schools", stop: "stops", bus: "buses" } as const;

export function fieldsOf(kind: Kind, places: Places): Field[] {
  const fields = columnsOf[kind].map((column): Field => {
    const field = fieldOf(column);
    if (column.whenUsed && !isUsed(column, places[plurals[kind]]))
      Object.assign(field, { rare: true, columnPx: undefined });
    if (column.type === "pupils")
      return {
        ...field,
        control: { type: "pupils", names: new Map(places.pupils.map(({ id, name }) => [id, name ?? ""])) },
      };
    if (!column.names) return field;
    const named = column.names === "school" ? schoolsNamed(places) : places[`${column.names}s`];
    return { ...field, control: oneOf(named), required: field.required && named.length > 0 };
  });
  if (kind === "pupil") {
    const extras = new Set(places.pupils.flatMap(({ extra }) => (extra ? Object.keys(extra) : [])));
    const afterNotes = fields.findIndex(({ key }) => key === "notes") + 1;
    fields.splice(afterNotes, 0, ...[...extras].map((header) => words(extraKey(header), header, 140)));
  }
  return fields;
}

/** Pupils may name a school that has yet to be placed. */
function schoolsNamed({ schools, pupils }: Places): { id: string; name?: string }[] {
  const missing = new Set(pupils.map(({ school }) => school));
  for (const id of ["", ...schools.map((school) => school.id)]) missing.delete(id);
  return [...schools, ...[...missing].map((id) => ({ id }))];
}

function isUsed({ member }: DeclaredColumn, places: readonly object[]): boolean {
  return places.some((place) => member in place || (member === "apart_from" && "apart_unknown" in place));
}

export function costFields(): Field[] {
  return columnsOf.bus.filter(({ key }) => key.startsWith("cost_")).map(fieldOf);
}

function fieldOf(column: DeclaredColumn): Field {
  const { key, type, required, clerical, columnPx, empty, standard } = column;
  const placeholder = empty ? t(empty) : type === "whole" ? standard?.toString() : undefined;
  const name = t(column.label, { unit: customs().feet ? "ft" : "m" });
  const label = key.startsWith("cost_") && currency() ? `${name} (${currency()})` : name;
  return {
    key,
    label,
    control: controlOf(column),
    required,
    placeholder,
    clerical,
    rare: column.group === "rare",
    whenUsed: column.whenUsed,
    columnPx,
  };
}

function controlOf(column: Declared): Control {
  const { type, unit, least, most } = column;
  const { feet, miles } = customs();
  switch (type) {
    case "whole":
      return { type: "number", least, most, whole: true };
    case "number": {
      const unitSize = unit === "m" && feet ? metresPerFoot : unit === "/km" && miles ? 1000 / metresPerMile : 1;
      return { type, least, most, unitSize };
    }
    case "choice":
    case "choices":
      return { type, choices: choicesOf(column) };
    case "pupils":
      return { type, names: new Map() };
    default:
      return { type: type === "bell" ? "time" : type };
  }
}

export function words(key: string, label: string, columnPx: number): Field {
  return { key, label, control: { type: "text" }, clerical: true, columnPx };
}

export function count(key: string, label: string, most: number, least = 0): Field {
  return { key, label, control: { type: "number", least, most, whole: true } };
}

function oneOf(things: { id: string; name?: string }[]): Control {
  return { type: "choice", choices: things.map(({ id, name }) => ({ value: id, label: name || id })) };
}
