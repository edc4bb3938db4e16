import type { StreetBox, StreetQuery } from "../engine";
import { EngineError, type Point, type Problem } from "../engine";
import { Projection } from "../map/camera";
import type { Note } from "../map/scene";
import type { Leaf } from "../school/office/leaf";
import { schoolInspection } from "../school/office/records";
import type { MapLayer, Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { field } from "../ui/fields";
import { km, language, recall, remember } from "../ui/format";
import { memo } from "../ui/memo";
import { problemText, t } from "../ui/text";
import { button, note, notice, segmented, select } from "../ui/widgets";
import { boxOfMost, outlineOf, positionIn, positionsOf, widened } from "./area";
import { type FromFrame, publicServer, type ToFrame } from "./frame/messages";
import { withNotes } from "./layer";

/** A later download takes the place of an earlier one, as any file of the same name does. */
const fileName = "openstreetmap.json";
const reachesKm = [2, 5, 10, 20];
const patienceMs = 3000;
const noPositions: Point[] = [];

/** Chooses an area, and shows the frame that downloads its streets. The page itself sends nothing. */
export class StreetDownload implements Leaf {
  private aroundPoint = false;
  private middle = "";
  private reachKm = 5;
  private asked = "";
  private query: StreetQuery | undefined;
  private problems: Problem[] = [];
  private frame: HTMLIFrameElement | undefined;
  private frameLoadedAtMs = 0;
  private framePx = 0;
  private told = "";
  private readonly positionsOf = memo(positionsOf);
  private readonly boxOfMost = memo(boxOfMost);
  private readonly notesOf = memo(notesOf);

  constructor(private readonly page: Page) {
    addEventListener("message", ({ source, data }: MessageEvent<FromFrame>) => {
      if (source && source === this.frame?.contentWindow) this.hear(data);
    });
  }

  title(): string {
    return t("import_get_streets");
  }

  layer(): MapLayer {
    const { session, projection } = this.page;
    return withNotes(this.notesOf(session.isDemo ? undefined : this.query?.box, this.positions, projection));
  }

  view(): Child {
    const { page, positions, query } = this;
    const byPoint = this.aroundPoint || positions.length === 0;
    const middle = positionIn(this.middle);
    const box = byPoint ? middle && widened([...middle, ...middle], this.reachKm) : this.boxOfMost(positions);
    if (String(box ?? "") !== this.asked) void this.ask(box);
    const others = page.session.inspection?.files.filter(({ name, streets }) => streets > 0 && name !== fileName) ?? [];
    const modes = (["places", "point"] as const).map((value) => ({ value, label: t(`import_around_${value}`) }));
    const chooseMode = (mode: string) => {
      this.aroundPoint = mode === "point";
      page.refresh();
    };
    return [
      h(
        "div.section",
        { id: "street-area" },
        note(t("import_streets_note")),
        positions.length > 0 &&
          segmented(
            { id: "area-mode", "aria-label": t("import_area") },
            modes,
            byPoint ? "point" : "places",
            chooseMode,
          ),
        byPoint && this.middleView(this.middle !== "" && !middle),
        query && h("p", { id: "area-size" }, t("import_area_size", sidesOf(query.box))),
        this.problems.map(({ code, ...problem }) =>
          h(
            "div",
            { role: "alert", "data-code": code },
            notice(
              "danger",
              code === "street_area_too_large"
                ? t("import_area_too_large", problem.values)
                : problemText({ code, ...problem }),
            ),
          ),
        ),
        !page.session.isDemo &&
          others.length > 0 &&
          notice("warning", t("import_other_streets", { name: others.map(({ name }) => name).join(", ") })),
      ),
      document.getElementById("schoolrun-solver") ? linkView(query) : this.frameView(),
    ];
  }

  /** The demo's places are invented, and those in a plane of their own are stand-ins. */
  private get positions(): Point[] {
    const { session } = this.page;
    const inspection = schoolInspection(session);
    return !inspection || session.isDemo || "plane" in inspection ? noPositions : this.positionsOf(inspection.places);
  }

  private middleView(isUnread: boolean): Child {
    const { page } = this;
    const setMiddle = (text: string) => {
      this.middle = text;
      page.refresh();
    };
    const pick = async () => {
      const at = await page.pickPoint(t("import_pick_middle"));
      if (at) setMiddle(`${at[1].toFixed(3)}, ${at[0].toFixed(3)}`);
    };
    const setReach = (value: string) => {
      this.reachKm = Number(value);
      page.refresh();
    };
    const reaches = reachesKm.map((value) => ({ value: String(value), label: km(value) }));
    const input = { type: "text", placeholder: "42.37, -71.11", "aria-invalid": isUnread, value: this.middle };
    return [
      field(
        { id: "area-middle", name: t("import_middle"), help: t("import_middle_help") },
        (props) => h("input", { ...props, ...input, oninput: ({ target }) => setMiddle(target.value) }),
        true,
      ),
      isUnread && notice("warning", t("import_middle_unread")),
      this.positions.length > 0 && button(t("office_place_on_map"), { id: "pick-middle", onclick: pick }, "pin"),
      field({ id: "area-reach", name: t("import_reach"), help: t("import_reach_help") }, (props) =>
        select(props, reaches, String(this.reachKm), setReach),
      ),
    ];
  }

  private frameView(): Child {
    const { page } = this;
    // Without the network a frame loads all the same, with the browser's own error in it.
    const isSilent =
      this.frameLoadedAtMs > 0 && this.framePx === 0 && performance.now() - this.frameLoadedAtMs >= patienceMs;
    const made = (element: HTMLElement) => {
      this.frame = element as HTMLIFrameElement;
      this.frameLoadedAtMs = 0;
      this.framePx = 0;
      this.frameArea();
    };
    const onload = () => {
      this.frameLoadedAtMs = performance.now();
      setTimeout(() => page.refresh(), patienceMs);
      this.told = "";
      page.refresh();
    };
    const frame = h("iframe.street-frame", {
      id: "street-frame",
      title: t("import_what_is_sent"),
      sandbox: "allow-scripts",
      src: "get-streets.html",
      style: { height: `${this.framePx}px` },
      made,
      onload,
      patched: () => this.tell(),
    });
    return [frame, isSilent && h("div.section", { id: "frame-silent" }, notice("warning", t("import_offline")))];
  }

  private async ask(box: StreetBox | undefined): Promise<void> {
    const asked = String(box ?? "");
    this.asked = asked;
    this.query = undefined;
    this.problems = [];
    if (!box) return;
    try {
      const { body } = await this.page.session.ask("street_query", { box });
      if (asked === this.asked) this.query = body;
    } catch (cause) {
      if (asked === this.asked) this.problems = EngineError.from(cause).problems;
    }
    this.frameArea();
  }

  private frameArea(): void {
    const { page, query } = this;
    if (!page.session.isDemo) page.showPoints(query ? outlineOf(query.box) : this.positions);
    page.refresh();
  }

  private tell(): void {
    const message: ToFrame = {
      type: "area",
      box: this.query?.box,
      language: language(),
      lastServer: recall("overpass"),
    };
    if (this.frameLoadedAtMs === 0 || this.told === JSON.stringify(message)) return;
    this.told = JSON.stringify(message);
    // A sandboxed frame has no origin to name.
    this.frame?.contentWindow?.postMessage(message, "*");
  }

  private hear(message: FromFrame): void {
    if (message.type === "height") this.framePx = message.px;
    if (message.type === "streets") {
      remember("overpass", message.server);
      void this.page.session.imports.addFiles([new File([message.data], fileName)]);
    }
    this.page.refresh();
  }
}

/** The single file may make no request and have no frame, but a link can be followed. */
function linkView(query: StreetQuery | undefined): Child {
  if (!query) return undefined;
  const href = `${publicServer}?${new URLSearchParams({ data: query.query })}`;
  return h(
    "div.section",
    {},
    h("h2", {}, t("import_what_is_sent")),
    h("p", {}, t("import_only_the_box")),
    h("p", {}, [1, 0, 3, 2].map((side) => query.box[side]?.toFixed(2)).join(", ")),
    note(t("import_by_link", { host: new URL(publicServer).host })),
    h("a.button.primary", { id: "street-link", href, target: "_blank", rel: "noreferrer" }, t("import_get_streets")),
  );
}

function sidesOf([west, south, east, north]: StreetBox): { wide: string; high: string } {
  const projection = new Projection([west, (south + north) / 2]);
  const highM = projection.y(south) - projection.y(north);
  return { wide: km(projection.x(east) / 1000), high: km(highM / 1000) };
}

function notesOf(box: StreetBox | undefined, positions: Point[], projection: Projection | undefined): Note[] {
  if (!projection) return [];
  const mostDots = 500;
  const dots = positions.filter((_, index) => index % Math.ceil(positions.length / mostDots) === 0);
  return [
    ...(box ? [{ tone: "area", line: projection.line(outlineOf(box)), dashed: true } as const] : []),
    ...dots.map((at): Note => ({ tone: "ink", sign: { at: projection.point(at), glyph: "dot" } })),
  ];
}
