import { Comparison } from "../compare/compare";
import { Chooser } from "../edit/chooser";
import { type Modes, modesOf } from "../edit/modes";
import type { Load } from "../edit/trial";
import type { CollectionInspection, CollectionPlaces, CollectionPlan, CollectionResult } from "../engine";
import { collectionSettings } from "../engine/fields.gen";
import { type BaseMap, baseMaps } from "../map/base";
import type { Box, Projection } from "../map/camera";
import { type Picture, sameTarget, type Target } from "../map/scene";
import { officeOf } from "../school/office/office";
import type { Description, Grip, Job, MapLayer, Page, Pen } from "../shell/job";
import { legendView } from "../shell/legend";
import { rulesView } from "../shell/rules";
import { shareView } from "../shell/share/share";
import type { Chart } from "../timeline/chart";
import { type Child, h } from "../ui/dom";
import { customs, distance, dotted, km, number } from "../ui/format";
import { memo } from "../ui/memo";
import { money } from "../ui/money";
import { t } from "../ui/text";
import { button, type Figure, figures, section } from "../ui/widgets";
import { describe } from "./cards";
import { roundsSubject } from "./compare";
import { District, noPlaces } from "./district";
import { allLocksView, lockNotes } from "./locks";
import { Moves } from "./moves";
import { Placing } from "./places";
import { leftNotice, Results } from "./results";
import { focusOn, leftNotes, sceneOf, taskNotes, truckRows } from "./scene";
import { Shift } from "./shift";
import { share } from "./words";

/** Collection rounds along streets. */
export class CollectionJob implements Job {
  private readonly modes: Modes;
  private readonly placing: Placing;
  private readonly chooser: Chooser;
  private readonly lists: Results;
  private readonly comparison: Comparison;
  private readonly otherLooks = new WeakMap<CollectionPlan, { district: District; layer: MapLayer }>();
  private readonly baseMapOf = baseMaps();
  private readonly districtOf = memo(
    (places: CollectionPlaces, base: BaseMap | undefined) => new District(places, base),
  );
  private readonly shiftOf = memo((result: CollectionResult | undefined) => result && new Shift(result));
  private readonly sceneOf = memo(sceneOf);
  private readonly focusOn = memo(focusOn);
  private readonly leftNotes = memo(leftNotes);
  private readonly lockNotes = memo(lockNotes);
  private readonly truckRows = memo(truckRows);
  private readonly selectionNotes = memo((district: District, selection: Target | undefined) => {
    const task = district.taskOf(selection);
    return task ? taskNotes(district, task, "ink", true) : [];
  });

  constructor(private readonly page: Page) {
    this.modes = modesOf(page);
    this.placing = new Placing(page, () => this.district);
    this.chooser = new Chooser(page);
    this.lists = new Results(page);
    this.comparison = new Comparison(
      page,
      roundsSubject(page, (plan) => this.layerOfRounds(plan)),
    );
  }

  private get inspection(): CollectionInspection | undefined {
    const { inspection } = this.page.session;
    return inspection?.job === "collection" ? inspection : undefined;
  }

  private get district(): District {
    return this.districtOf(this.inspection?.places ?? noPlaces, this.baseMapOf(this.page.session.streets));
  }

  private get shift(): Shift | undefined {
    const { result } = this.page.session;
    return this.shiftOf(result?.job === "collection" ? result : undefined);
  }

  get projection(): Projection {
    return this.district.projection;
  }

  picture(): Picture {
    const { district, shift } = this;
    const { selection } = this.page;
    const scene = this.sceneOf(district, shift, this.inspection?.rules.drive_on ?? "right");
    return {
      ground: district.ground,
      scene,
      focus: this.focusOn(shift, scene, selection),
      sketch: this.placing.pen?.sketch,
      notes: [
        ...this.leftNotes(district, shift),
        ...this.lockNotes(district, shift),
        ...this.selectionNotes(district, selection),
        ...(this.chooser.outcome?.notes ?? []),
      ],
      inMetres: true,
    };
  }

  /** Shows other rounds than those on show, to be looked at and not changed. */
  private layerOfRounds(plan: CollectionPlan): MapLayer {
    const { page, district, placing, chooser } = this;
    const known = this.otherLooks.get(plan);
    if (known?.district === district) return known.layer;
    const shift = new Shift({ job: "collection", plan, faults: [], problems: [] });
    const scene = sceneOf(district, shift, this.inspection?.rules.drive_on ?? "right");
    const [notes, focus] = [leftNotes(district, shift), memo(focusOn)];
    const layer: MapLayer = {
      picture: (below) => ({ ...below, scene, notes, focus: focus(shift, scene, page.selection) }),
      describe: (target) => {
        const words = describe({ page, district, shift, placing, chooser, rows: [] }, target);
        return words && { ...words, body: undefined };
      },
    };
    this.otherLooks.set(plan, { district, layer });
    return layer;
  }

  extent(): Box | undefined {
    return this.district.extent;
  }

  headline(): Figure[] {
    const summary = this.shift?.result.plan.summary;
    if (!summary) return [];
    const { week } = summary;
    return [
      { id: "trucks", label: t("collecting_trucks"), value: number(summary.trucks) },
      { id: "km", label: t(week ? "zones_km_a_week" : "page_km_a_day"), value: distance((week ?? summary).km) },
      { id: "cost", label: t(week ? "zones_cost_a_week" : "page_cost_a_day"), value: money((week ?? summary).cost) },
      {
        id: "served-share",
        label: t("collecting_served"),
        value: share(summary.served_share),
        alarming: summary.left > 0,
      },
    ];
  }

  /** It leads the Data step, as zones and trucks are more often drawn than dropped. */
  tools(): Child {
    return this.placing.panelView();
  }

  understood(): Child {
    const { inspection } = this;
    if (!inspection) return undefined;
    const { work } = inspection;
    return [
      section(
        t("page_understood"),
        figures([
          { id: "read-zones", label: t("collecting_zones"), value: number(inspection.zones) },
          { id: "read-blocks", label: t("collecting_blocks"), value: number(work.streets) },
          { id: "read-lanes", label: t("collecting_lanes"), value: number(work.lanes) },
          { id: "read-points", label: t("collecting_points"), value: number(work.points) },
          { id: "read-km", label: t("collecting_km"), value: distance(work.km) },
          { id: "read-tonnes", label: t("collecting_tonnes"), value: number(work.load.kg / 1000, 1) },
        ]),
      ),
      legendView(
        [
          ["yard", "page_garage"],
          ["dump", "office_kind_dump"],
          ["stop", "collecting_halt", t("collecting_park_letter")],
        ],
        [
          ["solid", "collecting_collecting"],
          ["dashed", "collecting_passing"],
          ["dotted", "collecting_on_foot"],
          ["left", "collecting_left"],
        ],
      ),
    ];
  }

  rules(): Child {
    const { inspection } = this;
    return inspection && rulesView(this.page.session, collectionSettings, inspection.rules);
  }

  results(curve: Child): Child {
    const { page, shift } = this;
    const compare = { id: "open-compare", class: "wide", onclick: () => officeOf(page).open(this.comparison) };
    return (
      shift && [
        h("div.office-links", {}, button(t("office_compare"), compare, "compare")),
        this.lists.view(shift, curve, allLocksView(page, this.district, shift)),
      ]
    );
  }

  share(): Child {
    const { shift } = this;
    return shareView(this.page, shift && leftNotice(shift.result.plan.summary));
  }

  toolbar(): Child {
    const { modes, placing } = this;
    return (
      placing.pen?.barView() ?? [
        h("div.filters", {}, modes.switchView(t("page_trips"))),
        modes.barView(() => placing.barView()),
      ]
    );
  }

  timeline(): Chart | undefined {
    if (!this.inspection?.ready) return undefined;
    const { shift, page } = this;
    const summary = shift?.result.plan.summary;
    const marked = page.selection?.kind === "round" ? [] : (shift?.tripsOf(page.selection) ?? []);
    return {
      rows: this.truckRows(this.district, shift, customs()),
      tripName: t("collecting_collecting"),
      words: {
        label: t("collecting_timeline_label"),
        noRows: t("collecting_timeline_empty"),
        others: { empty: t("collecting_driving"), wait: t("collecting_unloading") },
      },
      summary: summary
        ? dotted(
            t("collecting_count_trucks", { count: summary.trucks }),
            t("collecting_passed", { distance: km(summary.km - summary.collect_km) }),
          )
        : "",
      isMarked: (bar) => marked.some(({ target }) => sameTarget(target, bar.target)),
      ghosts: (page.dragger.trial.outcome ?? this.chooser.outcome)?.ghosts,
    };
  }

  describe(target: Target): Description | undefined {
    const { page, district, shift, placing, chooser } = this;
    return describe(
      { page, district, shift, placing, chooser, rows: this.truckRows(district, shift, customs()) },
      target,
    );
  }

  /** Streets lie everywhere, so only the one that is selected can be dragged. Any other press pans the map. */
  loadAt(target: Target, { byMouse }: Grip): Load | undefined {
    const { page, district, shift } = this;
    const { mode } = this.modes;
    if (mode === "streets" || !(sameTarget(target, page.selection) || (byMouse && mode === "places"))) return undefined;
    const task = district.taskOf(target);
    if (mode === "places" || !task) return this.placing.load(target);
    return shift && !task.excluded ? new Moves(page, district, shift).load(task) : undefined;
  }

  loaded(): void {
    this.placing.pen?.cancel();
    this.modes.reset();
  }

  selected(target: Target, onMap: boolean): void {
    const { shift } = this;
    const task = this.district.taskOf(target);
    if (!shift || !task || !onMap || this.modes.mode !== "runs") return;
    this.lists.reveal(shift.left.has(task.id) ? "left" : "trips");
    this.page.goTo("plan");
  }

  pen(): Pen | undefined {
    return this.placing.pen;
  }
}
