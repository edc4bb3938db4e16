// What the tooltips and cards say of streets, trips, trucks and places.

import { roundId } from "../document/rounds";
import type { Chooser } from "../edit/chooser";
import { faultsView } from "../edit/verdict";
import type { Stretch, Task } from "../engine";
import type { Target } from "../map/scene";
import type { Description, Page } from "../shell/job";
import { sheetButton } from "../shell/share/print";
import { dayView } from "../timeline/bars";
import { type Row, times } from "../timeline/chart";
import { daysText } from "../ui/days";
import { type Child, h, type View } from "../ui/dom";
import { clock, dotted, km, metres, minutes } from "../ui/format";
import { messageText, t } from "../ui/text";
import { note, notice, twoLines } from "../ui/widgets";
import { type District, targetOf } from "./district";
import { heldNote, roundLockButton, taskLockButtons } from "./locks";
import { Moves } from "./moves";
import type { Placing } from "./places";
import { type Shift, type Trip, tripName } from "./shift";
import { circuitText, taskName, tonnes, totalsText, weight, yieldOf } from "./words";

const mostStepsListed = 300;

export interface Context {
  page: Page;
  district: District;
  shift: Shift | undefined;
  rows: Row[];
  placing: Placing;
  chooser: Chooser;
}

export function describe(context: Context, target: Target): Description | undefined {
  const { district, shift } = context;
  const task = district.taskOf(target);
  if (task) return describeTask(context, task);
  const [trip] = shift?.tripsOf(target) ?? [];
  if (shift && trip)
    return target.kind === "trip" ? describeTrip(context, shift, trip) : describeRound(context, shift, trip);
  const words = placeWords(district, target);
  return words && { ...words, body: () => h("div.card-actions", {}, context.placing.buttonsView(target)) };
}

function placeWords({ places }: District, { kind, id }: Target): Description | undefined {
  const named = <Place extends { id: string }>(list: Place[]) => list.find((place) => place.id === id);
  const zone = kind === "zone" && named(places.zones);
  if (zone) {
    const tasks = places.tasks.filter((task) => task.zone === id);
    const sum = (of: (task: Task) => number) => tasks.reduce((total, task) => total + of(task), 0) / 1000;
    return {
      title: zone.name || id,
      detail: [
        dotted(t("office_kind_zone"), km(sum((task) => task.metres)), tonnes(sum((task) => task.load.kg))),
        circuitText(zone),
        zone.message,
      ]
        .filter(Boolean)
        .join("\n"),
    };
  }
  const dump = kind === "dump" && named(places.dumps);
  if (dump)
    return { title: dump.name || id, detail: t("collecting_unloads_in", { time: minutes(dump.unload_s / 60) }) };
  const truck = kind === "truck" && named(places.trucks);
  if (!truck) return undefined;
  const kinds = places.trucks.filter(({ at }) => String(at) === String(truck.at));
  const lines = kinds.map(({ id, capacity_kg }) =>
    dotted(id, capacity_kg > 0 && t("collecting_holds", { load: tonnes(capacity_kg / 1000) })),
  );
  return { title: truck.garage || t("page_garage"), detail: lines.join("\n") };
}

function describeTask({ page, district, shift, placing, chooser }: Context, task: Task): Description {
  const done = shift?.done.get(task.id);
  const reason = task.excluded ?? shift?.left.get(task.id);
  const side = done?.stretch.side;
  const facts = dotted(
    task.kind === "lane" && t("collecting_on_foot"),
    task.metres > 0 && metres(task.metres),
    side && t(`collecting_side_${side}`),
    task.load.kg > 0 && weight(task.load),
  );
  const state = done ? dotted(tripName(done.trip), clock(done.stretch.start_s)) : reason && t("collecting_left");
  const body = () => {
    const moves = shift && !task.excluded && new Moves(page, district, shift);
    const street = moves ? moves.wholeStreet(task) : [];
    return [
      reason && notice("danger", messageText(reason)),
      task.message && h("div", { id: "crew-message" }, twoLines(t("zones_message"), task.message)),
      done &&
        h(
          "button.link",
          { type: "button", onclick: () => page.select(done.trip.target) },
          twoLines(tripName(done.trip), tripDetail(done.trip)),
        ),
      h(
        "div.card-actions",
        {},
        moves && chooser.buttonView("task", t("edit_move_to"), () => moves.offers([task.id])),
        moves &&
          street.length > 1 &&
          chooser.buttonView("street", t("collecting_move_street", { count: street.length }), () =>
            moves.offers(street),
          ),
        shift && taskLockButtons(page, shift, task, street),
        placing.buttonsView(targetOf(task)),
      ),
      shift && heldNote(shift, task),
      chooser.view("task"),
      chooser.view("street"),
    ];
  };
  return { title: taskName(task), detail: [facts, state].filter(Boolean).join("\n"), colour: done?.trip.colour, body };
}

function tripDetail(trip: Trip): string {
  return dotted(daysText(trip.round.days), times(trip), totalsText(trip.totals));
}

function workNote({ totals }: Pick<Trip, "totals">): View {
  return note(
    dotted(
      t("collecting_of_which", { distance: km(totals.collect_km) }),
      totals.tonnes > 0 && `${t("collecting_yield")}: ${yieldOf(totals)}`,
    ),
  );
}

function describeTrip({ page, district, chooser }: Context, shift: Shift, trip: Trip): Description {
  const offers = () => new Moves(page, district, shift).offers(trip.tasks);
  const body = () => [
    h(
      "div.card-actions",
      {},
      chooser.buttonView("trip", t("edit_move_to"), offers),
      roundLockButton(page, trip.round),
      sheetButton(page, { bus: roundId(trip.round) }),
    ),
    chooser.view("trip"),
    faultsView(trip.faults),
    workNote(trip),
    stepsView(page, district, trip),
  ];
  return { title: tripName(trip), detail: tripDetail(trip), colour: trip.colour, body };
}

function describeRound({ page, rows }: Context, shift: Shift, { round, start, colour }: Trip): Description | undefined {
  const row = rows.find(({ target }) => target.id === roundId(round));
  if (!row) return undefined;
  const body = () => [
    h("div.card-actions", {}, roundLockButton(page, round), sheetButton(page, { bus: roundId(round) })),
    faultsView(shift.result.faults.filter(({ bus }) => bus === roundId(round))),
    workNote(round),
    dayView(page, row),
  ];
  return {
    title: row.label,
    detail: dotted(daysText(round.days), times({ start, end: start + round.totals.seconds }), totalsText(round.totals)),
    colour,
    body,
  };
}

/** Lists a trip street by street. All the passing between two pieces of work is one line. */
function stepsView(page: Page, district: District, { stretches }: Trip): Child {
  const steps: Stretch[] = [];
  for (const stretch of stretches) {
    const { action, name, side } = stretch;
    const last = steps.at(-1);
    const goesOn =
      last?.action === action &&
      (action === "pass" || (action === "collect" && last.name === name && last.side === side));
    if (goesOn) last.metres += stretch.metres;
    else steps.push({ ...stretch });
  }
  const line = ({ action, name, task: id, start_s, metres: drivenM, walk_m }: Stretch) => {
    const task = district.tasks.get(id ?? "");
    const lengthM = walk_m ?? drivenM;
    const doing = t(walk_m ? "collecting_on_foot" : `collecting_do_${action}`);
    return h(
      "li",
      { "data-do": action },
      h("time", {}, clock(start_s)),
      h(
        "span",
        {},
        task
          ? [
              action === "park" && `${doing}: `,
              h("button.link", { type: "button", onclick: () => page.select(targetOf(task)) }, taskName(task)),
            ]
          : dotted(doing, action === "unload" && name),
      ),
      h("span", {}, lengthM > 0 && (lengthM < 1000 ? metres(lengthM) : km(lengthM / 1000))),
    );
  };
  return [
    h("ol.trip-steps", {}, steps.slice(0, mostStepsListed).map(line)),
    steps.length > mostStepsListed && note(t("page_and_more", { count: steps.length - mostStepsListed })),
  ];
}
