// What the tooltip and the card say about each thing in a timetable.

import type { Target } from "../map/scene";
import type { Description, Page } from "../shell/job";
import { dayView } from "../timeline/bars";
import { type Row, times } from "../timeline/chart";
import { h } from "../ui/dom";
import { clock, dotted, hours } from "../ui/format";
import { t } from "../ui/text";
import { button, note, notice } from "../ui/widgets";
import { linePrefix, type Network, terminalName } from "./network";

export function describe(page: Page, network: Network, { kind, id }: Target): Description | undefined {
  const { trips, terminals, garage } = network.result;
  if (kind === "trip") return describeTrip(page, network, id);
  if (kind === "bus") {
    const row = network.rows.find(({ target }) => target.id === id);
    return row && { title: row.label, detail: busDetail(row), body: () => dayView(page, row) };
  }
  if (kind === "line") {
    const line = id.slice(linePrefix.length);
    const count = trips.filter((trip) => trip.line === line).length;
    return {
      title: t("page_line", { line }),
      detail: t("page_count_trips", { count }),
      colour: network.colourOf(line),
    };
  }
  const index = terminals.findIndex((terminal) => terminal.id === id);
  if (index < 0) return undefined;
  const count = trips.filter(({ from }) => from === index).length;
  return {
    title: terminalName(terminals[index]),
    detail: dotted(index === garage && t("page_garage"), count > 0 && t("page_count_departures", { count })),
  };
}

export function busDetail({ bars }: Row): string {
  const lines = bars.flatMap(({ label }) => label ?? []);
  const distinct = [...new Set(lines)].filter(Boolean);
  const garageS = bars.reduce((sum, { kind, start, end }) => sum + (kind === "garage" ? end - start : 0), 0);
  return dotted(
    times({ start: bars[0]?.start ?? 0, end: bars.at(-1)?.end ?? 0 }),
    t("page_count_trips", { count: lines.length }),
    garageS > 0 && t("page_garage_time", { time: hours(garageS) }),
    distinct.length > 0 && t("page_lines_run", { count: distinct.length, lines: distinct.join(", ") }),
  );
}

export function moveText(depart: number, bySeconds: number): string {
  const values = { minutes: Math.abs(bySeconds) / 60, from: clock(depart), to: clock(depart + bySeconds) };
  return t(bySeconds < 0 ? "page_move_earlier" : "page_move_later", values);
}

function describeTrip(page: Page, network: Network, id: string): Description | undefined {
  const { trips, terminals } = network.result;
  const working = network.workings.get(id);
  const trip = working && trips[working.activity.trip];
  if (!working || !trip) return undefined;
  const { activity, block } = working;
  const move = network.moves.get(activity.trip);
  const end = (seconds: number, terminal: number) =>
    h("li", {}, h("time", {}, clock(seconds)), h("span.call-number"), h("div", {}, terminalName(terminals[terminal])));
  const bus = t("page_bus", { id: block.id });
  return {
    title: dotted(t("page_line", { line: trip.line }), bus),
    detail: times(activity),
    colour: network.colourOf(trip.line),
    body: () => [
      note(t("page_trip", { id })),
      move !== undefined && notice("warning", moveText(trip.depart, move)),
      h("ol.calls", {}, end(activity.start, activity.from), end(activity.end, activity.to)),
      trip.next && note(t("page_trip_goes_on", { id: trip.next })),
      button(t("page_bus_day"), { id: "bus-day", onclick: () => page.select({ kind: "bus", id: block.id }) }, "bus"),
    ],
  };
}
