import type { StreetBox, StreetQuery } from "../engine";
import { EngineError, type Point, type Problem } from "../engine";
import { isSingleFile } from "../engine/embedded";
import { Projection } from "../map/camera";
import type { Note } from "../map/scene";
import { schoolInspection } from "../records/records";
import type { MapLayer, Page } from "../shell/job";
import type { Leaf } from "../shell/leaf";
import { type Child, h } from "../ui/dom";
import { field } from "../ui/fields";
import { km } from "../ui/format";
import { memo } from "../ui/memo";
import { problemText, t } from "../ui/text";
import { button, note, notice, segmented, select } from "../ui/widgets";
import { boxOfMost, outlineOf, positionIn, positionsOf, widened } from "./area";
import { byHandView } from "./by-hand";
import type { FromFrame } from "./frame/messages";
import { withNotes } from "./layer";
import { OutsideFrame } from "./outside-frame";

/** A later download takes the place of an earlier one, as any file of the same name does. */
const fileName = "openstreetmap.json";
const reachesKm = [2, 5, 10, 20];
const noPositions: Point[] = [];

/** Chooses an area, and shows the frame that downloads its streets. The page itself sends nothing. */
export class StreetDownload implements Leaf {
  private aroundPoint = false;
  private middle = "";
  private reachKm = 5;
  private asked = "";
  private query: StreetQuery | undefined;
  private problems: Problem[] = [];
  private hasFailed = false;
  private readonly streetFrame: OutsideFrame;
  private readonly townFrame: OutsideFrame;
  private readonly positionsOf = memo(positionsOf);
  private readonly boxOfMost = memo(boxOfMost);
  private readonly notesOf = memo(notesOf);

  constructor(private readonly page: Page) {
    const [refresh, hear] = [() => page.refresh(), (message: FromFrame) => this.hear(message)];
    this.streetFrame = new OutsideFrame("street", refresh, hear);
    this.townFrame = new OutsideFrame("town", refresh, hear);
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
    // The single file may make no request and have no frame, but a link can be followed.
    const cannotAsk = isSingleFile ? "import_by_link" : this.streetFrame.isSilent && "import_offline";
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
      !isSingleFile && this.streetFrame.view(t("import_what_is_sent"), query?.box, () => this.frameArea()),
      cannotAsk && h("div.section", { id: "frame-silent" }, notice("warning", t(cannotAsk))),
      byHandView(query, Boolean(cannotAsk) || this.hasFailed || this.problems.length > 0),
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
      if (at) setMiddle(middleText(at));
    };
    const setReach = (value: string) => {
      this.reachKm = Number(value);
      page.refresh();
    };
    const reaches = reachesKm.map((value) => ({ value: String(value), label: km(value) }));
    const input = { type: "text", placeholder: "42.37, -71.11", "aria-invalid": isUnread, value: this.middle };
    return [
      !isSingleFile && this.townFrame.view(t("import_town")),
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

  private hear(message: FromFrame): void {
    if (message.type === "failed") this.hasFailed = true;
    if (message.type === "town") this.middle = middleText(message.at);
    if (message.type === "streets") {
      this.hasFailed = false;
      void this.page.session.imports.addFiles([new File([message.data], fileName)]);
    }
  }
}

function middleText([lon, lat]: Point): string {
  return `${lat.toFixed(3)}, ${lon.toFixed(3)}`;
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
