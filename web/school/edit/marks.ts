// Locks and broken rules, as the map, the cards, the lists and the timeline mark them.

import { signsView } from "../../edit/signs";
import type { Fault, Plan, Run, SchoolResult } from "../../engine";
import { pointAlong } from "../../map/lines";
import type { Note, Target } from "../../map/scene";
import type { Child } from "../../ui/dom";
import type { RunFacts } from "../day";
import type { Town } from "../town";

const lockLists = { stop: "stops", run: "runs", bus: "buses" } as const;

export class Marks {
  /** What the user has locked. */
  readonly locks: Target[];
  private readonly faults: Fault[];
  private readonly faultsByRun: Map<string | undefined, Fault[]> = new Map();
  private readonly locked: Map<string, Set<string>>;

  constructor(result: SchoolResult | undefined) {
    const plan: Plan | undefined = result?.plan;
    const locks = plan?.locks ?? {};
    const lists = Object.entries(lockLists).map(([kind, list]) => [kind, new Set(locks[list])] as const);
    this.locked = new Map(lists);
    this.locks = lists.flatMap(([kind, ids]) => [...ids].map((id) => ({ kind, id })));
    this.faults = result?.faults ?? [];
    for (const fault of this.faults) {
      const ofRun = this.faultsByRun.get(fault.run);
      if (ofRun) ofRun.push(fault);
      else this.faultsByRun.set(fault.run, [fault]);
    }
  }

  isLocked({ kind, id }: Target): boolean {
    return this.locked.get(kind)?.has(id) === true;
  }

  /** A run is also held by a lock on its bus. */
  isHeld({ id, bus }: Run): boolean {
    return this.isLocked({ kind: "run", id }) || this.isLocked({ kind: "bus", id: bus });
  }

  /** Gives the rules that a run breaks, or that it breaks at one visit. */
  faultsOfRun({ id }: Run, seq?: number): Fault[] {
    return (this.faultsByRun.get(id) ?? []).filter((fault) => seq === undefined || fault.seq === seq);
  }

  faultsOfPupil(id: string): Fault[] {
    return this.faults.filter(({ pupil }) => pupil === id);
  }

  runSigns(run: Run): Child {
    return signsView(this.isHeld(run), this.faultsOfRun(run).length > 0);
  }

  /** Signs stand beside the stops that they concern, and halfway along a run for the run as a whole. */
  notes(town: Town, runs: RunFacts[]): Note[] {
    const notes: Note[] = [];
    for (const { run } of runs) {
      const seqs = new Set(this.faultsOfRun(run).map(({ seq }) => seq));
      for (const [index, { place, at }] of run.visits.entries()) {
        const [broken, locked] = [seqs.has(index + 1), this.isLocked({ kind: "stop", id: place })];
        if (broken)
          notes.push({ tone: "danger", sign: { at: town.projection.point(at), glyph: "warning", beside: -1 } });
        if (locked) notes.push({ tone: "ink", sign: { at: town.projection.point(at), glyph: "lock", beside: 1 } });
      }
      const along = (share: number) =>
        pointAlong(town.lineOf(run), share, run.visits[0]?.vertex, run.visits.at(-1)?.vertex);
      const target = { kind: "run", id: run.id };
      if (seqs.size > 0) notes.push({ tone: "danger", sign: { at: along(0.4), glyph: "warning" }, target });
      if (this.isHeld(run)) notes.push({ tone: "ink", sign: { at: along(0.6), glyph: "lock" }, target });
    }
    return notes;
  }
}
