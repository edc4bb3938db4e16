import type { Session } from "../../document/session";
import type { FamiliesToTell, Plan, SchoolResult, Settings } from "../../engine";
import { inLanes, Trial } from "../../methods/trial";
import type { Page } from "../../shell/job";
import { type Child, h, type View } from "../../ui/dom";
import { problemText, t } from "../../ui/text";
import { button, note, notice } from "../../ui/widgets";
import { askFamilies } from "../office/families-request";

/** One of the searches that are compared. */
export interface Side {
  id: string;
  title(): string;
  settings: Settings;
  /** If it is given, the search stays close to the published plan. */
  closeness?: number;
}

/** A side, and what has come of it so far. */
export interface Tried extends Side {
  trial: Trial;
  result?: SchoolResult;
  /** Present with the result, if a plan is published. */
  told?: FamiliesToTell;
}

interface Run {
  from: Plan;
  sides: Tried[];
  basis: unknown[];
  /** The draft and the rules at the start. */
  shown: Plan | undefined;
  settings: Settings;
}

/**
 * Searches that begin from one plan and have one seed and one budget, so that what differs between them is not luck.
 * They run beside the draft, which changes only when one is taken.
 */
export class WhatIf {
  private run: Run | undefined;

  constructor(private readonly page: Page) {
    page.session.onChange(() => this.run && !holds(this.run, page.session) && this.forget());
  }

  get sides(): Tried[] | undefined {
    return this.run?.sides;
  }

  get from(): Plan | undefined {
    return this.run?.from;
  }

  get mayStart(): boolean {
    return this.page.session.stage === "done" && !this.run;
  }

  async start(from: Plan, wanted: Side[]): Promise<void> {
    const { session } = this.page;
    const refresh = () => this.page.refresh();
    const sides: Tried[] = wanted.map((side) => ({ ...side, trial: new Trial(refresh) }));
    this.run = { from, sides, basis: basisOf(session), shown: session.schoolPlan, settings: session.settings };
    refresh();
    const published = session.drafts.publishedPlan;
    const fair = (await session.guarded(session.ask("fair_options", { from })))?.body;
    if (!fair) return this.forget();
    await inLanes(sides, async (side) => {
      const { trial, settings, closeness } = side;
      const near = closeness ? published : undefined;
      await trial.run(session, { ...fair, live: false, near, closeness }, settings);
      if (trial.result?.job !== "school" || trial.problems.length > 0) return;
      side.told = published && (await session.guarded(askFamilies(session, published, trial.result.plan)));
      side.result = trial.result;
      refresh();
    });
  }

  /** Ends the searches with no result, as one that is cut short cannot be compared. */
  forget(): void {
    for (const { trial } of this.run?.sides ?? []) trial.cancel();
    this.run = undefined;
    this.page.refresh();
  }

  startView(id: string, label: string, start: () => void): Child {
    return [
      button(label, { id, class: "primary", disabled: !this.mayStart, onclick: start }, "play"),
      this.page.session.search.isRunning && note(t("choose_after_search")),
    ];
  }

  stopView(): Child {
    const isRunning = this.sides?.some(({ trial }) => !trial.isOver);
    const props = { id: "stop-what-if", class: "quiet", onclick: () => this.forget() };
    return isRunning && button(t("page_stop"), props, "stop");
  }

  /** The side's progress, and then in the same place the button that takes it. */
  takeView(side: Tried, taken?: () => void): View {
    const { id, trial, result, settings } = side;
    const title = side.title();
    const { session } = this.page;
    const isShown = result !== undefined && result.plan === session.schoolPlan;
    const take = () => {
      if (result) void session.drafts.takeResult(result, { code: "choose_did_take", values: { title } }, settings);
      taken?.();
    };
    const label = isShown ? undefined : t("choose_take_named", { title });
    return h(
      "div.take",
      {},
      result
        ? button(t(isShown ? "choose_taken" : "choose_take"), {
            "data-take": id,
            "aria-label": label,
            "aria-disabled": isShown,
            onclick: () => isShown || take(),
          })
        : trial.problems.length === 0 && h("progress", { value: String(trial.fraction), "aria-label": title }),
    );
  }

  problemsView(): Child {
    return this.sides?.flatMap(({ title, trial }) =>
      trial.problems.map((problem) => notice("danger", `${title()}: ${problemText(problem)}`)),
    );
  }
}

function basisOf({ document: { inputs }, drafts }: Session): unknown[] {
  return [inputs.files, inputs.job, inputs.readings, inputs.edits, drafts.publishedPlan];
}

/** A run outlives the taking of a side, and the undoing of that, but no other change. */
function holds({ basis, sides, shown, settings }: Run, session: Session): boolean {
  return (
    basisOf(session).every((part, i) => part === basis[i]) &&
    [shown, ...sides.flatMap(({ result }) => result?.plan ?? [])].includes(session.schoolPlan) &&
    [settings, ...sides.map((side) => side.settings)].includes(session.settings)
  );
}
