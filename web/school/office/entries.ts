// Pupils, schools, stops and buses as rows of text, named and written as edits take them.

import type { Bus, Edit, Message, Point, Pupil, SchoolInspection } from "../../engine";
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
      return places.schools.map(({ id, name, at, start_s, end_s, group }) => {
        const shiftS = bellShiftMin(rules.bell_shift, id) * 60;
        const bells = { start: clock24(start_s - shiftS), end: clock24(end_s - shiftS) };
        return { id, values: { id, name, group, ...bells, ...position(at) } };
      });
    case "stop":
      return places.stops.map(({ id, name, at, pupils, school }) => ({
        id,
        values: { id, name, pupils, school, ...position(at) },
      }));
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

function pupilEntry(pupil: Pupil): Entry {
  const flag = (isSet: boolean | undefined) => (isSet ? "yes" : undefined);
  const { id, name, school, address, guardian, phone, notes, rides, stop } = pupil;
  const values = {
    ...pupil.extra,
    ...{ id, name, school, address, guardian, phone, notes, rides, stop },
    ...position(pupil.home),
    afternoon_lon: pupil.afternoon_home?.[0],
    afternoon_lat: pupil.afternoon_home?.[1],
    wheelchair: flag(pupil.wheelchair),
    attendant: flag(pupil.attendant),
    kerb: flag(pupil.kerb),
    days: pupil.days?.join(","),
    walk: pupil.walk_m,
    max_ride: pupil.max_ride_min,
    boarding: pupil.boarding_s,
    alighting: pupil.alighting_s,
  };
  return { id, values, trouble: pupil.excluded };
}

function fleetEntries(buses: Bus[]): Entry[] {
  const fleets = new Map<string, { bus: Bus; count: number }>();
  for (const bus of buses) fleets.set(bus.fleet, { bus, count: (fleets.get(bus.fleet)?.count ?? 0) + 1 });
  return [...fleets].map(([id, { bus, count }]) => {
    const { garage, seats, wheelchairs, seats_per_wheelchair, cost_per_day, cost_per_km } = bus;
    const values = { id, garage, seats, wheelchairs, seats_per_wheelchair, cost_per_day, cost_per_km };
    return {
      id,
      values: { ...values, count: bus.id === id ? undefined : count, ...position(bus.at) },
      isStandard: bus.standard,
    };
  });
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
