// The figures of two plans, side by side.

import type { Session } from "../document/session";
import { EngineError, type Figures, type FiguresReply, type Review, type Summary } from "../engine";
import type { Page } from "../shell/job";
import { h, type View } from "../ui/dom";
import { numberField } from "../ui/fields";
import { distance, metres, minutes, number } from "../ui/format";
import { money } from "../ui/money";
import { messageText, type PageCode, t } from "../ui/text";

const standardSchoolDays = 200;

function calendarDays({ inspection }: Session): number {
  return inspection?.job === "school" ? inspection.calendar.school_days : 0;
}

export function schoolDaysOf(session: Session): number {
  return calendarDays(session) || (session.document.inputs.school_days ?? standardSchoolDays);
}

/** There is none if the calendar counts them. */
export function schoolDaysField(session: Session, help: string): View | undefined {
  const set = (days: string) =>
    void session.setBesidePlan({ code: "page_did_school_days" }, { school_days: Number(days) });
  const label = { id: "school-days", name: t("office_school_days"), help };
  if (calendarDays(session)) return undefined;
  return numberField(label, { least: 1, most: 366, whole: true }, String(schoolDaysOf(session)), set);
}

/** Asks for the figures of one plan after another. While one request is out, the last figures stand. */
export class Reckoner<Reply> {
  figures: Reply | undefined;
  error: EngineError | undefined;
  isBusy = false;
  private asked: unknown[] = [];

  constructor(private readonly page: Page) {}

  /** It asks only if something that the figures depend on has changed. */
  async reckon(basis: unknown[], ask: () => Promise<{ body: Reply }>): Promise<void> {
    const { session } = this.page;
    const question = [...basis, session.inspection];
    if (this.isBusy || session.loading || question.every((part, i) => part === this.asked[i])) return;
    this.asked = question;
    this.isBusy = true;
    try {
      this.figures = (await ask()).body;
      this.error = undefined;
    } catch (cause) {
      this.figures = undefined;
      this.error = EngineError.from(cause);
    }
    this.isBusy = false;
    this.page.refresh();
  }
}

/** What is known of any plan that has been judged. */
export interface Measured {
  figures: Summary & Pick<Figures, "cost_per_year" | "broken_rules">;
  review: Review;
}

export interface Line<Of = Measured> {
  id: string;
  label(): string;
  /** A share of nothing has no value. */
  value(of: Of): number | null | undefined;
  write(value: number): string;
  /** It is a part of the line above. */
  isPart?: boolean;
  isMoreBetter?: boolean;
  /** Neither more nor less is better. */
  isNeutral?: boolean;
  /** Among searches, it is shown only if one has some. */
  isRare?: boolean;
}

export function line<Of = Measured>(id: string, code: PageCode, value: Line<Of>["value"], write = whole): Line<Of> {
  return { id, label: () => t(code), value, write };
}

function reviewLine(kind: string, value: (review: Review) => number | null, write = share): Line {
  const label = () => messageText({ code: `review_measure_${kind}` });
  return { id: kind, label, value: ({ review }) => value(review), write };
}

const whole = (value: number) => number(value);
const share = (value: number) => `${number(value, 1)}%`;
const tenths = (value: number) => minutes(value, 1);
const parts = ["to_first_stop", "between_stops", "to_school", "from_school", "between_schools", "to_garage"] as const;

const costLines = [
  line("buses", "page_buses", ({ figures }) => figures.buses),
  line("cost", "office_cost_a_year", ({ figures }) => figures.cost_per_year, money),
  line("km", "page_km_a_day", ({ figures }) => figures.km, distance),
];
const rideLines = [
  { ...reviewLine("other_bus", (review) => review.same_bus_both_ways_pct), isMoreBetter: true },
  reviewLine("late", (review) => review.slow_day_after_bell_pct),
  reviewLine("carried_away", (review) => review.carried_away_pct),
  reviewLine("near_yet_long", (review) => review.near_yet_long_ride_pct),
  reviewLine("turn_round", (review) => review.turn_rounds_aboard, whole),
  line("mean-ride", "page_mean_ride", ({ figures }) => figures.mean_ride_min, tenths),
  line("longest-ride", "page_longest_ride", ({ figures }) => figures.longest_ride_min, tenths),
];
const walkersLine = { ...line("walkers", "page_walkers", ({ figures }) => figures.walkers), isNeutral: true };
const troubleLines = [
  line("unserved", "page_unserved", ({ figures }) => figures.unserved),
  line("faults", "office_broken_rules", ({ figures }) => figures.broken_rules),
];

/** The lines by which one chooses among searches. */
export const briefLines: Line[] = [
  ...costLines,
  ...rideLines,
  ...[walkersLine, ...troubleLines].map((rare) => ({ ...rare, isRare: true })),
];

export const allLines: Line<FiguresReply>[] = [
  ...costLines,
  ...parts.map((id) => ({
    ...line<FiguresReply>(id, `office_km_${id}`, ({ figures }) => figures.km_parts[id], distance),
    isPart: true,
    isNeutral: true,
  })),
  ...rideLines,
  line("mean-walk", "office_mean_walk", ({ figures }) => figures.mean_walk_m, metres),
  line("longest-walk", "office_longest_walk", ({ figures }) => figures.longest_walk_m, metres),
  {
    ...line<FiguresReply>("seats", "office_seats_filled", ({ figures }) => figures.seats_filled_percent, share),
    isMoreBetter: true,
  },
  walkersLine,
  ...troubleLines,
];

export function written({ write }: Pick<Line, "write">, value: number | null | undefined): string {
  return typeof value === "number" && !Number.isNaN(value) ? write(value) : "–";
}

/** All rows are there before their figures, so that nothing below moves when those arrive. */
export function figuresTable<Of>(lines: Line<Of>[], a: Of | undefined, b: Of | undefined, isBusy: boolean): View {
  const row = (line: Line<Of>) => {
    const { id, label, value, write, isPart, isMoreBetter = false, isNeutral } = line;
    const [before, after] = [a && value(a), b && value(b)];
    const gap = (after ?? NaN) - (before ?? NaN);
    const isSame = write(Math.abs(gap)) === write(0);
    const tone = gap > 0 === isMoreBetter ? "better" : "worse";
    const change = isSame ? "=" : `${gap > 0 ? "+" : "−"}${write(Math.abs(gap))}`;
    return h(
      "tr",
      { "data-line": id, class: isPart && "part" },
      h("th", { scope: "row" }, label()),
      h("td", {}, written(line, before)),
      h("td", {}, written(line, after)),
      h("td", { class: !isSame && !isNeutral && tone }, !Number.isNaN(gap) && change),
    );
  };
  const heads = ["A", "B", "B − A"].map((text) => h("th", { scope: "col" }, text));
  return h(
    "table.comparison",
    { id: a && b && "comparison", "aria-busy": isBusy },
    h("thead", {}, h("tr", {}, h("td"), heads)),
    h("tbody", {}, lines.map(row)),
  );
}
