// The user's edits to the streets, in words and as marks on the map.

import type { Edit, Point, StreetBlock, StreetTurn } from "../../engine";
import type { Projection } from "../../map/camera";
import { distanceToLine } from "../../map/lines";
import type { Note, Target } from "../../map/scene";
import { speed } from "../../shell/units";
import { datesText } from "../../ui/days";
import type { Child } from "../../ui/dom";
import { t } from "../../ui/text";
import type { Blocks } from "./blocks";

/** A new street file may have shifted a block by this much. */
const onLineM = 10;

const onFootActions = ["allow_walk", "ban_walk", "allow_crossing", "ban_crossing", "guard"] as const;

/** An edit to the streets, with the block that it is on. */
export interface Correction {
  edit: Edit;
  target: Target;
  /** Null if the street is no longer there. */
  block: StreetBlock | null | undefined;
  /** The turn that it bans. */
  turn?: StreetTurn;
}

/** What the card can do, and what has been done to its block. */
export interface StreetActions {
  corrections: Correction[];
  /** Those of the whole map, since a guard at a corner serves several blocks. */
  guards: Correction[];
  jobButtons: Child;
  /** Takes some edits back, and adds one, as a single step to undo. */
  change(back: Correction[], added?: Omit<Edit, "kind">): void;
  /** Traces a turn on the map. */
  showTurn(turn: StreetTurn | undefined): void;
  listView(corrections: Correction[]): Child;
}

const compass = ["east", "north", "west", "south"] as const;

export function heading([from, to]: Point[]): (typeof compass)[number] {
  if (!from || !to) return "north";
  const angle = Math.atan2(to[1] - from[1], (to[0] - from[0]) * Math.cos((from[1] * Math.PI) / 180));
  return compass.at(Math.round(angle / (Math.PI / 2))) ?? "north";
}

/** A block is named by a point on it. */
export function streetTarget(at: Point): Target {
  return { kind: "street", id: String(at) };
}

export function pointOf({ id }: Target): Point {
  const [lon = 0, lat = 0] = id.split(",").map(Number);
  return [lon, lat];
}

export function correctionsOf(edits: readonly Edit[], blocks: Blocks, projection: Projection): Correction[] {
  return edits.flatMap((edit) => {
    const [first, second] = edit.points ?? [];
    if (edit.kind !== "street" || !first) return [];
    // The ends of a link lie on other streets.
    const at: Point =
      edit.action === "link" && second ? [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2] : first;
    const block = blocks.at(at);
    const gap = ({ line }: StreetTurn) =>
      second ? distanceToLine(projection.line(line), projection.point(second)) : 0;
    const turn =
      edit.action === "ban_turn"
        ? block?.turns.filter((turn) => gap(turn) < onLineM).sort((a, b) => gap(a) - gap(b))[0]
        : undefined;
    return { edit, target: streetTarget(block?.at ?? at), block, turn };
  });
}

export function streetName(street: { name?: string } | null | undefined): string {
  return street?.name || t("edit_street_unnamed");
}

/** Says what an edit does. */
export function correctionText({ edit, block, turn }: Correction): string {
  if (block === null) return t("edit_street_gone");
  if (edit.values?.first_date || edit.values?.last_date)
    return t("week_closed_dates", { dates: datesText(edit.values.first_date, edit.values.last_date) });
  if (edit.action === "speed") return t("edit_street_is_speed", { speed: speed(Number(edit.values?.kmh)) });
  if (edit.action === "ban_turn") return t("edit_street_is_ban_turn", { name: streetName(turn) });
  if (edit.action === "turning_place") return t("drive_is_turning_place");
  if (edit.action === "open")
    return edit.values?.to ? t("drive_is_open", { vehicles: edit.values.to }) : t("drive_is_open_to_all");
  const onFoot = onFootActions.find((name) => name === edit.action);
  if (onFoot) return t(`walk_is_${onFoot}`);
  const action = (["close", "reverse", "one_way", "two_way", "link"] as const).find((name) => name === edit.action);
  return action ? t(`edit_street_is_${action}`) : edit.action;
}

/** Draws a block in the direction in which buses drive. */
export function blockNote({ line, direction }: StreetBlock, projection: Projection): Pick<Note, "line" | "arrows"> {
  return {
    line: projection.line(direction === "backward" ? line.toReversed() : line),
    arrows: direction === "forward" || direction === "backward",
  };
}

/** Draws a turn from the middle of one block to the middle of the next. */
export function turnNote(block: StreetBlock, turn: StreetTurn, projection: Projection): Pick<Note, "line" | "sign"> {
  const junction = (turn.end === "start" ? block.line[0] : block.line.at(-1)) ?? block.at;
  const line = projection.line([turn.points[0], junction, turn.points[1]]);
  return { line, sign: { at: projection.point(junction), glyph: "cross" } };
}

export function correctionNotes({ edit, target, block, turn }: Correction, projection: Projection): Note[] {
  if (edit.action === "link") return [{ tone: "area", line: projection.line(edit.points ?? []), target }];
  if (!block) return [];
  if (edit.action === "turning_place") {
    return [{ tone: "area", sign: { at: projection.point(edit.points?.[0] ?? block.at), glyph: "turn" }, target }];
  }
  if (edit.action === "guard") {
    return [{ tone: "walker", sign: { at: projection.point(edit.points?.[0] ?? block.at), glyph: "zebra" }, target }];
  }
  if (onFootActions.some((name) => name === edit.action)) {
    return [{ tone: edit.action.startsWith("allow") ? "walker" : "danger", line: projection.line(block.line), target }];
  }
  if (turn) return [{ tone: "danger", dashed: true, ...turnNote(block, turn, projection), target }];
  const at = projection.point(block.at);
  const drawn = { ...blockNote(block, projection), target };
  if (block.direction === "closed") return [{ ...drawn, tone: "danger", dashed: true, sign: { at, glyph: "closed" } }];
  const limit = edit.action === "speed" && Number.parseInt(speed(block.bus_kmh), 10);
  return [{ ...drawn, tone: "area", sign: limit ? { at, glyph: limit } : undefined }];
}
