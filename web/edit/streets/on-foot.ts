// The part of a street's card that is about children on foot.

import type { BlockSafety, Edit, Point, StreetBlock } from "../../engine";
import { speed } from "../../shell/units";
import { type Child, h } from "../../ui/dom";
import { t } from "../../ui/text";
import { note, twoLines } from "../../ui/widgets";
import { heading, type StreetActions } from "./corrections";

const rulings = {
  along: { allow: "allow_walk", ban: "ban_walk" },
  across: { allow: "allow_crossing", ban: "ban_crossing" },
} as const satisfies Record<string, Record<string, Edit["action"]>>;

export function onFootView(block: StreetBlock, actions: StreetActions): Child {
  const safety = block.on_foot;
  if (!safety) return undefined;
  const { dangers, hazards, bypassed } = safety;
  return h(
    "fieldset.turns",
    { id: "on-foot" },
    h("legend", {}, t("walk_children")),
    rulingBox("along", block, safety, actions),
    rulingBox("across", block, safety, actions),
    dangers.across && guardBoxes(block, actions),
    block.direction === "closed" && !dangers.along && note(t("walk_closed_but_walked")),
    hazards.map((name) => note(t("walk_hazard_met", { name }))),
    bypassed.map((name) => note(t("walk_hazard_bypassed", { name }))),
  );
}

function checkbox(name: string, checked: boolean, onchange: () => void, label: Child): Child {
  return h("label.check", {}, h("input", { type: "checkbox", name, checked, onchange }), label);
}

/** A click takes back the user's own word on the block, or else overrules the map. */
function rulingBox(way: "along" | "across", { at }: StreetBlock, safety: BlockSafety, actions: StreetActions): Child {
  const [danger, { allow, ban }] = [safety.dangers[way], rulings[way]];
  const own = actions.corrections.filter(({ edit }) => edit.action === allow || edit.action === ban);
  const onchange = () =>
    actions.change(own, own.length > 0 ? undefined : { action: danger ? allow : ban, points: [at] });
  const values = { speed: speed(safety.limit_kmh), count: safety.lanes };
  const reason =
    way === "along"
      ? safety.dangers.along && t(`walk_along_${safety.dangers.along}`, values)
      : safety.dangers.across && t(`walk_across_${safety.dangers.across}`, values);
  return checkbox(
    way,
    !danger,
    onchange,
    twoLines(t(`walk_may_${way}`), reason ?? t(own.length > 0 ? "walk_you_allowed" : "walk_no_danger")),
  );
}

function guardBoxes({ line, at, along }: StreetBlock, actions: StreetActions): Child {
  const box = (point: Point | undefined, label: string) => {
    if (!point) return undefined;
    const posted = actions.guards.filter(({ edit }) => isSamePlace(edit.points?.[0], point));
    const onchange = () => actions.change(posted, posted.length > 0 ? undefined : { action: "guard", points: [point] });
    return checkbox("guard", posted.length > 0, onchange, label);
  };
  return [
    box(line[0], t(`walk_guard_${heading(along.toReversed())}`)),
    box(at, t("walk_guard_middle")),
    box(line.at(-1), t(`walk_guard_${heading(along)}`)),
  ];
}

/** A guard adds a vertex to the block, which may shift its middle by a rounding error. */
function isSamePlace(a: Point | undefined, b: Point): boolean {
  const metreInDegrees = 1e-5;
  return a !== undefined && Math.hypot(a[0] - b[0], a[1] - b[1]) < metreInDegrees;
}
