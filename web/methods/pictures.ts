// The small maps and the curves of a comparison.

import type { Point, Result } from "../engine";
import { boundsOf } from "../map/camera";
import { type Child, h } from "../ui/dom";
import { duration, number } from "../ui/format";
import { t } from "../ui/text";
import { colourStyle } from "../ui/widgets";
import { linesOf } from "./outcome";
import type { Trial } from "./trial";

const mapSide = 300;
const drawn = new WeakMap<Result, { viewBox: string; paths: string[] }>();

function draw(lines: Point[][]): { viewBox: string; paths: string[] } {
  const { left, right, top: south, bottom: north } = boundsOf(lines.flat(2));
  const side = Math.max(right - left, north - south);
  if (!(side > 0)) return { viewBox: "", paths: [] };
  const scaled = (length: number) => Math.round((length / side) * mapSide);
  const pathOf = (line: Point[]) => {
    const dots = line.map(([x, y]) => `${scaled(x - left)} ${scaled(north - y)}`);
    return `M${dots.filter((dot, index) => dot !== dots[index - 1]).join(" ")}`;
  };
  return {
    viewBox: `-8 -8 ${scaled(right - left) + 16} ${scaled(north - south) + 16}`,
    paths: lines.filter((line) => line.length > 0).map(pathOf),
  };
}

/** Gives nothing for a result that has no positions. */
export function smallMap(result: Result): Child {
  const map = drawn.get(result) ?? draw(linesOf(result));
  drawn.set(result, map);
  return (
    map.paths.length > 0 &&
    h(
      "svg.small-map",
      { viewBox: map.viewBox, role: "img", "aria-label": t("methods_map") },
      map.paths.map((d, index) => h("path", { d, style: colourStyle(index) })),
    )
  );
}

const [chartWidth, chartHeight] = [1000, 100];

/** Each trial's cost against time, in the colour of its place in the list. A dot marks where it ended. */
export function curvesView(trials: readonly Trial[], budgetSeconds: number): Child {
  const latest = trials.flatMap(({ curve }) => curve.at(-1)?.cost ?? []);
  if (latest.length === 0) return undefined;
  const low = Math.min(...trials.flatMap(({ curve }) => curve.map(({ cost }) => cost)));
  // First results may be far worse, and would flatten the rest, so they are cut off.
  const high = Math.max(...latest, low * 1.05) || 1;
  const end = Math.max(budgetSeconds, ...trials.map(({ seconds }) => seconds));
  const x = (seconds: number) => ((seconds / end) * chartWidth).toFixed(1);
  const y = (cost: number) => (chartHeight * (1 - Math.min(1.06, (cost - low) / (high - low)))).toFixed(1);
  const curveOf = ({ curve, seconds }: Trial, index: number) => {
    const [first, last] = [curve[0], curve.at(-1)];
    if (!first || !last) return undefined;
    const steps = curve.map((point) => `H${x(point.seconds)}V${y(point.cost)}`).join("");
    return h(
      "g",
      { style: colourStyle(index) },
      h("path", { d: `M${x(first.seconds)} ${y(first.cost)}${steps}H${x(seconds)}` }),
      h("path.end", { d: `M${x(seconds)} ${y(last.cost)}h0.01` }),
    );
  };
  return h(
    "figure.curves",
    { id: "method-curves" },
    h("figcaption", {}, h("strong", {}, t("methods_curves"))),
    h("div.costs", {}, h("span", {}, number(high)), h("span", {}, number(low))),
    h(
      "svg",
      { viewBox: `0 0 ${chartWidth} ${chartHeight}`, preserveAspectRatio: "none", "aria-hidden": true },
      trials.map(curveOf),
    ),
    h("div.axis", {}, h("span", {}, duration(0)), h("span", {}, duration(end))),
  );
}
