import type { BlocksResult, Schedule, Terminal, TimetableInspection } from "../engine";
import { type BaseMap, baseMaps } from "../map/base";
import { type Box, boundsOfMost, grown, Projection, type XY } from "../map/camera";
import { type Ground, type Marker, type Picture, type Sketch, sameTarget, type Target } from "../map/scene";
import type { Description, Job, Page, Pen } from "../shell/job";
import type { Chart } from "../timeline/chart";
import { type Child, h } from "../ui/dom";
import { type Customs, customs, dotted, language, number } from "../ui/format";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { button, download, type Figure, figures, note, section, twoLines } from "../ui/widgets";
import { describe } from "./cards";
import { linePrefix, Network, terminalMarkers } from "./network";
import { movesNotice, notesView, Results } from "./results";
import { Rules } from "./rules";

const noTerminals: Terminal[] = [];
const nowhere = new Projection([0, 0]);
const noSketch: Sketch = { style: "area", closed: false, points: [] };
const marginM = 300;

/** Bus days for a timetable. */
export class TimetableJob implements Job {
  private pickingGarage = false;
  /** It stays until the files change, so that the map keeps still when the date or the garage does. */
  private ownProjection: Projection | undefined;
  private readonly settings: Rules;
  private readonly lists: Results;
  private readonly baseMapOf = baseMaps();
  private readonly groundOf = memo((base: BaseMap | undefined): Ground => ({ streets: base?.streets, zones: [] }));
  private readonly markersOf = memo(
    (terminals: Terminal[], garage: number, projection: Projection, _customs: Customs) =>
      terminalMarkers(terminals, garage, projection),
  );
  private readonly networkOf = memo(
    (result: BlocksResult, schedule: Schedule, projection: Projection, _customs: Customs) =>
      new Network(result, schedule, projection),
  );
  private readonly drawn = memo(
    (network: Network | undefined, markers: Marker[], selection: Target | undefined) =>
      network?.picture(markers, selection) ?? { scene: { routes: [], markers, side: 0 as const } },
  );

  constructor(private readonly page: Page) {
    this.settings = new Rules(page);
    this.lists = new Results(page);
  }

  private get inspection(): TimetableInspection | undefined {
    const { inspection } = this.page.session;
    return inspection?.job === "timetable" ? inspection : undefined;
  }

  private get result(): BlocksResult | undefined {
    const { result } = this.page.session;
    return result?.job === "timetable" ? result : undefined;
  }

  /** Only a feed has positions. */
  private get hasMap(): boolean {
    return this.inspection?.calendar !== undefined;
  }

  private get base(): BaseMap | undefined {
    return this.baseMapOf(this.hasMap ? this.page.session.streets : undefined);
  }

  get projection(): Projection {
    const at = this.inspection?.terminals.find((terminal) => terminal.at)?.at;
    this.ownProjection ??= at && new Projection(at);
    return this.base?.projection ?? this.ownProjection ?? nowhere;
  }

  private get network(): Network | undefined {
    const { result } = this;
    if (!result) return undefined;
    const schedule = (this.lists.open(result) === "own" && result.own) || result.schedule;
    return this.networkOf(result, schedule, this.projection, customs());
  }

  private get markers(): Marker[] {
    const { terminals = noTerminals, garage = 0 } = this.inspection ?? {};
    return this.markersOf(terminals, garage, this.projection, customs());
  }

  picture(): Picture {
    return {
      ground: this.groundOf(this.base),
      ...this.drawn(this.network, this.markers, this.page.selection),
      sketch: this.pickingGarage ? noSketch : undefined,
      inMetres: this.hasMap,
    };
  }

  extent(): Box | undefined {
    const along = this.result?.paths.lines.flatMap((line) => line.filter((_, i) => i % 10 === 0)) ?? [];
    const bounds = boundsOfMost([...this.markers.map(({ at }) => at), ...along.map((at) => this.projection.point(at))]);
    return bounds ? grown(bounds, marginM) : this.base?.streets?.extent;
  }

  headline(): Figure[] {
    if (!this.result) return [];
    const { totals, moves = [] } = this.result.schedule;
    return [
      { id: "buses", label: t("page_buses"), value: number(totals.buses) },
      { id: "trips", label: t("page_trips"), value: number(totals.trips) },
      { id: "cost", label: t("page_cost"), value: number(totals.cost) },
      { id: "moves", label: t("page_moves"), value: number(moves.length), alarming: moves.length > 0 },
    ];
  }

  understood(): Child {
    const { inspection } = this;
    if (!inspection?.trips) return undefined;
    return [
      section(
        t("page_understood"),
        figures([
          { id: "read-trips", label: t("page_trips"), value: number(inspection.trips) },
          { id: "read-lines", label: t("page_lines"), value: number(inspection.lines.length) },
          { id: "read-terminals", label: t("page_terminals"), value: number(inspection.terminals.length) },
        ]),
        !this.hasMap && note(t("page_timetable_no_map")),
        this.hasMap && inspection.street_lines === 0 && note(t("page_timetable_no_streets")),
      ),
      notesView(inspection.notes),
    ];
  }

  rules(): Child {
    const { inspection, result, page } = this;
    const pickGarage = () => {
      this.pickingGarage = true;
      page.select(undefined);
      page.focusMap();
    };
    return (
      inspection && this.settings.view(inspection, result && movesNotice(result), this.hasMap ? pickGarage : undefined)
    );
  }

  results(methods: Child): Child {
    const { network } = this;
    return network && this.lists.view(network, this.timeline(), methods);
  }

  share(): Child {
    const { result } = this;
    const offer = (format: "csv" | "xlsx" | "gtfs") => {
      const onclick = async () => {
        const file = await this.page.session.exportBlocks(format, language());
        if (file) download(file);
      };
      const props = { id: `download-${format}`, class: format === "xlsx" && "primary", onclick };
      return button(t(`page_download_${format}`), props, "download");
    };
    return [
      section(
        t("page_share_csv"),
        note(t("page_share_csv_note")),
        result && movesNotice(result),
        offer("xlsx"),
        offer("csv"),
      ),
      result?.calendar && section(t("page_share_gtfs"), note(t("page_share_gtfs_note")), offer("gtfs")),
    ];
  }

  toolbar(): Child {
    return (
      this.pickingGarage &&
      h(
        "section.drawing-bar",
        { "aria-label": t("page_garage") },
        twoLines(t("page_garage"), t("page_pick_garage_help")),
        button(t("page_cancel"), { id: "cancel-garage", onclick: () => this.pen()?.cancel() }),
      )
    );
  }

  timeline(): Chart {
    const { network } = this;
    const { selection } = this.page;
    const isOwn = network && network.schedule === network.result.own;
    return {
      rows: network?.rows ?? [],
      tripName: t("page_activity_trip"),
      summary: dotted(
        isOwn && t("page_blocks_own"),
        network?.result.date,
        network && t("page_count_buses", { count: network.rows.length }),
      ),
      alone: !this.hasMap,
      isMarked: ({ target, label }) =>
        target !== undefined &&
        (sameTarget(target, selection) || (selection?.kind === "line" && selection.id === linePrefix + label)),
    };
  }

  describe(target: Target): Description | undefined {
    const { network } = this;
    return network && describe(this.page, network, target);
  }

  loaded(): void {
    this.ownProjection = undefined;
    this.pickingGarage = false;
  }

  planned(): void {
    this.page.refitMap();
  }

  selected(_: Target, onMap: boolean): void {
    if (onMap) this.lists.revealSelection();
  }

  pen(): Pen | undefined {
    const end = () => {
      this.pickingGarage = false;
      this.page.refresh();
    };
    const add = (world: XY) => {
      end();
      this.settings.set(
        "garage",
        this.projection
          .position(world)
          .map((degrees) => degrees.toFixed(5))
          .join(),
      );
    };
    return this.pickingGarage ? { add, finish: end, cancel: end } : undefined;
  }
}
