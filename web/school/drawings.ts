// Hazards and bus areas that the user draws. They reach the engine as one more GeoJSON file.

import { sketchButtons } from "../edit/sketch";
import type { InputFile } from "../engine";
import type { XY } from "../map/camera";
import type { Sketch } from "../map/scene";
import { downloadInput } from "../shell/data";
import type { Page } from "../shell/job";
import { type Child, h, type View } from "../ui/dom";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { button, checkboxes, iconButton, note, section, select, twoLines } from "../ui/widgets";
import type { Town } from "./town";

const tools = {
  hazard_line: { kind: "hazard", closed: false, symbol: "line" },
  hazard_area: { kind: "hazard", closed: true, symbol: "shape" },
  bus_area: { kind: "area", closed: true, symbol: "bus" },
} as const;

type Tool = keyof typeof tools;
type AreaRule = "closed_to" | "served_by";

interface Feature {
  type: "Feature";
  properties: { kind: "hazard" | "area"; id: string; name: string } & Partial<Record<AreaRule, string[]>>;
  geometry: { type: "LineString"; coordinates: XY[] } | { type: "Polygon"; coordinates: XY[][] };
}

interface Draft {
  tool: Tool;
  /** Longitude and latitude. */
  points: XY[];
  rule: AreaRule;
  fleets: string[];
}

export class Drawings {
  private readonly featuresOf = memo(featuresOf);
  private draft: Draft | undefined;
  private readonly sketchOf = memo((draft: Draft | undefined, town: Town): Sketch | undefined => {
    if (!draft) return undefined;
    const { kind, closed } = tools[draft.tool];
    return { style: kind, closed, points: draft.points.map((point) => town.projection.point(point)) };
  });

  constructor(
    private readonly page: Page,
    private readonly town: () => Town,
  ) {}

  get features(): Feature[] {
    return this.featuresOf(this.page.session.drawnFile);
  }

  get sketch(): Sketch | undefined {
    return this.sketchOf(this.draft, this.town());
  }

  add(world: XY): void {
    const point = this.town().projection.position(world);
    const points = this.draft?.points ?? [];
    // A double click gives its point twice.
    if (String(points.at(-1)) !== String(point)) this.edit({ points: [...points, point] });
  }

  finish(): void {
    const { draft } = this;
    if (!draft || !isComplete(draft)) return;
    const { kind, closed } = tools[draft.tool];
    const { hazards, areas } = this.town().places;
    const taken = [...hazards, ...areas, ...this.features.map(({ properties }) => properties)].map(({ id }) => id);
    const count = firstFree((n) => taken.includes(`drawn-${kind}-${n}`));
    const name = `${t(`page_${kind}`)} ${count}`;
    const properties = {
      kind,
      id: `drawn-${kind}-${count}`,
      name,
      ...(kind === "area" && { [draft.rule]: draft.fleets }),
    };
    const geometry: Feature["geometry"] = closed
      ? { type: "Polygon", coordinates: [[...draft.points, ...draft.points.slice(0, 1)]] }
      : { type: "LineString", coordinates: draft.points };
    this.cancel();
    this.save([...this.features, { type: "Feature", properties, geometry }]);
  }

  cancel(): void {
    this.draft = undefined;
    this.page.refresh();
  }

  remove(id: string): void {
    this.save(this.features.filter(({ properties }) => properties.id !== id));
  }

  /** The tools, and the list of what has been drawn. */
  panelView(): View {
    const toolButton = (tool: Tool) => {
      const onclick = () => {
        this.draft = { tool, points: [], rule: "closed_to", fleets: [] };
        this.page.select(undefined);
        this.page.focusMap();
      };
      return button(
        t(`page_tool_${tool}`),
        {
          id: `draw-${tool}`,
          disabled: !this.town().ground.streets,
          "aria-pressed": this.draft?.tool === tool,
          onclick,
        },
        tools[tool].symbol,
      );
    };
    const item = ({ properties: { kind, id, name } }: Feature) =>
      h(
        "li",
        { "data-drawing": id },
        h("button.link", { type: "button", onclick: () => this.page.select({ kind, id }) }, twoLines(name, undefined)),
        iconButton(t("page_remove", { name }), "bin", { "data-action": "remove", onclick: () => this.remove(id) }),
      );
    return section(
      t("page_drawings"),
      note(t("page_drawings_note")),
      h("div.tools", {}, (Object.keys(tools) as Tool[]).map(toolButton)),
      this.features.length > 0 && h("ul.items", { id: "drawings" }, this.features.map(item)),
      this.downloadView(),
    );
  }

  downloadView(): Child {
    const file = this.page.session.drawnFile;
    return (
      file &&
      button(t("page_download_drawings"), { id: "download-drawings", onclick: () => downloadInput(file) }, "download")
    );
  }

  /** The bar over the map while a shape is being drawn. */
  barView(): Child {
    const { draft } = this;
    if (!draft) return undefined;
    const rules = (["closed_to", "served_by"] as const).map((value) => ({ value, label: t(`page_area_${value}`) }));
    const fleets = new Map(
      this.town().places.buses.map(({ fleet, seats }) => [
        fleet,
        `${fleet} (${t("page_count_seats", { count: seats })})`,
      ]),
    );
    return h(
      "section.drawing-bar",
      { "aria-label": t("page_drawings") },
      twoLines(t(`page_tool_${draft.tool}`), t(`page_tool_${draft.tool}_help`)),
      h("p.note.for-keyboard", {}, t("page_draw_keys")),
      draft.tool === "bus_area" && [
        select({ id: "area-rule", "aria-label": t("page_area") }, rules, draft.rule, (rule) =>
          this.edit({ rule: rule as AreaRule }),
        ),
        checkboxes(
          "area-fleet",
          [...fleets].map(([value, label]) => ({ value, label })),
          draft.fleets,
          (chosen) => this.edit({ fleets: chosen }),
        ),
      ],
      sketchButtons(
        this,
        isComplete(draft),
        draft.points.length > 0 ? () => this.edit({ points: draft.points.slice(0, -1) }) : undefined,
      ),
    );
  }

  private edit(change: Partial<Draft>): void {
    this.draft &&= { ...this.draft, ...change };
    this.page.refresh();
  }

  private save(features: Feature[]): void {
    const { session } = this.page;
    const nameOf = (n: number) => `drawings-${n}.geojson`;
    const name = nameOf(firstFree((n) => session.files.some((file) => file.name === nameOf(n))));
    const data = new TextEncoder().encode(JSON.stringify({ type: "FeatureCollection", features }));
    void session.setDrawnFile(features.length > 0 ? { name, data } : undefined);
  }
}

/** The file may have come from a damaged project. The Data step then names its problems. */
function featuresOf(file: InputFile | undefined): Feature[] {
  if (!file) return [];
  try {
    const { features } = JSON.parse(new TextDecoder().decode(file.data)) as { features: Feature[] };
    return features.filter(({ properties }) => typeof properties?.id === "string");
  } catch {
    return [];
  }
}

function isComplete({ tool, points, fleets }: Draft): boolean {
  return points.length >= (tools[tool].closed ? 3 : 2) && (tool !== "bus_area" || fleets.length > 0);
}

function firstFree(isTaken: (n: number) => boolean): number {
  let n = 1;
  while (isTaken(n)) n++;
  return n;
}
