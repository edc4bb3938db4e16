import type { Page } from "../jobs/job";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button, note, select } from "../ui/widgets";
import type { Offer } from "./trial";

/** "Move to…" in a card: what a drag does, for the keyboard and for fingers. One is open at a time. */
export class Chooser {
  private open: { name: string; offers: Offer[]; basis: unknown[]; opener: EventTarget | null } | undefined;

  constructor(private readonly page: Page) {}

  /** Closes it if the plan or the selection that it was opened on has gone, or a drag has taken over. */
  check(): void {
    const { open, page } = this;
    if (!open) return;
    const { trial } = page.dragger;
    const mine = open.offers.length === 0 || open.offers.some((offer) => offer === trial.offer);
    if (mine && this.basis.every((part, i) => part === open.basis[i])) return;
    this.open = undefined;
    if (mine) trial.propose(undefined);
  }

  /** The name tells it from the others in a card. */
  buttonView(name: string, label: string, offersOf: () => Offer[]): Child {
    const isOpen = this.open?.name === name;
    const onclick = ({ currentTarget }: MouseEvent) => {
      if (isOpen) return this.close();
      void this.page.session.beginRevising();
      const offers = offersOf();
      this.open = { name, offers, basis: this.basis, opener: currentTarget };
      this.page.dragger.trial.propose(offers[0]);
      this.page.refresh();
    };
    return button(label, { "data-action": "move", "aria-expanded": isOpen, onclick }, "next");
  }

  view(name: string): Child {
    if (this.open?.name !== name) return undefined;
    const { offers } = this.open;
    const { trial } = this.page.dragger;
    if (offers.length === 0) return note(t("edit_nowhere"));
    const choices = offers.map(({ key, title }) => ({ value: key, label: title }));
    const accept = () => {
      this.leave();
      void trial.accept();
    };
    const onkeydown = (event: KeyboardEvent) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      this.close();
    };
    const made = (element: HTMLElement) =>
      requestAnimationFrame(() => {
        element.querySelector("select")?.focus();
        element.scrollIntoView({ block: "nearest" });
      });
    return h(
      "div.stack.chooser",
      { onkeydown, made },
      select({ id: "move-to", "aria-label": t("edit_destination") }, choices, trial.offer?.key ?? "", (key) =>
        trial.propose(offers.find((offer) => offer.key === key)),
      ),
      h(
        "div.actions",
        {},
        button(t("edit_move"), { id: "confirm-move", class: "primary", disabled: trial.refused, onclick: accept }),
        button(t("page_cancel"), { id: "cancel-move", onclick: () => this.close() }),
      ),
      trial.view(),
    );
  }

  private get basis(): unknown[] {
    const { session, selection } = this.page;
    return [session.result, selection?.kind, selection?.id];
  }

  private close(): void {
    this.leave();
    this.page.dragger.trial.propose(undefined);
  }

  private leave(): void {
    if (this.open?.opener instanceof HTMLElement) this.open.opener.focus();
    this.open = undefined;
    this.page.refresh();
  }
}
