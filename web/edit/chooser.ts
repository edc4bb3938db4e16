import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button, note, select } from "../ui/widgets";
import { type Offer, type Outcome, Trial } from "./trial";

interface Choice {
  name: string;
  offers: Offer[];
  trial: Trial;
  /** The plan and the selection that it was opened on. It closes when either goes. */
  basis: unknown[];
  opener: EventTarget | null;
}

/** "Move to…" in a card: what a drag does, for the keyboard and for fingers. One is open at a time. */
export class Chooser {
  private opened: Choice | undefined;

  constructor(private readonly page: Page) {}

  /** What the chosen move would do. */
  get outcome(): Outcome | undefined {
    return this.open?.trial.outcome;
  }

  /** The name tells it from the others in a card. */
  buttonView(name: string, label: string, offersOf: () => Offer[]): Child {
    const { page } = this;
    const isOpen = this.open?.name === name;
    const onclick = async ({ currentTarget: opener }: MouseEvent) => {
      if (isOpen) return this.close();
      await page.session.beginRevising();
      const [offers, trial] = [offersOf(), new Trial(() => page.refresh())];
      this.opened = { name, offers, trial, basis: this.basis, opener };
      trial.propose(offers[0]);
      page.refresh();
    };
    return button(label, { "data-action": "move", "aria-expanded": isOpen, onclick }, "move");
  }

  view(name: string): Child {
    if (this.open?.name !== name) return undefined;
    const { offers, trial } = this.open;
    if (offers.length === 0) return note(t("edit_nowhere"));
    const choices = offers.map(({ key, title }) => ({ value: key, label: title }));
    const choose = (key: string) => trial.propose(offers.find((offer) => offer.key === key));
    const accept = () => {
      this.close();
      void trial.accept();
    };
    const onkeydown = (event: KeyboardEvent) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      this.close();
    };
    const made = (element: HTMLElement) =>
      queueMicrotask(() => {
        element.querySelector("select")?.focus();
        element.scrollIntoView({ block: "start" });
      });
    return h(
      "div.stack.chooser",
      { onkeydown, made },
      select({ id: "move-to", "aria-label": t("edit_destination") }, choices, trial.offer?.key ?? "", choose),
      h(
        "div.actions",
        {},
        button(t("edit_move"), { id: "confirm-move", class: "primary", disabled: trial.refused, onclick: accept }),
        button(t("page_cancel"), { id: "cancel-move", onclick: () => this.close() }),
      ),
      trial.view(),
    );
  }

  private get open(): Choice | undefined {
    return this.basis.every((part, i) => part === this.opened?.basis[i]) ? this.opened : undefined;
  }

  private get basis(): unknown[] {
    return [this.page.session.result, this.page.selection];
  }

  private close(): void {
    if (this.opened?.opener instanceof HTMLElement) this.opened.opener.focus();
    this.opened = undefined;
    this.page.refresh();
  }
}
