import type { AddressMatch, Bus, Places, Point, Pupil, Run, School, Stop } from "../engine";
import { flatLineOf } from "../engine/packing";
import type { BaseMap } from "../map/base";
import { type Box, boundsOfMost, grown, Projection, type XY } from "../map/camera";
import type { Ground, Zone } from "../map/scene";
import { placeTitle } from "../ui/days";
import { learnBusLabels } from "../ui/text";

/** Routes and stops reach a little beyond the homes. */
const marginM = 150;

export const noPlaces: Places = { schools: [], pupils: [], stops: [], buses: [], garages: [], hazards: [], areas: [] };

function byId<Thing extends { id: string }>(things: Thing[]): Map<string, Thing> {
  return new Map(things.map((thing) => [thing.id, thing]));
}

/** The user's places, ready to be looked up and drawn. */
export class Town {
  readonly projection: Projection;
  readonly ground: Ground;
  readonly extent: Box | undefined;
  readonly schools: Map<string, School>;
  readonly pupils: Map<string, Pupil>;
  readonly stops: Map<string, Stop>;
  readonly buses: Map<string, Bus>;
  /** Pupils with a home of their own on the map: not the counted riders of a fixed stop. */
  readonly homes: { pupil: Pupil; at: XY }[];
  private readonly lines = new WeakMap<Run, Float32Array>();

  constructor(
    readonly places: Places,
    base: BaseMap | undefined,
    readonly approximate: readonly AddressMatch[],
  ) {
    this.schools = byId(places.schools);
    const records = [...places.pupils, ...(places.further ?? [])];
    this.pupils = byId(records);
    this.stops = byId(places.stops);
    this.buses = byId(places.buses);
    learnBusLabels(places.buses);
    const housed = records.filter((pupil) => !pupil.excluded && !this.isCounted(pupil));
    const projection =
      base?.projection ?? new Projection(places.schools[0]?.at ?? housed[0]?.home ?? places.stops[0]?.at ?? [0, 0]);
    this.projection = projection;
    this.homes = housed.map((pupil) => ({ pupil, at: projection.point(pupil.home) }));
    this.ground = { streets: base?.streets, zones: zonesOf(places, projection) };
    const others = [...places.schools, ...places.stops, ...places.garages].map(({ at }) => projection.point(at));
    const points = [...this.homes.map(({ at }) => at), ...others];
    const bounds = points.length > 2 ? boundsOfMost(points) : (base?.streets?.extent ?? boundsOfMost(points));
    this.extent = bounds && grown(bounds, marginM);
  }

  /** Gives a run's line on the map. It is shared, so do not change it. */
  lineOf(run: Run): Float32Array {
    const line = this.lines.get(run) ?? this.projection.flatLine(flatLineOf(run));
    this.lines.set(run, line);
    return line;
  }

  schoolName(id: string): string {
    return this.schools.get(id)?.name || id;
  }

  pupilName(id: string): string {
    const pupil = this.pupils.get(id);
    const place = pupil?.riding?.of && (pupil.riding.morning.place ?? pupil.riding.afternoon.place);
    return place ? `${pupil.name || pupil.riding?.of} (${placeTitle(place)})` : pupil?.name || id;
  }

  /** Reports whether the pupil is only a number in a fixed stop's count. */
  isCounted({ id, stop }: Pupil): boolean {
    return stop !== undefined && id.startsWith(`${stop}#`);
  }
}

function zonesOf({ hazards, areas }: Places, projection: Projection): Zone[] {
  const lines = (shapes: Point[][]) => shapes.map((line) => projection.line(line));
  return [
    ...areas.map(
      ({ id, shape }): Zone => ({ target: { kind: "area", id }, style: "area", lines: [], polygons: shape.map(lines) }),
    ),
    ...hazards.map(
      (hazard): Zone => ({
        target: { kind: "hazard", id: hazard.id },
        style: hazard.water ? "water" : "hazard",
        lines: lines(hazard.lines ?? []),
        polygons: (hazard.areas ?? []).map(lines),
      }),
    ),
  ];
}
