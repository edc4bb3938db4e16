import { EngineError, type Promotion, type RollOver } from "../../engine";
import type { Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { problemsView } from "../../shell/problems";
import { csvFile } from "../../ui/csv";
import { type Child, h } from "../../ui/dom";
import { dotted, number } from "../../ui/format";
import { LongList } from "../../ui/list";
import { messageText, ownId, t } from "../../ui/text";
import { button, download, listSwitch, note, notice, twoLines } from "../../ui/widgets";

const groups = ["leavers", "moved", "promoted", "unchanged"] as const;
type Group = (typeof groups)[number];

/** The year's end: shows what it would change, makes the change, and leads on to next year's plan. */
export class YearsEnd implements Leaf {
  private asked: { basis: unknown; answer?: RollOver | EngineError } | undefined;
  private accepted: RollOver | undefined;
  private group: Group | undefined;
  private chosen: Promotion | undefined;
  private readonly list: LongList;

  constructor(
    private readonly page: Page,
    private readonly improve: () => void,
  ) {
    this.list = new LongList("roll-list", 66, () => page.refresh());
  }

  title(): string {
    return t("roll_title");
  }

  view(): Child {
    const { done } = this;
    const answer = done ?? this.answer;
    if (!answer) return h("div.section", {}, note(t("page_status_reading")));
    if (answer instanceof EngineError) return problemsView(answer.problems);
    return [
      h("div.section", { id: "roll-over" }, done ? this.doneView(done) : this.previewView(answer)),
      problemsView(answer.problems),
      this.listView(answer),
    ];
  }

  /** After an undo the preview is back. */
  private get done(): RollOver | undefined {
    const [first] = this.accepted?.edits ?? [];
    return first && this.page.session.edits.includes(first) ? this.accepted : undefined;
  }

  private get answer(): RollOver | EngineError | undefined {
    const { session } = this.page;
    if (this.asked?.basis === session.inspection) return this.asked?.answer;
    if (session.loading) return undefined;
    const asked: typeof this.asked = { basis: session.inspection };
    this.asked = asked;
    void session.ask("roll_over", {}).then(
      ({ body }) => this.answered(asked, body),
      (cause) => this.answered(asked, EngineError.from(cause)),
    );
    return undefined;
  }

  private answered(asked: NonNullable<typeof this.asked>, answer: RollOver | EngineError): void {
    asked.answer = answer;
    this.page.refresh();
  }

  private previewView(over: RollOver): Child {
    const { session } = this.page;
    const accept = () => {
      if (session.loading) return;
      this.accepted = over;
      void session.applyEdits(over.edits, { code: "page_did_roll_over" });
    };
    const nearest = over.moved.filter(({ what }) => what.code === "roll_nearest").length;
    return [
      h("p", {}, t("roll_note", { count: over.leavers.length })),
      nearest > 0 && notice("warning", t("roll_nearest_note", { count: nearest })),
      h(
        "div.actions",
        {},
        button(t("roll_accept"), { id: "accept-roll-over", class: "primary", onclick: accept }, "tick"),
        downloadButton(over),
      ),
    ];
  }

  private doneView(over: RollOver): Child {
    const { session } = this.page;
    const next = async () => {
      if (await session.fitChanges()) this.improve();
    };
    const props = { id: "plan-next-year", class: "primary", disabled: session.stage === "loading" };
    return [
      notice("good", t("roll_done")),
      session.schoolPlan && [
        note(t("roll_next_note")),
        button(t("roll_next"), { ...props, onclick: () => void next() }, "more"),
      ],
      downloadButton(over),
    ];
  }

  private listView(over: RollOver): Child {
    const { page } = this;
    const listed = groups.filter((name) => over[name].length > 0);
    const group = listed.find((name) => name === this.group) ?? listed[0] ?? "promoted";
    const choices = listed.map((value) => ({
      value,
      label: `${t(`roll_list_${value}`)} ${number(over[value].length)}`,
    }));
    const choose = (next: Group) => {
      this.group = next;
      page.refresh();
    };
    return [
      listSwitch({ id: "roll-groups", "aria-label": t("page_lists") }, choices, group, choose),
      this.list.view({
        items: over[group],
        label: t(`roll_list_${group}`),
        row: ({ pupil, name, what }) => twoLines(dotted(name, ownId(pupil)), messageText(what)),
        isSelected: (item) => item === this.chosen,
        choose: (item) => {
          this.chosen = item;
          page.select({ kind: "pupil", id: item.pupil });
        },
      }),
    ];
  }
}

function downloadButton(over: RollOver): Child {
  const rows = () =>
    groups.flatMap((group) => over[group].map(({ pupil, name, what }) => [pupil, name, messageText(what)]));
  const heads = [t("roll_column_id"), t("office_name"), t("roll_column_what")];
  const onclick = () => download(csvFile(t("roll_file"), [heads, ...rows()]));
  return button(t("office_download_list"), { id: "download-roll-over", onclick });
}
