import { sameTarget, type Target } from "../map/scene";
import type { Shell } from "../shell/job";
import { type Child, elementById, h, type View } from "../ui/dom";
import { clock } from "../ui/format";
import { icon } from "../ui/icons";
import { LongList } from "../ui/list";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { iconButton, note } from "../ui/widgets";
import { legendView, rowView, type Scale, slowDayLegendView, ticksView } from "./bars";
import { type Chart, isSelected, nextDriving, passed, type Row, spanOf, vehiclesAt } from "./chart";

const phone = matchMedia("(max-width: 720px)");
const rowPx = 26;
const [labelsPx, paidPx, driversPx] = [108, 78, 80];
/** A narrower timeline has no room for drivers and their hours. */
const leastForCrewPx = 700;
const mostZoom = 16;
/** Seconds of the day for each second of play. */
const playSpeed = 120;

/** The strip under the map: a row for each bus, and a time at which the map shows the buses. */
export class Timeline {
  private opened = false;
  private zoom = 1;
  private wantsSlowDay = false;
  private seconds: number | undefined;
  private playing: number | undefined;
  private chart: Chart | undefined;
  private selection: Target | undefined;
  private scroller: HTMLElement | undefined;
  private visiblePx = 800;
  private scrollWanted = false;
  private readonly list = new LongList("bus-days", rowPx, () => this.app.refresh());
  private readonly spanOf = memo(spanOf);
  private readonly anyMoved = memo((rows: Row[]) => rows.some(({ bars }) => bars.some(({ moved }) => moved)));
  private readonly hasSlowDay = memo((rows: Row[]) => rows.some(({ bars }) => bars.some(({ slow }) => slow)));

  constructor(private readonly app: Shell) {}

  /** A phone has room for the timeline or for the steps, but not for both. */
  get isOpen(): boolean {
    return this.chart?.alone || (this.opened && (!phone.matches || this.app.sheet === "low"));
  }

  /** Starts afresh, for other files. */
  reset(open: boolean): void {
    this.opened ||= open;
    this.zoom = 1;
    this.seconds = undefined;
    this.pause();
  }

  view(chart: Chart | undefined): Child {
    this.chart = chart;
    if (!this.isOpen || !chart?.rows.length) this.pause();
    if (!chart) return [];
    this.followSelection(chart);
    const title = [h("h2", {}, t("page_timeline")), h("span.note", {}, chart.summary)];
    const toggle = {
      id: "toggle-timeline",
      type: "button",
      "aria-expanded": this.isOpen,
      onclick: () => this.toggle(),
    };
    const filled = this.isOpen && chart.rows.length > 0;
    const zoomButton = (label: string, symbol: "plus" | "minus", zoom: number) =>
      iconButton(label, symbol, { id: `timeline-${symbol}`, onclick: () => this.zoomTo(zoom) });
    return h(
      "section.timeline",
      { "aria-label": t("page_timeline"), class: this.isOpen && "open" },
      h(
        "header",
        {},
        chart.alone ? h("div.timeline-title", {}, title) : h("button.timeline-title", toggle, icon("up"), title),
        filled && [
          this.scale.showsSlowDay ? slowDayLegendView() : legendView(chart, this.anyMoved(chart.rows), this.scale),
          this.hasSlowDay(chart.rows) && this.slowDaySwitch(),
          zoomButton(t("page_zoom_out"), "minus", this.zoom / 2),
          zoomButton(t("page_zoom_in"), "plus", this.zoom * 2),
        ],
      ),
      filled
        ? this.rowsView(chart)
        : this.isOpen && h("div.empty", {}, note(chart.words?.noRows ?? t("page_timeline_empty"))),
    );
  }

  /** Shows the time on the slider and on the map. It is cheap enough for every frame, unlike a render. */
  showTime(): void {
    const { chart, scroller, time, app } = this;
    const shown = chart !== undefined && this.isOpen && chart.rows.length > 0;
    app.map.showVehicles(shown && !chart.alone ? vehiclesAt(chart, time, app.selection) : []);
    const [slider, output] = [scroller?.querySelector("input"), scroller?.querySelector("time")];
    const cursor = scroller?.querySelector<HTMLElement>(".cursor");
    if (!shown || !scroller || !slider || !output || !cursor) return;
    slider.valueAsNumber = time;
    slider.ariaValueText = output.textContent = clock(time);
    const x = passed(this.scale, time) * this.scale.widthPx;
    cursor.style.transform = `translateX(${this.namesPx + x}px)`;
    if (this.scrollWanted && (x < scroller.scrollLeft || x > scroller.scrollLeft + this.visiblePx - 24)) {
      scroller.scrollLeft = x - this.visiblePx / 4;
    }
    this.scrollWanted = false;
  }

  private get scale(): Scale {
    const rows = this.chart?.rows ?? [];
    const showsSlowDay = this.wantsSlowDay && this.hasSlowDay(rows);
    return {
      ...this.spanOf(rows),
      widthPx: this.visiblePx * this.zoom,
      showsSlowDay,
      showsCrew: this.namesPx > labelsPx,
    };
  }

  private get time(): number {
    const { start, end } = this.scale;
    return Math.max(start, Math.min(end, this.seconds ?? start));
  }

  private slowDaySwitch(): View {
    const onchange = () => {
      this.wantsSlowDay = !this.wantsSlowDay;
      this.app.refresh();
    };
    const box = h("input", { id: "slow-day", type: "checkbox", checked: this.wantsSlowDay, onchange });
    return h("label.check", {}, box, t("page_slow_day"));
  }

  private rowsView(chart: Chart): View {
    const { app, scale } = this;
    const slider = h("input", {
      id: "time",
      type: "range",
      min: scale.start,
      max: scale.end,
      step: 60,
      "aria-label": t("page_time_of_day"),
      oninput: ({ target }) => this.moveTo(target.valueAsNumber),
    });
    const playing = this.playing !== undefined;
    const play = iconButton(t(playing ? "page_pause" : "page_play"), playing ? "pause" : "play", {
      id: "play",
      onclick: () => this.togglePlay(),
    });
    const list = this.list.view({
      items: chart.rows,
      label: chart.words?.label ?? t("page_timeline_label"),
      row: (row) => rowView(app, chart, row, scale),
      isSelected: (row) => isSelected(chart, row, app.selection),
      choose: (row) => app.select(row.target),
      hover: () => app.highlight(undefined),
    });
    const props = {
      onscroll: () => app.refresh(),
      onkeydown: (event: KeyboardEvent) => this.stepAlongRow(chart, event),
      patched: (element: HTMLElement) => this.measure(element),
    };
    return h(
      "div.scroller",
      props,
      h(
        "div.timeline-sheet",
        { style: { width: `${this.namesPx + scale.widthPx}px`, "--names": `${this.namesPx}px` } },
        h(
          "div.timeline-axis",
          {},
          h("div.bus-name", {}, play, h("time", { id: "clock" }, clock(this.time))),
          h("div.track", {}, ticksView(scale), slider),
        ),
        list,
        h("div.cursor"),
      ),
    );
  }

  private get namesPx(): number {
    // The map is as wide, and can be measured before the timeline's first frame.
    const rows = elementById("map").clientWidth < leastForCrewPx ? [] : (this.chart?.rows ?? []);
    const hasPaid = rows[0]?.paidS !== undefined;
    return labelsPx + (hasPaid ? paidPx : 0) + (rows.some(({ driver }) => driver) ? driversPx : 0);
  }

  private measure(scroller: HTMLElement): void {
    this.scroller = scroller;
    const visiblePx = Math.max(100, scroller.clientWidth - this.namesPx - 12);
    if (visiblePx === this.visiblePx) return;
    this.visiblePx = visiblePx;
    this.app.refresh();
  }

  private toggle(): void {
    this.opened = !this.isOpen;
    this.selection = undefined;
    this.app.resizeSheet(phone.matches ? (this.opened ? "low" : "half") : this.app.sheet);
  }

  private zoomTo(zoom: number): void {
    this.zoom = Math.max(1, Math.min(mostZoom, zoom));
    this.scrollWanted = true;
    this.app.refresh();
  }

  /** Scrolls to a new selection, and sets the time to the start of a selected run. */
  private followSelection({ rows }: Chart): void {
    const { selection } = this.app;
    if (this.seconds === undefined && rows.length > 0) {
      this.seconds = rows[0]?.bars.find(({ kind }) => kind === "trip")?.start;
    }
    if (sameTarget(selection, this.selection)) return;
    this.selection = selection;
    this.list.revealSelection();
    const bar = selection && rows.flatMap(({ bars }) => bars).find(({ target }) => sameTarget(target, selection));
    if (!bar || (bar.start <= this.time && this.time < bar.end)) return;
    this.seconds = bar.start;
    this.scrollWanted = true;
  }

  /** The left and right arrows go through the runs of the selected bus. */
  private stepAlongRow(chart: Chart, event: KeyboardEvent): void {
    const step = event.key === "ArrowRight" ? 1 : event.key === "ArrowLeft" ? -1 : 0;
    if (step === 0 || (event.target as Element).role !== "listbox") return;
    event.preventDefault();
    const row = chart.rows.find((other) => isSelected(chart, other, this.app.selection)) ?? chart.rows[0];
    const targets = row?.bars.flatMap(({ target }) => target ?? []) ?? [];
    const next = targets[Math.max(0, targets.findIndex((target) => sameTarget(target, this.app.selection)) + step)];
    if (next) this.app.select(next);
  }

  private moveTo(seconds: number): void {
    this.seconds = seconds;
    this.scrollWanted = true;
    this.chart?.timeMoved?.(seconds);
    this.showTime();
  }

  private togglePlay(): void {
    this.app.refresh();
    if (this.playing !== undefined) {
      this.pause();
      return;
    }
    if (nextDriving(this.chart?.rows ?? [], this.time) === Infinity) this.seconds = this.scale.start;
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      // The hours in which every bus stands are skipped, and so is the time that the tab spent hidden.
      const next = nextDriving(this.chart?.rows ?? [], this.time + Math.min(0.25, (now - before) / 1000) * playSpeed);
      before = now;
      this.playing = next === Infinity ? undefined : requestAnimationFrame(advance);
      this.moveTo(Math.min(next, this.scale.end));
      if (next === Infinity) this.app.refresh();
    };
    this.playing = requestAnimationFrame(advance);
  }

  private pause(): void {
    if (this.playing !== undefined) cancelAnimationFrame(this.playing);
    this.playing = undefined;
  }
}
