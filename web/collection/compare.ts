// What Compare shows of two sets of rounds.

import type { Subject } from "../compare/compare";
import { figuresTable, type Line, line, Reckoner } from "../compare/figures";
import type { CollectionPlan, RoundFigures } from "../engine";
import type { MapLayer, Page } from "../shell/job";
import { distance, hours, number } from "../ui/format";
import { money } from "../ui/money";
import { problemText, t } from "../ui/text";
import { note, notice } from "../ui/widgets";
import { share } from "./words";

const of: typeof line<RoundFigures> = line;
const tenths = (value: number) => number(value, 1);

const dailyLines = [
  of("cost", "page_cost_a_day", ({ cost }) => cost, money),
  of("km", "page_km_a_day", ({ km }) => km, distance),
];
const weeklyLines = [
  of("cost", "zones_cost_a_week", ({ week }) => week?.cost, money),
  of("km", "zones_km_a_week", ({ week }) => week?.km, distance),
];

const linesOf = (hasDays: boolean): Line<RoundFigures>[] => [
  of("trucks", "collecting_trucks", ({ trucks }) => trucks),
  of("trips", "page_trips", ({ trips }) => trips),
  ...(hasDays ? weeklyLines : dailyLines),
  { ...of("collect-km", "collecting_km", ({ collect_km }) => collect_km, distance), isNeutral: true },
  of("pass-share", "collecting_pass_share", ({ pass_share }) => pass_share, share),
  of("hours", "collecting_hours", ({ seconds }) => seconds / 3600, tenths),
  of("longest", "rounds_longest", ({ longest_round_s }) => longest_round_s, hours),
  { ...of("shortest", "rounds_shortest", ({ shortest_round_s }) => shortest_round_s, hours), isNeutral: true },
  { ...of("tonnes", "collecting_tonnes", ({ tonnes }) => tonnes, tenths), isMoreBetter: true },
  { ...of("served-share", "collecting_served", ({ served_share }) => served_share, share), isMoreBetter: true },
  of("left", "collecting_left", ({ left }) => left),
  of("faults", "office_broken_rules", ({ broken_rules }) => broken_rules),
];

export function roundsSubject(page: Page, layerOf: (plan: CollectionPlan) => MapLayer): Subject {
  const reckoners = [new Reckoner<RoundFigures>(page), new Reckoner<RoundFigures>(page)] as const;
  return {
    job: "collection",
    layerOf: ({ rounds }) => rounds && layerOf(rounds),
    figuresView: (pair) => {
      for (const [side, { rounds: plan }] of pair.entries())
        if (plan) void reckoners[side]?.reckon([plan], () => page.session.ask("round_figures", { plan, retime: true }));
      const [a, b] = reckoners;
      const hasDays = pair.some(({ rounds }) => rounds?.summary.week);
      const problem = (a.error ?? b.error)?.problems[0];
      return [
        problem
          ? notice("danger", problemText(problem))
          : figuresTable(linesOf(hasDays), a.figures, b.figures, a.isBusy || b.isBusy),
        a.figures?.left !== b.figures?.left && a.figures && b.figures && notice("warning", t("rounds_unlike_work")),
        note(t("office_judged_now")),
      ];
    },
  };
}
