import { EngineError, type Problem } from "../engine";
import type { Note, Target } from "../map/scene";
import { type Child, h, type View } from "../ui/dom";
import { messageText, t } from "../ui/text";
import { note, notice } from "../ui/widgets";

/** A change that the user is considering. */
export interface Offer {
  /** Offers with one key are the same change. */
  key: string;
  title: string;
  /** Works out what the change would do. It rejects, or gives nothing, if the change cannot be made. */
  preview?(): Promise<Outcome | undefined>;
  apply(): Promise<unknown>;
}

/** What a change would do: in words, on the map and on the timeline. */
export interface Outcome {
  view: Child;
  notes: Note[];
  ghosts: Ghost[];
}

/** Where a bar of the timeline would be after the change. */
export interface Ghost {
  /** The id of the row's target. */
  row: string;
  start: number;
  end: number;
  broken: boolean;
}

/** Something that can be dragged. */
export interface Load {
  label: string;
  /** Says where it can go. */
  hint: string;
  /** Reports whether it can be dropped on a thing of the map. */
  accepts(target: Target): boolean;
  offerAt(spot: Spot): Offer | undefined;
}

/** What is under the pointer. Off the map, it has no place in the world. */
export interface Spot {
  target?: Target;
  world?: readonly [x: number, y: number];
}

/** Previews one offer at a time. At most one request is under way, and an answer that comes too late is dropped. */
export class Trial {
  offer: Offer | undefined;
  /** The last answer. It stays on show until the next, which spares the eye a flicker. */
  private answer: { key: string; outcome?: Outcome; reason?: Problem } | undefined;
  private asking = false;

  constructor(private readonly changed: () => void) {}

  get outcome(): Outcome | undefined {
    return this.answer?.outcome;
  }

  private get answered(): boolean {
    return this.answer?.key === this.offer?.key;
  }

  get refused(): boolean {
    return this.offer !== undefined && this.answered && !this.outcome;
  }

  propose(offer: Offer | undefined): void {
    if (offer?.key === this.offer?.key) return;
    this.offer = offer;
    if (!offer?.preview) this.answer = undefined;
    this.changed();
    void this.ask();
  }

  /** Makes the change on offer. Its preview stays on show until the change itself does. */
  async accept(): Promise<void> {
    const { offer } = this;
    if (!this.refused) await offer?.apply();
    if (this.offer === offer) this.propose(undefined);
  }

  view(): View | undefined {
    if (!this.offer?.preview) return undefined;
    return h(
      "div.outcome",
      { id: "outcome", "aria-live": "polite", "aria-busy": !this.answered },
      this.outcome?.view ?? (this.refused ? this.refusalView() : note(t("edit_working"))),
    );
  }

  private refusalView(): View {
    const reason = this.answer?.reason;
    return notice("warning", reason ? messageText(reason) : t("edit_refused"));
  }

  private async ask(): Promise<void> {
    const { offer } = this;
    if (this.asking || !offer?.preview || this.answered) return;
    this.asking = true;
    const answer = await offer.preview().then(
      (outcome) => ({ outcome }),
      (cause) => ({ reason: EngineError.from(cause, "internal_error").problems[0] }),
    );
    this.asking = false;
    if (offer.key !== this.offer?.key) return this.ask();
    this.answer = { key: offer.key, ...answer };
    this.changed();
  }
}
