// Turns the district and the day's rounds into what the map and the timeline draw.

import { roundId } from "../document/rounds";
import type { Stretch, Task } from "../engine";
import { pointAlong } from "../map/lines";
import type { Focus, Marker, Note, Route, Scene, Target, Tone } from "../map/scene";
import { type Bar, passed, type Row } from "../timeline/chart";
import type { Customs } from "../ui/format";
import { t } from "../ui/text";
import { type District, targetOf } from "./district";
import type { Shift, Trip } from "./shift";
import { roundName } from "./words";

export function sceneOf(district: District, shift: Shift | undefined, driveOn: "left" | "right"): Scene {
  const halts = district.places.tasks.flatMap((task): Marker[] => {
    if (task.kind === "street") return [];
    const done = shift?.done.get(task.id);
    const label = task.kind === "lane" ? t("collecting_park_letter") : undefined;
    const shape = shift && !done ? "unserved" : "stop";
    return [
      {
        target: targetOf(task),
        shape,
        at: district.projection.point(task.at),
        colour: done?.trip.colour,
        label: done && label,
      },
    ];
  });
  return {
    routes: shift?.trips.flatMap((trip) => routesOf(district, trip)) ?? [],
    markers: [...halts, ...district.landmarks],
    side: driveOn === "left" ? -1 : 1,
  };
}

/** Each task is a route, so that a click selects it. One more route has all of the trip's passing. */
function routesOf({ projection, tasks }: District, { target: group, colour, stretches }: Trip): Route[] {
  const empty = stretches.filter(({ action }) => action === "pass").map(({ line }) => projection.line(line));
  const work = stretches.flatMap(({ action, task: id, line }): Route[] => {
    if (!id) return [];
    const route = { target: { kind: "task", id }, group, colour };
    if (action === "collect") return [{ ...route, line: projection.line(line) }];
    return (tasks.get(id)?.lines ?? []).map((lane) => ({ ...route, line: projection.line(lane), onFoot: true }));
  });
  return [{ target: group, group, colour, line: new Float32Array(), empty }, ...work];
}

export function focusOn(shift: Shift | undefined, scene: Scene, selection: Target | undefined): Focus | undefined {
  const trips = shift?.tripsOf(selection) ?? [];
  if (trips.length === 0) return undefined;
  const routes = new Set(trips.flatMap(({ target, tasks }) => [target.id, ...tasks]));
  return {
    routes,
    markers: scene.markers.filter(({ shape, target }) => shape === "stop" && routes.has(target.id)),
    walks: [],
  };
}

export function taskNotes({ projection }: District, task: Task, tone: Tone, wide: boolean): Note[] {
  return (task.lines ?? []).map((line) => ({ tone, wide, line: projection.line(line), target: targetOf(task) }));
}

/** Marks the streets and lanes that are left, in a band that no route has. */
export function leftNotes(district: District, shift: Shift | undefined): Note[] {
  const left = shift?.result.plan.left ?? district.places.tasks.filter(({ excluded }) => excluded);
  return left.flatMap((task) => taskNotes(district, task, "danger", true));
}

/** Gives a row for each round. The customs are only a key for `memo`. */
export function truckRows(district: District, shift: Shift | undefined, _customs: Customs): Row[] {
  if (!shift) return [];
  return shift.result.plan.rounds.map((round) => {
    const target = { kind: "round", id: roundId(round) };
    return { target, label: roundName(round), bars: shift.tripsOf(target).flatMap((trip) => barsOf(district, trip)) };
  });
}

/** The work from first to last task is one bar. Each drive and unloading around it is another. */
function barsOf({ projection }: District, trip: Trip): Bar[] {
  const { stretches, colour, target } = trip;
  const [first, last] = [stretches.findIndex(({ task }) => task), stretches.findLastIndex(({ task }) => task)];
  const parts: { kind: Bar["kind"]; members: Stretch[] }[] = [];
  for (const [index, stretch] of stretches.entries()) {
    const kind = stretch.action === "unload" ? "wait" : index >= first && index <= last ? "trip" : "empty";
    const open = parts.at(-1);
    if (open?.kind === kind) open.members.push(stretch);
    else parts.push({ kind, members: [stretch] });
  }
  return parts.map(({ kind, members }) => {
    const place = (now: number) => {
      const here = members.findLast(({ start_s }) => start_s <= now);
      if (!here?.line[0]) return undefined;
      if (here.line.length === 1) return projection.point(here.line[0]);
      return pointAlong(projection.line(here.line), passed({ start: here.start_s, end: here.end_s }, now));
    };
    const bar = { kind, colour, place, start: members[0]?.start_s ?? 0, end: members.at(-1)?.end_s ?? 0 };
    if (kind !== "trip") return { ...bar, name: t(kind === "wait" ? "collecting_unloading" : "collecting_driving") };
    return { ...bar, target, label: t("page_trip", { id: trip.number }), broken: trip.faults.length > 0 };
  });
}
