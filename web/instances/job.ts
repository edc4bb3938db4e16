// Benchmark instances, drawn on the plane.

import type { InstanceResult, InstanceView, Point } from "../engine";
import { type Box, boundsOf, type XY } from "../map/camera";
import { type Focus, type Marker, type Picture, type Scene, sameTarget, type Target } from "../map/scene";
import type { Description, Job, Page } from "../shell/job";
import { verdictView } from "../shell/result";
import { type Child, h } from "../ui/dom";
import { number } from "../ui/format";
import { LongList } from "../ui/list";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { button, download, type Figure, figures, note, section, swatch, twoLines } from "../ui/widgets";

/** An instance is scaled to the size of a small town, for which the map's symbols are made. */
const planeSide = 4000;

const kinds = [
  { kind: "customer", list: "customers", shape: "stop" },
  { kind: "pupil", list: "pupils", shape: "home" },
  { kind: "depot", list: "depots", shape: "garage" },
  { kind: "school", list: "schools", shape: "school" },
] as const;

interface Plane {
  place(point: Point): XY;
  extent: Box | undefined;
  markers: Marker[];
}

function planeOf(instance: InstanceView | undefined): Plane {
  const points = kinds.flatMap(({ list }) => instance?.[list] ?? []);
  const box = boundsOf(points.flat());
  const scale = planeSide / (Math.max(box.right - box.left, box.bottom - box.top) || 1);
  const place = ([x, y]: Point): XY => [(x - box.left) * scale, (box.bottom - y) * scale];
  const markers = kinds.flatMap(({ kind, list, shape }) =>
    (instance?.[list] ?? []).map((point, index) => ({
      target: { kind, id: String(index + 1) },
      shape,
      at: place(point),
    })),
  );
  return { place, markers, extent: points.length > 0 ? boundsOf(markers.flatMap(({ at }) => at)) : undefined };
}

function sceneOf({ place, markers }: Plane, result: InstanceResult | undefined): Scene {
  const lineOf = (points: Point[]) => Float32Array.from(points.flatMap(place));
  const routeAt = new Map(
    result?.routes.flatMap((line, index) => line.map((point) => [String(place(point)), index] as const)),
  );
  return {
    side: 0,
    markers: markers.map((marker) =>
      marker.shape === "stop" ? { ...marker, colour: routeAt.get(String(marker.at)) } : marker,
    ),
    routes: (result?.routes ?? []).map((line, index) => ({
      target: routeTarget(index),
      line: lineOf(line),
      colour: index,
    })),
    walks: result?.walks.map(lineOf),
  };
}

/**
 * A line also has its depot at both ends, or in Park's sets its school at one. In arc routing a visit takes two points.
 */
function lengthText({ format }: InstanceView, line: Point[]): string {
  if (format === "many_schools") return t("page_count_stops", { count: line.length - 1 });
  const count = Math.max(0, line.length - 2);
  if (format === "capacitated" || format === "stop_selection") return t("page_count_stops", { count });
  return t("methods_visits", { count: count / 2 });
}

function routeTarget(index: number): Target {
  return { kind: "route", id: String(index + 1) };
}

function focusOn(scene: Scene, selection: Target | undefined): Focus | undefined {
  const route = scene.routes.find(({ target }) => sameTarget(target, selection));
  if (!route) return undefined;
  const markers = scene.markers.filter(({ colour }) => colour === route.colour);
  return { routes: new Set([route.target.id]), markers, walks: [] };
}

export class InstanceJob implements Job {
  private readonly ground = { zones: [] };
  private readonly planeOf = memo(planeOf);
  private readonly sceneOf = memo(sceneOf);
  private readonly focusOn = memo(focusOn);
  private readonly list = new LongList("routes", 44, () => this.page.refresh());

  constructor(private readonly page: Page) {}

  private get instance(): InstanceView | undefined {
    const { inspection } = this.page.session;
    return inspection?.job === "instance" ? inspection.instance : undefined;
  }

  private get result(): InstanceResult | undefined {
    const { result } = this.page.session;
    return result?.job === "instance" ? result : undefined;
  }

  picture(): Picture {
    const scene = this.sceneOf(this.planeOf(this.instance), this.result);
    return { ground: this.ground, scene, focus: this.focusOn(scene, this.page.selection), inMetres: false };
  }

  extent(): Box | undefined {
    return this.planeOf(this.instance).extent;
  }

  headline(): Figure[] {
    // Park's sets count buses, each of which drives several routes.
    const label = t(this.instance?.format === "many_schools" ? "page_buses" : "page_cost");
    const longest = this.result?.longest;
    return [
      { id: "cost", label, value: number(this.result?.cost ?? 0, 2) },
      { id: "routes", label: t("page_routes"), value: number(this.result?.routes.length ?? 0) },
      longest
        ? { id: "longest", label: t("methods_longest"), value: number(longest, 2) }
        : { id: "iterations", label: t("page_iterations"), value: number(this.page.session.progress?.iterations ?? 0) },
    ];
  }

  understood(): Child {
    const { instance } = this;
    if (!instance) return undefined;
    return section(
      t("page_understood"),
      h("p", {}, instance.name),
      figures([
        { id: "customers", label: t("page_customers"), value: number(instance.size) },
        { id: "depots", label: t("page_depots"), value: number(instance.depots.length + instance.schools.length) },
        ...(instance.pupils.length > 0
          ? [{ id: "pupils", label: t("page_pupils"), value: number(instance.pupils.length) }]
          : []),
      ]),
      !this.extent() && note(t("page_no_coordinates")),
    );
  }

  rules(): Child {
    return section(t("page_step_rules"), note(t("page_benchmark_rules")));
  }

  results(curve: Child): Child {
    const { page, result } = this;
    const list = this.list.view({
      items: (result?.routes ?? []).map((_, index) => routeTarget(index)),
      label: t("page_routes"),
      row: (target) => {
        const { title = "", detail, colour = 0 } = this.describe(target) ?? {};
        return [swatch(colour), twoLines(title, detail)];
      },
      isSelected: (target) => sameTarget(target, page.selection),
      choose: (target) => page.select(target),
      hover: (target) => page.highlight(target),
    });
    return [
      h(
        "div.section",
        {},
        curve,
        verdictView(page, result?.faults ?? [], () => undefined),
      ),
      list,
    ];
  }

  share(): Child {
    const { result, instance, page } = this;
    // The result may have been taken from a comparison, of which the search's workers know nothing.
    const onclick = () => result && download(new File([result.text], `${instance?.name}.sol`, { type: "text/plain" }));
    return section(
      t("page_solution"),
      note(t("page_solution_note")),
      button(t("page_download_solution"), { id: "download", class: "primary", onclick }, "download"),
      page.session.searching && note(t("page_download_early")),
    );
  }

  describe({ kind, id }: Target): Description | undefined {
    const index = Number(id) - 1;
    const place = kinds.find((other) => other.kind === kind);
    if (place) {
      const at = this.instance?.[place.list][index];
      return (
        at && { title: t(`page_plane_${place.kind}`, { id }), detail: `x ${number(at[0], 2)} · y ${number(at[1], 2)}` }
      );
    }
    const line = this.result?.routes[index];
    return (
      line && {
        title: t("page_route", { id }),
        detail: this.instance && lengthText(this.instance, line),
        colour: index,
      }
    );
  }

  selected(target: Target, onMap: boolean): void {
    if (!onMap || target.kind !== "route") return;
    this.list.revealSelection();
    this.page.goTo("plan");
  }
}
