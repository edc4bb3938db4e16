import { TimetableJob } from "../blocks/job";
import { CollectionJob } from "../collection/job";
import { Session } from "../document/session";
import { Dragger } from "../edit/drag";
import { Picker } from "../edit/picker";
import { Engine, type Job as JobName, type Plan, type Point } from "../engine";
import { importerOf } from "../import/importer";
import { InstanceJob } from "../instances/job";
import { boundsOf, type Projection } from "../map/camera";
import { MapView } from "../map/map";
import type { Target } from "../map/scene";
import { SchoolJob } from "../school/job";
import { Timeline } from "../timeline/timeline";
import { type Child, elementById, patch } from "../ui/dom";
import { locale } from "../ui/format";
import { setCurrency } from "../ui/money";
import { t } from "../ui/text";
import { darkScheme } from "../ui/theme";
import { cardView } from "./card";
import { currencyOf } from "./currency";
import { listenForDrops } from "./drop";
import type { Description, Job, MapLayer, Pen, SheetSize, Shell, Step } from "./job";
import { clearArea, controlsView, placeSight, showScale, showTooltip } from "./overlay";
import { panelView } from "./panel";
import { taglineOf } from "./words";

/** Joins the session, the map and the panels. State changes anywhere, then one frame shows it all. */
export class App implements Shell {
  readonly session: Session = new Session(new Engine({ sharesPlans: true }), {
    changed: () => this.refresh(),
    loaded: () => this.onLoaded(),
    planned: () => this.job.planned?.(),
  });
  readonly map: MapView;
  readonly dragger: Dragger = new Dragger(this, () => this.map);
  step: Step = "data";
  sheet: SheetSize = "half";
  selection: Target | undefined;

  // Jobs add layers while they are being made.
  private readonly layerSources: (() => MapLayer | undefined)[] = [];
  private picker: Picker | undefined;
  private readonly jobs: Record<JobName, Job> = {
    school: new SchoolJob(this),
    collection: new CollectionJob(this),
    instance: new InstanceJob(this),
    timetable: new TimetableJob(this),
  };
  private readonly timeline = new Timeline(this);
  /** The map shows the job's own plan, and not a layer's. */
  private editable = true;
  private timelinePx = 0;
  private frameRequested = false;
  private afterRender: (() => void) | undefined;
  /** The performance marks that the present files have yet to earn. */
  private readonly marksDue = new Set<"routes" | "live-routes">();

  constructor() {
    this.map = new MapView(elementById("map"), {
      clearArea,
      extent: () => this.job.extent(),
      tapped: (target, world, reach) => {
        const taker = this.layers.findLast(({ tapped }) => tapped);
        if (this.pen) this.pen.add(world);
        else if (taker) taker.tapped?.(world, reach);
        else this.select(target, true);
      },
      gripOn: (target, grip) => {
        const loadOf = () => (this.editable && !this.pen ? this.job.loadAt?.(target, grip) : undefined);
        return loadOf() && ((press) => this.dragger.press(press, loadOf));
      },
      sketchEnded: () => this.pen?.finish?.(),
      hovered: (tip) =>
        showTooltip(
          tip?.target ? this.describe(tip.target) : tip?.street ? { title: tip.street } : undefined,
          tip?.pixel,
        ),
      scaled: showScale,
      routesShown: () => this.markRoutes(),
    });
    listenForDrops((files) => this.addFiles(files));
    addEventListener("keydown", (event) => {
      // Escape in a dialog is the dialog's own.
      if (event.key !== "Escape" || document.querySelector("dialog:modal")) return;
      if (this.pen) this.pen.cancel();
      else this.closeCard();
    });
    elementById("map").addEventListener("focus", placeSight);
    addEventListener("resize", () => this.refresh());
    darkScheme.addEventListener("change", () => this.refresh());
    this.render();
  }

  get job(): Job {
    return this.jobs[this.session.inspection?.job ?? "school"];
  }

  get projection(): Projection | undefined {
    return this.job.projection;
  }

  get needsMap(): boolean {
    return Boolean(this.selection ?? this.pen);
  }

  releaseMap(): void {
    this.pen?.cancel();
    this.select(undefined);
  }

  private get pen(): Pen | undefined {
    return this.picker ?? this.job.pen?.() ?? this.layers.find(({ pen }) => pen)?.pen;
  }

  private get layers(): MapLayer[] {
    return [...this.layerSources.flatMap((source) => source() ?? []), this.dragger.layer];
  }

  refresh(): void {
    // The stage is for scripts, which must not wait for a frame that a hidden tab never has.
    queueMicrotask(() => this.showStage());
    if (this.frameRequested) return;
    this.frameRequested = true;
    requestAnimationFrame(() => this.render());
  }

  goTo(step: Step): void {
    this.step = step;
    if (this.sheet === "low") this.sheet = "half";
    this.refresh();
  }

  checkAddresses(): void {
    importerOf(this).checkAddresses();
  }

  resizeSheet(size: SheetSize): void {
    this.sheet = size;
    this.afterRender = () => this.map.refit();
    this.refresh();
  }

  addFiles(files: File[]): void {
    this.goTo("data");
    void this.session.imports.addFiles(files);
  }

  select(target: Target | undefined, onMap = false): void {
    const [sheet, timelineOpen] = [this.sheet, this.timeline.isOpen];
    this.selection = target;
    if (target) this.job.selected?.(target, onMap);
    // A rising sheet would close the timeline.
    if (timelineOpen) this.sheet = sheet;
    if (!onMap) this.afterRender = () => this.map.reveal();
    this.refresh();
  }

  closeCard(): void {
    const hadFocus = elementById("card").contains(document.activeElement);
    this.select(undefined);
    if (hadFocus) this.focusMap();
  }

  highlight(target: Target | undefined): void {
    this.map.highlight(target);
  }

  describe(target: Target): Description | undefined {
    for (const layer of this.layers.reverse()) {
      const description = layer.describe?.(target);
      if (description) return description;
    }
    return this.job.describe(target);
  }

  blockActions(at: Point): Child {
    return this.job.blockActions?.(at);
  }

  addLayer(source: () => MapLayer | undefined): void {
    this.layerSources.push(source);
  }

  layerOf(plan: Plan): MapLayer | undefined {
    return this.job.layerOf?.(plan);
  }

  showPoints(points: readonly Point[]): void {
    const line = this.projection?.line(points);
    if (line?.length) this.afterRender = () => this.map.frame(boundsOf(line));
    this.refresh();
  }

  pickPoint(prompt: string): Promise<Point | undefined> {
    this.pen?.cancel();
    const asker = document.activeElement;
    return new Promise((resolve) => {
      this.picker = new Picker(prompt, (world) => {
        this.picker = undefined;
        // The asker is hidden until the next render, and a hidden element cannot take the focus.
        this.render();
        if (asker instanceof HTMLElement) asker.focus({ preventScroll: true });
        resolve(world && this.projection?.position(world));
      });
      this.focusMap();
      this.refitMap();
      this.refresh();
    });
  }

  refitMap(): void {
    this.afterRender ??= () => this.map.refit();
  }

  focusMap(): void {
    elementById("map").focus();
  }

  private onLoaded(): void {
    this.selection = undefined;
    this.picker?.cancel();
    this.marksDue.add("routes").add("live-routes");
    this.job.loaded?.();
    this.timeline.reset(this.job === this.jobs.timetable);
    this.afterRender = () => this.map.fit();
  }

  private markRoutes(): void {
    const { result, search } = this.session;
    if (result && this.marksDue.delete("routes")) performance.mark("schoolrun:routes");
    if (search.curve.length > 0 && this.marksDue.delete("live-routes")) performance.mark("schoolrun:live-routes");
  }

  private showStage(): void {
    const { stage } = this.session;
    if (document.body.dataset.state !== stage) document.body.dataset.state = stage;
  }

  private render(): void {
    this.frameRequested = false;
    setCurrency(currencyOf(this.session) ?? "");
    const { job, selection, layers, picker } = this;
    const toolbar = layers.reduce((below, layer) => (layer.toolbar ? layer.toolbar(below) : below), job.toolbar?.());
    const own = job.picture();
    const picture = layers.reduce((below, layer) => layer.picture(below), own);
    this.editable = picture.scene === own.scene;
    const description = selection && this.describe(selection);
    document.body.classList.toggle("picking", picker !== undefined);
    const title = `Schoolrun · ${taglineOf(this.session)}`;
    if (document.documentElement.lang !== locale() || document.title !== title) {
      document.documentElement.lang = locale();
      document.title = title;
      elementById("map").ariaLabel = t("page_map_label");
      elementById("drop-veil").textContent = t("page_drop_now");
    }
    const panel = elementById("panel");
    panel.dataset.size = this.pen ? "low" : this.sheet;
    patch(panel, panelView(this));
    patch(elementById("toolbar"), picker?.barView() ?? toolbar);
    patch(elementById("card"), description && cardView(selection, description, () => this.closeCard()));
    patch(elementById("controls"), controlsView(this));
    this.renderTimeline();
    placeSight();
    this.map.show(picture, selection);
    this.timeline.showTime();
    this.afterRender?.();
    this.afterRender = undefined;
  }

  private renderTimeline(): void {
    const [strip, chart] = [elementById("timeline"), this.job.timeline?.()];
    document.body.classList.toggle("no-map", chart?.alone === true);
    patch(strip, this.timeline.view(chart));
    if (strip.offsetHeight !== this.timelinePx) this.refitMap();
    this.timelinePx = strip.offsetHeight;
  }
}
