// The Rules step. The engine reads and judges each setting; the limits here only guide the typing.

import type { Session } from "../document/session";
import type { CollectionRules } from "../engine";
import { foldView, type RuleControl, rulesStepView, ruleView, worded } from "../shell/rules";
import type { Child } from "../ui/dom";
import { clock24 } from "../ui/format";
import { t } from "../ui/text";

type Key = keyof CollectionRules;
const folded = ["loads", "streets", "speeds", "fleet"] as const;
type Group = "common" | (typeof folded)[number];

const kg = { type: "number", unit: "kg", most: 100_000 } as const;
const speed = { type: "number", unit: "km/h", least: 1, most: 130 } as const;
const turn = { type: "number", unit: "s", most: 3600, whole: true } as const;

const controls: Record<Key, RuleControl & { group: Group }> = {
  shift_start: { group: "common", type: "time" },
  shift_min: { group: "common", type: "number", unit: "min", most: 1440 },
  load_limit: { group: "common", type: "switch" },
  sides: { group: "common", type: "one", choices: worded({ 1: "rule_collect_sides_1", 2: "rule_collect_sides_2" }) },
  balance: { group: "common", type: "switch" },
  compact: { group: "common", type: "switch" },
  load_kg_per_km: { group: "loads", ...kg, unit: "kg/km" },
  kg_per_house: { group: "loads", ...kg },
  kg_per_flat: { group: "loads", ...kg },
  kg_per_shop: { group: "loads", ...kg },
  load_spread_pct: { group: "loads", type: "number", unit: "%", most: 100 },
  plan_for: {
    group: "loads",
    type: "one",
    choices: worded({ low: "rule_collect_low", mean: "rule_collect_mean", high: "rule_collect_high" }),
  },
  street_classes: {
    group: "streets",
    type: "many",
    choices: worded({
      trunk: "rule_road_trunk",
      primary: "rule_road_primary",
      secondary: "rule_road_secondary",
      tertiary: "rule_road_tertiary",
      unclassified: "rule_road_unclassified",
      residential: "rule_road_residential",
      living_street: "rule_road_living_street",
      service: "rule_road_service",
      road: "rule_road_road",
    }),
  },
  max_carry_m: { group: "streets", type: "number", unit: "m", most: 2000 },
  turn_round_at: {
    group: "streets",
    type: "one",
    choices: worded({ junctions: "rule_collect_junctions", dead_ends: "rule_collect_dead_ends" }),
  },
  drive_on: { group: "streets", type: "one", choices: worded({ right: "rule_drive_right", left: "rule_drive_left" }) },
  collect_kmh: { group: "speeds", ...speed },
  empty_kmh: { group: "speeds", ...speed },
  loaded_kmh: { group: "speeds", ...speed },
  walk_kmh: { group: "speeds", ...speed },
  unload_min: { group: "speeds", type: "number", unit: "min", most: 600 },
  turn_across_s: { group: "speeds", ...turn },
  turn_round_s: { group: "speeds", ...turn },
  choose_fleet: { group: "fleet", type: "switch" },
  crew_cost_per_hour: { group: "fleet", type: "number", most: 1_000_000 },
  truck_height_m: { group: "fleet", type: "number", unit: "m", most: 6 },
  truck_width_m: { group: "fleet", type: "number", unit: "m", most: 4 },
  truck_length_m: { group: "fleet", type: "number", unit: "m", most: 30 },
  truck_weight_t: { group: "fleet", type: "number", unit: "t", most: 60 },
};

export function rulesView(session: Session, rules: CollectionRules): Child {
  const view = (key: Key) => {
    const words = { name: t(`rule_collect_${key}`), help: t(`rule_collect_${key}_help`) };
    return ruleView(
      session,
      key,
      words,
      controls[key],
      key === "shift_start" ? clock24(rules[key]) : String(rules[key]),
    );
  };
  const group = (name: Group) =>
    (Object.keys(controls) as Key[]).filter((key) => controls[key].group === name).map(view);
  return rulesStepView(
    session,
    group("common"),
    folded.map((name) => foldView(name, t(`rule_collect_group_${name}`), group(name))),
  );
}
