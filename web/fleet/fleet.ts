// The day's fleet of the project: its tables and limits, the roster that follows, and the changes to them.

import { readPicked } from "../document/inputs";
import type { Session } from "../document/session";
import type {
  Body,
  CrewChange,
  Duties,
  FleetChanges,
  FleetDay,
  FleetTable,
  FleetTables,
  FleetWhen,
  LimitKey,
  LoadLevel,
  LogCorrection,
  Message,
  Problem,
  Reply,
  RequestName,
  Roster,
  VehicleChange,
} from "../engine";
import { EngineError } from "../engine";
import { customs, daysLater, language, localDate } from "../ui/format";
import { currency } from "../ui/money";
import { download } from "../ui/widgets";
import { keptDay, noteWith } from "./note";

/** What goes on the plan's regular sheets. It is nothing unless the fleet was last changed for today or a later day. */
export async function dutiesInForce(session: Session): Promise<Duties | undefined> {
  const { date, shift } = keptDay(session);
  if (!date || date < localDate()) return undefined;
  const fleet = new Fleet(session, () => {}, { date, shift });
  await fleet.follow();
  const duties = fleet.duties("mean");
  return duties && { ...duties, regular: true };
}

export class Fleet {
  day: FleetDay = {};
  roster: Roster | undefined;
  /** Why there is no roster, or why the last change was refused. */
  problems: Problem[] = [];
  private waiting = 0;
  private lastTask: Promise<void> = Promise.resolve();
  private sources: unknown[] = [];
  /** They take a while to make, and change only with the plan. */
  private planAreas: { sources: unknown[]; table: FleetTable | undefined } | undefined;

  constructor(
    private readonly session: Session,
    private readonly changed: () => void,
    public when: FleetWhen = { date: localDate() },
  ) {}

  get busy(): boolean {
    return this.waiting > 0;
  }

  get shifts(): number {
    return Number(this.day.settings?.shifts) || 1;
  }

  /** Gives nothing if the areas are not the plan's work. */
  duties(load: LoadLevel): Duties | undefined {
    const jobs = this.roster?.assignments.find((other) => other.load === load)?.jobs;
    return jobs?.some(({ usual }) => usual) ? { date: this.roster?.date, jobs } : undefined;
  }

  /** Catches up with the plan, and with undo. */
  follow(): Promise<void> {
    if (this.isBehind && !this.busy) this.inTurn(async () => {});
    return this.lastTask;
  }

  /** Changes that are under way stay on the day for which they were made. */
  show(when: FleetWhen): void {
    this.turnTo(() => when);
  }

  /** Counts from the day that earlier steps reach, which may not be on show yet. */
  step(days: number): void {
    this.turnTo(({ date = "" }) => ({ date: daysLater(date, days) }));
  }

  private turnTo(next: (from: FleetWhen) => FleetWhen): void {
    this.inTurn(async () => {
      this.when = next(this.when);
      await this.catchUp();
    });
  }

  setLimit(key: LimitKey, value: string): void {
    this.change({ code: "fleet_did_limits" }, (day) => ({
      settings: { ...day.settings, [key]: value },
      // A new limit may allow a better roster, but the mending of a reserve that a breakdown has used up should move nobody.
      ...(key !== "min_reserve" && { earlier: undefined }),
      ...(key === "shifts" && { shift: undefined }),
    }));
  }

  changeVehicle(change: VehicleChange): void {
    this.amend(change.id, { changes: [change] });
  }

  changeCrew(change: CrewChange): void {
    this.amend(change.id, { crew_changes: [change] });
  }

  correct(correction: LogCorrection): void {
    this.amend(correction.id, { correction });
  }

  closeDay(load: LoadLevel): void {
    this.change({ code: "fleet_did_close" }, (day) => this.ask("close_roster", { ...day, load }));
  }

  reopenDay(): void {
    this.change({ code: "fleet_did_reopen" }, (day) => this.ask("reopen_roster", day));
  }

  loadTables(picked: File[]): void {
    this.change({ code: "fleet_did_tables" }, async (day) => {
      const { files, unreadable } = await readPicked(picked);
      if (unreadable.length > 0)
        throw new EngineError(unreadable.map((file) => ({ code: "page_file_unreadable", file })));
      const tables: FleetTables = {};
      for (const { name, data } of files) Object.assign(tables, await this.ask("read_roster", { name }, data));
      return { ...tables, ...this.when, earlier: undefined, no_areas: day.no_areas && !tables.areas };
    });
  }

  useProjectVehicles(): void {
    // Without its file the table is not the user's own, but its hours are kept.
    this.change({ code: "fleet_did_tables" }, ({ vehicles, ...day }) =>
      this.withProject({ ...day, vehicles: vehicles && { ...vehicles, file: undefined }, earlier: undefined }),
    );
  }

  /** Takes the areas of the plan, or none. */
  usePlanAreas(wanted: boolean): void {
    this.change({ code: "fleet_did_tables" }, (day) =>
      this.withProject({ ...day, areas: undefined, no_areas: !wanted }),
    );
  }

  save(content: "roster" | "tables" | "log" | "example", format: "csv" | "xlsx", load?: LoadLevel): void {
    this.inTurn(async () => {
      const isExample = content === "example";
      const day = isExample ? await this.ask("roster_tables", { example: true }) : this.day;
      const request = {
        ...day,
        content: isExample ? "tables" : content,
        format,
        load,
        language: language(),
        currency: currency(),
        miles: customs().miles,
      } as const;
      const { body, attachment } = await this.session.ask("export_roster", request);
      download(new File([new Uint8Array(attachment ?? [])], body.name, { type: body.media_type }));
    });
  }

  private get planSources(): unknown[] {
    return [this.session.result, this.session.inspection];
  }

  private get presentSources(): unknown[] {
    return [this.session.document.inputs.fleet, this.when, ...this.planSources];
  }

  private get isBehind(): boolean {
    return differ(this.presentSources, this.sources);
  }

  /** The user's own tables stand. The others are made afresh from the project. */
  private async withProject(day: FleetDay): Promise<FleetDay> {
    const { schoolPlan: plan, rounds } = this.session;
    const sources = this.planSources;
    const wantsAreas = !day.no_areas && !day.areas?.file;
    if (!(plan ?? rounds) || (day.vehicles?.file && !wantsAreas)) return day;
    const known = this.planAreas && !differ(this.planAreas.sources, sources) ? this.planAreas.table : undefined;
    const no_areas = !wantsAreas || known !== undefined;
    const made = await this.ask("fleet_tables", { plan, rounds, vehicles: day.vehicles, date: day.date, no_areas });
    this.planAreas = { sources, table: made.areas ?? known };
    return { ...day, vehicles: made.vehicles ?? day.vehicles, areas: wantsAreas ? this.planAreas.table : day.areas };
  }

  private async catchUp(): Promise<void> {
    if (!this.isBehind) return;
    const kept = keptDay(this.session);
    // Undo may have taken away the shift on show.
    if ((this.when.shift ?? 1) > (Number(kept.settings?.shifts) || 1)) this.when = { date: this.when.date };
    this.sources = this.presentSources;
    try {
      this.day = await this.withProject({ ...kept, date: this.when.date, shift: this.when.shift });
      this.roster = await this.ask("roster", this.day);
    } catch (cause) {
      this.roster = undefined;
      this.problems = EngineError.from(cause).problems;
    }
  }

  private amend(name: string, changes: FleetChanges): void {
    this.change({ code: "page_did_change", values: { name } }, async (day) => ({
      earlier: undefined,
      ...(await this.ask("change_roster", { ...day, ...changes })),
    }));
  }

  private change(label: Message, next: (day: FleetDay) => FleetDay | Promise<FleetDay>): void {
    this.inTurn(async () => this.keep(label, await next(this.day)));
  }

  /** Makes a change undoable and kept, unless the solver refuses it. */
  private async keep(label: Message, changes: FleetDay): Promise<void> {
    const day = { ...this.day, ...changes };
    const roster = await this.ask("roster", day);
    await this.session.setBesidePlan(label, { fleet: noteWith(this.session, day) });
    [this.day, this.roster, this.problems] = [day, roster, []];
    this.sources[0] = this.session.document.inputs.fleet;
    if (day.shift !== this.when.shift) this.when = { date: day.date, shift: day.shift };
  }

  /** Runs a task after all earlier ones, so that quick changes do not undo one another. */
  private inTurn(task: () => Promise<void>): void {
    this.waiting++;
    this.lastTask = this.lastTask.then(async () => {
      if (this.roster || this.isBehind) this.problems = [];
      await this.catchUp();
      await task().catch((cause) => {
        this.problems = EngineError.from(cause).problems;
      });
      this.waiting--;
      void this.follow();
      this.changed();
    });
    this.changed();
  }

  private async ask<Name extends RequestName>(
    request: Name,
    body: Body<Name>,
    attachment?: Uint8Array,
  ): Promise<Reply<Name>> {
    return (await this.session.ask(request, { ...body, language: language() }, attachment)).body;
  }
}

const differ = (one: unknown[], other: unknown[]): boolean => one.some((source, i) => source !== other[i]);
