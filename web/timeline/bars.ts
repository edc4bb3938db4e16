// The timeline's bars, axis and legend, and a bus's day as a list for its card.

import { dropProps } from "../edit/drag";
import { signsView } from "../edit/signs";
import type { Ghost } from "../edit/trial";
import type { SlowRun } from "../engine";
import type { Page } from "../shell/job";
import { showTooltip } from "../shell/overlay";
import { type Child, h, type View } from "../ui/dom";
import { clock, dayMark, dayS, dotted, hours, minutes } from "../ui/format";
import { busName, t } from "../ui/text";
import { darkScheme } from "../ui/theme";
import { colourStyle } from "../ui/widgets";
import { type Bar, type Chart, passed, type Row, type Span, times } from "./chart";
import { fittedLabel } from "./labels";

const signPx = 16;
/** A longer name goes without the word "Bus". */
const longestName = 12;
const leastTickGapPx = 62;
const tickMinutes = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];

/** The span of the day, the width that it takes on the screen, and whether the slow day is laid under it. */
export interface Scale extends Span {
  widthPx: number;
  showsSlowDay: boolean;
  showsCrew: boolean;
}

const share = (value: number) => `${(100 * value).toFixed(3)}%`;

/** Cuts the middle of a name too long for its column, as the number at its end tells the buses apart. */
function shortened(name: string): string {
  return name.length > longestName + 1 ? `${name.slice(0, 6)}…${name.slice(-6)}` : name;
}

export function paidText({ paidS }: Row): string | undefined {
  return paidS === undefined ? undefined : t("paper_paid", { time: hours(paidS) });
}

function nameOf({ kind, label, name }: Bar): string {
  return kind === "trip" ? (label ?? "") : (name ?? t(`page_activity_${kind}`));
}

const slowSpan = ({ start_s, end_s }: SlowRun): Span => ({ start: start_s, end: end_s });

const rowViews = new WeakMap<Row, { look: string; view: Child }>();

/** Gives the same view for as long as the row looks the same, which spares `patch` thousands of bars. */
export function rowView(page: Page, chart: Chart, row: Row, scale: Scale): Child {
  const ghosts = chart.ghosts?.filter((ghost) => ghost.row === row.target.id) ?? [];
  const look = JSON.stringify([scale, darkScheme.matches, row.bars.map(chart.isMarked), ghosts]);
  const known = rowViews.get(row);
  const view = known?.look === look ? known.view : barsView(page, chart, row, scale, ghosts);
  rowViews.set(row, { look, view });
  return view;
}

function barsView(page: Page, chart: Chart, row: Row, scale: Scale, ghosts: Ghost[]): Child {
  const widthOf = ({ start, end }: Span) => passed(scale, end) - passed(scale, start);
  const styleOf = (span: Span) => ({ left: share(passed(scale, span.start)), width: share(widthOf(span)) });
  const barView = (bar: Bar) => {
    const { target } = bar;
    const props = {
      class: `is-${bar.kind}`,
      "data-id": target?.id,
      "data-moved": bar.moved,
      "aria-current": chart.isMarked(bar) || undefined,
      "data-locked": bar.locked,
      "data-broken": bar.broken,
      "data-movable": target !== undefined && chart.loadOf !== undefined,
      style: { ...styleOf(bar), ...colourStyle(bar.colour) },
      onpointerdown: (event: PointerEvent) => {
        if (target && chart.loadOf) page.dragger.press(event, () => chart.loadOf?.(target));
      },
      onclick: (event: MouseEvent) => {
        if (!target) return;
        event.stopPropagation();
        page.select(target);
      },
      onpointerenter: ({ clientX, clientY }: PointerEvent) => {
        const detail = dotted(row.label, times(bar), minutes((bar.end - bar.start) / 60));
        const tip = (target && page.describe(target)) ?? { title: nameOf(bar), detail };
        const slow = scale.showsSlowDay && bar.slow && t("page_slow_day_times", { times: times(slowSpan(bar.slow)) });
        showTooltip(slow ? { ...tip, detail: `${tip.detail}\n${slow}` } : tip, [clientX, clientY]);
        page.highlight(target);
      },
      onpointerleave: () => showTooltip(undefined, undefined),
    };
    return h(
      "div.bar",
      props,
      signsView(bar.locked, bar.broken),
      bar.label &&
        fittedLabel(bar.label, widthOf(bar) * scale.widthPx - signPx * [bar.locked, bar.broken].filter(Boolean).length),
    );
  };
  const slowView = ({ slow }: Bar) =>
    slow && [
      slow.bells_s?.map((bell) => h("div.bell-mark", { style: { left: share(passed(scale, bell)) } })),
      h("div.slow-run", { "data-late": slow.late, style: styleOf(slowSpan(slow)) }),
    ];
  return [
    h(
      "span.bus-name",
      { title: dotted(row.label, row.driver, paidText(row)), ...dropProps(row.target) },
      signsView(row.locked, false),
      row.label.length > longestName ? shortened(busName(row.target.id)) : row.label,
      scale.showsCrew && row.paidS !== undefined && h("span.crew", {}, h("span", {}, row.driver), hours(row.paidS)),
    ),
    h(
      "div.track",
      dropProps(row.target),
      row.bars.filter(({ kind, start, end }) => kind === "trip" || end > start).map(barView),
      scale.showsSlowDay && row.bars.map(slowView),
      ghosts.map((ghost) => h("div.ghost", { "data-broken": ghost.broken, style: styleOf(ghost) })),
    ),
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

export function legendView({ tripName, words }: Chart, anyMoved: boolean, { start, end }: Span): View {
  const entry = (kind: Bar["kind"], name: string, moved = false) =>
    h("li", {}, h("span.bar", { class: `is-${kind}`, "data-moved": moved }), name);
  return h(
    "ul.timeline-legend",
    {},
    entry("trip", tripName),
    anyMoved && entry("trip", t("page_activity_moved"), true),
    (["empty", "wait", "garage"] as const).map((kind) => {
      const name = words ? words.others[kind] : t(`page_activity_${kind}`);
      return name && entry(kind, name);
    }),
    start < 0 && h("li", {}, `${dayMark(-1)} ${t("page_day_before")}`),
    end > dayS && h("li", {}, `${dayMark(1)} ${t("page_next_day")}`),
  );
}

export function slowDayLegendView(): View {
  return h(
    "ul.timeline-legend",
    {},
    h("li", {}, h("span.slow-run"), t("page_slow_in_time")),
    h("li", {}, h("span.slow-run", { "data-late": true }), t("page_slow_late")),
    h("li", {}, h("span.bell-mark"), t("page_slow_bell")),
  );
}

/** Lists a bus's day, less the parts that take under half a minute. */
export function dayView(page: Page, { bars }: Row): View {
  const line = (bar: Bar) => {
    const { target } = bar;
    const { start, end } = bar.listed ?? bar;
    const name = target
      ? h(
          "button.link",
          { type: "button", onclick: () => page.select(target) },
          h("strong", {}, bar.listed?.name ?? nameOf(bar)),
        )
      : h("span", {}, nameOf(bar));
    return h(
      "li",
      { style: colourStyle(bar.colour) },
      h("time", {}, clock(start)),
      h("span.bar", { class: `is-${bar.kind}`, "data-moved": bar.moved }),
      h("span", {}, name, signsView(bar.locked, bar.broken)),
      h("span", {}, minutes((end - start) / 60)),
    );
  };
  return h("ol.bus-day", {}, bars.filter(({ target, start, end }) => target || end - start >= 30).map(line));
}
