// Turns a timetable's blocks into rows of the timeline, and into what the map draws.

import type { Activity, Block, BlocksResult, Schedule, Terminal } from "../engine";
import type { Projection } from "../map/camera";
import { pointAlong } from "../map/lines";
import type { Focus, Marker, Route, Scene, Target } from "../map/scene";
import { type Bar, passed, type Row } from "../timeline/chart";
import { t } from "../ui/text";

/** A trip as one bus runs it. */
export interface Working {
  activity: Activity;
  block: Block;
}

/** A focus knows routes by id alone, and a line may be named like a trip. */
export const linePrefix = "line ";

export function terminalName(terminal: Terminal | undefined): string {
  return terminal?.name || (terminal?.id === "garage" ? t("page_garage") : (terminal?.id ?? ""));
}

export function terminalMarkers(terminals: Terminal[], garage: number, projection: Projection): Marker[] {
  return terminals.flatMap(({ id, at }, index): Marker[] => {
    if (!at) return [];
    const place = { target: { kind: "terminal", id }, at: projection.point(at) };
    return [index === garage ? { ...place, shape: "garage", label: t("page_garage") } : { ...place, shape: "stop" }];
  });
}

/** One schedule, with the look-ups that the map, the timeline and the cards need. Each line has a colour. */
export class Network {
  readonly rows: Row[];
  readonly workings = new Map<string, Working>();
  /** By how many seconds each moved trip moves, by its index. */
  readonly moves: Map<number, number>;
  private readonly colours: Map<string, number>;
  private readonly paths: Float32Array[];
  private readonly lines: Route[];

  constructor(
    readonly result: BlocksResult,
    readonly schedule: Schedule,
    private readonly projection: Projection,
  ) {
    const { trips, paths } = result;
    this.colours = new Map([...new Set(trips.map(({ line }) => line))].sort().map((line, index) => [line, index]));
    this.moves = new Map(schedule.moves?.map(({ trip, by_s }) => [trip, by_s]));
    this.paths = paths.lines.map((line) => projection.line(line));
    this.rows = schedule.blocks.map((block) => this.rowOf(block));
    const drawn = new Map(trips.map(({ line }, index) => [`${paths.trips[index]} ${line}`, { line, index }]));
    this.lines = [...drawn.values()].flatMap(({ line, index }) => {
      const path = this.paths[paths.trips[index] ?? -1];
      return path ? { target: { kind: "line", id: linePrefix + line }, line: path, colour: this.colourOf(line) } : [];
    });
  }

  colourOf(line: string | undefined): number {
    return this.colours.get(line ?? "") ?? 0;
  }

  /** Gives the lines, and over them the paths of a selected bus or trip. */
  picture(markers: Marker[], selection: Target | undefined): { scene: Scene; focus?: Focus } {
    const activities = this.activitiesOf(selection);
    const distinct = (kind: Activity["kind"]) =>
      new Map(activities.filter((other) => other.kind === kind).map((activity) => [this.pathOf(activity), activity]));
    const empty = [...distinct("empty").keys()].flatMap((path) => path ?? []);
    const chosen = [...distinct("trip")].flatMap(([line, activity], index): Route[] => {
      const trip = this.result.trips[activity.trip];
      if (!line || !trip) return [];
      const colour = this.colourOf(trip.line);
      return [{ target: { kind: "trip", id: trip.id }, line, colour, empty: index === 0 ? empty : [] }];
    });
    const ids = selection?.kind === "line" ? [selection.id] : chosen.map(({ target }) => target.id);
    const ends = new Set(activities.flatMap(({ from, to }) => [from, to]).map((end) => this.result.terminals[end]?.id));
    return {
      scene: { routes: [...chosen, ...this.lines], markers, side: 1 },
      focus: { routes: new Set(ids), markers: markers.filter(({ target }) => ends.has(target.id)), walks: [] },
    };
  }

  private activitiesOf(selection: Target | undefined): Activity[] {
    if (selection?.kind === "bus") return this.schedule.blocks.find(({ id }) => id === selection.id)?.activities ?? [];
    const working = selection?.kind === "trip" && this.workings.get(selection.id);
    return working ? [working.activity] : [];
  }

  private pathOf({ kind, trip, from, to }: Activity): Float32Array | undefined {
    const { trips, drives } = this.result.paths;
    return this.paths[(kind === "trip" ? trips[trip] : drives[`${from}>${to}`]) ?? -1];
  }

  private rowOf(block: Block): Row {
    const { trips, terminals } = this.result;
    // A bus that is between trips keeps the colour of its last line.
    let line = trips[block.activities.find(({ kind }) => kind === "trip")?.trip ?? -1]?.line;
    const barOf = (activity: Activity): Bar => {
      const { kind, start, end } = activity;
      const trip = trips[activity.trip];
      line = trip?.line ?? line;
      if (trip) this.workings.set(trip.id, { activity, block });
      const place = (seconds: number) => {
        const [path, at] = [this.pathOf(activity), terminals[activity.to]?.at];
        return path ? pointAlong(path, passed(activity, seconds)) : at && this.projection.point(at);
      };
      const target = trip && { kind: "trip", id: trip.id };
      const moved = this.moves.has(activity.trip);
      return { kind, start, end, colour: this.colourOf(line), label: trip?.line, target, moved, place };
    };
    const { id } = block;
    return { target: { kind: "bus", id }, label: t("page_bus", { id }), bars: block.activities.map(barOf) };
  }
}
