// Getting the user's data in: what the Data step asks, and the views that it leads to.

import type { FileSummary, Problem } from "../engine";
import { schoolInspection } from "../records/records";
import { officeOf } from "../school/office/office";
import type { Shell } from "../shell/job";
import type { Leaf } from "../shell/leaf";
import { problemsView } from "../shell/problems";
import { type Child, focusSoon, h } from "../ui/dom";
import { dotted, km } from "../ui/format";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { button, iconButton, note, section } from "../ui/widgets";
import { approximateCall, missingNumbersCall, waitingCall } from "./address-calls";
import { Addresses } from "./addresses";
import {
  addressesOf,
  call,
  type MissingSchool,
  missingSchool,
  revealSoon,
  streetsLast,
  unasked,
  without,
} from "./attention";
import { StreetDownload } from "./download";
import { FilePreview, loadedFile } from "./file";
import { isDoubted } from "./guesses";
import { Health, isOfHealth } from "./health";
import { isOffer, offeredColumnsView } from "./offered";
import { isOfOutlines, outlinesView } from "./outlines";
import { listenForPaste, PasteForm, pastedFile } from "./paste";
import { questionsView } from "./preview";
import { isShiftQuestion, ShiftQuestions } from "./shifts";
import { templates } from "./templates";
import { isUnread, unreadView } from "./unread";

const importers = new WeakMap<Shell, Importer>();

export function importerOf(app: Shell): Importer {
  const importer = importers.get(app) ?? new Importer(app);
  importers.set(app, importer);
  return importer;
}

/** The problems that a column or field of the right meaning would mend. */
const misreadings = ["table_no_position", "table_no_sheet", "table_meaning_repeated", "table_bells_unmatched"];

class Importer {
  private readonly addresses: Addresses;
  private readonly download: StreetDownload;
  private readonly shifts: ShiftQuestions;
  private readonly missingSchoolOf = memo(missingSchool);

  constructor(private readonly app: Shell) {
    this.addresses = new Addresses(app);
    this.download = new StreetDownload(app);
    this.shifts = new ShiftQuestions(app.session);
    listenForPaste(app.session, (files) => app.addFiles(files));
  }

  /** The ways in for those who have no file to drop. */
  otherWaysView(): Child {
    const { app } = this;
    const paste = () => {
      const take = (text: string) => {
        app.addFiles([pastedFile(app.session, text)]);
        focusSoon("step-data");
      };
      this.open(new PasteForm(() => app.refresh(), take));
      focusSoon("pasted-rows");
    };
    const showTemplates = () => this.open(templates(app.session));
    return (
      schoolInspection(app.session) &&
      h(
        "div.other-ways",
        {},
        button(t("import_paste"), { id: "open-paste", class: "quiet", onclick: paste }, "table"),
        button(t("import_templates"), { id: "open-templates", class: "quiet", onclick: showTemplates }, "download"),
      )
    );
  }

  /** All that waits for the user: questions first, then what is missing or doubtful, then the other problems. */
  attentionView(): Child {
    const { session } = this.app;
    const { inspection, files, loading } = session;
    if (!inspection || files.length === 0) return undefined;
    const summaries = inspection.files.filter(({ name }) => files.some((file) => file.name === name));
    const asks = summaries.some(({ guesses }) => guesses?.some(({ question }) => question));
    const lacks = (code: string) => this.isOnStreets && inspection.problems.some((problem) => problem.code === code);
    // A file that is not yet understood may well hold what seems to be missing.
    const isStuck = inspection.problems.some(({ fatal, file, code }) => fatal && file && !code.startsWith("address_"));
    const waiting = addressesOf(inspection)?.waiting.length ?? 0;
    const missing = this.missingSchoolOf(schoolInspection(session)?.places);
    const wantsSchool = (lacks("no_school") || missing !== undefined) && !lacks("no_pupils") && !isStuck;
    const calls = [
      offeredColumnsView(session),
      outlinesView(session),
      inspection.problems.some(isUnread) &&
        summaries.map((summary) =>
          unreadView(loadedFile(session, summary), inspection.problems, () => focusSoon("step-data")),
        ),
      inspection.problems.some(isShiftQuestion) && this.shifts.view(inspection.problems),
      ...summaries.map((summary) => this.doubtCall(summary, inspection.problems)),
      lacks("no_streets") && !isStuck && this.streetsCall(waiting),
      missingNumbersCall(inspection.problems),
      !lacks("no_streets") && waitingCall(inspection, this.addresses, () => this.checkAddresses()),
      wantsSchool && !lacks("no_streets") && this.schoolCall(missing),
      this.approximateView(),
    ];
    const hasOwnView = ({ code }: Problem) =>
      [isOffer, isOfOutlines, isUnread, isShiftQuestion, isOfHealth].some((is) => is({ code })) ||
      (addressesOf(inspection) !== undefined && code.startsWith("address_")) ||
      // That is a doubted guess, which has its own call.
      /^table_dates_\w+_first$/.test(code) ||
      (code === "no_school" && wantsSchool) ||
      // The records are sound if they only wait for their addresses or their school.
      (code === "no_usable_pupils" && (waiting > 0 || (wantsSchool && missing !== undefined))) ||
      (code === "no_streets" && lacks(code) && !isStuck);
    const others = without(unasked(inspection.problems, summaries), hasOwnView);
    return [
      (asks || calls.some(Boolean)) &&
        h(
          "section.section",
          {
            key: summaries.map(({ name }) => name).join(),
            made: revealSoon,
            id: "attention",
            inert: loading,
            "aria-live": "polite",
          },
          asks && h("h2", {}, t("import_questions")),
          summaries.map((summary) => questionsView(loadedFile(session, summary))),
          calls,
        ),
      !loading && problemsView(streetsLast(others, summaries)),
    ];
  }

  checkAddresses(): void {
    this.open(this.addresses.choose());
  }

  approximateView(): Child {
    return approximateCall(this.app.session.inspection, () => this.open(this.addresses.choose("approximate")));
  }

  previewButton(summary: FileSummary | undefined): Child {
    if (!summary?.guesses?.length || this.app.session.isDemo || !this.isOnStreets) return undefined;
    const { name } = summary;
    return iconButton(t("import_preview", { name }), "table", {
      "data-action": "preview",
      onclick: () => this.openPreview(name),
    });
  }

  /** The tools that stay at hand when nothing is wrong. */
  streetsView(): Child {
    const { inspection } = this.app.session;
    if (!inspection || !this.isOnStreets) return undefined;
    const { located = 0, waiting = [], approximate = [] } = addressesOf(inspection) ?? {};
    const hasStreets = inspection.files.some(({ streets }) => streets > 0);
    const showHealth = () => this.open(new Health(this.app));
    const lostKm = inspection.problems.filter(isOfHealth).reduce((sum, { values }) => sum + Number(values?.km), 0);
    return section(
      t("import_streets"),
      lostKm > 0 && note(t("import_out_of_reach", { distance: km(lostKm) })),
      h(
        "div.pairs",
        {},
        button(
          t("import_get_streets_short"),
          { id: "open-streets", onclick: () => this.open(this.download) },
          "download",
        ),
        hasStreets && button(t("import_health"), { id: "open-health", onclick: showHealth }, "line"),
        hasStreets &&
          located + waiting.length + approximate.length > 0 &&
          button(
            dotted(t("import_addresses"), t("import_located", { count: located })),
            { id: "open-addresses", class: "wide", onclick: () => this.checkAddresses() },
            "pin",
          ),
      ),
    );
  }

  private get isOnStreets(): boolean {
    const job = this.app.session.inspection?.job;
    return job !== "instance" && job !== "timetable";
  }

  private open(leaf: Leaf): void {
    officeOf(this.app).open(leaf, "data");
  }

  private openPreview(name: string): void {
    const close = () => {
      officeOf(this.app).closeLeaf();
      focusSoon("step-data");
    };
    this.open(new FilePreview(this.app, name, close));
  }

  private doubtCall({ name, guesses = [] }: FileSummary, problems: readonly Problem[]): Child {
    const asked = problems.filter((problem) => problem.file === name && isUnread(problem));
    const count = guesses.filter(isDoubted).length - asked.length;
    const isMisread = problems.some(({ file, code }) => file === name && misreadings.includes(code));
    if (!this.isOnStreets || guesses.some(({ question }) => question) || (count === 0 && !isMisread)) return undefined;
    return call(
      isMisread ? t("import_misread", { name }) : t("import_doubted", { name, count }),
      button(t("import_check_guesses"), { "data-check": name, onclick: () => this.openPreview(name) }, "table"),
    );
  }

  private streetsCall(addresses: number): Child {
    const onclick = () => this.open(this.download);
    return call(
      t("import_no_streets"),
      addresses > 0 && note(t("import_addresses_later", { count: addresses })),
      h(
        "div",
        { "data-code": "no_streets" },
        button(t("import_get_streets"), { id: "get-streets", class: "primary", onclick }, "download"),
      ),
    );
  }

  private schoolCall(missing: MissingSchool | undefined): Child {
    const { app } = this;
    const onclick = async () => {
      const at = await app.pickPoint(t("import_pick_school"));
      // With the pupils' own word for it as its id, the school is theirs whatever name it is given.
      const known = missing && { id: missing.name, name: missing.name };
      if (at) officeOf(app).openForm("school", undefined, { ...known, lon: String(at[0]), lat: String(at[1]) });
    };
    return call(
      missing ? t("import_missing_school", missing) : t("import_no_school"),
      button(t("office_place_on_map"), { id: "place-school", onclick }, "pin"),
    );
  }
}
