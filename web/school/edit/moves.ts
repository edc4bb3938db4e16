// Where a stop, a pupil or a run can go, and the change that takes it there. The engine makes and judges the change.

import type { Load, Offer, Spot } from "../../edit/trial";
import { EngineError, type Period, type PlanChange, type Point, type Run } from "../../engine";
import type { XY } from "../../map/camera";
import { distanceToLine } from "../../map/lines";
import type { Target } from "../../map/scene";
import type { Page } from "../../shell/job";
import { dotted, metres } from "../../ui/format";
import { busTitle, t } from "../../ui/text";
import type { Call, Day, RunFacts } from "../day";
import type { Town } from "../town";
import { placeName, runTimes, runTitle, seatsText } from "../words";
import { outcomeOf } from "./outcome";

const mostDestinations = 25;

/** Names one visit of a run, as a place to drop on. */
export function visitTarget({ run, seq }: Call): Target {
  return { kind: "visit", id: `${seq} ${run.id}` };
}

export class Moves {
  constructor(
    private readonly page: Page,
    private readonly town: Town,
    private readonly day: Day,
    /** The runs on the map. */
    private readonly shown: RunFacts[],
  ) {}

  offer(change: PlanChange, title: string): Offer {
    const { session } = this.page;
    const preview = async () => {
      const reply = await session.previewChange(change);
      if (reply?.no_seat) throw new EngineError([reply.no_seat]);
      const { result } = session;
      return reply && result?.job === "school" ? outcomeOf(this.town, this.day, result, reply) : undefined;
    };
    // Visits are named by their numbers, which mean something else in another plan.
    const apply = async () => session.schoolPlan === this.day.plan && !session.revising && session.changePlan(change);
    return { key: JSON.stringify(change), title, preview, apply };
  }

  /** Gives the visit that a stop's marker stands for: that of a run in focus, if several call there. */
  callOnMap(place: string, inFocus?: ReadonlySet<string>): Call | undefined {
    const calls = this.day.callsAt(place).filter(({ run }) => this.shown.some((facts) => facts.run === run));
    return calls.findLast(({ run }) => inFocus?.has(run.id)) ?? calls.at(-1);
  }

  stopLoad(call: Call): Load {
    const offerAt = (spot: Spot) => {
      const { run, onto } = this.landing(spot, call.run);
      if (run?.period !== call.run.period) return undefined;
      if (onto) return this.inPlaceOf(call, onto);
      return this.stopTo(call, run, spot.world && this.seqAfter(run, spot.world));
    };
    return {
      label: placeName(this.town, call.visit),
      hint: t("edit_stop_hint"),
      accepts: ({ kind }) => kind === "stop" || kind === "run",
      offerAt,
    };
  }

  /** Swaps a stop with the one before (-1) or after (1), if there is one. */
  stopStep(call: Call, step: 1 | -1): Offer | undefined {
    const neighbour = this.day.calls(call.run)[call.seq - 1 + step];
    return neighbour?.number ? this.inPlaceOf(call, neighbour) : undefined;
  }

  /** The runs of the stop's school come first, and the nearest of them. */
  stopOffers(call: Call): Offer[] {
    const schools = this.day.run(call.run.id)?.schools ?? [];
    const rank = ({ run, schools: served }: RunFacts) =>
      (served.some((id) => schools.includes(id)) ? 0 : 1e9) +
      Math.min(
        ...run.visits
          .filter(({ place }) => !this.town.schools.has(place))
          .map(({ at }) => this.gapM(at, call.visit.at)),
      );
    const others = this.day.runs.filter(({ run }) => run !== call.run && run.period === call.run.period);
    const alone = { action: "move_stop", run: call.run.id, seq: call.seq } as const;
    return [
      ...nearest(others, rank).flatMap(({ run }) => this.stopTo(call, run, undefined) ?? []),
      this.offer(alone, t("edit_to_new_run")),
    ];
  }

  pupilLoad(pupil: string): Load {
    const school = this.town.pupils.get(pupil)?.school ?? "";
    const offerAt = (spot: Spot) => {
      const { run, onto } = this.landing(spot, this.runFor(spot.target, school));
      if (onto?.number) return this.pupilTo(pupil, onto);
      if (!run || run.visits.some(({ board }) => board.includes(pupil))) return undefined;
      return this.offer({ action: "move_pupil", pupil, to_run: run.id }, this.runName(run));
    };
    return {
      label: this.town.pupilName(pupil),
      hint: t("edit_pupil_hint"),
      accepts: ({ kind }) => kind === "stop" || kind === "run",
      offerAt,
    };
  }

  /** Gives the nearest stops of the runs that serve the pupil's school in a period. */
  pupilOffers(id: string, period: Period): Offer[] {
    const pupil = this.town.pupils.get(id);
    if (!pupil) return [];
    const home = (period === "afternoon" && pupil.afternoon_home) || pupil.home;
    const calls = this.day.runs
      .filter(({ run, schools }) => run.period === period && schools.includes(pupil.school))
      .flatMap(({ run }) => this.day.calls(run).filter(({ number }) => number));
    const stops = nearest(calls, ({ visit }) => this.gapM(visit.at, home)).flatMap((call) => {
      const offer = this.pupilTo(id, call);
      return offer ? { ...offer, title: dotted(offer.title, metres(this.gapM(call.visit.at, home))) } : [];
    });
    if (!this.day.unserved.has(id)) return stops;
    return [this.seatOffer(id), ...stops];
  }

  /** It may be accepted before its preview is known, and is no change if there is no seat. */
  private seatOffer(pupil: string): Offer {
    const change = { action: "move_pupil", pupil } as const;
    const offer = this.offer(change, t("edit_to_best"));
    const apply = async () => !(await this.page.session.previewChange(change))?.no_seat && offer.apply();
    return { ...offer, apply };
  }

  runLoad(run: Run): Load {
    const offerAt = ({ target }: Spot) => {
      const bus = target?.kind === "run" ? this.day.run(target.id)?.run.bus : target?.kind === "bus" && target.id;
      return bus && bus !== run.bus ? this.runTo(run, bus) : undefined;
    };
    return { label: this.runName(run), hint: t("edit_run_hint"), accepts: ({ kind }) => kind === "run", offerAt };
  }

  /** Gives the buses in use, those with no run at that time first, and one spare bus of each fleet. */
  runOffers(run: Run): Offer[] {
    const { runs } = this.day.plan;
    const used = new Set(runs.map(({ bus }) => bus));
    const busy = new Set(runs.filter((other) => overlap(run, other)).map(({ bus }) => bus));
    const spare = this.town.places.buses.filter(({ id }) => !used.has(id)).reverse();
    const others = [...used].filter((bus) => bus !== run.bus);
    return [
      ...others.filter((bus) => !busy.has(bus)).map((bus) => this.runTo(run, bus)),
      ...[...new Map(spare.map(({ fleet, id }) => [fleet, id])).values()].map((bus) =>
        this.runTo(run, bus, t("edit_bus_spare")),
      ),
      ...others.filter((bus) => busy.has(bus)).map((bus) => this.runTo(run, bus, t("edit_bus_busy"))),
    ];
  }

  /** Gives the run, and perhaps the visit, that a spot stands for. At a stop of several runs, `preferred` wins. */
  private landing({ target }: Spot, preferred: Run | undefined): { run?: Run; onto?: Call } {
    if (target?.kind === "run") return { run: this.day.run(target.id)?.run };
    let onto: Call | undefined;
    if (target?.kind === "stop") onto = this.callOnMap(target.id, preferred && new Set([preferred.id]));
    if (target?.kind === "visit") {
      const run = this.day.run(target.id.slice(target.id.indexOf(" ") + 1))?.run;
      onto = run && this.day.calls(run)[Number.parseInt(target.id, 10) - 1];
    }
    return { run: onto?.run, onto };
  }

  private runFor(stop: Target | undefined, school: string): Run | undefined {
    const calls = ({ visits }: Run) => visits.some(({ place }) => place === stop?.id);
    return this.shown.find(({ run, schools }) => schools.includes(school) && calls(run))?.run;
  }

  /** Gives the `seq` of the visit that ends the leg nearest to a point. */
  private seqAfter(run: Run, world: XY): number {
    const [whole, { visits }] = [this.town.lineOf(run), run];
    const ends = [0, ...visits.map(({ vertex }) => vertex)];
    const gaps = visits.map(({ vertex }, i) =>
      distanceToLine(whole.subarray(2 * (ends[i] ?? 0), 2 * vertex + 2), world),
    );
    // The empty drive often shares its streets with the loaded one, which is what the user means.
    return gaps.lastIndexOf(Math.min(...gaps)) + 1;
  }

  /** A stop dropped on another takes its number, so within a run it passes those in between. */
  private inPlaceOf(call: Call, onto: Call): Offer | undefined {
    const passes = onto.run === call.run && onto.seq > call.seq && onto.number !== undefined;
    return this.stopTo(call, onto.run, passes ? onto.seq + 1 : onto.seq);
  }

  private stopTo(call: Call, run: Run, seq: number | undefined): Offer | undefined {
    if (run === call.run && (seq === undefined || seq === call.seq || seq === call.seq + 1)) return undefined;
    const before = run.visits.filter(
      (visit, i) => i + 1 < (seq ?? 0) && visit !== call.visit && !this.town.schools.has(visit.place),
    );
    const title = dotted(this.runName(run), seq !== undefined && t("edit_as_stop", { number: before.length + 1 }));
    const change = { action: "move_stop", run: call.run.id, seq: call.seq, to_run: run.id, to_seq: seq } as const;
    return this.offer(change, title);
  }

  private pupilTo(pupil: string, { run, seq, visit }: Call): Offer | undefined {
    if (visit.board.includes(pupil) || visit.alight.includes(pupil)) return undefined;
    const title = dotted(placeName(this.town, visit), busTitle(run.bus));
    return this.offer({ action: "move_pupil", pupil, to_run: run.id, to_seq: seq }, title);
  }

  private runTo(run: Run, bus: string, remark?: string): Offer {
    const title = dotted(busTitle(bus), seatsText(this.town, bus), remark);
    return this.offer({ action: "move_run", run: run.id, to_bus: bus }, title);
  }

  private runName(run: Run): string {
    const facts = this.day.factsOf(run);
    return dotted(runTitle(this.town, facts), runTimes(this.town, facts));
  }

  private gapM(a: Point, b: Point): number {
    const [[ax, ay], [bx, by]] = [this.town.projection.point(a), this.town.projection.point(b)];
    return Math.hypot(ax - bx, ay - by);
  }
}

function nearest<Thing>(things: Thing[], rank: (thing: Thing) => number): Thing[] {
  const ranked = things.map((thing) => ({ thing, rank: rank(thing) })).sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, mostDestinations).map(({ thing }) => thing);
}

function overlap(a: Run, b: Run): boolean {
  const first = ({ visits }: Run) => visits[0]?.arrive_s ?? 0;
  const last = ({ visits }: Run) => visits.at(-1)?.depart_s ?? 0;
  return first(a) < last(b) && first(b) < last(a);
}
