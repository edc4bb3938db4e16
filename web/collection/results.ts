// The Plan step: the share served, totals, the verdict, and the lists of trips and of what is left.

import { dropProps } from "../edit/drag";
import { signsView } from "../edit/signs";
import type { CollectionPlan, CollectionSummary, Fault } from "../engine";
import { sameTarget, type Target } from "../map/scene";
import type { Page } from "../shell/job";
import { verdictView } from "../shell/result";
import { times } from "../timeline/chart";
import { daysText } from "../ui/days";
import { type Child, focusSoon, h, type View } from "../ui/dom";
import { distance, dotted, km, metres, number } from "../ui/format";
import { LongList } from "../ui/list";
import { messageText, t } from "../ui/text";
import { button, figures, listSwitch, note, notice, swatch, twoLines } from "../ui/widgets";
import { targetOf } from "./district";
import { fittedView } from "./fitted";
import { type Shift, type Trip, tripName, tripTarget } from "./shift";
import { share, taskName, tonnes, yieldOf } from "./words";

type ListName = "trips" | "left";

export class Results {
  private open: ListName = "trips";
  private readonly lists: Record<ListName, LongList>;

  constructor(private readonly page: Page) {
    const refresh = () => page.refresh();
    this.lists = { trips: new LongList("trips", 54, refresh), left: new LongList("left", 88, refresh) };
  }

  /** Opens a list at its selected row. */
  reveal(name: ListName): void {
    this.open = name;
    this.lists[name].revealSelection();
  }

  view(shift: Shift, curve: Child, locks: Child): Child {
    const { page } = this;
    const { plan, faults } = shift.result;
    const { summary } = plan;
    const choices = [
      { value: "trips" as const, label: t("page_trips") },
      {
        value: "left" as const,
        label: t("collecting_left"),
        badge: summary.left > 0 ? number(summary.left) : undefined,
      },
    ];
    const choose = (name: ListName) => {
      this.open = name;
      page.refresh();
    };
    return [
      h(
        "div.section",
        {},
        fittedView(page, shift.result, placeOfFault),
        totalsView(summary),
        summary.week && note(t("zones_one_collection")),
        curve,
        verdictView(page, faults, placeOfFault),
        summary.exact && notice("good", t("collecting_exact")),
        leftNotice(summary),
        locks,
        this.problemsButton(),
      ),
      listSwitch({ id: "lists", "aria-label": t("page_lists") }, choices, this.open, choose),
      this.open === "trips" ? this.tripsView(shift) : this.leftView(plan),
    ];
  }

  /** What was doubtful about the zones and streets is listed in the Data step. */
  private problemsButton(): Child {
    const { page } = this;
    const count = page.session.inspection?.problems.length ?? 0;
    const onclick = () => {
      page.goTo("data");
      focusSoon("problems");
    };
    return count > 0 && button(t("page_problems", { count }), { id: "see-problems", onclick }, "warning");
  }

  private tripsView(shift: Shift): View {
    const { page } = this;
    const selected = shift.tripsOf(page.selection);
    return this.lists.trips.view({
      items: shift.trips,
      label: t("page_trips"),
      row: tripRow,
      isSelected: (trip) => selected.includes(trip),
      choose: ({ target }) => page.select(target),
      hover: (trip) => page.highlight(trip?.target),
    });
  }

  private leftView({ left }: CollectionPlan): View {
    const { page } = this;
    if (left.length === 0) return h("div.empty", {}, note(t("collecting_none_left")));
    return this.lists.left.view({
      items: left,
      label: t("collecting_left"),
      row: (task) => twoLines(dotted(taskName(task), task.metres > 0 && metres(task.metres)), messageText(task.reason)),
      isSelected: (task) => sameTarget(targetOf(task), page.selection),
      choose: (task) => page.select(targetOf(task)),
    });
  }
}

export function leftNotice({ left, served_share }: CollectionSummary): Child {
  return (
    left > 0 &&
    h(
      "div",
      { id: "left-notice" },
      notice("warning", t("collecting_left_notice", { count: left, share: share(served_share) })),
    )
  );
}

function tripRow(trip: Trip): Child {
  const { totals, target, round } = trip;
  const limit = round.capacity_kg > 0 ? ` / ${tonnes(round.capacity_kg / 1000)}` : "";
  return [
    swatch(trip.colour),
    h(
      "div.run-row",
      { "data-trip": target.id, ...dropProps(target) },
      h("strong", {}, tripName(trip), signsView(round.locked, trip.faults.length > 0)),
      h("time", {}, times(trip)),
      h(
        "span",
        {},
        dotted(daysText(round.days), km(totals.km), t("collecting_of_which", { distance: km(totals.collect_km) })),
      ),
      h("span", {}, totals.tonnes > 0 && tonnes(totals.tonnes) + limit),
    ),
  ];
}

function placeOfFault({ bus, run }: Fault): Target | undefined {
  if (!bus) return undefined;
  return run ? tripTarget(bus, run) : { kind: "round", id: bus };
}

function totalsView(summary: CollectionSummary): View {
  // A postman's tour carries nothing.
  const ifLoaded = <Figure>(figure: Figure) => (summary.tonnes > 0 ? [figure] : []);
  return figures([
    { id: "trips", label: t("page_trips"), value: number(summary.trips) },
    ...ifLoaded({ id: "tonnes", label: t("collecting_tonnes"), value: number(summary.tonnes, 1) }),
    { id: "hours", label: t("collecting_hours"), value: number(summary.seconds / 3600, 1) },
    { id: "collect-km", label: t("collecting_km"), value: distance(summary.collect_km) },
    { id: "pass-share", label: t("collecting_pass_share"), value: share(summary.pass_share) },
    ...ifLoaded({ id: "yield", label: t("collecting_yield"), value: yieldOf(summary) }),
  ]);
}
