// The office's work around a school plan: the register, the mid-year update, and comparing.

import { Comparison } from "../../compare/compare";
import { hasDemoFile } from "../../document/demo-office";
import { readPicked } from "../../document/inputs";
import type { Edit, InputFile } from "../../engine";
import type { Entry, Kind } from "../../records/entries";
import { Form } from "../../records/form";
import { type Ledger, Records, schoolInspection } from "../../records/records";
import { historyView } from "../../shell/history";
import type { Page, Step } from "../../shell/job";
import { type Leaf, tableFiles } from "../../shell/leaf";
import { type Child, focusSoon, h } from "../../ui/dom";
import { t } from "../../ui/text";
import { watchUnsaved } from "../../ui/unsaved";
import { button, fileButton, iconButton, note, section } from "../../ui/widgets";
import { Aims } from "../choose/aims";
import { StayingClose } from "../choose/staying-close";
import { CoverView } from "../today/cover";
import { DayPicker } from "../week/picker";
import { WeekView } from "../week/week";
import { Families } from "./families";
import { RosterPreview } from "./new-list";
import { Register } from "./register";
import { YearsEnd } from "./roll-over";
import { SavingTrial } from "./saving";
import { schoolSubject } from "./subject";

const offices = new WeakMap<Page, Office>();

export function officeOf(page: Page): Office {
  const office = offices.get(page) ?? new Office(page);
  offices.set(page, office);
  return office;
}

class Office {
  readonly cover: CoverView;
  readonly days: DayPicker;
  private readonly week: WeekView;
  private form: Form | undefined;
  private openLeaf: Leaf | undefined;
  private readonly records: Record<Kind, Records>;
  private readonly register: Register;
  private readonly comparison: Comparison;
  private readonly families: Families;
  private readonly aims: Aims;
  private readonly yearsEnd: YearsEnd;

  constructor(private readonly page: Page) {
    const of = (kind: Kind) => new Records(page.session, kind);
    this.records = { pupil: of("pupil"), school: of("school"), stop: of("stop"), bus: of("bus") };
    this.register = new Register(page, this.records, (records, entry) => this.edit(records, entry));
    this.comparison = new Comparison(page, schoolSubject(page));
    const stayingClose = new StayingClose(page);
    this.families = new Families(page, () => this.open(stayingClose));
    this.aims = new Aims(page);
    this.yearsEnd = new YearsEnd(page, () => this.open(stayingClose));
    this.cover = new CoverView(page, () => this.open(this.cover));
    this.days = new DayPicker(page, this.cover.today);
    this.week = new WeekView(page, this.days);
    watchUnsaved(() => this.form?.isUnsaved || this.leaf?.isUnsaved);
    page.addLayer(() => this.leaf?.layer?.());
    page.session.imports.claimFiles((picked) => this.claimRoster(picked));
  }

  /** Opens the form of a place, or without an id that of a new one. The values, such as lon and lat, fill it in. */
  openForm(kind: Kind, id?: string, values: Record<string, string> = {}): void {
    const records = this.records[kind];
    const further = schoolInspection(this.page.session)?.places.further?.find((record) => record.id === id);
    const entry = records.entries.find((other) => other.id === ((kind === "pupil" && further?.riding?.of) || id));
    // One bus of a fleet and one rider of a fixed stop exist only as a count.
    if (id !== undefined && !entry) {
      if (id.includes("#")) this.openForm(kind === "pupil" ? "stop" : kind, id.slice(0, id.lastIndexOf("#")), values);
      return;
    }
    this.edit(records, entry, values);
  }

  /** Gives the edits that change some values of a place. */
  changing(kind: Kind, id: string, values: Record<string, string>): Edit[] {
    const riding = schoolInspection(this.page.session)?.places.further?.find((record) => record.id === id)?.riding;
    const place = riding?.morning.place ?? riding?.afternoon.place;
    if (kind === "pupil" && riding?.of && place) {
      const ofPlace = Object.entries(values).map(([name, value]) => [
        ["lon", "lat", "address"].includes(name) ? `${place.key}_${name}` : name,
        value,
      ]);
      return this.changing(kind, riding.of, Object.fromEntries(ofPlace));
    }
    const entry = this.records[kind].entries.find((other) => other.id === id);
    return entry ? this.records[kind].changing(entry, values) : [];
  }

  /** Opens the form of any job's entry, or without one that of a new entry. */
  edit(ledger: Ledger, entry: Entry | undefined, values: Record<string, string> = {}): void {
    this.form = new Form(this.page, ledger, entry, values, {
      closed: () => {
        this.form = undefined;
        this.page.refresh();
      },
      showOnMap: () => {
        this.register.close();
        this.page.select({ kind: ledger.kind, id: entry?.id ?? "" });
        focusSoon("close-card");
      },
    });
    this.page.refresh();
  }

  async fitChanges(): Promise<void> {
    if (await this.page.session.fitChanges())
      this.openFamilies(new SavingTrial(this.page, () => this.leaf === this.families));
  }

  closeLeaf(): void {
    this.openLeaf = undefined;
    this.page.refresh();
  }

  /** What lies over the page. */
  overlayView(): Child {
    return [
      this.register.view(this.form?.isPicking === true, historyView(this.page.session, "register-")),
      this.form?.view(),
    ];
  }

  /** What takes the place of the step, if anything does. */
  leafView(): Child {
    const { leaf, page } = this;
    const back = () => {
      this.closeLeaf();
      focusSoon(`step-${page.step}`);
    };
    return (
      leaf && [
        h(
          "header.leaf",
          {},
          iconButton(t("office_back"), "back", { id: "leaf-back", onclick: back }),
          h("h2", { id: "leaf-title", tabindex: -1 }, leaf.title()),
        ),
        leaf.view(),
      ]
    );
  }

  /** The office's part of the Data step. */
  dataView(): Child {
    const { session } = this.page;
    const inspection = schoolInspection(session);
    if (!inspection || session.files.length === 0) return undefined;
    const take = async (picked: File[]) => {
      const preview = await this.previewOf(picked);
      if (preview) this.open(preview);
    };
    const takeExample = async () => {
      const file = await session.demoOffice.example("laterPupils");
      if (file) this.open(this.previewOfFile(file, true));
    };
    return section(
      t("office_register"),
      note(t("office_register_note")),
      h(
        "div.actions",
        {},
        button(t("office_open_register"), { id: "open-register", onclick: () => this.register.open() }, "table"),
        inspection.pupils > 0 &&
          fileButton(t("office_new_list"), { id: "update-roster" }, { id: "roster-input", accept: tableFiles, take }),
      ),
      hasDemoFile(session.document.inputs, "pupils") &&
        button(t("demo_new_list"), { id: "demo-new-list", class: "quiet", onclick: () => void takeExample() }),
      inspection.places.pupils.some(({ grade }) => grade) &&
        button(t("roll_open"), {
          id: "open-roll-over",
          class: "quiet",
          onclick: () => this.open(this.yearsEnd, "data"),
        }),
    );
  }

  /** The office's part of the Plan step. */
  planView(): Child {
    const { session } = this.page;
    if (!session.schoolPlan) return undefined;
    return h(
      "div.office-links",
      {},
      button(t("office_register"), { id: "open-register", onclick: () => this.register.open() }, "table"),
      button(t("office_compare"), { id: "open-compare", onclick: () => this.open(this.comparison) }, "compare"),
      button(
        this.families.linkText(),
        { id: "open-families", class: "wide", onclick: () => this.openFamilies() },
        "bell",
      ),
      button(this.week.linkText(), { id: "open-week", class: "wide", onclick: () => this.open(this.week) }, "calendar"),
    );
  }

  dayActionsView(bus: string): Child {
    return this.days.actionsView(bus, this.cover.busButton(bus));
  }

  /** The way from a plan's review to what other aims would make of it. */
  aimsLinkView(): Child {
    return button(t("choose_aims"), { id: "open-aims", class: "quiet", onclick: () => this.open(this.aims) }, "scales");
  }

  /** A leaf goes when what it shows is gone, as after an undo. */
  private get leaf(): Leaf | undefined {
    const { session } = this.page;
    const isOneOf = (...kinds: (new (...args: never[]) => Leaf)[]) =>
      kinds.some((kind) => this.openLeaf instanceof kind);
    const needsPlan = isOneOf(CoverView, WeekView, Families, Aims, StayingClose);
    if (
      this.openLeaf?.isStale ||
      (needsPlan && !session.schoolPlan) ||
      ((needsPlan || isOneOf(RosterPreview, YearsEnd)) && !schoolInspection(session))
    )
      this.openLeaf = undefined;
    return this.openLeaf;
  }

  open(leaf: Leaf, step: Step = leaf instanceof RosterPreview ? "data" : "plan"): void {
    this.openLeaf = leaf;
    this.register.close();
    this.page.select(undefined);
    this.page.goTo(step);
    leaf.opened?.();
    focusSoon("leaf-title");
  }

  private openFamilies(saving?: SavingTrial): void {
    this.families.saving = saving;
    this.open(this.families);
  }

  private async previewOf(picked: readonly File[]): Promise<RosterPreview | undefined> {
    const [file] = (await readPicked(picked)).files;
    return file && this.previewOfFile(file, false);
  }

  private previewOfFile(file: InputFile, isDemos: boolean): RosterPreview {
    const closed = (accepted: boolean) => {
      this.closeLeaf();
      if (accepted) this.page.goTo("plan");
      focusSoon(accepted ? "step-plan" : "update-roster");
    };
    return new RosterPreview(this.page, file, isDemos, closed);
  }

  /** Takes a lone file that lists pupils of a working project, to preview it in place of adding it. */
  private async claimRoster(picked: readonly File[]): Promise<readonly File[]> {
    const { session } = this.page;
    this.closeLeaf();
    const extension = picked.length === 1 && /\.\w+$/.exec(picked[0]?.name.toLowerCase() ?? "")?.[0];
    if (session.isDemo || !schoolInspection(session)?.ready || !extension || !tableFiles.split(",").includes(extension))
      return picked;
    const preview = await this.previewOf(picked);
    await preview?.compare();
    if (!preview?.change?.replaces.length) return picked;
    this.open(preview);
    return [];
  }
}
