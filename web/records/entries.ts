// Pupils, schools, stops and buses as rows of text, named and written as edits take them.

import type { Bus, Edit, Message, Point, Pupil, SchoolInspection } from "../engine";
import { busColumns, pupilColumns, schoolColumns, stopColumns } from "../engine/fields.gen";
import type { DeclaredColumn } from "../ui/declared";
import { clock24 } from "../ui/format";
import { listText } from "./pupil-list";
import { busWeekValues, isWeekKey, pupilWeekValues, schoolWeekValues } from "./week-values";

export const kinds = ["pupil", "school", "stop", "bus"] as const;
export type Kind = (typeof kinds)[number];

export interface Entry {
  id: string;
  values: Readonly<Record<string, string | number | undefined>>;
  /** Counts from 1 among the entries that share the id, if any do. */
  nth?: number;
  /** Why it cannot be planned. */
  trouble?: Message;
  /** It is in no file: the planner supplied it. */
  isStandard?: boolean;
}

export function textOf({ values }: Pick<Entry, "values">, key: string): string {
  // An imported column may be called anything, "constructor" too.
  return Object.hasOwn(values, key) ? String(values[key] ?? "") : "";
}

export function positionOf(entry: Pick<Entry, "values">): Point | undefined {
  const [lon, lat] = [textOf(entry, "lon"), textOf(entry, "lat")];
  return lon && lat ? [Number(lon), Number(lat)] : undefined;
}

/** Gives the part of an edit that says which place is meant. */
export function targetOf(entry: Entry): Pick<Edit, "id" | "nth" | "was"> {
  const keys = ["name", ...["address", "lon", "lat"].filter((key) => key in entry.values)];
  return { id: entry.id, nth: entry.nth, was: Object.fromEntries(keys.map((key) => [key, textOf(entry, key)])) };
}

/** Tells apart the entries that share an id. */
export function withTwinsCounted(entries: Entry[]): Entry[] {
  const counts = new Map<string, number>();
  const places = entries.map(({ id }) => counts.set(id, (counts.get(id) ?? 0) + 1).get(id));
  return entries.map((entry, index) => (counts.get(entry.id) === 1 ? entry : { ...entry, nth: places[index] }));
}

export function entriesOf(kind: Kind, inspection: SchoolInspection): Entry[] {
  return withTwinsCounted(listOf(kind, inspection));
}

function listOf(kind: Kind, { places, rules }: SchoolInspection): Entry[] {
  switch (kind) {
    case "pupil":
      // The riders of a fixed stop are only a count, which is the stop's to change.
      return places.pupils.filter(({ id, stop }) => !stop || !id.startsWith(`${stop}#`)).map(pupilEntry);
    case "school":
      return places.schools.map((school) => {
        const shiftS = bellShiftMin(rules.bell_shift, school.id) * 60;
        const bells = { start: clock24(school.start_s - shiftS), end: clock24(school.end_s - shiftS) };
        return { id: school.id, values: { ...valuesOf(school, schoolColumns), ...schoolWeekValues(school), ...bells } };
      });
    case "stop":
      return places.stops.map((stop) => ({ id: stop.id, values: valuesOf(stop, stopColumns) }));
    case "bus":
      return fleetEntries(places.buses);
  }
}

/** The place that has no usable position is at 0, 0. */
export function position([lon, lat]: Point): Entry["values"] {
  return lon || lat ? { lon, lat } : {};
}

function bellShiftMin(setting: string, school: string): number {
  const shift = setting.split(",").find((part) => part.slice(0, part.lastIndexOf(":")) === school);
  return Number(shift?.slice(school.length + 1)) || 0;
}

/** Gives what a place has in each of its columns. */
function valuesOf<Place>(
  place: Place,
  columns: readonly (DeclaredColumn & { member: keyof Place })[],
): Entry["values"] {
  const values: Record<string, string | number | undefined> = {};
  for (const { key, type, member } of columns) {
    const value = place[member];
    if (type !== "point")
      values[key] = typeof value === "number" ? value : value === true ? "yes" : value ? String(value) : undefined;
    else if (Array.isArray(value) && (value[0] || value[1])) [values[`${key}lon`], values[`${key}lat`]] = value;
  }
  return values;
}

export function pupilEntry(pupil: Pupil): Entry {
  const { id, extra = {}, not_before_s, apart_from = [], apart_unknown = [] } = pupil;
  const values = {
    ...Object.fromEntries(Object.entries(extra).map(([header, text]) => [extraKey(header), text])),
    ...valuesOf(pupil, pupilColumns),
    ...pupilWeekValues(pupil),
    not_before: not_before_s && clock24(not_before_s),
    apart_from: listText([...apart_from, ...apart_unknown]),
  };
  return { id, values, trouble: pupil.excluded };
}

/** Gives the name under which an edit has an extra column. */
export function extraKey(header: string): string {
  return pupilColumns.some(({ key }) => key === header) || isWeekKey(header) ? `extra:${header}` : header;
}

function fleetEntries(buses: Bus[]): Entry[] {
  const firsts = [...buses.entries()].filter(([, { id, fleet }]) => id === fleet || id === `${fleet}#1`);
  return firsts.map(([start, bus], index) => {
    const id = bus.fleet;
    const count = bus.id === id ? undefined : (firsts[index + 1]?.[0] ?? buses.length) - start;
    return {
      id,
      values: { ...valuesOf({ ...bus, id, count }, busColumns), ...busWeekValues(bus) },
      isStandard: bus.standard,
    };
  });
}

/** Gives the edits that make the standard buses, trucks or dumps the user's own. Without them, changing one would dismiss the rest. */
export function adoptingStandard(kind: Edit["kind"], entry: Entry | undefined, all: readonly Entry[]): Edit[] {
  if (!entry?.isStandard) return [];
  return all.map((fleet) => ({
    kind,
    action: "add",
    id: fleet.id,
    values: Object.fromEntries(Object.keys(fleet.values).map((key) => [key, textOf(fleet, key)])),
  }));
}
