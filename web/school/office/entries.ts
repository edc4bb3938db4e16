// Pupils, schools, stops and buses as rows of text, named and written as edits take them.

import type { Bus, Edit, Message, Point, Pupil, SchoolInspection } from "../../engine";
import { busColumns, pupilColumns, schoolColumns, stopColumns } from "../../engine/fields.gen";
import type { DeclaredColumn } from "../../ui/declared";
import { clock24 } from "../../ui/format";

export const kinds = ["pupil", "school", "stop", "bus"] as const;
export type Kind = (typeof kinds)[number];

export interface Entry {
  id: string;
  values: Readonly<Record<string, string | number | undefined>>;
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

export function entriesOf(kind: Kind, { places, rules }: SchoolInspection): Entry[] {
  switch (kind) {
    case "pupil":
      // The riders of a fixed stop are only a count, which is the stop's to change.
      return places.pupils.filter(({ id, stop }) => !stop || !id.startsWith(`${stop}#`)).map(pupilEntry);
    case "school":
      return places.schools.map((school) => {
        const shiftS = bellShiftMin(rules.bell_shift, school.id) * 60;
        const bells = { start: clock24(school.start_s - shiftS), end: clock24(school.end_s - shiftS) };
        return { id: school.id, values: { ...valuesOf(school, schoolColumns), ...bells } };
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

function pupilEntry(pupil: Pupil): Entry {
  return { id: pupil.id, values: { ...pupil.extra, ...valuesOf(pupil, pupilColumns) }, trouble: pupil.excluded };
}

function fleetEntries(buses: Bus[]): Entry[] {
  const fleets = new Map<string, { bus: Bus; count: number }>();
  for (const bus of buses) fleets.set(bus.fleet, { bus, count: (fleets.get(bus.fleet)?.count ?? 0) + 1 });
  return [...fleets].map(([id, { bus, count }]) => ({
    id,
    values: valuesOf({ ...bus, id, count: bus.id === id ? undefined : count }, busColumns),
    isStandard: bus.standard,
  }));
}

/** Gives the edits that make the standard buses, trucks or dumps the user's own. Without them, changing one would dismiss the rest. */
export function adoptingStandard(kind: Edit["kind"], entry: Entry | undefined, all: readonly Entry[]): Edit[] {
  if (!entry?.isStandard) return [];
  return all.map((fleet) => ({
    kind,
    action: "set",
    id: fleet.id,
    values: Object.fromEntries(Object.keys(fleet.values).map((key) => [key, textOf(fleet, key)])),
  }));
}
