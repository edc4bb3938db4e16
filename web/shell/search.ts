// The foot of the panel: headline figures, the state of the search, and the buttons that drive it.
// Each row is always there and has a fixed height, so that nothing moves under the pointer as plans arrive.

import { isStreetJob } from "../document/inputs";
import type { Session } from "../document/session";
import type { Plan } from "../engine";
import { officeOf } from "../school/office/office";
import { type Child, h, type View } from "../ui/dom";
import { duration } from "../ui/format";
import { problemText, t } from "../ui/text";
import { button, figures, iconButton, notice, select } from "../ui/widgets";
import { historyView } from "./history";
import type { Shell } from "./job";
import { planAgain } from "./replacing";

const searchSeconds = [5, 10, 30, 60, 300, 900];

export function searchView(app: Shell): View {
  const { session } = app;
  const { error, progress, searching } = session;
  const fraction = searching ? (progress?.fraction ?? 0) : 0;
  const chooseSeconds = (value: string) => {
    session.seconds = Number(value);
    app.refresh();
  };
  const choices = searchSeconds.map((seconds) => ({ value: String(seconds), label: duration(seconds) }));
  // Blocks are exact, so there is no search to time, stop or continue.
  const exact = session.inspection?.job === "timetable";
  const mayFit = !error?.crashed && !session.search.isRunning;
  const isBehind = mayFit && session.isUnfitted;
  return h(
    "footer.search",
    {},
    h("div.meter", { style: { transform: `scaleX(${fraction.toFixed(3)})` } }),
    error &&
      h(
        "div",
        { id: "failure", role: "alert", class: "closable" },
        notice(
          "danger",
          error.problems.slice(0, 3).map((problem) => h("p", {}, problemText(problem))),
        ),
        session.result &&
          iconButton(t("page_close"), "close", { id: "dismiss", onclick: () => session.dismissError() }),
      ),
    historyView(session),
    session.result ? figures(app.job.headline()) : h("p.no-figures", {}, t("page_no_figures")),
    isBehind
      ? behindView(session)
      : h(
          "div.search-state",
          {},
          h(
            "p",
            { id: "status", role: "status" },
            h("span.pulse", { class: hasTrouble(session) && "trouble" }),
            statusText(session),
          ),
          !exact &&
            h(
              "label",
              {},
              t("page_search_time"),
              select({ id: "seconds" }, choices, String(session.seconds), chooseSeconds),
            ),
        ),
    (!exact || error) &&
      h("div.actions", {}, isBehind || (mayFit && session.needsFit) ? offers(app) : actions(session)),
  );
}

function behindView(session: Session): View {
  const count = session.waitingPupils;
  const text = count > 0 ? t("page_behind_waiting", { count }) : t("page_behind");
  return h(
    "div.closable",
    { id: "behind", key: "behind", role: "status" },
    notice("warning", session.loading || session.revising ? t("page_status_revising") : text),
    iconButton(t("page_leave_plan"), "close", { id: "leave-plan", onclick: () => void session.drafts.leaveUnfitted() }),
  );
}

function offers(app: Shell): Child {
  const { session } = app;
  const fit = async () => {
    if (session.revising) return;
    if (!session.rounds) await officeOf(app).fitChanges();
    else if (await session.collection.fit()) showFitted(app);
  };
  return [
    button(t("page_fit_changes"), { id: "fit-changes", class: "primary", onclick: () => void fit() }),
    hasLocks(session)
      ? button(t("page_replan_rest"), { id: "replan", onclick: () => void session.drafts.improve() })
      : button(t("page_new_plan"), { id: "plan", onclick: () => void planAgain(session) }),
  ];
}

function showFitted(app: Shell): void {
  officeOf(app).closeLeaf();
  app.goTo("plan");
}

function hasLocks({ schoolPlan, collection }: Session): boolean {
  const plan: Plan | undefined = schoolPlan;
  return collection.hasLocks || Object.values(plan?.locks ?? {}).some((ids) => ids.length > 0);
}

function hasTrouble({ result, schoolPlan }: Session): boolean {
  return Boolean(schoolPlan?.unserved.length || (result?.job !== "timetable" && result?.faults.length));
}

function statusText(session: Session): string {
  if (session.error) return t("page_status_failed");
  if (session.awaitsModule) return t("page_status_module");
  if (session.loading) return t(session.inspection ? "page_status_reading" : "page_status_starting");
  if (session.revising) return t("page_status_revising");
  if (session.stopping) return t("page_status_stopping");
  if (session.searching && session.inspection?.job === "timetable") return t("page_status_chaining");
  // The last repair may outlast the search time by far.
  if (session.searching && (session.progress?.fraction ?? 0) >= 1 && session.schoolPlan?.unserved.length)
    return t("page_status_seating");
  if (session.searching && session.search.staysClose) return t("choose_status_close");
  if (session.searching) return t(session.result ? "page_status_improving" : "page_status_preparing");
  const { result } = session;
  if (result?.job === "timetable") return t("page_status_done");
  if (result?.faults.length) return t("page_status_faulty");
  if (session.waitingPupils > 0) return t("page_status_waiting", { count: session.waitingPupils });
  if (session.schoolPlan?.unserved.length) return t("page_status_unseated");
  if (result) return t("page_status_done");
  return t(session.stage === "error" ? "page_status_bad_data" : "page_status_needs_data");
}

// The first button changes its role in place, so that the keyboard's focus stays on it.
function actions(session: Session): Child {
  const { error } = session;
  // A change that was refused leaves a sound plan, which trying again would replace.
  if (error && (error.crashed || !session.result)) {
    // A kept plan may be refused every time, so there must be a way past it.
    const canPlan = !error.crashed && session.inspection?.ready && isStreetJob(session.inspection.job);
    return [
      button(t("page_retry"), { id: "retry", class: "primary", onclick: () => void session.retry() }, "retry"),
      canPlan && button(t("page_new_plan"), { id: "plan", onclick: () => void planAgain(session) }),
    ];
  }
  if (session.searching) {
    return [
      button(t("page_stop"), { id: "stop", onclick: () => session.stop() }, "stop"),
      // It holds its place, or a click on Stop as the search ends would drop the plan.
      button(t("page_plan_again"), { id: "plan", disabled: true }, "retry"),
    ];
  }
  const disabled = session.loading || !session.inspection?.ready;
  const plan = { id: "plan", disabled, onclick: () => void planAgain(session) };
  if (!session.result) return button(t("page_plan"), { ...plan, class: "primary" }, "play");
  const title = session.schoolPlan && session.drafts.publishedPlan && t("choose_stays_close");
  const first = { class: "primary", disabled, title };
  return [
    hasLocks(session)
      ? button(t("page_replan_rest"), { ...first, id: "replan", onclick: () => void session.drafts.improve() }, "lock")
      : button(
          t("page_keep_improving"),
          { ...first, id: "improve", onclick: () => void session.drafts.improve() },
          "more",
        ),
    button(t("page_plan_again"), plan, "retry"),
  ];
}
