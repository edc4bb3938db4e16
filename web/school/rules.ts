// The Rules step. The engine reads and judges each setting; the limits here only guide the typing.

import type { Session } from "../document/session";
import type { Rules } from "../engine";
import { foldView, type RuleControl, rulesStepView, ruleView, worded } from "../shell/rules";
import type { Child } from "../ui/dom";
import { locale } from "../ui/format";
import { t } from "../ui/text";
import type { Choice } from "../ui/widgets";

const roadClasses = worded({
  trunk: "rule_road_trunk",
  primary: "rule_road_primary",
  secondary: "rule_road_secondary",
  tertiary: "rule_road_tertiary",
  unclassified: "rule_road_unclassified",
});

function weekdays(): Choice<string>[] {
  const format = new Intl.DateTimeFormat(locale(), { weekday: "long" });
  // 1 January 2024 was a Monday.
  const days = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"].map((value, i) => ({
    value,
    label: format.format(new Date(2024, 0, 1 + i)),
  }));
  return [{ value: "", label: t("rule_any_day") }, ...days];
}

/** Every rule has a field, but for the one that the trade-off slider sets. */
type Key = Exclude<keyof Rules, "ride_cost_per_hour" | "bell_shift">;

type Group = "common" | "stops" | "safety" | "times" | "costs";

const fields: Record<Key, RuleControl & { group: Group }> = {
  max_ride_min: { group: "common", type: "number", unit: "min", least: 1, most: 600 },
  max_walk_m: { group: "common", type: "number", unit: "m", most: 10_000 },
  spare_seats: { group: "common", type: "number", most: 100, whole: true },
  periods: {
    group: "common",
    type: "many",
    needsOne: true,
    choices: worded({ morning: "page_period_morning", afternoon: "page_period_afternoon" }),
  },
  stops: {
    group: "stops",
    type: "one",
    choices: worded({
      auto: "rule_stops_auto",
      approved: "rule_stops_approved",
      generated: "rule_stops_generated",
      both: "rule_stops_both",
    }),
  },
  max_pupils_per_stop: { group: "stops", type: "number", most: 1000, whole: true },
  min_stop_spacing_m: { group: "stops", type: "number", unit: "m", most: 10_000 },
  walk_zone_m: { group: "stops", type: "number", unit: "m", most: 10_000 },
  major_roads: { group: "safety", type: "many", choices: roadClasses },
  fast_roads: { group: "safety", type: "many", choices: roadClasses },
  fast_road_kmh: { group: "safety", type: "number", unit: "km/h", least: 1, most: 300 },
  day: { group: "times", type: "one", choices: weekdays },
  midday_swap: { group: "times", type: "switch" },
  one_way_rides: { group: "times", type: "switch" },
  arrive_before_min: { group: "times", type: "number", unit: "min", most: 120, whole: true },
  school_window_min: { group: "times", type: "number", unit: "min", most: 180, whole: true },
  max_ride_ratio: { group: "times", type: "number", unit: "×", most: 100 },
  stop_s: { group: "times", type: "number", unit: "s", most: 3600, whole: true },
  boarding_s: { group: "times", type: "number", unit: "s", most: 3600, whole: true },
  wheelchair_boarding_s: { group: "times", type: "number", unit: "s", most: 3600, whole: true },
  cost_per_hour: { group: "costs", type: "number", most: 1_000_000 },
  drive_on: { group: "costs", type: "one", choices: worded({ right: "rule_drive_right", left: "rule_drive_left" }) },
  bus_height_m: { group: "costs", type: "number", unit: "m", most: 6 },
  bus_width_m: { group: "costs", type: "number", unit: "m", most: 4 },
  bus_length_m: { group: "costs", type: "number", unit: "m", most: 30 },
  bus_weight_t: { group: "costs", type: "number", unit: "t", most: 60 },
};

export function rulesView(session: Session, rules: Rules, ...afterCommon: Child[]): Child {
  const view = (key: Key) =>
    ruleView(
      session,
      key,
      { name: t(`rule_${key}`), help: t(`rule_${key}_help`) },
      fields[key],
      String(rules[key] ?? ""),
    );
  const group = (name: Group) => (Object.keys(fields) as Key[]).filter((key) => fields[key].group === name).map(view);
  const folds = (["stops", "safety", "times", "costs"] as const).map((name) =>
    foldView(name, t(`rule_group_${name}`), group(name)),
  );
  return rulesStepView(session, group("common"), folds, afterCommon);
}
