// The figures of two plans, side by side.

import type { Figures } from "../../engine";
import { EngineError, type Plan } from "../../engine";
import type { Page } from "../../shell/job";
import { h, type View } from "../../ui/dom";
import { distance, metres, minutes, number } from "../../ui/format";
import { type PageCode, t } from "../../ui/text";

/** Asks for the figures of one plan after another. While one request is out, the last figures stand. */
export class Reckoner {
  figures: Figures | undefined;
  error: EngineError | undefined;
  isBusy = false;
  private asked: unknown[] = [];

  constructor(private readonly page: Page) {}

  async reckon(plan: Plan, schoolDays: number): Promise<void> {
    const { session } = this.page;
    const question = [plan, schoolDays, session.inspection];
    if (this.isBusy || session.loading || question.every((part, i) => part === this.asked[i])) return;
    this.asked = question;
    this.isBusy = true;
    try {
      this.figures = (await session.ask("figures", { plan, school_days: schoolDays, retime: true })).body.figures;
      this.error = undefined;
    } catch (cause) {
      this.figures = undefined;
      this.error = EngineError.from(cause);
    }
    this.isBusy = false;
    this.page.refresh();
  }
}

interface Line {
  id: string;
  label: PageCode;
  value(figures: Figures): number;
  write(value: number): string;
  /** It is a part of the line above. */
  isPart?: boolean;
  isMoreBetter?: boolean;
}

const tenths = (value: number) => minutes(value, 1);
const parts = ["to_first_stop", "between_stops", "to_school", "from_school", "between_schools", "to_garage"] as const;

const lines: Line[] = [
  { id: "buses", label: "page_buses", value: (f) => f.buses, write: number },
  { id: "cost", label: "office_cost_a_year", value: (f) => f.cost_per_year, write: number },
  { id: "km", label: "page_km_a_day", value: (f) => f.km, write: distance },
  ...parts.map(
    (id): Line => ({ id, label: `office_km_${id}`, value: (f) => f.km_parts[id], write: distance, isPart: true }),
  ),
  { id: "mean-ride", label: "page_mean_ride", value: (f) => f.mean_ride_min, write: tenths },
  { id: "longest-ride", label: "page_longest_ride", value: (f) => f.longest_ride_min, write: tenths },
  { id: "mean-walk", label: "office_mean_walk", value: (f) => f.mean_walk_m, write: metres },
  { id: "longest-walk", label: "office_longest_walk", value: (f) => f.longest_walk_m, write: metres },
  {
    id: "seats",
    label: "office_seats_filled",
    value: (f) => f.seats_filled_percent,
    write: (value) => `${number(value)}%`,
    isMoreBetter: true,
  },
  { id: "unserved", label: "page_unserved", value: (f) => f.unserved, write: number },
  { id: "faults", label: "office_broken_rules", value: (f) => f.broken_rules, write: number },
];

export function figuresTable(a: Figures, b: Figures, isBusy: boolean): View {
  const row = ({ id, label, value, write, isPart, isMoreBetter = false }: Line) => {
    const gap = value(b) - value(a);
    const isSame = write(Math.abs(gap)) === write(0);
    const tone = gap > 0 === isMoreBetter ? "better" : "worse";
    return h(
      "tr",
      { "data-line": id, class: isPart && "part" },
      h("th", { scope: "row" }, t(label)),
      h("td", {}, write(value(a))),
      h("td", {}, write(value(b))),
      h("td", { class: !isSame && !isPart && tone }, isSame ? "=" : `${gap > 0 ? "+" : "−"}${write(Math.abs(gap))}`),
    );
  };
  const heads = ["A", "B", "B − A"].map((text) => h("th", { scope: "col" }, text));
  return h(
    "table.comparison",
    { id: "comparison", "aria-busy": isBusy },
    h("thead", {}, h("tr", {}, h("td"), heads)),
    h("tbody", {}, lines.filter(({ value, isPart }) => !isPart || value(a) + value(b) > 0).map(row)),
  );
}
