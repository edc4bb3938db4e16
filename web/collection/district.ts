import type { CollectionPlaces, Task } from "../engine";
import type { BaseMap } from "../map/base";
import { type Box, boundsOfAll, grown, Projection } from "../map/camera";
import type { Ground, Marker, Target, Zone } from "../map/scene";

const marginM = 100;

export const noPlaces: CollectionPlaces = { zones: [], points: [], trucks: [], dumps: [], tasks: [] };

/** A point is a place as well as a task, and is selected as a place. */
export function targetOf({ kind, id }: Task): Target {
  return { kind: kind === "point" ? "collection_point" : "task", id };
}

/** The zones, places and work, ready to be looked up and drawn. */
export class District {
  readonly projection: Projection;
  readonly ground: Ground;
  readonly extent: Box | undefined;
  readonly tasks: Map<string, Task>;
  /** The garages and dumps. */
  readonly landmarks: Marker[];

  constructor(
    readonly places: CollectionPlaces,
    base: BaseMap | undefined,
  ) {
    const { zones, trucks, dumps, tasks } = places;
    const projection = base?.projection ?? new Projection(zones[0]?.shape[0]?.[0]?.[0] ?? trucks[0]?.at ?? [0, 0]);
    this.projection = projection;
    this.tasks = new Map(tasks.map((task) => [task.id, task]));
    const outlines = zones.map(
      ({ id, shape }): Zone => ({
        target: { kind: "zone", id },
        style: "area",
        lines: [],
        polygons: shape.map((rings) => rings.map((ring) => projection.line(ring))),
      }),
    );
    this.ground = { streets: base?.streets, zones: outlines };
    this.landmarks = [
      ...trucks.map(
        ({ id, at, garage }): Marker => ({
          target: { kind: "truck", id },
          shape: "yard",
          at: projection.point(at),
          label: garage,
        }),
      ),
      ...dumps
        .filter(({ standard }) => !standard)
        .map(
          ({ id, at, name }): Marker => ({
            target: { kind: "dump", id },
            shape: "dump",
            at: projection.point(at),
            label: name || id,
          }),
        ),
    ];
    const work = [...tasks.map(({ at }) => projection.point(at)), ...this.landmarks.map(({ at }) => at)];
    this.extent = tasks.length > 0 ? grown(boundsOfAll([work.flat()]), marginM) : base?.streets?.extent;
  }

  /** Gives a task's zone, if that is a circuit. */
  circuitOf(task: string | undefined): CollectionPlaces["zones"][number] | undefined {
    const own = this.tasks.get(task ?? "")?.zone;
    return this.places.zones.find(({ id, circuit }) => circuit && id === own);
  }

  /** Gives the task that a target stands for, if it does. */
  taskOf(target: Target | undefined): Task | undefined {
    return target?.kind === "task" || target?.kind === "collection_point" ? this.tasks.get(target.id) : undefined;
  }
}
