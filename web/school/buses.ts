// The buses' days of a school plan, as rows of the timeline.

import type { BusStretch, Period, Run, SchoolResult } from "../engine";
import type { XY } from "../map/camera";
import { pointAlong } from "../map/lines";
import { type Bar, passed, type Row } from "../timeline/chart";
import { type Customs, dotted } from "../ui/format";
import { busTitle } from "../ui/text";
import type { Day } from "./day";
import type { Marks } from "./edit/marks";
import type { Town } from "./town";
import { runSpan } from "./words";

/** Gives the buses that call at a school or, if it is empty, all. The customs are only a key for `memo`. */
export function busRows(
  town: Town,
  day: Day | undefined,
  result: SchoolResult | undefined,
  school: string,
  marks: Marks,
  _customs: Customs,
): Row[] {
  if (!day || !result) return [];
  const slowRuns = new Map(result.review.slow_day.runs.map((slow) => [slow.run, slow]));
  const barOf = (stretch: BusStretch): Bar[] => {
    const facts = day.run(stretch.run);
    if (!facts) return [];
    const { run, colour, schools } = facts;
    const { kind, start, end, from, to } = stretch;
    if (kind !== "trip") {
      return [
        { kind, start, end, colour, place: (now) => pointAlong(town.lineOf(run), passed(stretch, now), from, to) },
      ];
    }
    const label = schools.map((id) => town.schoolName(id)).join(", ");
    const listed = { ...runSpan(town, run), name: dotted(run.id, label) };
    const target = { kind: "run", id: run.id };
    const signs = { locked: marks.isHeld(run), broken: marks.faultsOfRun(run).length > 0 };
    const place = (now: number) => placeOnRun(run, town.lineOf(run), now);
    return [{ kind, start, end, colour, label, listed, target, ...signs, slow: slowRuns.get(run.id), place }];
  };
  return result.timeline.blocks
    .filter(({ activities }) => !school || activities.some(({ run }) => day.run(run)?.schools.includes(school)))
    .map(({ id, activities, paid_s }) => ({
      target: { kind: "bus", id },
      label: busTitle(id),
      driver: town.buses.get(id)?.driver,
      paidS: paid_s,
      locked: marks.isLocked({ kind: "bus", id }),
      bars: activities.flatMap(barOf),
    }));
}

function placeOnRun({ visits }: Run, line: Float32Array, seconds: number): XY | undefined {
  const reached = Math.max(
    0,
    visits.findLastIndex(({ arrive_s }) => arrive_s <= seconds),
  );
  const from = visits[reached];
  const to = visits[reached + 1] ?? from;
  return (
    from && to && pointAlong(line, passed({ start: from.depart_s, end: to.arrive_s }, seconds), from.vertex, to.vertex)
  );
}

/** Gives the period of the run that is under way at a moment, or else nearest to it. */
export function periodAt({ plan }: Day, seconds: number): Period | undefined {
  const gap = ({ visits }: Run) =>
    Math.max(0, (visits[0]?.arrive_s ?? 0) - seconds, seconds - (visits.at(-1)?.depart_s ?? 0));
  return plan.runs.reduce<Run | undefined>((best, run) => (best && gap(best) <= gap(run) ? best : run), undefined)
    ?.period;
}
