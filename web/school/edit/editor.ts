// Direct editing of a school plan: the mode of the map, what can be dragged, and the controls in the cards.

import { Chooser } from "../../edit/chooser";
import { lockButton, locksView } from "../../edit/locks";
import { type Modes, modesOf } from "../../edit/modes";
import type { Ghost, Load, Offer } from "../../edit/trial";
import type { Period, Run, SchoolResult } from "../../engine";
import { type Focus, type Note, sameTarget, type Target } from "../../map/scene";
import type { Grip, Page } from "../../shell/job";
import { sheetButton } from "../../shell/share/print";
import { type Child, h, type Props, type View } from "../../ui/dom";
import { memo } from "../../ui/memo";
import { t } from "../../ui/text";
import { button, note } from "../../ui/widgets";
import type { Call, Day, RunFacts } from "../day";
import { officeOf } from "../office/office";
import { realTimeButton } from "../times/entry";
import { cardTimesView } from "../times/list";
import type { Town } from "../town";
import { placeName } from "../words";
import { keepStopButton } from "./keep-stop";
import { Marks } from "./marks";
import { Moves } from "./moves";
import { Placing } from "./places";

/** With no more stops than this in the picture, there is always room to pan between them. */
const fewStops = 150;

/** The part of the school job that is on show. */
export interface Shown {
  town: Town;
  day: Day | undefined;
  result: SchoolResult | undefined;
  runs: RunFacts[];
  period: Period;
}

export class Editor {
  private readonly chooser: Chooser;
  private readonly modes: Modes;
  private readonly marksOf = memo((result: SchoolResult | undefined) => new Marks(result));
  private readonly notesOf = memo((marks: Marks, town: Town, runs: RunFacts[]) => marks.notes(town, runs));

  constructor(
    private readonly page: Page,
    private readonly shown: () => Shown,
  ) {
    this.chooser = new Chooser(page);
    this.modes = modesOf(page);
  }

  get marks(): Marks {
    return this.marksOf(this.shown().result);
  }

  private get moves(): Moves | undefined {
    const { town, day, runs } = this.shown();
    return day && new Moves(this.page, town, day, runs);
  }

  private get placing(): Placing {
    return new Placing(this.page, this.shown().town, this.moves);
  }

  notes(): Note[] {
    const { town, runs } = this.shown();
    return [...this.notesOf(this.marks, town, runs), ...(this.chooser.outcome?.notes ?? [])];
  }

  ghosts(): Ghost[] {
    return (this.page.dragger.trial.outcome ?? this.chooser.outcome)?.ghosts ?? [];
  }

  /** Starts afresh, for other files. */
  reset(): void {
    this.modes.reset();
  }

  modeView(): Child {
    return this.modes.switchView(t("edit_mode_runs"));
  }

  /** The tools of the mode, under the switch. */
  barView(): Child {
    return this.modes.barView(() => this.placing.barView());
  }

  /**
   * A press on the map pans it, unless it is on what is selected or belongs with that. A mouse is
   * exact enough to take other things too, where they are not crowded.
   */
  loadAt(target: Target, { byMouse, closeUp }: Grip, focus: Focus | undefined): Load | undefined {
    const { kind, id } = target;
    if (this.modes.mode === "streets") return undefined;
    const isLandmark = kind === "school" || kind === "garage";
    const placing = this.modes.mode === "places";
    const roomy = closeUp || isLandmark || this.shown().runs.reduce((sum, { stops }) => sum + stops, 0) <= fewStops;
    const held =
      sameTarget(target, this.page.selection) || focus?.markers.some((marker) => sameTarget(marker.target, target));
    if (!held && !(byMouse && roomy && (placing || kind === "stop"))) return undefined;
    if (placing || isLandmark) return this.placing.load(target);
    const { moves } = this;
    const call = kind === "stop" && moves?.callOnMap(id, focus?.routes);
    return call ? moves?.stopLoad(call) : kind === "pupil" ? moves?.pupilLoad(id) : undefined;
  }

  runLoad(id: string): Load | undefined {
    const run = this.shown().day?.run(id)?.run;
    return run && this.moves?.runLoad(run);
  }

  /** Lets an element of a card be dragged as a stop of its run. */
  stopHandle(call: Call): Props {
    return this.handle(() => this.withLatest(call, (moves, latest) => moves.stopLoad(latest)));
  }

  pupilHandle(id: string): Props {
    return this.handle(() => this.moves?.pupilLoad(id));
  }

  /** The buttons at the head of a card. */
  actionsView(target: Target): Child {
    const { kind, id } = target;
    const { town, day } = this.shown();
    const chosen = kind === "stop" && !town.stops.has(id) && day?.callsAt(id)[0]?.visit;
    const run = kind === "run" && day?.run(id)?.run;
    const lockable = run || kind === "bus" || (kind === "stop" && day?.callsAt(id).length);
    return [
      h(
        "div.card-actions",
        {},
        lockable ? this.lockButton(target) : undefined,
        run && this.chooser.buttonView("run", t("edit_other_bus"), () => this.runOffers(id)),
        run && realTimeButton(this.page, town, run),
        chosen && keepStopButton(this.page, chosen, placeName(town, chosen)),
        this.placing.buttonsView(target),
        this.sheetView(target, run ? run.bus : id),
        (run || kind === "bus") && officeOf(this.page).cover.busButton(run ? run.bus : id),
      ),
      this.chooser.view("run"),
      run && this.heldView(run),
      cardTimesView(this.page, target),
    ];
  }

  /** Earlier, later, and to another run, for one visit to a stop. */
  stopControls(call: Call, index: number): Child {
    const stepButton = (step: 1 | -1, name: "earlier" | "later") => {
      const onclick = async () => {
        await this.page.session.beginRevising();
        await this.withLatest(call, (moves, latest) => moves.stopStep(latest, step))?.apply();
      };
      // A disabled button would drop the keyboard's focus when the stop reaches the end.
      const props = { "data-action": name, "aria-disabled": !this.moves?.stopStep(call, step), onclick };
      return button(t(`edit_${name}`), props, step < 0 ? "up" : "down");
    };
    const offers = () => this.withLatest(call, (moves, latest) => moves.stopOffers(latest)) ?? [];
    return [
      h(
        "div.card-actions",
        {},
        stepButton(-1, "earlier"),
        stepButton(1, "later"),
        this.chooser.buttonView(`stop ${index}`, t("edit_move_to"), offers),
        realTimeButton(this.page, this.shown().town, call.run, call.visit),
      ),
      this.chooser.view(`stop ${index}`),
    ];
  }

  /** Another stop for the ride in a period or, with no period, a seat for a pupil who lacks one. */
  pupilControls(id: string, period: Period | undefined): Child {
    const offers = () => this.moves?.pupilOffers(id, period ?? this.shown().period) ?? [];
    const label = t(period ? "edit_other_stop" : "edit_find_seat");
    return [
      h("div.card-actions", {}, this.chooser.buttonView(`pupil ${period}`, label, offers)),
      this.chooser.view(`pupil ${period}`),
    ];
  }

  /** All locks, for the Plan step. */
  locksView(): Child {
    const { page } = this;
    const lockOf = (target: Target) => {
      const { title = target.id, detail } = page.describe(target) ?? {};
      const name = target.kind === "run" ? `${title} · ${detail?.split("\n")[0]}` : title;
      return { name, target, unlock: () => this.setLock(target, false) };
    };
    return locksView(page, this.marks.locks.map(lockOf));
  }

  /** A search or an earlier change may have renumbered a visit since it was shown. */
  private withLatest<Value>({ run, visit }: Call, use: (moves: Moves, latest: Call) => Value): Value | undefined {
    const { moves } = this;
    const calls = this.shown().day?.callsAt(visit.place) ?? [];
    const latest = calls.find((call) => call.run.id === run.id) ?? calls.find((call) => call.run.period === run.period);
    return moves && latest && use(moves, latest);
  }

  private runOffers(id: string): Offer[] {
    const run = this.shown().day?.run(id)?.run;
    return (run && this.moves?.runOffers(run)) ?? [];
  }

  private sheetView({ kind, id }: Target, bus: string): Child {
    const { page } = this;
    if (kind === "run" || kind === "bus") return sheetButton(page, { bus });
    if (kind === "school") return sheetButton(page, { school: id });
    return kind === "pupil" && sheetButton(page, { pupil: id });
  }

  private heldView({ bus }: Run): Child {
    return this.marks.isLocked({ kind: "bus", id: bus }) && note(t("edit_held_by_bus"));
  }

  private lockButton(target: Target): View {
    const locked = this.marks.isLocked(target);
    return lockButton(locked, () => this.setLock(target, !locked));
  }

  private setLock(target: Target, locked: boolean): void {
    const action = locked ? "lock" : "unlock";
    void this.page.session.changePlan({ action, [target.kind === "stop" ? "place" : target.kind]: target.id });
  }

  private handle(loadOf: () => Load | undefined): Props {
    return { onpointerdown: (event: PointerEvent) => this.page.dragger.press(event, loadOf) };
  }
}
