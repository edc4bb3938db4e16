import { type Briefing, type CoverReply, type Delay, EngineError, type PhoneCall, type Point } from "../../engine";
import type { Note } from "../../map/scene";
import type { MapLayer, Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { preview } from "../../shell/share/print";
import { csvFile } from "../../ui/csv";
import { type Child, h } from "../../ui/dom";
import { dotted, number } from "../../ui/format";
import { memo } from "../../ui/memo";
import { busName, busTitle, messageText, refusalText, t } from "../../ui/text";
import { button, download, iconButton, note, notice, segmented, select, twoLines } from "../../ui/widgets";
import { phoneLink } from "./phone";
import { Today } from "./today";

const lists = ["delays", "calls", "message"] as const;

/** The morning that goes wrong: what is out today, what that comes to, and whom to tell. */
export class CoverView implements Leaf {
  readonly today: Today;
  private list: (typeof lists)[number] = "delays";
  private copied: string | undefined;
  private readonly notesOf = memo((closed: Point[] | undefined, projection: Page["projection"]): Note[] =>
    projection
      ? (closed ?? []).map((at) => ({ tone: "danger", sign: { at: projection.point(at), glyph: "closed" } }))
      : [],
  );

  constructor(
    private readonly page: Page,
    private readonly open: () => void,
  ) {
    this.today = new Today(page);
  }

  title(): string {
    return t("today_cover");
  }

  layer(): MapLayer | undefined {
    const { page, today } = this;
    const shown = today.cover && page.layerOf(today.cover.result.plan);
    const notes = this.notesOf(today.trouble?.closed, page.projection);
    return shown && { ...shown, picture: (below) => ({ ...shown.picture(below), notes }) };
  }

  /** For the card of a bus, or of one of its runs. */
  busButton(bus: string): Child {
    const { today } = this;
    const isOut = today.trouble?.buses.includes(bus);
    const onclick = () => this.show(isOut ? undefined : { buses: [bus] });
    return (
      (isOut ||
        [today.known?.plan, today.cover?.result.plan].some((plan) => plan?.runs.some((run) => run.bus === bus))) &&
      button(
        t(isOut ? "today_see_cover" : "today_bus_out"),
        { "data-action": "cover", class: isOut && "cover-button", onclick },
        "warning",
      )
    );
  }

  roadButton(at: Point): Child {
    const props = { "data-action": "cover", onclick: () => this.show({ closed: [at] }) };
    return this.today.known && button(t("today_road_closed"), props, "warning");
  }

  /** The way back here, for as long as something is out. */
  linkView(): Child {
    const props = { id: "open-cover", class: "cover-link", onclick: this.open };
    return this.today.trouble && button(t("today_cover"), props, "warning");
  }

  view(): Child {
    const { today } = this;
    const { answer } = today;
    const briefing = today.cover?.briefing;
    return h(
      "div.section",
      { id: "cover", "aria-busy": today.trouble !== undefined && !answer },
      this.troubleView(today.cover),
      !today.trouble && notice("good", t("today_as_usual")),
      today.trouble && !answer && [note(t("today_reckoning")), h("progress", { "aria-label": t("today_reckoning") })],
      answer instanceof EngineError &&
        (today.isDayOff && answer.has("nobody_rides")
          ? notice("good", t("today_no_school"))
          : notice("danger", refusalText(answer.problems))),
      today.cover && briefing && [this.outcomeView(today.cover), this.listView(briefing)],
    );
  }

  private show(more: { buses?: string[]; closed?: Point[] } | undefined): void {
    if (more) void this.today.add(more);
    this.list = "delays";
    this.open();
  }

  private troubleView(cover: CoverReply | undefined): Child {
    const { today, page } = this;
    const { buses = [], closed = [] } = today.trouble ?? {};
    const item = (text: string, back: () => void) =>
      h(
        "li",
        {},
        h("strong", {}, text),
        iconButton(t("today_take_back", { text }), "close", { "data-action": "take-back", onclick: back }),
      );
    const working = new Set(
      [today.known?.plan, cover?.result.plan].flatMap((plan) => plan?.runs ?? []).map(({ bus }) => bus),
    );
    const choices = [...working]
      .filter((bus) => !buses.includes(bus))
      .map((value) => ({ value, label: busTitle(value) }));
    const pickRoad = async () => {
      const point = await page.pickPoint(t("today_pick_road"));
      if (point) await today.closeRoadNear(point);
    };
    return [
      h(
        "ul.troubles",
        {},
        buses.map((bus) => item(t("today_bus_is_out", { bus: busName(bus) }), () => void today.takeBack(bus))),
        closed.map((at) =>
          item(t("today_road_is_closed", { name: today.roadName(at) }), () => void today.takeBack(at)),
        ),
      ),
      h(
        "div.actions",
        {},
        select(
          { id: "cover-bus", key: buses.join(), "aria-label": t("today_add_bus") },
          [{ value: "", label: t("today_add_bus") }, ...choices],
          "",
          (bus) => void today.add({ buses: [bus] }),
        ),
        button(t("today_add_road"), { id: "cover-road", onclick: () => void pickRoad() }),
      ),
      note(t(today.known?.settings ? "today_from_published" : "today_from_draft")),
    ];
  }

  private outcomeView({ briefing: { delays, outcome }, result }: CoverReply): Child {
    const { plan, faults } = result;
    const tone = delays.some(({ stranded }) => stranded)
      ? "danger"
      : delays.some(({ late_min }) => late_min)
        ? "warning"
        : "good";
    const print = () => preview(this.page, "drivers", { changed: true, plan, settings: this.today.known?.settings });
    return [
      h("div", { id: "cover-outcome", role: "status" }, notice(tone, outcome)),
      faults.length > 0 &&
        h(
          "details",
          { id: "cover-faults" },
          h("summary", {}, t("today_faults", { count: faults.length })),
          faults.slice(0, 20).map((fault) => note(messageText(fault))),
        ),
      plan.cover?.runs && button(t("today_print"), { id: "print-cover", class: "primary", onclick: print }, "print"),
    ];
  }

  private listView({ delays, calls, message }: Briefing): Child {
    const choose = (list: typeof this.list) => {
      this.list = list;
      this.page.refresh();
    };
    const choices = lists.map((value) => ({ value, label: t(`today_list_${value}`, { count: number(calls.length) }) }));
    const views = {
      delays: () =>
        h(
          "ul.briefing",
          { id: "cover-delays" },
          delays.map((delay) => this.delayView(delay)),
        ),
      calls: () => this.callsView(calls),
      message: () => this.messageView(message),
    };
    return (
      calls.length + delays.length > 0 && [
        segmented({ id: "cover-lists", "aria-label": t("page_lists") }, choices, this.list, choose),
        views[this.list](),
      ]
    );
  }

  private delayView({ title, text, pupils, runs }: Delay): Child {
    const onclick = () => runs[0] && this.page.select({ kind: "run", id: runs[0] });
    const lines = twoLines(dotted(title, t("page_count_pupils", { count: pupils })), text);
    return h("li", {}, h("button.link", { type: "button", onclick }, lines));
  }

  private callsView(calls: PhoneCall[]): Child {
    const heads = [t("today_call_name"), t("today_call_phone"), t("today_call_say")];
    const rows = () => calls.map(({ name, phone, say }) => [name, phone, say.join(" ")]);
    const save = () => download(csvFile(t("today_calls_file"), [heads, ...rows()]));
    const callView = ({ kind, name, phone, say }: PhoneCall) =>
      h("li", { "data-kind": kind }, h("p", {}, h("strong", {}, name), phoneLink(phone)), say.map(note));
    return [
      button(t("office_download_list"), { id: "download-calls", onclick: save }, "download"),
      h("ul.briefing", { id: "cover-calls" }, calls.map(callView)),
    ];
  }

  private messageView(message: string): Child {
    const copy = async () => {
      const box = document.querySelector<HTMLTextAreaElement>("#cover-message");
      // The text stays selected for the user to copy, where the page may not use the clipboard.
      box?.select();
      await navigator.clipboard?.writeText(box?.value ?? message).then(() => {
        this.copied = message;
      }, String);
      this.page.refresh();
    };
    const isCopied = this.copied === message;
    return [
      button(
        t(isCopied ? "today_copied" : "today_copy"),
        { id: "copy-message", onclick: () => void copy() },
        isCopied ? "tick" : "file",
      ),
      h("textarea", { id: "cover-message", rows: 14, "aria-label": t("today_list_message"), value: message }),
    ];
  }
}
