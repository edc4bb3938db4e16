import type { Session } from "../document/session";
import type { Rules, Summary } from "../engine";
import { h, type View } from "../ui/dom";
import { minutes, number } from "../ui/format";
import { t } from "../ui/text";
import { note, section } from "../ui/widgets";

const key = "ride_cost_per_hour";
const notches = [0, 0.1, 0.5, 1, 2, 5, 10, 20, 50];

/** The control that trades cost against ride time, and the plan found at each setting tried. */
export class TradeOff {
  private readonly trials = new Map<number, Summary>();
  /** All other input of the trials. They cannot be compared with plans from different input. */
  private basis: unknown[] = [];

  /** Keeps the totals of the plan on show under the setting that it was made with. */
  note(session: Session, rules: Rules, summary: Summary): void {
    const basis = [JSON.stringify({ ...rules, [key]: 0 }), session.drawnFile, ...session.files];
    if (basis.length !== this.basis.length || basis.some((part, i) => part !== this.basis[i])) this.trials.clear();
    this.basis = basis;
    this.trials.set(rules[key], summary);
  }

  view(session: Session, rules: Rules): View {
    const current = Number(session.settings[key] ?? rules[key]);
    const values = [...new Set([...notches, current, ...this.trials.keys()])].sort((a, b) => a - b);
    const set = (value: number | undefined) => void session.setSettings({ ...session.settings, [key]: String(value) });
    const price = t("rule_tradeoff_price", { price: current });
    const row = ([value, summary]: [number, Summary]) =>
      h(
        "tr",
        { "aria-current": value === current },
        h(
          "th",
          { scope: "row" },
          h("button.link", { type: "button", onclick: () => value !== current && set(value) }, number(value, 2)),
        ),
        [
          number(summary.cost),
          number(summary.buses),
          minutes(summary.mean_ride_min, 1),
          minutes(summary.longest_ride_min),
        ].map((text) => h("td", {}, text)),
      );
    const heads = [
      t("rule_tradeoff_setting"),
      t("page_cost_a_day"),
      t("page_buses"),
      t("page_mean_ride"),
      t("page_longest_ride"),
    ];
    return section(
      t("rule_tradeoff"),
      h(
        "div",
        {},
        h("input", {
          id: `rule-${key}`,
          type: "range",
          min: 0,
          max: values.length - 1,
          value: String(values.indexOf(current)),
          "aria-label": t("rule_tradeoff"),
          "aria-valuetext": price,
          onchange: ({ target }) => set(values[target.valueAsNumber]),
        }),
        h("div.axis", {}, h("span", {}, t("rule_tradeoff_cheap")), h("span", {}, t("rule_tradeoff_quick"))),
      ),
      note(`${price} ${t("rule_tradeoff_help")}`),
      this.trials.size > 0 &&
        h(
          "table.trials",
          { id: "trials" },
          h(
            "thead",
            {},
            h(
              "tr",
              {},
              heads.map((text) => h("th", { scope: "col" }, text)),
            ),
          ),
          h("tbody", {}, [...this.trials].sort(([a], [b]) => a - b).map(row)),
        ),
    );
  }
}
