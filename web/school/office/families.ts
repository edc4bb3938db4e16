import type { JourneyChange, Places, Plan, Pupil, SavingReply, Seat } from "../../engine";
import type { Page } from "../../shell/job";
import { csvFile } from "../../ui/csv";
import { type Child, h } from "../../ui/dom";
import { clock, dotted, km, locale, number } from "../../ui/format";
import { LongList } from "../../ui/list";
import { memo } from "../../ui/memo";
import { busName, busTitle, t } from "../../ui/text";
import { button, download, note, notice, section } from "../../ui/widgets";
import type { Leaf } from "./leaf";
import { schoolInspection } from "./records";

/** Lists the families whose stop, bus or time the last fitting changed, and tells what a new plan would save. */
export class Families implements Leaf {
  private trial: { on: Plan; reply?: SavingReply } | undefined;
  private chosen: JourneyChange | undefined;
  private readonly list: LongList;
  private readonly inOrder = memo(greatestFirst);
  private readonly pupilsOf = memo(
    (places: Places | undefined) => new Map(places?.pupils.map((pupil) => [pupil.id, pupil])),
  );

  constructor(
    private readonly page: Page,
    private readonly isOpen: () => boolean,
  ) {
    this.list = new LongList("families-list", 76, () => page.refresh());
  }

  title(): string {
    return t("office_families");
  }

  view(): Child {
    const { session } = this.page;
    const { schoolPlan, kept } = session;
    if (!schoolPlan || !kept?.fitted) return undefined;
    if (this.trial?.on !== schoolPlan) void this.trySaving(schoolPlan);
    const changes = this.inOrder(kept.fitted.changes);
    const pupils = this.pupilsOf(schoolInspection(session)?.places);
    const count = familyCount(changes);
    const { unserved } = schoolPlan.summary;
    const onclick = () => download(csvFile(t("office_families_file"), tableOf(changes, pupils)));
    return [
      h(
        "div.section",
        { id: "families", "data-count": count },
        notice("good", count > 0 ? t("office_families_count", { count }) : t("office_families_none")),
        onlyTimesView(changes),
        unserved > 0 && notice("warning", t("page_share_unserved", { count: unserved })),
        count > 0 && button(t("office_download_list"), { id: "download-families", onclick }, "download"),
      ),
      section(t("office_saving"), h("div.stack", { id: "saving", "aria-live": "polite" }, this.savingView())),
      count > 0 &&
        this.list.view({
          items: changes,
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

  private savingView(): Child {
    const { saving, plan, fraction = 0 } = this.trial?.reply ?? {};
    if (!saving) return h("progress", { value: String(fraction), "aria-label": t("office_saving_work") });
    const { buses, cost, served, moved } = saving;
    if (Math.round(cost) <= 0 && served <= 0) return h("p", { "data-saves": "nothing" }, t("office_saves_nothing"));
    const parts = [
      buses > 0 && t("page_count_buses", { count: buses }),
      saving.km > 0.05 && km(saving.km),
      cost > 0 && t("office_cost_of", { cost: number(cost) }),
    ];
    const gains = new Intl.ListFormat(locale()).format(parts.filter((part) => part !== false));
    return [
      gains && h("p", { "data-saves": "cost" }, t("office_saves", { gains })),
      served > 0 && h("p", { "data-saves": "pupils" }, t("office_serves_more", { count: served })),
      note(t("office_would_move", { count: moved })),
      button(t("office_take_plan"), { id: "take-replan", onclick: () => void this.page.session.fitChanges(plan) }),
    ];
  }

  private async trySaving(on: Plan): Promise<void> {
    const trial: typeof this.trial = { on };
    this.trial = trial;
    const seconds = Math.min(30, 2 + Math.round(on.summary.served / 100));
    while (!trial.reply?.saving) {
      const reply = this.isOpen() && (await this.page.session.stepSaving(on, seconds));
      if (!reply) return;
      trial.reply = reply;
      this.page.refresh();
    }
  }
}

export function familyCount(changes: JourneyChange[]): number {
  return new Set(changes.map(({ pupil }) => pupil)).size;
}

/** By how many minutes on the clock the time moves. Another stop or bus counts for more than any. */
function minutesMoved({ before, after }: JourneyChange): number {
  if (!before || !after || before.bus !== after.bus || before.place !== after.place) return Infinity;
  return Math.abs(Math.floor(after.time_s / 60) - Math.floor(before.time_s / 60));
}

/** One newcomer shifts a whole run by a minute, which must not bury those who have another bus. */
function greatestFirst(changes: JourneyChange[]): JourneyChange[] {
  const greatest = new Map<string, number>();
  for (const change of changes) {
    greatest.set(change.pupil, Math.max(greatest.get(change.pupil) ?? 0, minutesMoved(change)));
  }
  const rank = ({ pupil }: JourneyChange) => Math.min(greatest.get(pupil) ?? 0, Number.MAX_SAFE_INTEGER);
  return changes.toSorted((a, b) => rank(b) - rank(a));
}

function onlyTimesView(changes: JourneyChange[]): Child {
  const reseated = new Set(changes.filter((change) => minutesMoved(change) === Infinity).map(({ pupil }) => pupil));
  const retimed = changes.filter(({ pupil }) => !reseated.has(pupil));
  const minutes = retimed.reduce((most, change) => Math.max(most, minutesMoved(change)), 0);
  return (
    retimed.length > 0 &&
    h("p.note", { id: "only-times" }, t("office_only_times", { count: familyCount(retimed), minutes }))
  );
}

function seatText(seat: Seat | null): string {
  return seat ? dotted(clock(seat.time_s), busTitle(seat.bus), seat.name || seat.place) : t("office_no_ride");
}

function rowView({ pupil: id, journey, before, after }: JourneyChange, pupil: Pupil | undefined): Child {
  return h(
    "div.journey",
    { "data-pupil": id },
    h("strong", {}, dotted(pupil?.name || id, t(`page_period_${journey}`))),
    h("span.note", {}, t("office_was", { seat: seatText(before) })),
    h("span", {}, t("office_is", { seat: seatText(after) })),
  );
}

function tableOf(changes: JourneyChange[], pupils: Map<string, Pupil>): string[][] {
  const parts = [t("office_kind_stop"), t("office_kind_bus"), t("office_time")];
  const cells = (seat: Seat | null) =>
    seat ? [seat.name || seat.place, busName(seat.bus), clock(seat.time_s)] : ["", "", ""];
  const heads = [
    ...(["id", "name", "guardian", "phone", "address", "journey"] as const).map((key) => t(`office_${key}`)),
    ...parts.map((seat) => t("office_was", { seat })),
    ...parts.map((seat) => t("office_is", { seat })),
  ];
  const rows = changes.map(({ pupil, journey, before, after }) => {
    const { name = "", guardian = "", phone = "", address = "" } = pupils.get(pupil) ?? {};
    return [pupil, name, guardian, phone, address, t(`page_period_${journey}`), ...cells(before), ...cells(after)];
  });
  return [heads, ...rows];
}
