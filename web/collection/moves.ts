// The ways in which streets can be given to another trip, and what each would do.

import { roundId } from "../document/rounds";
import type { Load, Offer, Outcome } from "../edit/trial";
import { signed, verdictOn } from "../edit/verdict";
import type { CollectionResult, RoundChange, Task } from "../engine";
import type { Target } from "../map/scene";
import type { Page } from "../shell/job";
import { times } from "../timeline/chart";
import { h } from "../ui/dom";
import { dotted, km } from "../ui/format";
import { money } from "../ui/money";
import { t } from "../ui/text";
import { note, swatch, twoLines } from "../ui/widgets";
import type { District } from "./district";
import { taskNotes } from "./scene";
import { Shift, type Trip, tripName } from "./shift";
import { roundName, taskName, tonnes, totalsText } from "./words";

const mostTripsListed = 4;

export class Moves {
  constructor(
    private readonly page: Page,
    private readonly district: District,
    private readonly shift: Shift,
  ) {}

  /** Gives the task with the other blocks of its street that are on the same trip, or like it are left. */
  wholeStreet({ id, name, kind }: Task): string[] {
    const { done } = this.shift;
    const isAlike = (other: Task) =>
      other.kind === kind && other.name === name && !other.excluded && done.get(other.id)?.trip === done.get(id)?.trip;
    return name && kind === "street" ? this.district.places.tasks.filter(isAlike).map((other) => other.id) : [id];
  }

  offers(tasks: string[]): Offer[] {
    const { trips, done, result } = this.shift;
    const own = done.get(tasks[0] ?? "")?.trip;
    const circuit = this.district.circuitOf(tasks[0]);
    const rounds = result.plan.rounds.filter(({ zone }) => zone === circuit?.id);
    const spare = this.district.places.trucks.filter(
      ({ id, count, standard }) =>
        (standard || rounds.filter(({ fleet }) => fleet === id).length < count) &&
        (circuit?.trucks?.some((name) => name === id || name.startsWith(`${id}#`)) ?? true),
    );
    return [
      ...(own ? [] : [this.offer(tasks, {}, t("collecting_to_best"))]),
      ...trips.filter((trip) => trip !== own && rounds.includes(trip.round)).map((trip) => this.toTrip(tasks, trip)),
      ...rounds.map((round) =>
        this.offer(
          tasks,
          { to_truck: roundId(round), to_trip: round.trips.length + 1 },
          dotted(roundName(round), t("collecting_new_trip")),
        ),
      ),
      ...spare.map(({ id }) =>
        this.offer(tasks, { to_truck: circuit ? `${id}@${circuit.id}` : id }, t("collecting_spare_truck", { id })),
      ),
    ];
  }

  load(task: Task): Load {
    const tasks = [task.id];
    const offerAt = (target: Target | undefined) => {
      const [trip] = this.shift.tripsOf(target);
      if (!trip || trip.round.zone !== this.district.circuitOf(task.id)?.id) return undefined;
      if (target?.kind === "round") return this.offer(tasks, { to_truck: target.id }, roundName(trip.round));
      return trip.tasks.includes(task.id) ? undefined : this.toTrip(tasks, trip);
    };
    return {
      label: taskName(task),
      hint: t("collecting_drop_hint"),
      accepts: (target) => offerAt(target) !== undefined,
      offerAt: ({ target }) => offerAt(target),
    };
  }

  private toTrip(tasks: string[], trip: Trip): Offer {
    return this.offer(tasks, { to_truck: roundId(trip.round), to_trip: trip.number }, tripName(trip));
  }

  private offer(tasks: string[], to: Pick<RoundChange, "to_truck" | "to_trip">, title: string): Offer {
    const { session } = this.page;
    const change: RoundChange = { action: "move_tasks", tasks, ...to };
    const preview = async () => {
      const after = await session.collection.previewMove(change);
      return after && this.outcome(tasks, after);
    };
    return { key: JSON.stringify(to), title, preview, apply: () => session.collection.change(change) };
  }

  private outcome(tasks: string[], result: CollectionResult): Outcome {
    const { district, shift } = this;
    const after = new Shift(result);
    const changed = after.trips.filter(
      ({ target, tasks }) => String(shift.tripsOf(target)[0]?.tasks) !== String(tasks),
    );
    const tripView = (trip: Trip) => {
      const { capacity_kg } = trip.round;
      const limit = capacity_kg > 0 && t("collecting_holds", { load: tonnes(capacity_kg / 1000) });
      return h(
        "div.changed-run",
        {},
        swatch(trip.colour),
        twoLines(tripName(trip), dotted(times(trip), totalsText(trip.totals), limit)),
      );
    };
    const [was, is] = [shift.result.plan.summary, result.plan.summary];
    const cost = t("edit_cost_change", { change: signed(is.cost - was.cost, (size) => money(size, true)) });
    return {
      view: [
        changed.slice(0, mostTripsListed).map(tripView),
        note(dotted(signed(is.km - was.km, km), cost)),
        verdictOn(result),
      ],
      notes: tasks.flatMap((id) => {
        const task = district.tasks.get(id);
        return task ? taskNotes(district, task, after.done.get(id)?.trip.colour ?? "danger", false) : [];
      }),
      ghosts: changed.map(({ round, stretches, faults }) => ({
        row: roundId(round),
        start: stretches.find(({ task }) => task)?.start_s ?? 0,
        end: stretches.findLast(({ task }) => task)?.end_s ?? 0,
        broken: faults.length > 0,
      })),
    };
  }
}
