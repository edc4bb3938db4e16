// The Plan step: the verdict, the review, totals, and the lists of runs and pupils.

import { dropProps } from "../edit/drag";
import type { Fault, SchoolResult, Summary, Unserved, Walker } from "../engine";
import { sameTarget, type Target } from "../map/scene";
import type { Page } from "../shell/job";
import { verdictView } from "../shell/result";
import { histogram } from "../ui/charts";
import { type Child, h, type View } from "../ui/dom";
import { dotted, metres, minutes, number } from "../ui/format";
import { LongList } from "../ui/list";
import { busTitle, t } from "../ui/text";
import { type Choice, figures, listSwitch, note, notice, swatch, twoLines } from "../ui/widgets";
import type { Context } from "./cards";
import type { RunFacts } from "./day";
import { officeOf } from "./office/office";
import { remediesView } from "./remedies";
import { ReviewPanel } from "./review";
import { TimesPanel } from "./times/panel";
import type { Town } from "./town";
import { reasonText, runTimes } from "./words";

const mostBellsListed = 4;

export type ListName = "runs" | "unserved" | "walkers";

/** The part of the plan that the period switch and the school filter let through. */
export interface Shown {
  runs: RunFacts[];
  school: string;
  /** The runs that belong with the selection. */
  inFocus: ReadonlySet<string> | undefined;
}

export class Results {
  private open: ListName | "charts" = "runs";
  private readonly lists: Record<ListName, LongList>;
  private readonly review: ReviewPanel;
  private readonly times: TimesPanel;

  constructor(private readonly page: Page) {
    const refresh = () => page.refresh();
    this.review = new ReviewPanel(page);
    this.times = new TimesPanel(page);
    this.lists = {
      runs: new LongList("runs", 54, refresh),
      unserved: new LongList("unserved", 88, refresh),
      walkers: new LongList("walkers", 54, refresh),
    };
  }

  /** Opens a list at its selected row. */
  reveal(name: ListName): void {
    this.open = name;
    this.lists[name].revealSelection();
  }

  view(
    context: Context,
    result: SchoolResult,
    shown: Shown,
    curve: Child,
    bells: { changed: Child; advice: Child },
  ): Child {
    const { summary } = result.plan;
    const choices: Choice<ListName | "charts">[] = [
      { value: "runs", label: t("page_runs") },
      {
        value: "unserved",
        label: t("page_unserved"),
        badge: summary.unserved > 0 ? number(summary.unserved) : undefined,
      },
      ...(summary.walkers > 0 || this.open === "walkers"
        ? [{ value: "walkers" as const, label: t("page_walkers") }]
        : []),
      { value: "charts", label: t("page_charts") },
    ];
    const choose = (name: ListName | "charts") => {
      this.open = name;
      this.page.refresh();
    };
    return [
      h(
        "div.section",
        {},
        bells.changed,
        verdictView(this.page, result.faults, placeOfFault),
        remediesView(this.page, result.plan.unserved),
        this.review.view(result),
        officeOf(this.page).aimsLinkView(),
        totals(summary),
        context.editor?.locksView(),
        this.times.view(),
        bells.advice,
      ),
      listSwitch({ id: "lists", "aria-label": t("page_lists") }, choices, this.open, choose),
      this.open === "charts"
        ? chartsView(result, curve)
        : this.open === "runs"
          ? this.runsView(context, shown)
          : this.pupilsView(context, result, shown, this.open),
    ];
  }

  private runsView({ town, page, editor }: Context, { runs, inFocus }: Shown): View {
    if (runs.length === 0) return nothing(t("page_no_runs"));
    const targetOf = ({ run }: RunFacts) => ({ kind: "run", id: run.id });
    return this.lists.runs.view({
      items: runs,
      label: t("page_runs"),
      row: (facts) => runRow(town, facts, editor?.marks.runSigns(facts.run)),
      isSelected: ({ run }) => inFocus?.has(run.id) ?? false,
      choose: (facts) => page.select(targetOf(facts)),
      hover: (facts) => page.highlight(facts && targetOf(facts)),
    });
  }

  private pupilsView(
    { town, page }: Context,
    { plan }: SchoolResult,
    { school }: Shown,
    name: "unserved" | "walkers",
  ): Child {
    const all: (Unserved | Walker)[] = plan[name];
    const items = school ? all.filter(({ pupil }) => town.pupils.get(pupil)?.school === school) : all;
    if (items.length === 0)
      return nothing(t(all.length > 0 ? `page_no_${name}_here` : `page_no_${name}`, { count: all.length }));
    const targetOf = ({ pupil }: Unserved | Walker) => ({ kind: "pupil", id: pupil });
    const list = this.lists[name].view({
      items,
      label: t(`page_${name}`),
      row: (item) =>
        twoLines(
          dotted(town.pupilName(item.pupil), town.schoolName(town.pupils.get(item.pupil)?.school ?? "")),
          "reason" in item
            ? reasonText(town, item.pupil, item.reason)
            : t("page_walks_to_school", { distance: metres(item.metres) }),
        ),
      isSelected: (item) => sameTarget(targetOf(item), page.selection),
      choose: (item) => page.select(targetOf(item)),
      hover: (item) => page.highlight(item && targetOf(item)),
    });
    return name === "unserved" ? [shortageView(plan.unserved), list] : list;
  }
}

/** The reasons of all who lack a bus end in the same advice, which a row of the list has no room for. */
function shortageView(unserved: Unserved[]): Child {
  const bells = new Map(
    unserved.flatMap(({ reason: { values } }) => (values?.fleet ? [[`${values.school} ${values.time}`, values]] : [])),
  );
  const [first] = bells.values();
  const lines = [...bells.values()].map((values) => h("li", {}, t("page_shortage_bell", values)));
  return (
    first &&
    h(
      "div.section",
      { id: "shortage" },
      notice(
        "warning",
        h("strong", {}, t("page_shortage", first)),
        h("ul.faults", {}, lines.slice(0, mostBellsListed)),
        lines.length > mostBellsListed && note(t("page_and_more", { count: lines.length - mostBellsListed })),
      ),
    )
  );
}

function runRow(town: Town, facts: RunFacts, signs: Child): Child {
  const { run, colour, schools, pupils, stops } = facts;
  return [
    swatch(colour),
    h(
      "div.run-row",
      { "data-run": run.id, ...dropProps({ kind: "run", id: run.id }) },
      h("strong", {}, busTitle(run.bus), signs),
      h("time", {}, runTimes(town, facts)),
      h("span", {}, dotted(run.id, schools.map((id) => town.schoolName(id)).join(", "))),
      h("span", {}, dotted(t("page_count_pupils", { count: pupils }), t("page_count_stops", { count: stops }))),
    ),
  ];
}

function nothing(text: string): View {
  return h("div.empty", {}, note(text));
}

function placeOfFault({ run, pupil }: Fault): Target | undefined {
  if (run) return { kind: "run", id: run };
  return pupil ? { kind: "pupil", id: pupil } : undefined;
}

function totals(summary: Summary): View {
  return figures([
    { id: "served", label: t("page_served"), value: number(summary.served) },
    { id: "runs", label: t("page_runs"), value: number(summary.runs) },
    { id: "stops", label: t("page_stops"), value: number(summary.stops) },
    { id: "mean-ride", label: t("page_mean_ride"), value: minutes(summary.mean_ride_min) },
    { id: "longest-ride", label: t("page_longest_ride"), value: minutes(summary.longest_ride_min) },
    { id: "hours", label: t("page_hours"), value: number(summary.hours, 1) },
  ]);
}

function chartsView({ histograms, plan: { summary } }: SchoolResult, curve: Child): View {
  const spread = (mean: string, longest: string) => t("page_spread", { mean, longest });
  return h(
    "div.section",
    {},
    histogram(
      "ride-histogram",
      t("page_ride_times"),
      spread(minutes(summary.mean_ride_min), minutes(summary.longest_ride_min)),
      histograms.ride_min,
      minutes,
    ),
    summary.longest_walk_m > 0
      ? histogram(
          "walk-histogram",
          t("page_walk_lengths"),
          spread(metres(summary.mean_walk_m), metres(summary.longest_walk_m)),
          histograms.walk_m,
          metres,
        )
      : note(t("page_nobody_walks")),
    curve,
  );
}
