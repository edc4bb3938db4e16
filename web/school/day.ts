import type { Period, Plan, Run, Unserved, Visit, Walk, Walker } from "../engine";
import type { Town } from "./town";

const periods: Period[] = ["morning", "midday", "afternoon"];

/** A run with what the page says of it. */
export interface RunFacts {
  run: Run;
  colour: number;
  schools: string[];
  pupils: number;
  stops: number;
}

/** A visit in its run. Stops are numbered from 1, and schools have no number. */
export interface Call {
  run: Run;
  colour: number;
  visit: Visit;
  /** Its place among all the run's visits, from 1. */
  seq: number;
  number?: number;
}

export interface Ride {
  from: Call;
  to: Call;
}

/** A plan, with the look-ups that the map, lists and cards need. The larger ones are made on first use. */
export class Day {
  readonly runs: RunFacts[];
  readonly periods: Period[];
  readonly unserved: Map<string, Unserved>;
  readonly walkers: Map<string, Walker>;
  private readonly colours: Map<string, number>;
  private readonly runsById: Map<string, RunFacts>;
  private walksByPupil: Map<string, Walk[]> | undefined;

  constructor(
    readonly plan: Plan,
    private readonly town: Town,
    earlier: Day | undefined,
  ) {
    this.colours = colourBuses(plan, earlier?.colours);
    this.runs = plan.runs.map((run) => this.factsOf(run));
    this.runsById = new Map(this.runs.map((known) => [known.run.id, known]));
    this.periods = periods.filter((period) => plan.runs.some((run) => run.period === period));
    this.unserved = new Map(plan.unserved.map((entry) => [entry.pupil, entry]));
    this.walkers = new Map(plan.walkers.map((entry) => [entry.pupil, entry]));
  }

  private colourOf({ bus }: Run): number {
    return this.colours.get(bus) ?? this.colours.size;
  }

  /** The run need not be one of the plan's. */
  factsOf(run: Run): RunFacts {
    const atSchools = run.visits.filter(({ place }) => this.town.schools.has(place));
    return {
      run,
      colour: this.colourOf(run),
      schools: [...new Set(atSchools.map(({ place }) => place))],
      pupils: run.visits.reduce((sum, { board }) => sum + board.length, 0),
      stops: run.visits.length - atSchools.length,
    };
  }

  run(id: string): RunFacts | undefined {
    return this.runsById.get(id);
  }

  calls(run: Run): Call[] {
    let count = 0;
    return run.visits.map((visit, index) => ({
      run,
      colour: this.colourOf(run),
      visit,
      seq: index + 1,
      number: this.town.schools.has(visit.place) ? undefined : ++count,
    }));
  }

  callsAt(place: string): Call[] {
    const runs = this.plan.runs.filter(({ visits }) => visits.some((visit) => visit.place === place));
    const calls = runs.flatMap((run) => this.calls(run)).filter(({ visit }) => visit.place === place);
    return calls.sort((a, b) => a.visit.arrive_s - b.visit.arrive_s);
  }

  ridesOf(pupil: string): Ride[] {
    const runs = this.plan.runs.filter(({ visits }) => visits.some(({ board }) => board.includes(pupil)));
    const rides = runs.flatMap((run) => {
      const calls = this.calls(run);
      const from = calls.find(({ visit }) => visit.board.includes(pupil));
      const to = calls.findLast(({ visit }) => visit.alight.includes(pupil));
      return from && to ? [{ from, to }] : [];
    });
    return rides.sort((a, b) => a.from.visit.depart_s - b.from.visit.depart_s);
  }

  /** Gives the walk of a pupil who gets on or off at a stop. There is none at the door. */
  walk(pupil: string, visit: Visit): Walk | undefined {
    if (!this.walksByPupil) {
      this.walksByPupil = new Map();
      for (const walk of this.plan.walks)
        this.walksByPupil.set(walk.pupil, [...(this.walksByPupil.get(walk.pupil) ?? []), walk]);
    }
    const journey = journeyOf(pupil, visit);
    return this.walksByPupil
      .get(pupil)
      ?.find((walk) => walk.place === visit.place && (walk.journey || journey) === journey);
  }
}

/** A bus keeps its colour through the day, and from one plan to the next. A new one takes the first that is free. */
function colourBuses({ runs }: Plan, earlier: Map<string, number> | undefined): Map<string, number> {
  const buses = new Set(runs.map(({ bus }) => bus));
  const colours = new Map([...(earlier ?? [])].filter(([bus]) => buses.has(bus)));
  const taken = new Set(colours.values());
  let next = 0;
  for (const bus of buses) {
    while (taken.has(next)) next++;
    if (!colours.has(bus)) colours.set(bus, next++);
  }
  return colours;
}

/** At a stop, a pupil who gets on is going to school and one who gets off is going home. */
export function journeyOf(pupil: string, visit: Visit): Period {
  return visit.board.includes(pupil) ? "morning" : "afternoon";
}

export function pupilsAt({ board, alight }: Visit): string[] {
  return [...board, ...alight];
}
