import type { Job as JobName } from "./engine";
import { InstanceJob } from "./jobs/instance";
import type { Description, Job, Page, Step } from "./jobs/job";
import { SchoolJob } from "./jobs/school/job";
import { TimetableJob } from "./jobs/timetable/job";
import { MapView } from "./map/map";
import type { Target } from "./map/scene";
import { darkScheme } from "./map/theme";
import { Session } from "./session";
import { cardView } from "./shell/card";
import { listenForDrops } from "./shell/drop";
import { clearArea, controlsView, placeSight, showScale, showTooltip } from "./shell/overlay";
import { panelView } from "./shell/panel";
import { Timeline } from "./timeline/timeline";
import { elementById, patch } from "./ui/dom";
import { locale } from "./ui/format";
import { t } from "./ui/text";

/** How much of a phone's screen the panel takes. */
export type SheetSize = "low" | "half" | "tall";

/** Joins the session, the map and the panels. State changes anywhere, then one frame shows it all. */
export class App implements Page {
  readonly session: Session = new Session({
    changed: () => this.refresh(),
    loaded: () => this.onLoaded(),
    planned: () => this.job.planned?.(),
  });
  readonly map: MapView;
  step: Step = "data";
  sheet: SheetSize = "half";
  selection: Target | undefined;

  private readonly jobs: Record<JobName, Job> = {
    school: new SchoolJob(this),
    instance: new InstanceJob(this),
    timetable: new TimetableJob(this),
  };
  private readonly timeline = new Timeline(this);
  private timelinePx = 0;
  private frameRequested = false;
  private afterRender: (() => void) | undefined;
  private routesAwaited = false;

  constructor() {
    this.map = new MapView(elementById("map"), {
      clearArea,
      extent: () => this.job.extent(),
      tapped: (target, world) => {
        const pen = this.job.pen?.();
        if (pen) pen.add(world);
        else this.setSelection(target, true);
      },
      sketchEnded: () => this.job.pen?.()?.finish(),
      hovered: (tip) =>
        showTooltip(
          tip?.target ? this.job.describe(tip.target) : tip?.street ? { title: tip.street } : undefined,
          tip?.pixel,
        ),
      scaled: showScale,
      routesShown: () => {
        if (this.routesAwaited && this.session.result) {
          performance.mark("schoolrun:routes");
          this.routesAwaited = false;
        }
      },
    });
    listenForDrops((files) => this.addFiles(files));
    addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      const pen = this.job.pen?.();
      if (pen) pen.cancel();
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

  resizeSheet(size: SheetSize): void {
    this.sheet = size;
    this.afterRender = () => this.map.refit();
    this.refresh();
  }

  addFiles(files: File[]): void {
    this.goTo("data");
    void this.session.addFiles(files);
  }

  select(target: Target | undefined): void {
    this.setSelection(target, false);
    this.afterRender = () => this.map.reveal();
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
    return this.job.describe(target);
  }

  refitMap(): void {
    this.afterRender ??= () => this.map.refit();
  }

  focusMap(): void {
    elementById("map").focus();
  }

  private setSelection(target: Target | undefined, onMap: boolean): void {
    const [sheet, timelineOpen] = [this.sheet, this.timeline.isOpen];
    this.selection = target;
    if (target) this.job.selected?.(target, onMap);
    // A rising sheet would close the timeline.
    if (timelineOpen) this.sheet = sheet;
    this.refresh();
  }

  private onLoaded(): void {
    this.selection = undefined;
    this.routesAwaited = true;
    this.job.loaded?.();
    this.timeline.reset(this.job === this.jobs.timetable);
    this.afterRender = () => this.map.fit();
  }

  private showStage(): void {
    const { stage } = this.session;
    if (document.body.dataset.state !== stage) document.body.dataset.state = stage;
  }

  private render(): void {
    this.frameRequested = false;
    const { job, selection } = this;
    const picture = job.picture();
    const description = selection && job.describe(selection);
    if (document.documentElement.lang !== locale() || !document.title.includes(t("page_tagline"))) {
      document.documentElement.lang = locale();
      document.title = `Schoolrun · ${t("page_tagline")}`;
      elementById("map").ariaLabel = t("page_map_label");
      elementById("drop-veil").textContent = t("page_drop_now");
    }
    const panel = elementById("panel");
    panel.dataset.size = picture.sketch ? "low" : this.sheet;
    patch(panel, panelView(this));
    patch(elementById("toolbar"), job.toolbar?.());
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
