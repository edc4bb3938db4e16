// Brings in the routes that are driven today. A table about which anything is doubtful waits here, before any comparison.

import { readPicked } from "../document/inputs";
import { EngineError, type InputFile, type Problem, type RoutesReply, type StreetJob } from "../engine";
import type { Page } from "../shell/job";
import { tableFiles } from "../shell/leaf";
import { problemsView } from "../shell/problems";
import { type Child, h } from "../ui/dom";
import { messageText, t } from "../ui/text";
import { button, fileButton, note, notice, section } from "../ui/widgets";
import { revealSoon, unasked, without } from "./attention";
import { isDoubted, type Reading } from "./guesses";
import { type Examined, guessesView, inOrder, questionsView } from "./preview";
import { isUnread, unreadView } from "./unread";

/** The problems that sum up the others. */
const verdicts = [
  "rounds_match_nothing",
  "rounds_no_columns",
  "routes_rows_rejected",
  "routes_match_nobody",
  "routes_no_columns",
  "routes_export_lacks_stops",
];
const ofNewBuses = ["routes_standard_bus", "routes_unknown_bus"];
const mostBusesNamed = 12;

const jobs = {
  school: {
    title: "office_today",
    help: "office_today_note",
    pick: "office_import_routes",
    use: "import_routes_use",
    newVehicles: "import_routes_new_buses",
    vehicle: "bus",
    accept: tableFiles,
  },
  collection: {
    title: "rounds_today",
    help: "rounds_today_note",
    pick: "rounds_import",
    use: "rounds_import_use",
    newVehicles: "rounds_new_trucks",
    vehicle: "truck",
    accept: `${tableFiles},.kml,.kmz,.gpkg,.zip,.topojson`,
  },
} as const;

function carriedText(name: string, { plan, rounds }: RoutesReply): string | undefined {
  if (rounds) {
    const { served, left, trucks } = rounds.summary;
    const values = { name, served, all: served + left, trucks: t("collecting_count_trucks", { count: trucks }) };
    return t("rounds_import_collects", values);
  }
  if (!plan) return undefined;
  const pupils = t("page_count_pupils", { count: plan.summary.served });
  return t("import_routes_carry", { name, pupils, buses: t("page_count_buses", { count: plan.summary.buses }) });
}

export class RoutesImport {
  private waiting: { file: InputFile; reading: Reading | undefined; reply: RoutesReply } | undefined;
  private failures: Problem[] = [];
  private isReading = false;

  constructor(
    private readonly page: Page,
    private readonly job: StreetJob,
    private readonly take: (name: string, found: RoutesReply) => Promise<void>,
  ) {}

  get isWaiting(): boolean {
    return this.waiting !== undefined;
  }

  view(): Child {
    const { title, help, pick, accept } = jobs[this.job];
    return [
      section(
        t(title),
        note(t(help)),
        fileButton(
          t(this.isReading ? "page_status_reading" : pick),
          { id: "import-routes" },
          { id: "routes-input", accept, take: (files) => void this.pick(files) },
        ),
        this.job === "school" &&
          this.page.session.isDemo &&
          button(t("demo_routes"), { id: "demo-routes", class: "quiet", onclick: () => void this.takeExample() }),
      ),
      this.waitingView(),
      problemsView(this.failures),
    ];
  }

  private waitingView(): Child {
    if (!this.waiting) return undefined;
    const { file, reading, reply } = this.waiting;
    const { guesses, problems } = reply;
    const examined: Examined = {
      summary: { name: file.name, guesses },
      reading,
      reread: (change) => inOrder(() => this.read(file, change(this.waiting?.reading))),
    };
    const verdict = problems.find(({ code }) => verdicts.includes(code));
    const hasOwnView = (problem: Problem) =>
      problem === verdict || isUnread(problem) || ofNewBuses.includes(problem.code);
    const carried = carriedText(file.name, reply);
    const close = () => {
      this.waiting = undefined;
      this.page.refresh();
    };
    const use = () => {
      close();
      void this.take(t(jobs[this.job].title), reply);
    };
    return h(
      "div",
      { key: file.name, made: revealSoon, id: "routes-preview", "aria-busy": this.isReading },
      h(
        "div.section",
        {},
        carried && h("p", { role: "status" }, h("strong", {}, carried)),
        verdict && notice(verdict.fatal ? "danger" : "warning", messageText(verdict)),
        questionsView(examined),
        unreadView(examined, problems),
        this.newBusesView(examined, reply),
      ),
      problemsView(without(unasked(problems, [examined.summary]), hasOwnView)),
      h(
        "div.section",
        {},
        guesses.length > 0 &&
          h(
            "details.refused-preview",
            { open: !carried },
            h("summary", {}, t("import_routes_columns")),
            guessesView(examined),
          ),
        h(
          "div.actions",
          {},
          carried && button(t(jobs[this.job].use), { id: "use-routes", class: "primary", onclick: use }),
          button(t("page_close"), { id: "forget-routes", onclick: close }),
        ),
      ),
    );
  }

  private newBusesView(file: Examined, { new_buses }: RoutesReply): Child {
    const count = new_buses.length;
    if (count === 0) return undefined;
    const ids = new_buses.map(({ id }) => id);
    const buses = ids.slice(0, mostBusesNamed).join(", ") + (count > mostBusesNamed ? "…" : "");
    const onclick = async () => {
      await this.page.session.addAsInput(new_buses, { code: "page_did_add", values: { name: buses } });
      await file.reread((reading) => ({ ...reading }));
    };
    return h(
      "div.call",
      {},
      notice("warning", t(jobs[this.job].newVehicles, { count, buses })),
      button(
        t("import_routes_add_buses"),
        { id: "add-route-buses", onclick: () => void onclick() },
        jobs[this.job].vehicle,
      ),
    );
  }

  private async pick(picked: File[]): Promise<void> {
    const { files, unreadable } = await readPicked(picked);
    const [file] = files;
    this.failures = unreadable.map((name) => ({ code: "page_file_unreadable", file: name, fatal: true }));
    await this.consider(file);
  }

  private async takeExample(): Promise<void> {
    this.failures = [];
    await this.consider(await this.page.session.demoOffice.example("routes"));
  }

  private async consider(file: InputFile | undefined): Promise<void> {
    // A mended file keeps the answers that were given about it.
    if (file) await this.read(file, file.name === this.waiting?.file.name ? this.waiting.reading : undefined);
    const reply = this.waiting?.reply;
    if (file && reply?.problems.length === 0 && (reply.plan ?? reply.rounds) && !reply.guesses.some(isDoubted)) {
      this.waiting = undefined;
      await this.take(t(jobs[this.job].title), reply);
    }
    this.page.refresh();
  }

  private async read(file: InputFile, reading: Reading | undefined): Promise<void> {
    this.isReading = true;
    this.page.refresh();
    try {
      const { body } = await this.page.session.ask("read_routes", { name: file.name, reading }, file.data);
      this.waiting = { file, reading, reply: body };
    } catch (cause) {
      this.waiting = undefined;
      this.failures = EngineError.from(cause).problems;
    }
    this.isReading = false;
    this.page.refresh();
  }
}
