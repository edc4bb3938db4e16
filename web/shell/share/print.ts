// The preview of a hand-out, from which it is printed or downloaded.

import { roundId } from "../../document/rounds";
import type { HandoutKind, Only, Paper } from "../../engine";
import { EngineError } from "../../engine";
import { type Child, h, patch, type View } from "../../ui/dom";
import { locale } from "../../ui/format";
import { busName, refusalText, t } from "../../ui/text";
import { button, type Choice, download, iconButton, notice, select } from "../../ui/widgets";
import type { Page } from "../job";
import { type Wanted, type Written, written } from "./files";
import { optionsView, type Subject } from "./options";
import { countPages } from "./pages";

const papers: Paper[] = ["a4", "letter", "a3", "tabloid"];
const letterCountries = ["US", "CA", "MX", "CL", "CO", "VE", "PH"];
let chosenPaper: Paper | undefined;

const paper = (): Paper => chosenPaper ?? (letterCountries.includes(locale().slice(-2)) ? "letter" : "a4");

/** A button for a card: the sheet of one driver, the notice of one family, or the list of one school. */
export function sheetButton(page: Page, only: Only): Child {
  const kind = only.pupil ? "families" : only.bus ? "drivers" : "schools";
  const onclick = () => preview(page, kind, only);
  return (
    (page.session.schoolPlan ?? page.session.rounds) &&
    button(t(`page_print_one_${kind}`), { "data-print": kind, onclick }, "print")
  );
}

/** Sheets that are no hand-out, with their own controls. */
export interface OtherSheets {
  title: string;
  wanted(): Wanted;
  choicesView(latest: Written | undefined, rewrite: () => void): Child;
  actionView(refresh: () => void): Child;
}

export function preview(page: Page, kind: HandoutKind | OtherSheets, only: Subject = {}): void {
  void new Preview(page, kind, only).write();
}

/** A document in two parts, since the page's security policy admits style only through the object model. */
interface Sheets extends Written {
  markup: string;
  style: string;
}

async function takenApart(whole: Written): Promise<Sheets> {
  const text = await whole.file.text();
  const [from, to] = [text.indexOf("<style>"), text.indexOf("</style>")];
  const markup = text.slice(0, from) + text.slice(to + "</style>".length);
  return { ...whole, markup, style: text.slice(from + "<style>".length, to) };
}

class Preview {
  private readonly dialog = document.createElement("dialog");
  private sheets: Sheets | undefined;
  private failure: string | undefined;
  /** The frame's window, once it shows the sheets. */
  private shown: Window | undefined;
  private pages: number | undefined;
  private languages: Written["languages"];
  private asked = 0;

  constructor(
    private readonly page: Page,
    private readonly kind: HandoutKind | OtherSheets,
    private only: Subject,
  ) {
    const { dialog } = this;
    dialog.id = "preview";
    dialog.setAttribute("aria-labelledby", "preview-title");
    dialog.addEventListener("close", () => dialog.remove());
    dialog.addEventListener("keydown", (event) => {
      // The page behind has keys of its own, such as undo.
      event.stopPropagation();
      this.pressed(event);
    });
    document.body.append(dialog);
    this.show();
    dialog.showModal();
  }

  async write(): Promise<void> {
    const turn = ++this.asked;
    this.sheets = this.failure = this.shown = this.pages = undefined;
    this.show();
    try {
      const wanted = typeof this.kind === "string" ? { ...this.only, kind: this.kind } : this.kind.wanted();
      const whole = await written(this.page.session, { ...wanted, paper: paper() });
      const sheets = whole && (await takenApart(whole));
      if (turn !== this.asked) return;
      this.sheets = sheets;
      this.languages = sheets?.languages;
      if (!sheets?.sheets) this.failure = t(this.only.changed ? "paper_no_changes" : "page_print_nothing");
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
      if (turn === this.asked) this.failure = refusalText(error.problems);
    }
    this.show();
  }

  private pressed(event: KeyboardEvent): void {
    if (event.key === "Escape") this.dialog.close();
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.shown?.print();
  }

  private async loaded(frame: HTMLIFrameElement, { style }: Sheets): Promise<void> {
    const inner = frame.contentDocument?.defaultView;
    if (!inner) return;
    const styleSheet = new inner.CSSStyleSheet();
    styleSheet.replaceSync(style);
    inner.document.adoptedStyleSheets = [styleSheet];
    inner.addEventListener("keydown", (event) => this.pressed(event));
    this.shown = inner;
    this.show();
    const pages = await countPages(frame);
    if (this.shown !== inner) return;
    this.pages = pages;
    this.show();
  }

  private show(): void {
    const { sheets, shown, failure } = this;
    const title = typeof this.kind === "string" ? t(`page_print_${this.kind}`) : this.kind.title;
    const status = this.pages
      ? t("page_print_count", { count: this.pages })
      : t(shown ? "paper_counting" : "page_print_writing");
    this.dialog.dataset.pages = String(this.pages ?? "");
    this.dialog.dataset.state = failure ? "failed" : shown ? "ready" : "writing";
    patch(this.dialog, [
      h(
        "header",
        {},
        h("div", {}, h("h2", { id: "preview-title" }, title), h("p.note", { role: "status" }, !failure && status)),
        iconButton(t("page_close"), "close", { id: "preview-close", onclick: () => this.dialog.close() }),
      ),
      h("div.preview-controls", {}, this.choicesView(), this.actionsView(), this.optionsView()),
      h(
        "div.preview-paper",
        {},
        failure
          ? h("div", { role: "alert" }, notice("warning", failure))
          : !shown && h("progress", { "aria-label": status }),
        sheets &&
          !failure &&
          h("iframe", {
            key: String(this.asked),
            title,
            // Without allow-scripts Safari calls none of our listeners. The sheets' own policy still forbids all script.
            sandbox: "allow-same-origin allow-modals allow-scripts",
            made: (frame) => {
              if (frame instanceof HTMLIFrameElement) this.fill(frame, sheets);
            },
          }),
      ),
    ]);
  }

  private fill(frame: HTMLIFrameElement, sheets: Sheets): void {
    frame.addEventListener("load", () => frame.contentDocument?.querySelector("main") && this.loaded(frame, sheets));
    frame.srcdoc = sheets.markup;
  }

  private optionsView(): Child {
    const { page, kind, only, languages = [] } = this;
    if (typeof kind !== "string") return undefined;
    const change = (next: Subject) => {
      this.only = next;
      void this.write();
    };
    return optionsView({ session: page.session, kind, subject: only, languages, change, refresh: () => this.show() });
  }

  private actionsView(): View {
    const { sheets, shown } = this;
    const disabled = !shown;
    const save = () => sheets && download(sheets.file);
    return h(
      "div.actions",
      {},
      typeof this.kind !== "string" && this.kind.actionView(() => this.show()),
      button(t("page_print_download"), { id: "preview-download", disabled, onclick: save }, "download"),
      button(
        t("page_print"),
        { id: "preview-print", class: "primary", disabled, onclick: () => shown?.print() },
        "print",
      ),
    );
  }

  private choicesView(): Child {
    const { kind, only } = this;
    const { inspection, schoolPlan, rounds } = this.page.session;
    const schools = inspection?.job === "school" ? inspection.places.schools : [];
    const buses = [
      ...new Set(rounds?.rounds.map(({ truck }) => truck) ?? (only.plan ?? schoolPlan)?.runs.map(({ bus }) => bus)),
    ];
    const narrowing = (by: "bus" | "school", word: "bus" | "truck" | "school", choices: Choice<string>[]) =>
      choices.length > 1 &&
      !only.pupil &&
      this.choiceView(word, [{ value: "", label: t(`page_print_every_${word}`) }, ...choices], only[by] ?? "", (id) => {
        this.only = { ...this.only, [by]: id };
      });
    const schoolChoices = schools.map(({ id, name }) => ({ value: id, label: name || id }));
    const circuits = (rounds?.rounds ?? []).flatMap((round) =>
      round.zone ? { value: roundId(round), label: `${round.zone_name || round.zone} · ${round.truck}` } : [],
    );
    const busChoices = [...buses.map((value) => ({ value, label: rounds ? value : busName(value) })), ...circuits];
    const paperChoices = papers.map((value) => ({ value, label: t(`page_print_${value}`) }));
    return [
      typeof kind === "string"
        ? kind !== "drivers" && narrowing("school", "school", schoolChoices)
        : kind.choicesView(this.sheets, () => void this.write()),
      (rounds || kind === "drivers" || kind === "families") && narrowing("bus", rounds ? "truck" : "bus", busChoices),
      this.choiceView("paper", paperChoices, paper(), (value) => {
        chosenPaper = papers.find((other) => other === value);
      }),
    ];
  }

  private choiceView(
    name: "bus" | "truck" | "school" | "paper",
    choices: Choice<string>[],
    chosen: string,
    choose: (value: string) => void,
  ): View {
    const changed = (value: string) => {
      choose(value);
      void this.write();
    };
    const id = `preview-${name}`;
    return h(
      "div",
      {},
      h("label.note", { for: id }, t(`page_print_${name}`)),
      select({ id }, choices, chosen, changed),
    );
  }
}
