import type { Histogram } from "../engine";
import { h, type View } from "./dom";
import { dotted, duration, number, percent } from "./format";
import { t } from "./text";

export interface CurvePoint {
  seconds: number;
  cost: number;
}

const curveWidth = 320;
const curveHeight = 56;

/** The cost of the best plan against time, as steps, up to now. */
export function progressCurve(points: readonly CurvePoint[], nowSeconds: number, endSeconds: number): View | undefined {
  const first = points[0];
  const last = points.at(-1);
  if (!first || !last) return undefined;
  const costs = points.map(({ cost }) => cost);
  const low = Math.min(...costs);
  // A change of a fraction of a percent should not look like a cliff.
  const range = Math.max(Math.max(...costs) - low, low * 0.02);
  const now = Math.max(nowSeconds, last.seconds);
  const end = Math.max(endSeconds, now, 0.1);
  const x = (seconds: number) => ((seconds / end) * curveWidth).toFixed(1);
  const y = (cost: number) => (curveHeight - 10 - (range ? (cost - low) / range : 0.3) * (curveHeight - 14)).toFixed(1);
  const steps = points.map(({ seconds, cost }) => `H${x(seconds)}V${y(cost)}`).join("");
  const line = `M${x(first.seconds)} ${y(first.cost)}${steps}H${x(now)}`;
  const change = first.cost > 0 && t("page_curve_change", { change: percent(last.cost / first.cost - 1) });
  return h(
    "figure.chart",
    { id: "curve" },
    h(
      "figcaption",
      {},
      h("strong", {}, t("page_curve")),
      h("span.note", {}, dotted(last.cost !== first.cost && change)),
    ),
    h(
      "svg.curve",
      { viewBox: `0 0 ${curveWidth} ${curveHeight}`, preserveAspectRatio: "none", "aria-hidden": true },
      h("path.area", { d: `${line}V${curveHeight}H${x(first.seconds)}Z` }),
      h("path.line", { d: line }),
    ),
    h("div.axis", {}, h("span", {}, duration(0)), h("span", {}, duration(end))),
  );
}

/** Bars of pupils. `unit` writes a value on the horizontal axis. */
export function histogram(
  id: string,
  title: string,
  summary: string,
  { width, counts }: Histogram,
  unit: (value: number) => string,
): View | false {
  const most = Math.max(0, ...counts);
  const bar = (count: number, bin: number) => {
    const label = t("page_histogram_bar", { count, from: unit(bin * width), to: unit((bin + 1) * width) });
    return h(
      "div",
      { role: "img", "aria-label": label, title: label },
      counts.length <= 13 && count > 0 && h("span", {}, number(count)),
      h("i", { style: { height: `${count ? Math.max(2, (count / most) * 56) : 0}px` } }),
    );
  };
  return (
    most > 0 &&
    h(
      "figure.chart",
      { id },
      h("figcaption", {}, h("strong", {}, title), h("span.note", {}, summary)),
      h("div.bars", {}, counts.map(bar)),
      h(
        "div.axis.ticks",
        {},
        counts.map((_, bin) => h("span", {}, bin % Math.ceil(counts.length / 5) === 0 && unit(bin * width))),
      ),
    )
  );
}
