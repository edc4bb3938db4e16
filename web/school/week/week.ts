import { Blocks } from "../../edit/streets/blocks";
import { streetName, streetTarget } from "../../edit/streets/corrections";
import type { SchoolInspection, WeekEvent, WeekEvents } from "../../engine";
import { schoolInspection } from "../../records/records";
import type { Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { dateText } from "../../ui/days";
import { type Child, h } from "../../ui/dom";
import { daysLater, dotted, localDate } from "../../ui/format";
import { LongList } from "../../ui/list";
import { memo } from "../../ui/memo";
import { busName, t } from "../../ui/text";
import { button, iconButton, note, notice, section, segmented, twoLines } from "../../ui/widgets";
import { Derived, replyOf } from "../today/derived";
import type { DayPicker } from "./picker";
import { Variants } from "./variants";

/** The days that are not like the others: variants, and what starts or ends in a week. */
export class WeekView implements Leaf {
  private weeksOn = 0;
  private readonly events: Derived<WeekEvents>;
  private readonly thisWeek: Derived<WeekEvents>;
  private readonly variants: Variants;
  private readonly list: LongList;
  private readonly blocks: Blocks;
  private readonly hasDates = memo(hasDates);
  private readonly namesOf = memo(
    ({ places }: SchoolInspection) =>
      ({
        pupil: new Map(places.pupils.map(({ id, name }) => [id, name || id])),
        school: new Map(places.schools.map(({ id, name }) => [id, name || id])),
      }) as const,
  );

  constructor(
    private readonly page: Page,
    private readonly picker: DayPicker,
  ) {
    this.events = new Derived(page);
    this.thisWeek = new Derived(page);
    this.variants = new Variants(page, picker);
    this.list = new LongList("week-events", 54, () => page.refresh());
    this.blocks = new Blocks(page);
  }

  title(): string {
    return t("week_title");
  }

  opened(): void {
    this.weeksOn = 0;
  }

  /** Names the way here from the Plan step. */
  linkText(): string {
    const count = this.eventsOf(this.thisWeek, localDate())?.events.length;
    return count ? t("week_link_events", { count }) : this.title();
  }

  view(): Child {
    const week = this.eventsOf(this.events, daysLater(localDate(), 7 * this.weeksOn));
    return [this.variants.view(), week && this.weekView(week)];
  }

  private eventsOf(derived: Derived<WeekEvents>, date: string): WeekEvents | undefined {
    const { session } = this.page;
    const inspection = schoolInspection(session);
    if (!inspection || !this.hasDates(inspection, session.edits)) return undefined;
    return replyOf(derived.answerTo([date], () => session.ask("week_events", { date })));
  }

  private weekView(week: WeekEvents): Child {
    const { page, picker } = this;
    const { monday, events, ended } = week;
    const step = (by: number) => () => {
      this.weeksOn += by;
      page.refresh();
    };
    const dates = [0, 1, 2, 3, 4].map((days) => daysLater(monday, days));
    const choices = dates.map((value) => ({ value, label: dateText(value).replace(/[.,]?\s.*/, "") }));
    const drop = () => void this.setSetting("plan_from", monday, "week_did_drop");
    return [
      section(
        t("week_dates"),
        h(
          "div.week-stepper",
          {},
          iconButton(t("week_before"), "back", { id: "week-before", onclick: step(-1) }),
          h("strong", { id: "week-of" }, t("week_of", { date: dateText(monday, false) })),
          iconButton(t("week_after"), "next", { id: "week-after", onclick: step(1) }),
        ),
        note(t("week_pick_date")),
        segmented({ id: "week-dates", "aria-label": t("week_day") }, choices, picker.choice.day, (day) =>
          picker.choose({ ...picker.choice, day: day === picker.choice.day ? "" : day }),
        ),
        picker.days.some((day) => day.includes(":")) && this.alternationView(week),
        this.weeksOn === 0 &&
          ended > 0 &&
          notice(
            "warning",
            h("p", {}, t("week_ended", { count: ended })),
            button(t("week_drop"), { id: "drop-ended", onclick: drop }),
          ),
        events.length === 0 && note(t("week_no_events")),
      ),
      events.length > 0 &&
        this.list.view({
          items: events,
          label: t("week_dates"),
          row: (event) => this.eventView(event),
          isSelected: () => false,
          choose: ({ kind, id = "", at }) =>
            page.select(at ? streetTarget(at) : { kind: kind === "place" ? "pupil" : kind, id }),
        }),
    ];
  }

  private alternationView({ monday, week }: WeekEvents): Child {
    const choices = ["a", "b"].map((value) => ({ value, label: t("week_is", { week: value.toUpperCase() }) }));
    return segmented({ id: "week-letter", "aria-label": t("week_weeks") }, choices, week, (letter) => {
      void this.setSetting("week_a", daysLater(monday, letter === "a" ? 0 : 7), "page_did_rules", false);
    });
  }

  private setSetting(key: string, value: string, code: string, affectsPlan = true): Promise<boolean> {
    return this.page.session.amend(
      { code },
      (inputs) => ({ ...inputs, settings: { ...inputs.settings, [key]: value } }),
      affectsPlan,
    );
  }

  private eventView({ date, kind, ends, id = "", place, at }: WeekEvent): Child {
    const inspection = schoolInspection(this.page.session);
    const names = inspection && this.namesOf(inspection)[kind === "school" ? kind : "pupil"];
    const name = at ? streetName(this.blocks.at(at)) : kind === "bus" ? busName(id) : (names?.get(id) ?? id);
    return twoLines(t(`week_${kind}_${ends ? "ends" : "starts"}`, { name }), dotted(dateText(date), place));
  }
}

function hasDates({ places, days }: SchoolInspection, edits: Page["session"]["edits"]): boolean {
  const isDated = (thing: { first_date?: string; last_date?: string } | undefined) =>
    thing?.first_date || thing?.last_date;
  return Boolean(
    days?.some((day) => day.includes(":")) ||
      places.pupils.some((pupil) => isDated(pupil) || pupil.places?.some(isDated)) ||
      places.buses.some(({ out_from, out_until }) => out_from || out_until) ||
      places.schools.some(({ closed_from, closed_until }) => closed_from || closed_until) ||
      edits.some(({ kind, values }) => kind === "street" && isDated(values)),
  );
}
