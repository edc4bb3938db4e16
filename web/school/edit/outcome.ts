// Words and draws the preview of a change to a school plan.

import type { Outcome } from "../../edit/trial";
import { signed, verdictOn } from "../../edit/verdict";
import type { PlanPreview, Run, RunLoad, SchoolResult, Summary } from "../../engine";
import type { Note } from "../../map/scene";
import { h, type View } from "../../ui/dom";
import { dotted, km, minutes, number } from "../../ui/format";
import { money } from "../../ui/money";
import { busTitle, t } from "../../ui/text";
import { note, swatch, twoLines } from "../../ui/widgets";
import type { Day } from "../day";
import { linesOf } from "../scene";
import type { Town } from "../town";
import { runTimes } from "../words";

const mostRunsListed = 4;

export function outcomeOf(town: Town, day: Day, now: SchoolResult, preview: PlanPreview): Outcome {
  // A neighbouring run whose empty driving alone changes is of no interest.
  const before = (run: Run) => day.run(run.id)?.run;
  const altered = preview.runs.filter((run) => outline(run) !== outline(before(run)));
  const retimed = preview.runs.filter((run) => !altered.includes(run) && timesOf(run) !== timesOf(before(run)));
  const changed = [...altered, ...retimed];
  const broken = new Set(preview.faults.map(({ run }) => run));
  const removed = preview.removed.flatMap((id) => day.run(id) ?? []);
  const view = [
    changed.slice(0, mostRunsListed).map((run) => runView(town, day, run, preview.loads[preview.runs.indexOf(run)])),
    removed.map(({ run, colour }) => lineView(colour, busTitle(run.bus), t("edit_run_goes"))),
    note(totals(now.plan.summary, preview.summary)),
    verdictOn(preview),
  ];
  return {
    view,
    notes: altered.flatMap((run) => runNotes(town, day, run)),
    ghosts: changed.map((run) => ({ row: run.bus, ...spanOf(run), broken: broken.has(run.id) })),
  };
}

/** Draws a run as it would be, with its stops in their new order. */
function runNotes(town: Town, day: Day, run: Run): Note[] {
  const tone = day.factsOf(run).colour;
  const stops = day
    .calls(run)
    .flatMap(({ number: glyph, visit }) =>
      glyph ? { tone, sign: { at: town.projection.point(visit.at), glyph } } : [],
    );
  return [{ tone, line: linesOf(town, run).line, arrows: true }, ...stops];
}

function outline(run: Run | undefined): string {
  return JSON.stringify([run?.bus, run?.visits.map(({ at, board, alight }) => [at, board, alight])]);
}

function timesOf(run: Run | undefined): string {
  return String(run?.visits.map(({ arrive_s }) => Math.floor(arrive_s / 60)));
}

function spanOf({ visits, start_s, end_s }: Run): { start: number; end: number } {
  return { start: visits[0]?.arrive_s ?? start_s, end: visits.at(-1)?.depart_s ?? end_s };
}

function runView(town: Town, day: Day, run: Run, load: RunLoad | undefined): View {
  const facts = day.factsOf(run);
  const before = day.run(run.id)?.run;
  const lengthMin = (of: Run) => (spanOf(of).end - spanOf(of).start) / 60;
  const longerMin = before ? Math.round(lengthMin(run) - lengthMin(before)) : 0;
  const withChange = (text: string, by: number, write: (value: number) => string) =>
    by === 0 ? text : `${text} (${signed(by, write)})`;
  return lineView(
    facts.colour,
    dotted(busTitle(run.bus), t("page_run", { id: run.id })),
    dotted(
      withChange(runTimes(town, facts), longerMin, minutes),
      load && t("edit_load", { count: withChange(number(load.seats), load.more, number), seats: load.room }),
      load?.spare ? t("edit_load_spare", { count: load.spare }) : undefined,
    ),
  );
}

function lineView(colour: number, title: string, detail: string): View {
  return h("div.changed-run", {}, swatch(colour), twoLines(title, detail));
}

function totals(before: Summary, after: Summary): string {
  const buses = after.buses - before.buses;
  const unserved = after.unserved - before.unserved;
  return dotted(
    buses !== 0 && signed(buses, (count) => t("page_count_buses", { count })),
    signed(after.km - before.km, km),
    t("edit_cost_change", { change: signed(after.cost - before.cost, (cost) => money(cost, true)) }),
    unserved !== 0 && `${t("page_unserved")} ${signed(unserved, number)}`,
  );
}
