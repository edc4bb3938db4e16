import { isAnythingLeft, leftView } from "../../edit/leftovers";
import {
  EngineError,
  type FamiliesToTell,
  type JourneyChange,
  type MovedBell,
  type Places,
  type Plan,
  type Pupil,
  type Seat,
} from "../../engine";
import { schoolInspection } from "../../records/records";
import type { Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { ask } from "../../ui/ask";
import { csvFile } from "../../ui/csv";
import { dayText, ridingText } from "../../ui/days";
import { type Child, h } from "../../ui/dom";
import { clock, dotted, moment } from "../../ui/format";
import { LongList } from "../../ui/list";
import { memo } from "../../ui/memo";
import { busName, busTitle, refusalText, stopTitle, t } from "../../ui/text";
import { button, download, note, notice } from "../../ui/widgets";
import { askFamilies } from "./families-request";
import type { SavingTrial } from "./saving";

type Change = JourneyChange | MovedBell;
type Side = Seat | null | string;

/** Lists the families whose stop, bus or time differs between the published plan and the draft, and publishes it. */
export class Families implements Leaf {
  /** Present after a fit, which is when a new plan is worth weighing. */
  saving: SavingTrial | undefined;
  private chosen: Change | undefined;
  private asked: { question: unknown[]; answer?: FamiliesToTell | EngineError } | undefined;
  private readonly list: LongList;
  private readonly pupilsOf = memo(recordsOf);

  constructor(
    private readonly page: Page,
    private readonly openStayingClose: () => void,
  ) {
    this.list = new LongList("families-list", 76, () => page.refresh());
  }

  title(): string {
    return t(this.published ? "office_families" : "office_publish");
  }

  /** Names the way here from the Plan step. */
  linkText(): string {
    const { answer, published } = this;
    if (!published || !answer || answer instanceof EngineError) return this.title();
    const count = answer.households;
    return count > 0 || published.assumed ? t("office_families_link", { count }) : t("office_families_link_none");
  }

  view(): Child {
    const { session } = this.page;
    const { answer, published } = this;
    const told = answer instanceof EngineError ? undefined : answer;
    const pupils = this.pupilsOf(schoolInspection(session)?.places);
    const when = moment(published?.unix_ms ?? 0);
    return [
      h(
        "div.section",
        { id: !published || told ? "families" : undefined, "data-count": told?.households },
        leftView(this.page),
        !published && h("p", {}, t("office_publish_note")),
        published && note(published.assumed ? t("office_since_assumed") : t("office_since", { when })),
        answer instanceof EngineError && notice("danger", refusalText(answer.problems)),
        published && !answer && note(t(session.search.isRunning ? "office_families_later" : "office_reckoning")),
        told && this.countView(told),
        (!published || told) && this.actionsView(told),
      ),
      this.saving?.view(),
      told &&
        told.households > 0 &&
        this.list.view({
          items: changesOf(told),
          label: t("office_families"),
          row: (change) => rowView(change, pupils.get(change.pupil)),
          isSelected: (change) => change === this.chosen,
          choose: (change) => {
            this.chosen = change;
            this.page.select({ kind: "pupil", id: change.pupil });
          },
        }),
    ];
  }

  private get published() {
    return this.page.session.document.published.at(-1);
  }

  /** The difference is derived, so it is asked for whenever either plan or the register is another. */
  private get answer(): FamiliesToTell | EngineError | undefined {
    const { session } = this.page;
    const [published, plan] = [this.published?.plan, session.schoolPlan];
    const question = [published, plan, session.inspection];
    if (question.every((part, i) => part === this.asked?.question[i])) return this.asked?.answer;
    if (published && plan && session.stage !== "loading" && !session.search.isRunning)
      void this.ask(question, published, plan);
    return undefined;
  }

  private async ask(question: unknown[], published: Plan, plan: Plan): Promise<void> {
    const asked: typeof this.asked = { question };
    this.asked = asked;
    asked.answer = await askFamilies(this.page.session, published, plan).catch((cause) => EngineError.from(cause));
    this.page.refresh();
  }

  private countView({ households, pupils, retimed, retimed_min, departed }: FamiliesToTell): Child {
    const text =
      households > 0
        ? t("office_families_count", { count: households, pupils: t("page_count_pupils", { count: pupils }) })
        : t("office_families_none");
    return [
      households > 0 || isAnythingLeft(this.page) ? h("p", {}, h("strong", {}, text)) : notice("good", text),
      retimed > 0 &&
        h("p.note", { id: "only-times" }, t("office_only_times", { count: retimed, minutes: retimed_min })),
      departed > 0 && h("p.note", { id: "departed" }, t("office_departed", { count: departed })),
    ];
  }

  private actionsView(told: FamiliesToTell | undefined): Child {
    const save = () => told && downloadFamilies(told, schoolInspection(this.page.session)?.places);
    const hasChanges = told !== undefined && told.households > 0;
    const isPublished = told?.households === 0 && told.departed === 0 && !this.published?.assumed;
    return [
      h(
        "div.actions",
        {},
        hasChanges && button(t("office_download_list"), { id: "download-families", onclick: save }),
        !isPublished &&
          button(t("office_publish"), { id: "publish", class: "primary", onclick: () => void this.publish() }),
      ),
      hasChanges && note(t("office_publish_clears")),
      told && button(t("choose_close"), { id: "open-close", onclick: this.openStayingClose }, "more"),
    ];
  }

  private async publish(): Promise<void> {
    const { session } = this.page;
    if (session.revising) return;
    const question = { id: "publish-anyway", title: t("office_publish_question"), action: t("office_publish") };
    if (session.needsFit && !(await ask({ ...question, body: h("p", {}, t("office_publish_unfit")) }))) return;
    this.saving = undefined;
    await session.drafts.publish();
    document.getElementById("leaf-title")?.focus();
  }
}

function recordsOf(places: Places | undefined): Map<string, Pupil> {
  return new Map([...(places?.pupils ?? []), ...(places?.further ?? [])].map((pupil) => [pupil.id, pupil]));
}

export function downloadFamilies(told: FamiliesToTell, places: Places | undefined): void {
  download(csvFile(t("office_families_file"), tableOf(told, recordsOf(places))));
}

function changesOf({ changes, moved_bells = [] }: FamiliesToTell): Change[] {
  return [...changes, ...moved_bells];
}

function journeyText(pupil: Pupil | undefined, change: Change): string {
  const days = "day" in change ? dayText(change.day) : pupil && ridingText(pupil, change.journey);
  return dotted(t(`page_period_${change.journey}`), days);
}

/** What was and what is: a seat, no ride, or the words for a bell. */
function sidesOf(change: Change): [Side, Side] {
  if (!("day" in change)) return [change.before, change.after];
  const bell = (seconds: number) => t(`office_bell_${change.journey}`, { time: clock(seconds) });
  return [bell(change.before_s), bell(change.after_s)];
}

function seatText(seat: Side): string {
  if (typeof seat === "string") return seat;
  return seat
    ? dotted(clock(seat.time_s), busTitle(seat.bus), stopTitle(seat.name || seat.place))
    : t("office_no_ride");
}

function rowView(change: Change, pupil: Pupil | undefined): Child {
  const [before, after] = sidesOf(change);
  return h(
    "div.journey",
    { "data-pupil": change.pupil },
    h("strong", {}, dotted(pupil?.name || change.pupil, journeyText(pupil, change))),
    h("span.note", {}, t("office_was", { seat: seatText(before) })),
    h("span", {}, t("office_is", { seat: seatText(after) })),
  );
}

function tableOf(told: FamiliesToTell, pupils: Map<string, Pupil>): string[][] {
  const parts = [t("office_kind_stop"), t("office_kind_bus"), t("office_time")];
  const cells = (seat: Side) =>
    seat && typeof seat !== "string"
      ? [stopTitle(seat.name || seat.place), busName(seat.bus), clock(seat.time_s)]
      : ["", "", seat ?? ""];
  const heads = [
    ...(["id", "name", "guardian", "phone", "address", "journey"] as const).map((key) => t(`office_${key}`)),
    ...parts.map((seat) => t("office_was", { seat })),
    ...parts.map((seat) => t("office_is", { seat })),
  ];
  const rows = changesOf(told).map((change) => {
    const { pupil } = change;
    const { name = "", guardian = "", phone = "", address = "", riding } = pupils.get(pupil) ?? {};
    return [
      riding?.of ?? pupil,
      name,
      guardian,
      phone,
      address,
      journeyText(pupils.get(pupil), change),
      ...sidesOf(change).flatMap(cells),
    ];
  });
  return [heads, ...rows];
}
