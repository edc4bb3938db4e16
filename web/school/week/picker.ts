import { type DayReply, EngineError, type Plan, type Settings, type Variant, type WeekReply } from "../../engine";
import { schoolInspection } from "../../records/records";
import type { Page } from "../../shell/job";
import { sheetButton } from "../../shell/share/print";
import { dateText, dayText } from "../../ui/days";
import { type Child, h } from "../../ui/dom";
import { dotted, localDate } from "../../ui/format";
import { problemText, refusalText, t } from "../../ui/text";
import { button, note, notice, select } from "../../ui/widgets";
import { Derived, replyOf } from "../today/derived";
import type { Today } from "../today/today";

/** A weekday as Go names it, a date, or neither for the whole week; and the name of a variant, if any. */
export interface Choice {
  day: string;
  variant?: string;
}

const isDate = (day: string) => /^\d/.test(day);

/** Which day the map, the lists and the sheets show. The plan itself is always the week's. */
export class DayPicker {
  private chosen: Choice | undefined;
  private readonly day: Derived<DayReply>;
  private readonly otherBells: Derived<WeekReply>;

  constructor(
    private readonly page: Page,
    private readonly today: Today,
  ) {
    this.day = new Derived(page);
    this.otherBells = new Derived(page);
    page.session.shownDay = () => this.request;
  }

  /** Until the user chooses, a variant that is in force today is on show. A search shows the week. */
  get choice(): Choice {
    const { session } = this.page;
    const inForce = this.today.variant;
    const { day, variant } = this.chosen ?? (inForce ? { day: localDate(), variant: inForce.name } : { day: "" });
    if (!session.schoolPlan || session.search.isRunning) return { day: "" };
    return {
      day: isDate(day) || this.days.includes(day) ? day : "",
      variant: this.variants.find(({ name }) => name === variant)?.name,
    };
  }

  get days(): string[] {
    return schoolInspection(this.page.session)?.days ?? [];
  }

  get variants(): Variant[] {
    return this.page.session.document.inputs.variants ?? [];
  }

  /** A weekday is part of the draft. A date or a variant is of the plan that families know. */
  get request(): { plan: Plan; on: Settings } | undefined {
    const { day, variant } = this.choice;
    const plan = this.page.session.schoolPlan;
    const known = isDate(day) || variant ? this.today.known : plan && { plan, settings: undefined };
    if (!known || (!day && !variant)) return undefined;
    const [weekday = "", week = ""] = day.split(":");
    const when: Settings = isDate(day) ? { date: day, day: "" } : day ? { day: weekday, week } : {};
    const own = this.variants.find(({ name }) => name === variant)?.settings;
    return { plan: known.plan, on: { ...known.settings, ...when, ...own } };
  }

  get shown(): DayReply | undefined {
    return replyOf(this.answer);
  }

  get dayTitle(): string {
    const { day } = this.choice;
    return isDate(day) ? dateText(day) : day && dayText(day);
  }

  get title(): string {
    return dotted(this.choice.variant, this.dayTitle);
  }

  choose(choice: Choice | undefined): void {
    this.chosen = choice;
    if (choice && this.page.selection?.kind !== "pupil") this.page.select(undefined);
    this.page.refresh();
  }

  view(): Child {
    const { days, choice } = this;
    const { session } = this.page;
    const isOther = choice.variant !== undefined || isDate(choice.day);
    const choices = [
      { value: "", label: t(days.length > 0 ? "week_whole" : "week_ordinary") },
      ...days.map((value) => ({ value, label: dayText(value) })),
      ...(isOther ? [{ value: "other", label: this.title }] : []),
    ];
    const props = { id: "day-picker", "aria-label": t("week_day"), disabled: session.search.isRunning };
    return (
      session.schoolPlan &&
      choices.length > 1 &&
      select({ ...props, "aria-busy": this.request && !this.answer }, choices, isOther ? "other" : choice.day, (day) =>
        this.choose(day === "other" ? choice : { day }),
      )
    );
  }

  /** A day cannot be changed by hand, but the card of one of its buses still has these. */
  actionsView(bus: string, coverButton: Child): Child {
    return this.request && h("div.card-actions", {}, sheetButton(this.page, { bus }), coverButton);
  }

  /** Says which day is on show, or else which day breaks a rule that the week keeps. */
  noticeView(): Child {
    const { answer } = this;
    if (!this.request) return this.brokenDaysView();
    const back = button(t(this.days.length > 0 ? "week_show_whole" : "week_show_ordinary"), {
      id: "show-week",
      class: "quiet",
      onclick: () => this.choose({ day: "" }),
    });
    return h(
      "div.shown-day",
      { id: "shown-day", "data-ready": answer !== undefined },
      h("strong", {}, this.title),
      answer instanceof EngineError
        ? notice("danger", refusalText(answer.problems))
        : note(t(answer ? "week_shown_note" : "office_reckoning")),
      this.shown?.result.problems.slice(0, 3).map((late) => note(problemText(late))),
      back,
    );
  }

  private get answer(): DayReply | EngineError | undefined {
    const { request } = this;
    return (
      request &&
      this.day.answerTo([request.plan, JSON.stringify(request.on)], () => this.page.session.ask("day_plan", request))
    );
  }

  private brokenDaysView(): Child {
    const { session } = this.page;
    const { result } = session;
    const hasOtherBells = schoolInspection(session)?.places.schools.some(({ day_bells }) => day_bells);
    if (!hasOtherBells || result?.job !== "school" || result.faults.length > 0) return undefined;
    const { plan } = result;
    const answer = this.otherBells.answerTo([plan], () => session.ask("week_days", { plan, only_other_bells: true }));
    return replyOf(answer)?.days.map(
      ({ day, faults }) =>
        faults.length > 0 &&
        notice(
          "danger",
          h("p", {}, t("week_day_faults", { day: dayText(day), count: faults.length })),
          button(t("week_show_day"), { "data-action": "show-day", onclick: () => this.choose({ day }) }),
        ),
    );
  }
}
