// The school calendar, by which reports count their days.

import { schoolDaysField, schoolDaysOf } from "../../compare/figures";
import type { Session } from "../../document/session";
import type { CalendarDates, SchoolCalendar, Settings } from "../../engine";
import { fold } from "../../shell/rules";
import { ask } from "../../ui/ask";
import { type Child, h, type Props, type View } from "../../ui/dom";
import { dotted, locale } from "../../ui/format";
import { t } from "../../ui/text";
import { button, iconButton, note, twoLines } from "../../ui/widgets";

type List = "holidays" | "extra_days";

const words = { holidays: "holiday", extra_days: "extra_day" } as const;

function change(session: Session, settings: Settings): void {
  void session.setClerical({ code: "reports_did_calendar" }, settings);
}

/** Writes a list as its setting has it. */
function setList(session: Session, list: List, all: readonly CalendarDates[]): void {
  const items = all.map(({ from, to, name = "" }) => `${from}..${to} ${name.replace(/;|\d{4}-\d\d-\d\d/g, " ")}`);
  change(session, { [list]: items.join("; ") });
}

export function calendarView(session: Session, calendar: SchoolCalendar): View {
  const bound = (key: "first_day" | "last_day", value: string) => {
    // A year that is half typed is out of range, and sets nothing.
    const onchange: Props["onchange"] = ({ target }) =>
      target.validity.valid && change(session, { [key]: target.value });
    return dateBox(t(`reports_${key}`), { id: key.replace("_", "-"), value, onchange });
  };
  const lists = ["holidays", "extra_days"] as const;
  const rows = lists.flatMap((list) => (calendar[list] ?? []).map((dates) => ({ list, dates })));
  const adder = (list: List) =>
    button(t(`reports_add_${words[list]}`), { id: `add-${list}`, onclick: () => add(session, list, calendar) }, "plus");
  return fold(
    "calendar",
    dotted(t("reports_calendar"), t("reports_calendar_days", { count: schoolDaysOf(session) })),
    h(
      "div.stack",
      {},
      note(t("reports_calendar_help")),
      h("div.form-fields", {}, bound("first_day", calendar.first), bound("last_day", calendar.last)),
      h("div.actions", {}, lists.map(adder)),
      schoolDaysField(session, t("reports_days_help")),
      h(
        "ul.scoped-rules",
        { id: "calendar-dates" },
        rows
          .sort((a, b) => a.dates.from.localeCompare(b.dates.from))
          .map(({ list, dates }) => datesView(session, list, dates, calendar)),
      ),
      fileButtonView(session),
    ),
  );
}

/** What is entered here lies over a file's dates, even those of a file that comes later. */
function fileButtonView(session: Session): Child {
  const isOwn = (key: string) => ["first_day", "last_day", "holidays", "extra_days"].includes(key);
  const useFile = () =>
    session.amend(
      { code: "reports_did_calendar" },
      (inputs) => ({
        ...inputs,
        settings: Object.fromEntries(Object.entries(inputs.settings).filter(([key]) => !isOwn(key))),
      }),
      false,
    );
  return (
    Object.keys(session.settings).some(isOwn) &&
    session.inspection?.files.some((file) => file.calendar_entries) &&
    button(t("reports_use_file"), { id: "use-calendar-file", onclick: useFile }, "retry")
  );
}

function dateBox(label: string, props: Props): View {
  return h(
    "label",
    {},
    h("span", {}, label),
    h("input", { type: "date", min: "2000-01-01", max: "2099-12-31", ...props }),
  );
}

function datesView(session: Session, list: List, dates: CalendarDates, calendar: SchoolCalendar): View {
  const format = new Intl.DateTimeFormat(locale(), { dateStyle: "medium", timeZone: "UTC" });
  const when = format.formatRange(new Date(dates.from), new Date(dates.to));
  const kind = t(`reports_${words[list]}`);
  const others = (calendar[list] ?? []).filter((other) => other !== dates);
  return h(
    "li",
    { key: JSON.stringify([list, dates]) },
    twoLines(dates.name || kind, dotted(when, list === "extra_days" && Boolean(dates.name) && kind)),
    iconButton(t("page_remove", { name: dotted(dates.name, when) }), "bin", {
      "data-action": "remove",
      onclick: () => setList(session, list, others),
    }),
  );
}

async function add(session: Session, list: List, calendar: SchoolCalendar): Promise<void> {
  const boundTo: Props["onchange"] = ({ target }) =>
    target.form?.querySelector("[name=to]")?.setAttribute("min", target.value);
  const answer = await ask({
    id: "new-dates",
    title: t(`reports_${words[list]}`),
    action: t("reports_add"),
    body: h(
      "div.form-fields",
      {},
      dateBox(t("reports_from"), { name: "from", required: true, onchange: boundTo }),
      dateBox(t("reports_to"), { name: "to" }),
      h("label.wide", {}, h("span", {}, t("reports_name")), h("input", { type: "text", name: "name" })),
    ),
  });
  if (!answer) return;
  const [from = "", to, name] = ["from", "to", "name"].map((key) => String(answer.get(key)));
  setList(session, list, [...(calendar[list] ?? []), { from, to: to || from, name }]);
}
