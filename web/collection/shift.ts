import { roundId } from "../document/rounds";
import type { CollectionResult, Fault, Message, Round, RoundTrip, Stretch } from "../engine";
import type { Target } from "../map/scene";
import type { Span } from "../timeline/chart";
import { dotted } from "../ui/format";
import { t } from "../ui/text";
import { roundName } from "./words";

/** Up to so many trips, each has a colour. Above that, each truck has one. */
const mostColours = 10;

/** A trip with what the page says of it. */
export interface Trip extends RoundTrip, Span {
  target: Target;
  round: Round;
  /** Its place in the truck's day, from 1. */
  number: number;
  colour: number;
  tasks: string[];
  faults: Fault[];
}

export function tripTarget(truck: string, number: number | string): Target {
  return { kind: "trip", id: `${number} ${truck}` };
}

export function tripName({ round, number }: Trip): string {
  return dotted(roundName(round), round.trips.length > 1 && t("page_trip", { id: number }));
}

/** A day's rounds, with the look-ups that the map, lists and cards need. */
export class Shift {
  readonly trips: Trip[];
  /** Where each task is done, and why each of the others is left. */
  readonly done = new Map<string, { trip: Trip; stretch: Stretch }>();
  readonly left: Map<string, Message>;

  constructor(readonly result: CollectionResult) {
    const { plan, faults } = result;
    let count = 0;
    this.trips = plan.rounds.flatMap((round, index) =>
      round.trips.map((trip, before) => ({
        ...trip,
        target: tripTarget(roundId(round), before + 1),
        round,
        number: before + 1,
        colour: plan.summary.trips <= mostColours ? count++ : index,
        start: trip.stretches[0]?.start_s ?? 0,
        end: trip.stretches.at(-1)?.end_s ?? 0,
        tasks: trip.stretches.flatMap(({ task }) => task ?? []),
        faults: faults.filter(({ bus, run }) => bus === roundId(round) && (!run || Number(run) === before + 1)),
      })),
    );
    for (const trip of this.trips) {
      for (const stretch of trip.stretches) if (stretch.task) this.done.set(stretch.task, { trip, stretch });
    }
    this.left = new Map(plan.left.map(({ id, reason }) => [id, reason]));
  }

  /** Gives the trips that belong with a truck's day, a trip or a task. */
  tripsOf(target: Target | undefined): Trip[] {
    if (target?.kind === "round") return this.trips.filter(({ round }) => roundId(round) === target.id);
    if (target?.kind === "trip") return this.trips.filter((trip) => trip.target.id === target.id);
    const done = (target?.kind === "task" || target?.kind === "collection_point") && this.done.get(target.id);
    return done ? [done.trip] : [];
  }
}
