// The foot of the panel: headline figures, the state of the search, and the buttons that drive it.

import type { App } from "../app";
import type { Session } from "../session";
import { type Child, h, type View } from "../ui/dom";
import { duration } from "../ui/format";
import { problemText, t } from "../ui/text";
import { button, figures, notice, select } from "../ui/widgets";

const searchSeconds = [5, 10, 30, 60, 300, 900];

export function searchView(app: App): View {
  const { session } = app;
  const { error, progress, searching } = session;
  const fraction = searching ? (progress?.fraction ?? 0) : 0;
  const chooseSeconds = (value: string) => {
    session.chosenSeconds = Number(value);
    app.refresh();
  };
  const choices = searchSeconds.map((seconds) => ({ value: String(seconds), label: duration(seconds) }));
  // Blocks are exact, so there is no search to time, stop or continue.
  const exact = session.inspection?.job === "timetable";
  return h(
    "footer.search",
    {},
    h("div.meter", { style: { transform: `scaleX(${fraction.toFixed(3)})` } }),
    error &&
      h(
        "div",
        { id: "failure", role: "alert" },
        notice(
          "danger",
          error.problems.slice(0, 3).map((problem) => h("p", {}, problemText(problem))),
        ),
      ),
    session.result && figures(app.job.headline()),
    h(
      "div.search-state",
      {},
      h("p", { id: "status", role: "status" }, h("span.pulse"), statusText(session)),
      !exact &&
        h(
          "label",
          {},
          t("page_search_time"),
          select({ id: "seconds" }, choices, String(session.seconds), chooseSeconds),
        ),
    ),
    (!exact || error) && h("div.actions", {}, actions(session)),
  );
}

function statusText(session: Session): string {
  if (session.error) return t("page_status_failed");
  if (session.loading) return t(session.inspection ? "page_status_reading" : "page_status_starting");
  if (session.stopping) return t("page_status_stopping");
  if (session.searching && session.inspection?.job === "timetable") return t("page_status_chaining");
  if (session.searching) return t(session.result ? "page_status_improving" : "page_status_preparing");
  const { result } = session;
  if (result?.job === "timetable") return t("page_status_done");
  if (session.stage === "done") return t(result?.faults.length ? "page_status_faulty" : "page_status_done");
  return t(session.stage === "error" ? "page_status_bad_data" : "page_status_needs_data");
}

// The first button changes its role in place, so that the keyboard's focus stays on it.
function actions(session: Session): Child {
  if (session.error)
    return button(t("page_retry"), { id: "retry", class: "primary", onclick: () => void session.retry() }, "retry");
  if (session.searching) return button(t("page_stop"), { id: "stop", onclick: () => session.stop() }, "stop");
  const disabled = session.loading || !session.inspection?.ready;
  const plan = { id: "plan", disabled, onclick: () => session.plan() };
  if (!session.result || disabled) return button(t("page_plan"), { ...plan, class: "primary" }, "play");
  return [
    button(
      t("page_keep_improving"),
      { id: "improve", class: "primary", onclick: () => session.keepImproving() },
      "more",
    ),
    button(t("page_plan_again"), plan, "retry"),
  ];
}
