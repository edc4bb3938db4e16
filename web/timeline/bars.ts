// The timeline's bars, axis and legend, and a bus's day as a list for its card.

import type { Page } from "../jobs/job";
import { darkScheme } from "../map/theme";
import { showTooltip } from "../shell/overlay";
import { type Child, h, type View } from "../ui/dom";
import { clock, dotted, minutes } from "../ui/format";
import { t } from "../ui/text";
import { colourStyle } from "../ui/widgets";
import { type Bar, type Chart, passed, type Row, type Span, times } from "./chart";

const leastLabelledPx = 19;
/** A longer name goes without the word "Bus". */
const longestName = 12;
const leastTickGapPx = 56;
const tickMinutes = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];

/** The span of the day, and the width that it takes on the screen. */
export interface Scale extends Span {
  widthPx: number;
}

const share = (value: number) => `${(100 * value).toFixed(3)}%`;

function nameOf({ kind, label }: Bar): string {
  return kind === "trip" ? (label ?? "") : t(`page_activity_${kind}`);
}

const rowViews = new WeakMap<Row, { look: string; view: Child }>();

/** Gives the same view for as long as the row looks the same, which spares `patch` thousands of bars. */
export function rowView(page: Page, chart: Chart, row: Row, scale: Scale): Child {
  const look = [scale.start, scale.end, scale.widthPx, darkScheme.matches, row.bars.map(chart.isMarked)].join();
  const known = rowViews.get(row);
  const view = known?.look === look ? known.view : barsView(page, chart, row, scale);
  rowViews.set(row, { look, view });
  return view;
}

function barsView(page: Page, chart: Chart, row: Row, scale: Scale): Child {
  const barView = (bar: Bar) => {
    const { target } = bar;
    const width = passed(scale, bar.end) - passed(scale, bar.start);
    const props = {
      class: `is-${bar.kind}`,
      "data-id": target?.id,
      "data-moved": bar.moved,
      "aria-current": chart.isMarked(bar) || undefined,
      style: { left: share(passed(scale, bar.start)), width: share(width), ...colourStyle(bar.colour) },
      onclick: (event: MouseEvent) => {
        if (!target) return;
        event.stopPropagation();
        page.select(target);
      },
      onpointerenter: ({ clientX, clientY }: PointerEvent) => {
        const detail = dotted(row.label, times(bar), minutes((bar.end - bar.start) / 60));
        showTooltip((target && page.describe(target)) ?? { title: nameOf(bar), detail }, [clientX, clientY]);
        page.highlight(target);
      },
      onpointerleave: () => showTooltip(undefined, undefined),
    };
    return h("div.bar", props, width * scale.widthPx >= leastLabelledPx && bar.label);
  };
  return [
    h("span.bus-name", { title: row.label }, row.label.length > longestName ? row.target.id : row.label),
    h("div.track", {}, row.bars.filter(({ kind, start, end }) => kind === "trip" || end > start).map(barView)),
  ];
}

export function ticksView(scale: Scale): Child {
  const leastS = ((scale.end - scale.start) * leastTickGapPx) / scale.widthPx;
  const stepS = 60 * (tickMinutes.find((step) => step * 60 >= leastS) ?? Math.ceil(leastS / 3600) * 60);
  const ticks: View[] = [];
  for (let at = Math.ceil(scale.start / stepS) * stepS; at < scale.end - leastS * 0.7; at += stepS) {
    ticks.push(h("span.tick", { "aria-hidden": true, style: { left: share(passed(scale, at)) } }, clock(at)));
  }
  return ticks;
}

export function legendView({ tripName }: Chart, anyMoved: boolean): View {
  const entry = (kind: Bar["kind"], name: string, moved = false) =>
    h("li", {}, h("span.bar", { class: `is-${kind}`, "data-moved": moved }), name);
  return h(
    "ul.timeline-legend",
    {},
    entry("trip", tripName),
    anyMoved && entry("trip", t("page_activity_moved"), true),
    (["empty", "wait", "garage"] as const).map((kind) => entry(kind, t(`page_activity_${kind}`))),
  );
}

/** Lists a bus's day, less the parts that take under half a minute. */
export function dayView(page: Page, { bars }: Row): View {
  const line = (bar: Bar) => {
    const { target } = bar;
    const name = target
      ? h("button.link", { type: "button", onclick: () => page.select(target) }, h("strong", {}, nameOf(bar)))
      : h("span", {}, nameOf(bar));
    return h(
      "li",
      { style: colourStyle(bar.colour) },
      h("time", {}, clock(bar.start)),
      h("span.bar", { class: `is-${bar.kind}`, "data-moved": bar.moved }),
      name,
      h("span", {}, minutes((bar.end - bar.start) / 60)),
    );
  };
  return h("ol.bus-day", {}, bars.filter(({ target, start, end }) => target || end - start >= 30).map(line));
}
