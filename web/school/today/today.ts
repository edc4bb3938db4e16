import { Blocks } from "../../edit/streets/blocks";
import { streetName } from "../../edit/streets/corrections";
import {
  type CalendarDates,
  type CoverReply,
  EngineError,
  type Plan,
  type Point,
  type Pupil,
  type Settings,
  type TodayRequest,
  type Trouble,
  type Variant,
} from "../../engine";
import { schoolInspection } from "../../records/records";
import type { Page } from "../../shell/job";
import { weekdays } from "../../ui/days";
import { customs, language, localDate } from "../../ui/format";
import { Derived } from "./derived";

/** A finger on a map of the whole town is this far out. */
const pickReachM = 150;
/** A page that was left open overnight looks this often at the date. */
const dateWatchMs = 60_000;

/** What runs today: the plan that families know, with cover for whatever is out. */
export class Today {
  private readonly covered: Derived<CoverReply>;
  private readonly day: Derived<Plan>;
  private readonly blocks: Blocks;

  constructor(private readonly page: Page) {
    this.blocks = new Blocks(page);
    this.covered = new Derived(page);
    this.day = new Derived(page);
    setInterval(
      () => (page.session.document.trouble || page.session.document.inputs.variants) && page.refresh(),
      dateWatchMs,
    );
  }

  /** The published plan with its settings, or else the draft. One that nobody published may be long out of date. */
  get known(): { plan: Plan; settings?: Settings } | undefined {
    const { document, schoolPlan: plan } = this.page.session;
    return plan && (document.published.findLast(({ assumed }) => !assumed) ?? { plan });
  }

  get trouble(): Trouble | undefined {
    const { trouble } = this.page.session.document;
    return this.known && trouble?.date === localDate() ? trouble : undefined;
  }

  /** The variant that has been put in force for today. */
  get variant(): Variant | undefined {
    return this.page.session.document.inputs.variants?.find(({ date }) => date === localDate());
  }

  /**
   * Gives today's plan for a pupil's card: none while it is being worked out. `isDated` says that another day may differ.
   * On a day off it gives the week's plan.
   */
  planFor(pupil: Pupil): { plan: Plan | undefined; isDated: boolean; isDayOff?: boolean } {
    if (this.trouble) return { plan: this.cover?.result.plan, isDated: false };
    if (this.isDayOff) return { plan: this.known?.plan, isDated: false, isDayOff: true };
    if (!this.known || !this.dependsOnDate(pupil)) return { plan: this.known?.plan, isDated: false };
    const plan = this.derived(this.day, [localDate()], (request) => this.page.session.ask("today", request));
    return { plan: plan instanceof EngineError ? undefined : plan, isDated: !(plan instanceof EngineError) };
  }

  get cover(): CoverReply | undefined {
    const { answer } = this;
    return answer instanceof EngineError ? undefined : answer;
  }

  /** The cover is not stored, as the same question always has the same answer. */
  get answer(): CoverReply | EngineError | undefined {
    const { trouble } = this;
    if (!trouble) return undefined;
    const { buses, closed } = trouble;
    return this.derived(this.covered, [trouble, customs()], (request) =>
      this.page.session.ask("cover", { ...request, buses, closed, ...customs(), language: language() }),
    );
  }

  roadName(at: Point): string {
    return streetName(this.blocks.at(at));
  }

  add({ buses = [], closed = [] }: Partial<Trouble>): Promise<boolean> {
    return this.change((now) => ({
      buses: [...new Set([...now.buses, ...buses])],
      closed: [...now.closed.filter((at) => !closed.some((other) => String(other) === String(at))), ...closed],
    }));
  }

  async closeRoadNear(point: Point): Promise<void> {
    const { session } = this.page;
    const found = await session.guarded(session.ask("street_at", { at: point, within_m: pickReachM, driven: true }));
    // A point that is on no road is refused with the reason, and can be taken back.
    await this.add({ closed: [found?.body.block?.at ?? point] });
  }

  /** A bus runs after all, or a block is open again. */
  takeBack(item: string | Point): Promise<boolean> {
    return this.change(({ buses, closed }) => ({
      buses: buses.filter((bus) => bus !== item),
      closed: closed.filter((at) => at !== item),
    }));
  }

  get isDayOff(): boolean {
    const { calendar, days = weekdays.slice(0, 5) } = schoolInspection(this.page.session) ?? {};
    const date = localDate();
    const isIn = (spans: CalendarDates[] = []) => spans.some(({ from, to }) => from <= date && date <= to);
    if (!calendar || this.variant || isIn(calendar.extra_days)) return false;
    const weekday = weekdays.at(new Date(date).getUTCDay() - 1);
    const isInYear = isIn([{ from: calendar.first, to: calendar.last || date }]);
    return !isInYear || isIn(calendar.holidays) || !days.some((day) => day.split(":")[0] === weekday);
  }

  /** Spares the edit worker a question whose answer is the plan itself. */
  private dependsOnDate({ riding, school }: Pupil): boolean {
    const { session } = this.page;
    const { schools = [], buses = [] } = schoolInspection(session)?.places ?? {};
    return Boolean(
      riding ||
        this.variant ||
        schools.find(({ id }) => id === school)?.day_bells ||
        buses.some(({ out_from, out_until }) => out_from || out_until) ||
        session.edits.some(({ kind, values }) => kind === "street" && (values?.first_date || values?.last_date)),
    );
  }

  /** Asks about today's part of the known plan, once for each question. */
  private derived<Reply>(
    derived: Derived<Reply>,
    more: unknown[],
    ask: (request: TodayRequest) => Promise<{ body: Reply }>,
  ): Reply | EngineError | undefined {
    const { known, variant } = this;
    if (!known) return undefined;
    const request = { plan: known.plan, settings: known.settings, on: { ...variant?.settings, date: localDate() } };
    return derived.answerTo([known.plan, variant, ...more], () => ask(request), !known.settings);
  }

  private change(next: (now: Omit<Trouble, "date">) => Omit<Trouble, "date">): Promise<boolean> {
    return this.page.session.drafts.setTrouble(() => {
      const { buses, closed } = next(this.trouble ?? { buses: [], closed: [] });
      return buses.length + closed.length > 0 ? { date: localDate(), buses, closed } : undefined;
    });
  }
}
