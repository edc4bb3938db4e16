// The Plan step of a timetable: totals, what was assumed, and the lists of buses and of moved trips.

import type { BlocksResult, BlockTotals, Message } from "../engine";
import { sameTarget, type Target } from "../map/scene";
import type { Page } from "../shell/job";
import { verdictView } from "../shell/result";
import { type Chart, isSelected } from "../timeline/chart";
import { type Child, h, type View } from "../ui/dom";
import { dotted, number } from "../ui/format";
import { LongList } from "../ui/list";
import { messageText, t } from "../ui/text";
import { listSwitch, note, notice, section, twoLines } from "../ui/widgets";
import { busDetail, moveText } from "./cards";
import type { Network } from "./network";

type ListName = "planned" | "moves" | "own";

export class Results {
  private chosen: ListName | undefined;
  private readonly buses = new LongList("blocks", 54, () => this.page.refresh());
  private readonly moves = new LongList("moves", 54, () => this.page.refresh());

  constructor(private readonly page: Page) {}

  /** The list on show. The map and the timeline show the operator's blocks while their list is. */
  open({ own, schedule }: BlocksResult): ListName {
    const first = schedule.moves?.length ? "moves" : "planned";
    return this.chosen === "planned" || (this.chosen === "own" && own) ? this.chosen : first;
  }

  revealSelection(): void {
    this.buses.revealSelection();
  }

  view(network: Network, chart: Chart, methods: Child): Child {
    const { page } = this;
    const { result } = network;
    const count = result.schedule.moves?.length ?? 0;
    const choices = [
      { value: "planned" as const, label: t("page_blocks_planned") },
      ...(count > 0 ? [{ value: "moves" as const, label: t("page_moves"), badge: number(count) }] : []),
      ...(result.own ? [{ value: "own" as const, label: t("page_blocks_own") }] : []),
    ];
    const choose = (name: ListName) => {
      this.chosen = name;
      page.select(undefined);
    };
    const open = this.open(result);
    return [
      h(
        "div.section",
        {},
        count > 0 && movesNotice(result),
        totalsView(result),
        result.own && note(t("page_blocks_own_note")),
        methods,
        verdictView(page, [], () => undefined),
      ),
      notesView(result.notes),
      choices.length > 1 && listSwitch({ id: "lists", "aria-label": t("page_lists") }, choices, open, choose),
      open === "moves"
        ? this.movesView(result)
        : this.buses.view({
            items: network.rows,
            label: t("page_buses"),
            row: (row) => h("div.one-line", {}, twoLines(row.label, busDetail(row))),
            isSelected: (row) => isSelected(chart, row, page.selection),
            choose: ({ target }) => page.select(target),
          }),
    ];
  }

  private movesView({ schedule, trips }: BlocksResult): View {
    const items = (schedule.moves ?? []).flatMap(({ trip: index, by_s }) => {
      const trip = trips[index];
      return trip ? { trip, by_s, target: { kind: "trip", id: trip.id } satisfies Target } : [];
    });
    return this.moves.view({
      items,
      label: t("page_moves"),
      row: ({ trip, by_s }) =>
        twoLines(
          dotted(t("page_line", { line: trip.line }), t("page_trip", { id: trip.id })),
          moveText(trip.depart, by_s),
        ),
      isSelected: ({ target }) => sameTarget(target, this.page.selection),
      choose: ({ target }) => this.page.select(target),
    });
  }
}

export function movesNotice({ schedule, fewest_buses: fewest }: BlocksResult): Child {
  const { moves = [], totals } = schedule;
  const minutes = moves.reduce((most, { by_s }) => Math.max(most, Math.abs(by_s)), 0) / 60;
  const values = { fewest, buses: totals.buses, count: moves.length, minutes };
  return moves.length > 0 && h("div", { id: "must-move" }, notice("warning", t("page_must_move", values)));
}

export function notesView(notes: Message[]): Child {
  const item = (message: Message) => h("li.note", { "data-code": message.code }, messageText(message));
  return notes.length > 0 && section(t("page_assumed"), h("ul.stack", { id: "notes" }, notes.map(item)));
}

function totalsView({ schedule, own, rules }: BlocksResult): View {
  const columns = own ? [schedule.totals, own.totals] : [schedule.totals];
  const line = (code: string, read: (totals: BlockTotals) => number) =>
    h(
      "tr",
      { "data-total": code },
      h("th", { scope: "row" }, messageText({ code: `blocks_${code}` })),
      columns.map((totals) => h("td", {}, number(read(totals)))),
    );
  const heads = [t("page_blocks_planned"), t("page_blocks_own")].map((text) => h("th", { scope: "col" }, text));
  return h(
    "table.trials.totals",
    { id: "totals" },
    own && h("thead", {}, h("tr", {}, h("td"), heads)),
    h(
      "tbody",
      {},
      line("buses", ({ buses }) => buses),
      line("trips", ({ trips }) => trips),
      line("empty_min", ({ empty_s }) => empty_s / 60),
      line("waiting_min", ({ waiting_s }) => waiting_s / 60),
      line("garage_returns", ({ garage_returns }) => garage_returns),
      line("garage_min", ({ garage_s }) => garage_s / 60),
      Boolean(rules.preferred?.length) && line("preferred_links", ({ preferred_links }) => preferred_links),
      Boolean(own?.totals.late_links) && line("late_links", ({ late_links }) => late_links),
      line("cost", ({ cost }) => cost),
    ),
  );
}
