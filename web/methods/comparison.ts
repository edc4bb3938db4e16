import type { Method } from "../engine";
import { EngineError, type Problem } from "../engine";
import type { Page } from "../shell/job";
import { type Child, focusSoon, h, type Props } from "../ui/dom";
import { duration } from "../ui/format";
import { problemText, t } from "../ui/text";
import { button, iconButton, note, notice, select } from "../ui/widgets";
import { cardView, refusedView, titleOf } from "./cards";
import { ModelExport } from "./model";
import { curvesView } from "./pictures";
import { ScatterSizes } from "./sizes";
import { defaultEngine, inLanes, Trial } from "./trial";

const budgetsSeconds = [2, 5, 10, 30, 60, 300];

/** The eight variants of MARCOLIX would crowd out the rest, and `marcolix` is the best of them. */
const isVariant = ({ name }: Method) => name.startsWith("marcolix-");

/** The panel that runs the published methods and the default engine on one input, side by side. */
export class Comparison {
  private isOpen = false;
  private methods: Method[] | undefined;
  /** What the methods plan school runs for. */
  private aim: string | undefined;
  private problems: Problem[] = [];
  private trials: Trial[] = [];
  private chosenSeconds = 5;
  /** The budget of the trials on show, or 0 before the first run. */
  private runSeconds = 0;

  private readonly sizes = new ScatterSizes();
  private readonly model: ModelExport;

  constructor(private readonly page: Page) {
    this.model = new ModelExport(page);
  }

  private get isRunning(): boolean {
    return this.runSeconds > 0 && !this.trials.every(({ isOver }) => isOver);
  }

  /** A timetable's methods run to their end, so there is no time to choose and no progress to draw. */
  private get isTimed(): boolean {
    return this.page.session.inspection?.job !== "timetable";
  }

  async open(): Promise<void> {
    this.isOpen = true;
    this.problems = [];
    this.page.refresh();
    if (this.methods) return;
    try {
      const { body } = await this.page.session.ask("methods", { all: true });
      this.methods = body.methods.filter((method) => !isVariant(method));
      this.aim = body.aim;
      this.trials = this.newTrials();
    } catch (cause) {
      this.problems = EngineError.from(cause).problems;
    }
    this.page.refresh();
  }

  /** Ends what is running. Finished results wait for the panel to be opened again. */
  close(): void {
    if (this.isRunning) for (const trial of this.trials) trial.cancel();
    if (this.isOpen) focusSoon("open-methods");
    this.isOpen = false;
    this.page.refresh();
  }

  view(): Child {
    if (!this.isOpen) return undefined;
    const dialog: Props = {
      id: "methods",
      "aria-labelledby": "methods-title",
      "aria-busy": this.isRunning,
      onclose: () => this.close(),
      patched: (element) => element instanceof HTMLDialogElement && !element.open && element.showModal(),
    };
    return h(
      "dialog.methods",
      dialog,
      h(
        "header",
        {},
        h("h2", { id: "methods-title" }, t("methods_title")),
        iconButton(t("page_close"), "close", { id: "close-methods", onclick: () => this.close() }),
      ),
      h(
        "div.methods-body",
        { tabindex: 0 },
        note(t(this.isTimed ? "methods_intro" : "methods_intro_timetable")),
        this.aim && note(t(this.aim === "cheapest" ? "choose_methods_cheapest" : "choose_methods_other_aim")),
        this.problems.map((problem) => notice("danger", problemText(problem))),
        this.methods ? this.bodyView(this.methods) : this.problems.length === 0 && note(t("methods_asking")),
      ),
    );
  }

  private bodyView(methods: Method[]): Child {
    const { trials, page } = this;
    const context = {
      baseline: trials[0]?.result,
      shown: page.session.result,
      take: (trial: Trial) => this.take(trial),
    };
    return [
      trials.length > 1
        ? [
            this.controlsView(),
            this.isTimed && curvesView(trials, this.runSeconds),
            h(
              "ul.method-cards",
              { class: this.runSeconds === 0 && "unrun" },
              trials.map((trial, index) => cardView(trial, index, context)),
            ),
          ]
        : notice("warning", t("methods_none")),
      trials.some(({ method }) => method === "scatter") && this.sizes.view(this.isRunning),
      refusedView(methods),
      this.model.view(),
    ];
  }

  private controlsView(): Child {
    const { isRunning, page, trials } = this;
    const choices = budgetsSeconds.map((seconds) => ({ value: String(seconds), label: duration(seconds) }));
    const choose = (value: string) => {
      this.chosenSeconds = Number(value);
      page.refresh();
    };
    const stop = () => {
      for (const trial of trials) trial.stop();
    };
    const done = trials.filter(({ state }) => state === "done").length;
    return h(
      "div.methods-controls",
      {},
      isRunning
        ? button(t("page_stop"), { id: "stop-methods", onclick: stop }, "stop")
        : button(t("methods_run"), { id: "run-methods", class: "primary", onclick: () => void this.run() }, "play"),
      this.isTimed &&
        h(
          "label",
          {},
          t("methods_seconds"),
          select({ id: "method-seconds", disabled: isRunning }, choices, String(this.chosenSeconds), choose),
        ),
      h(
        "p.note",
        { role: "status" },
        page.session.search.isRunning
          ? t("methods_after_search")
          : this.runSeconds > 0 && t("methods_progress", { done, all: trials.length }),
      ),
    );
  }

  private newTrials(): Trial[] {
    const offered = this.methods?.filter(({ refusal }) => !refusal).map(({ name }) => name) ?? [];
    return [defaultEngine, ...offered].map(
      (name) => new Trial(() => this.page.refresh(), name, name === "scatter" ? this.sizes.options : ""),
    );
  }

  /** Each trial gets a core to itself, so they wait for the user's own search, and for each other. */
  private async run(): Promise<void> {
    const { session } = this.page;
    const [trials, seconds] = [this.newTrials(), this.chosenSeconds];
    [this.trials, this.runSeconds] = [trials, seconds];
    this.page.refresh();
    await searchEnded(this.page);
    // The default engine is given the aim that the methods have.
    const settings = this.aim ? { ...session.settings, aim: this.aim } : undefined;
    await inLanes(trials, (trial) => trial.run(session, { seconds }, settings));
  }

  private take({ result, method }: Trial): void {
    if (!result) return;
    this.close();
    void this.page.session.drafts.takeResult(result, { code: "methods_did_take", values: { name: titleOf(method) } });
  }
}

async function searchEnded({ session }: Page): Promise<void> {
  while (session.search.isRunning) await new Promise((resolve) => setTimeout(resolve, 200));
}
