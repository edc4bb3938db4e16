import type { Load } from "../edit/trial";
import type { Period, Plan, Point, SchoolInspection, SchoolResult } from "../engine";
import { approximateOf } from "../import/approximate";
import { accountView } from "../import/unread";
import { baseMaps } from "../map/base";
import type { Box, Projection } from "../map/camera";
import type { Picture, Target } from "../map/scene";
import type { Description, Grip, Job, MapLayer, Page } from "../shell/job";
import { legendView } from "../shell/legend";
import { shareView } from "../shell/share/share";
import { dayView, paidText } from "../timeline/bars";
import { type Chart, type Row, times } from "../timeline/chart";
import { type Child, h } from "../ui/dom";
import { customs, distance, dotted, km, number } from "../ui/format";
import { memo } from "../ui/memo";
import { money } from "../ui/money";
import { busTitle, t } from "../ui/text";
import { type Figure, figures, note, section, segmented, select } from "../ui/widgets";
import { Bells } from "./bells";
import { busRows, periodAt } from "./buses";
import { type Context, describe } from "./cards";
import type { Day, RunFacts } from "./day";
import { Drawings } from "./drawings";
import { Editor } from "./edit/editor";
import { type Filter, Look } from "./look";
import { officeOf } from "./office/office";
import { reportsView } from "./reports/reports";
import { Results } from "./results";
import { SchoolRules } from "./rules/rules";
import { callsOf } from "./scene";
import { Finder } from "./today/finder";
import { crewView } from "./today/pupil";
import { noPlaces, Town } from "./town";
import { closeOnDatesButton } from "./week/cards";
import type { DayPicker } from "./week/picker";

/** School runs on streets. */
export class SchoolJob implements Job {
  private chosenPeriod: Period = "morning";
  /** The school that the map and lists are limited to, or empty for all. */
  private school = "";
  private readonly drawings: Drawings;
  private readonly editor: Editor;
  private readonly lists: Results;
  private readonly finder: Finder;
  private readonly bells: Bells;
  private readonly form: SchoolRules;
  private readonly busRows = memo(busRows);
  private readonly baseMapOf = baseMaps();
  private readonly townOf = memo((...given: ConstructorParameters<typeof Town>) => new Town(...given));
  private lastDay: Day | undefined;
  private readonly lookOf = memo((plan: Plan | undefined, town: Town) => {
    const look = new Look(plan, town, this.lastDay);
    this.lastDay = look.day;
    return look;
  });
  private readonly otherLooks = new WeakMap<Plan, Look>();

  constructor(private readonly page: Page) {
    this.drawings = new Drawings(page, () => this.town);
    this.editor = new Editor(page, () => {
      const { town, day, result, runs, period } = this;
      return { town, day, result, runs, period };
    });
    this.lists = new Results(page);
    this.finder = new Finder(page);
    this.bells = new Bells(page);
    this.form = new SchoolRules(page);
  }

  private get inspection(): SchoolInspection | undefined {
    const { inspection } = this.page.session;
    return inspection?.job === "school" ? inspection : undefined;
  }

  private get result(): SchoolResult | undefined {
    const { result } = this.page.session;
    return result?.job === "school" ? (this.days.shown?.result ?? result) : undefined;
  }

  private get days(): DayPicker {
    return officeOf(this.page).days;
  }

  /** Changes by hand are made to the week, whose stops are not those of one day. */
  private get openEditor(): Editor | undefined {
    return this.days.request ? undefined : this.editor;
  }

  private get town(): Town {
    const places = this.days.shown?.places ?? this.inspection?.places ?? noPlaces;
    return this.townOf(places, this.baseMapOf(this.page.session.streets), approximateOf(this.inspection));
  }

  get projection(): Projection {
    return this.town.projection;
  }

  private get look(): Look {
    return this.lookOf(this.result?.plan, this.town);
  }

  private get day(): Day | undefined {
    return this.look.day;
  }

  private get filter(): Filter {
    const driveOn = this.inspection?.rules.drive_on ?? "right";
    return { period: this.period, school: this.school, driveOn, selection: this.page.selection };
  }

  private get period(): Period {
    const periods = this.day?.periods ?? [];
    return periods.includes(this.chosenPeriod) ? this.chosenPeriod : (periods[0] ?? this.chosenPeriod);
  }

  private get runs(): RunFacts[] {
    return this.look.runs(this.filter);
  }

  private get rows(): Row[] {
    return this.busRows(this.town, this.day, this.result, this.school, this.editor.marks, customs());
  }

  private get context(): Context {
    return { page: this.page, town: this.town, day: this.day, drawings: this.drawings, editor: this.openEditor };
  }

  picture(): Picture {
    return { ...this.look.picture(this.filter), sketch: this.drawings.sketch, notes: this.editor.notes() };
  }

  loadAt(target: Target, grip: Grip): Load | undefined {
    return this.openEditor?.loadAt(target, grip, this.picture().focus);
  }

  layerOf(plan: Plan): MapLayer {
    const { town } = this;
    const known = this.otherLooks.get(plan);
    const look = known?.town === town ? known : new Look(plan, town, this.day);
    this.otherLooks.set(plan, look);
    return {
      picture: () => look.picture(this.filter),
      describe: (target) => describe({ ...this.context, day: look.day, editor: undefined }, target),
    };
  }

  extent(): Box | undefined {
    return this.town.extent;
  }

  headline(): Figure[] {
    const summary = this.result?.plan.summary;
    if (!summary) return [];
    return [
      { id: "buses", label: t("page_buses"), value: number(summary.buses) },
      { id: "km", label: t("page_km_a_day"), value: distance(summary.km) },
      { id: "cost", label: t("page_cost_a_day"), value: money(summary.cost) },
      { id: "unserved", label: t("page_unserved"), value: number(summary.unserved), alarming: summary.unserved > 0 },
    ];
  }

  understood(): Child {
    const { inspection } = this;
    if (!inspection) return undefined;
    const standard = inspection.places.buses.find((bus) => bus.standard);
    const counts = (["schools", "pupils", "stops", "buses"] as const).map((kind) => ({
      id: `read-${kind}`,
      label: t(kind === "stops" || kind === "buses" ? `page_given_${kind}` : `page_${kind}`),
      value: number(kind === "buses" && standard ? 0 : inspection[kind]),
    }));
    return [
      section(
        t("page_understood"),
        figures([
          ...counts,
          { id: "read-km", label: t("page_street_km"), value: distance(inspection.streets.km) },
          { id: "read-oneway", label: t("page_oneway_km"), value: distance(inspection.streets.oneway_km) },
        ]),
        standard && note(t("page_standard_buses", { seats: standard.seats })),
        accountView(inspection.files),
      ),
      legendView(
        [
          ["school", "page_school"],
          ["garage", "page_garage"],
          ["stop", "page_bus_stop"],
          ["home", "page_home"],
          ["walker", "page_walker"],
          this.town.approximate.length > 0 && ["approximate", "address_approximate_position"],
          ["unserved", "page_unserved"],
        ],
        [
          ["solid", "page_loaded"],
          ["dashed", "page_empty_driving"],
        ],
      ),
    ];
  }

  rules(): Child {
    const { inspection } = this;
    const changed = this.bells.changedView(this.town);
    return [
      changed && h("div.section", {}, changed),
      inspection && this.form.view(inspection, this.drawings.panelView()),
    ];
  }

  results(curve: Child): Child {
    const shown = { runs: this.runs, school: this.school, inFocus: this.picture().focus?.routes };
    const bells = {
      changed: [this.days.noticeView(), this.bells.changedView(this.town)],
      advice: this.openEditor && this.bells.view(this.town),
    };
    return this.result && this.lists.view(this.context, this.result, shown, curve, bells);
  }

  share(): Child {
    const { inspection } = this.page.session;
    const reports = inspection?.job === "school" && reportsView(this.page, inspection);
    return [
      shareView(this.page, [this.days.noticeView(), this.bells.changedView(this.town)], reports),
      this.drawings.features.length > 0 &&
        section(t("page_drawings"), note(t("page_share_drawings_note")), this.drawings.downloadView()),
    ];
  }

  toolbar(): Child {
    const { schools } = this.town.places;
    const periods = (this.day?.periods ?? []).map((value) => ({ value, label: t(`page_period_${value}`) }));
    const choices = [
      { value: "", label: t("page_all_schools") },
      ...schools.map(({ id, name }) => ({ value: id, label: name || id })),
    ];
    const choosePeriod = (period: Period) => {
      this.chosenPeriod = period;
      this.filtered();
    };
    const chooseSchool = (school: string) => {
      this.school = school;
      this.filtered();
    };
    return (
      this.drawings.barView() ?? [
        h(
          "div.filters",
          {},
          this.town.pupils.size > 0 && this.finder.view(this.town, this.day?.plan),
          periods.length > 0 &&
            segmented({ id: "period", "aria-label": t("page_period") }, periods, this.period, choosePeriod),
          schools.length > 1 &&
            select({ id: "school-filter", "aria-label": t("page_schools") }, choices, this.school, chooseSchool),
          this.days.view(),
          this.openEditor?.modeView(),
          officeOf(this.page).cover.linkView(),
        ),
        this.openEditor?.barView(),
      ]
    );
  }

  timeline(): Chart | undefined {
    if (!this.inspection?.ready) return undefined;
    const { day, rows, page } = this;
    const totals = this.result?.timeline.totals;
    const marked = page.selection?.kind === "bus" ? undefined : this.picture().focus?.routes;
    const timeMoved = (seconds: number) => {
      const period = day && periodAt(day, seconds);
      if (!period || period === this.period) return;
      this.chosenPeriod = period;
      this.filtered();
    };
    return {
      rows,
      tripName: t("page_activity_run"),
      summary: dotted(
        totals && t("page_count_buses", { count: rows.length }),
        totals && !this.school && t("page_driven_empty", { distance: km(totals.empty_km) }),
      ),
      isMarked: ({ target }) => target !== undefined && marked?.has(target.id) === true,
      timeMoved,
      ghosts: this.editor.ghosts(),
      loadOf: ({ id }) => this.openEditor?.runLoad(id),
    };
  }

  describe(target: Target): Description | undefined {
    if (target.kind !== "bus") return describe(this.context, target);
    const row = this.rows.find((other) => other.target.id === target.id);
    const [first, last] = [row?.bars[0], row?.bars.at(-1)];
    const bus = this.town.buses.get(target.id);
    if (!row || !first || !last) {
      const body = () => [h("div.card-actions", {}, officeOf(this.page).cover.busButton(target.id)), crewView(bus)];
      return bus && this.school === ""
        ? { title: busTitle(bus.id), detail: t(bus.status ? `office_status_${bus.status}` : "today_bus_idle"), body }
        : undefined;
    }
    const count = row.bars.filter(({ kind }) => kind === "trip").length;
    const detail = dotted(times({ start: first.start, end: last.end }), t("page_count_runs", { count }), paidText(row));
    return {
      title: row.label,
      detail: [detail, dotted(bus?.contractor, bus?.plate)].join("\n").trim(),
      colour: first.colour,
      body: () => [
        this.openEditor?.actionsView(target) ?? officeOf(this.page).dayActionsView(target.id),
        crewView(bus),
        dayView(this.page, row),
      ],
    };
  }

  blockActions(at: Point): Child {
    return [officeOf(this.page).cover.roadButton(at), closeOnDatesButton(this.page, at)];
  }

  loaded(): void {
    this.school = "";
    this.days.choose(undefined);
    this.drawings.cancel();
    this.editor.reset();
  }

  selected(target: Target, onMap: boolean): void {
    const { day } = this;
    if (!day) return;
    if (target.kind === "bus" && !this.rows.some((row) => row.target.id === target.id)) this.school = "";
    this.page.session.expectRevising();
    const runs = callsOf(day, target).map(({ run }) => run);
    const first = runs[0];
    if (first && !this.runs.some(({ run }) => runs.includes(run))) {
      this.chosenPeriod = first.period;
      if (!day.run(first.id)?.schools.includes(this.school)) this.school = "";
    }
    const isListed = (list: Map<string, unknown>) => target.kind === "pupil" && list.has(target.id);
    const list = isListed(day.unserved) ? "unserved" : isListed(day.walkers) ? "walkers" : first && "runs";
    if (!list || !onMap) return;
    this.lists.reveal(list);
    this.page.goTo("plan");
  }

  pen(): Drawings | undefined {
    return this.drawings.sketch && this.drawings;
  }

  // A selected run is in one period, so it cannot stay selected under another filter.
  private filtered(): void {
    if (this.page.selection?.kind === "run") this.page.select(undefined);
    this.page.refresh();
  }
}
