// The way into the day's fleet from the Share step, and its dialog.

import type { Session } from "../document/session";
import type { FleetWhen, LoadLevel, Problem } from "../engine";
import { historyView } from "../shell/history";
import type { Page } from "../shell/job";
import { preview } from "../shell/share/print";
import { type Child, focusSoon, h, patch } from "../ui/dom";
import { locale } from "../ui/format";
import { messageText, problemText, t } from "../ui/text";
import { button, iconButton, note, notice, section, segmented, select } from "../ui/widgets";
import { crewsView } from "./crews";
import { Fleet } from "./fleet";
import { closedView, logView } from "./log";
import { whenText, word } from "./parts";
import { limitsView, tablesView, vehiclesView } from "./setup";
import { todayView } from "./today";
import { warningView } from "./warnings";

export function rosterView(page: Page): Child {
  const { session } = page;
  const job = session.result?.job;
  if (job !== "school" && job !== "collection") return undefined;
  const onclick = () => {
    const dialog = dialogs.get(session) ?? new FleetDialog(page);
    dialogs.set(session, dialog);
    dialog.open();
  };
  return section(
    t("fleet_title"),
    note(t("fleet_entry_note")),
    button(t("fleet_open"), { id: "open-fleet", onclick }, job === "school" ? "bus" : "truck"),
  );
}

const dialogs = new WeakMap<Session, FleetDialog>();
const parts = ["today", "vehicles", "crews", "log", "limits", "tables"] as const;
const mostProblemsShown = 20;

/** It is a child of the body, so that it can be printed without the page. */
class FleetDialog {
  private readonly dialog = document.createElement("dialog");
  private fleet: Fleet | undefined;
  private part: (typeof parts)[number] = "today";
  private load: LoadLevel = "mean";

  private readonly session: Session;

  constructor(private readonly page: Page) {
    const { dialog } = this;
    this.session = page.session;
    dialog.id = "fleet";
    dialog.setAttribute("aria-labelledby", "fleet-title");
    dialog.addEventListener("close", () => {
      this.fleet = undefined;
      dialog.remove();
      focusSoon("open-fleet");
    });
    // A table dropped here is the fleet's, and must not join the files of the plan.
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const)
      dialog.addEventListener(type, (event) => {
        event.preventDefault();
        event.stopPropagation();
        const files = [...(event.dataTransfer?.files ?? [])];
        if (type === "drop" && files.length > 0) this.fleet?.loadTables(files);
      });
    this.session.onChange(() => {
      void this.fleet?.follow();
      this.show();
    });
  }

  open(): void {
    // The areas would change with every better plan.
    if (this.session.searching) this.session.stop();
    this.part = "today";
    this.fleet = new Fleet(this.session, () => this.show());
    void this.fleet.follow();
    document.body.append(this.dialog);
    this.dialog.showModal();
  }

  private show(): void {
    const { fleet, dialog, part } = this;
    if (!fleet) return;
    const choices = parts.map((value) => ({ value, label: t(`fleet_view_${value}`) }));
    const choose = (next: typeof part) => {
      this.part = next;
      this.show();
    };
    dialog.ariaBusy = String(fleet.busy);
    patch(dialog, [
      h(
        "header",
        {},
        h("h2", { id: "fleet-title" }, t("fleet_title")),
        h("span.fleet-date", {}, whenText(fleet.when, "full")),
        whenView(fleet),
        iconButton(t("fleet_close_dialog"), "close", { id: "fleet-back", onclick: () => dialog.close() }),
        segmented({ id: "fleet-parts", "aria-label": t("fleet_views") }, choices, part, choose),
      ),
      h(
        "div.fleet-body",
        { key: part, tabindex: 0, role: "group", "aria-label": t(`fleet_view_${part}`) },
        this.noticesView(fleet),
        this.partView(fleet),
      ),
      h("footer", {}, historyView(this.session, "fleet-"), part === "today" && this.actionsView(fleet)),
    ]);
  }

  private noticesView(fleet: Fleet): Child {
    const { problems, roster } = fleet;
    const hidden = problems.length - mostProblemsShown;
    return h(
      "div.stack",
      { id: "fleet-notices", "aria-live": "polite" },
      problems.slice(0, mostProblemsShown).map((problem) => notice("danger", problemText(labelled(problem)))),
      hidden > 0 && note(t("page_and_more", { count: hidden })),
      // Above the vehicles, a warning that came and went would move the field being typed in.
      this.part === "today" && roster?.warnings.map((warning) => warningView(fleet, warning)),
    );
  }

  private partView(fleet: Fleet): Child {
    const { roster } = fleet;
    if (!roster && fleet.busy) return h("progress", { "aria-labelledby": "fleet-title" });
    if (this.part === "limits") return limitsView(fleet);
    if (this.part === "tables" || !roster) return tablesView(fleet);
    if (this.part === "vehicles") return vehiclesView(fleet, roster);
    if (this.part === "crews") return crewsView(fleet, roster);
    const showDay = (when: FleetWhen) => {
      this.part = "today";
      fleet.show(when);
    };
    if (this.part === "log") return logView(fleet, roster, showDay);
    if (roster.closed) return closedView(fleet, roster, roster.closed);
    const chooseLoad = (load: LoadLevel) => {
      this.load = load;
      this.show();
    };
    return [todayView(roster, this.load, chooseLoad), fleet.duties(this.load) && note(t("fleet_plan_areas_note"))];
  }

  private actionsView(fleet: Fleet): Child {
    const disabled = !fleet.roster;
    const isClosed = fleet.roster?.closed !== undefined;
    const close = () => !isClosed && !fleet.busy && fleet.closeDay(this.load);
    const save = () => fleet.save("roster", "xlsx", this.load);
    const duties = fleet.duties(this.load);
    const sheets = () => preview(this.page, "drivers", { duties });
    return h(
      "div.actions",
      {},
      duties && button(t("page_print_drivers"), { id: "fleet-sheets", onclick: sheets }, "file"),
      button(t("fleet_print"), { id: "fleet-print", disabled, onclick: () => print() }, "print"),
      button(t("fleet_download"), { id: "fleet-download", disabled, onclick: save }, "download"),
      button(
        t("fleet_close_day"),
        { id: "fleet-close-day", class: "primary", disabled: disabled || isClosed, onclick: close },
        "tick",
      ),
    );
  }
}

function whenView(fleet: Fleet): Child {
  const { date = "", shift = 1 } = fleet.when;
  const step = (id: "earlier" | "later", days: number) =>
    iconButton(t(`fleet_day_${id}`), days < 0 ? "back" : "next", {
      id: `fleet-${id}`,
      onclick: () => fleet.step(days),
    });
  const shifts = Array.from({ length: fleet.shifts }, (_, i) => ({
    value: String(i + 1),
    label: t("fleet_shift", { number: i + 1 }),
  }));
  return h(
    "div.fleet-when",
    {},
    h("span.note", {}, new Date(date).toLocaleDateString(locale(), { weekday: "long", timeZone: "UTC" })),
    step("earlier", -1),
    h("input", {
      id: "fleet-day",
      type: "date",
      "aria-label": word("head_date"),
      min: "2000-01-01",
      max: "2999-12-31",
      required: true,
      value: date,
      onchange: ({ target }) => target.validity.valid && fleet.show({ date: target.value }),
    }),
    step("later", 1),
    shifts.length > 1 &&
      select({ id: "fleet-shift", "aria-label": word("head_shift") }, shifts, String(shift), (value) =>
        fleet.show({ date, shift: Number(value) }),
      ),
  );
}

/** The solver names a limit by its key, and the page by its label. */
function labelled(problem: Problem): Problem {
  if (!problem.code.startsWith("roster_setting_")) return problem;
  return { ...problem, values: { ...problem.values, name: messageText({ code: `fleet_${problem.values?.name}` }) } };
}
