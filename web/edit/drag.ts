// Dragging, from the map, a card or the timeline to any of them. It knows nothing of plans.

import type { XY } from "../map/camera";
import { dragStartPx } from "../map/gestures";
import type { MapView } from "../map/map";
import type { Focus, Target } from "../map/scene";
import type { MapLayer, Page } from "../shell/job";
import { placeBeside, showTooltip } from "../shell/overlay";
import { elementById, h, type Props, patch } from "../ui/dom";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { note } from "../ui/widgets";
import { type Load, type Spot, Trial } from "./trial";

const dropTolerancePx = 14;
const scrollEdgePx = 36;
const scrollStepPx = 9;

/** Lets an element stand for a thing on which a load can be dropped. */
export function dropProps({ kind, id }: Target): Props {
  return { "data-drop-kind": kind, "data-drop-id": id };
}

interface Drag {
  load: Load;
  pixel: XY;
  /** The element under the pointer that takes the load. */
  over?: Element;
}

export class Dragger {
  readonly trial: Trial;
  private drag: Drag | undefined;
  private readonly tip = document.createElement("div");
  private readonly grip = document.createElement("div");
  /** The runs that a selection fades are places to drop on. */
  private readonly unfaded = memo((focus: Focus | undefined) => focus && { ...focus, routes: new Set<string>() });

  constructor(
    private readonly page: Page,
    private readonly map: () => MapView,
  ) {
    this.trial = new Trial(() => page.refresh());
    this.tip.id = "drag-tip";
    this.tip.hidden = true;
    this.grip.id = "drag-grip";
    document.body.append(this.tip, this.grip);
  }

  /** Puts the change on offer over the map. */
  get layer(): MapLayer {
    return {
      picture: (below) => ({
        ...below,
        focus: this.drag ? this.unfaded(below.focus) : below.focus,
        notes: [...(below.notes ?? []), ...(this.trial.outcome?.notes ?? [])],
      }),
    };
  }

  /**
   * Takes a press of the pointer. It becomes a drag if the pointer moves, and otherwise stays a click.
   * The load is asked for only then, when the plan stands still.
   */
  press(down: PointerEvent, loadOf: () => Load | undefined): void {
    const scrolls = down.pointerType === "touch" && getComputedStyle(down.target as Element).touchAction !== "none";
    if (down.button !== 0 || this.drag || scrolls) return;
    // A pupil's name lies within the row of a stop, and only the inner one is taken.
    down.stopPropagation();
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    const end = (drop: boolean) => {
      listening.abort();
      this.end(drop);
    };
    const onMove = ({ pointerId, clientX, clientY }: PointerEvent) => {
      if (pointerId !== down.pointerId) return;
      if (this.drag) this.drag.pixel = [clientX, clientY];
      else if (Math.hypot(clientX - down.clientX, clientY - down.clientY) >= dragStartPx) {
        // The pressed element may go at any render, and nothing else should see the pointer meanwhile.
        this.grip.setPointerCapture(pointerId);
        this.begin(loadOf, [clientX, clientY]);
      }
    };
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      end(false);
    };
    addEventListener("pointermove", onMove, options);
    addEventListener("pointerup", ({ pointerId }) => pointerId === down.pointerId && end(true), options);
    // A second finger means a pinch.
    for (const type of ["pointercancel", "pointerdown"]) addEventListener(type, () => end(false), options);
    addEventListener("keydown", onKey, options);
    addEventListener("selectstart", (event) => event.preventDefault(), options);
  }

  private begin(loadOf: () => Load | undefined, pixel: XY): void {
    const { session } = this.page;
    // While the last change is being made, this drag waits for a later move of the pointer.
    if (session.revising || session.loading) return;
    // A search would change the plan under the pointer.
    void session.beginRevising();
    const load = loadOf();
    if (!load) return;
    const drag = { load, pixel };
    this.drag = drag;
    this.trial.propose(undefined);
    // The first preview is asked for at once, and the repainting of the map must not hold up its answer.
    this.follow(drag);
    this.map().paintLightly();
    document.body.classList.add("dragging");
    this.page.refresh();
    const onFrame = () => {
      if (this.drag !== drag) return;
      this.follow(drag);
      this.showTip(drag);
      requestAnimationFrame(onFrame);
    };
    requestAnimationFrame(onFrame);
  }

  private end(drop: boolean): void {
    const { drag } = this;
    if (!drag) return;
    if (drop) this.follow(drag);
    this.drag = undefined;
    drag.over?.removeAttribute("data-over");
    document.body.classList.remove("dragging");
    this.tip.hidden = true;
    this.page.highlight(undefined);
    // What comes under the pointer at the drop is described as it was before the change.
    if (drop) void this.trial.accept().then(() => showTooltip(undefined, undefined));
    else this.trial.propose(undefined);
    this.page.refresh();
  }

  private follow(drag: Drag): void {
    const { load, pixel } = drag;
    const under = document.elementFromPoint(...pixel);
    const taker = under?.closest<HTMLElement>("[data-drop-kind]");
    const spot: Spot = elementById("map").contains(under)
      ? this.map().spotAt(pixel, dropTolerancePx, load.accepts)
      : { target: taker ? { kind: taker.dataset.dropKind ?? "", id: taker.dataset.dropId ?? "" } : undefined };
    const offer = load.offerAt(spot);
    this.trial.propose(offer);
    this.page.highlight(offer && spot.target);
    const over = (offer && taker) || undefined;
    if (over !== drag.over) {
      drag.over?.removeAttribute("data-over");
      over?.setAttribute("data-over", "");
      drag.over = over;
    }
    scrollNearEdge(under?.closest(".scroller, .card-body"), pixel[1]);
  }

  private showTip({ load, pixel }: Drag): void {
    const { tip, trial } = this;
    tip.hidden = false;
    patch(tip, [
      h("strong", {}, load.label),
      note(trial.offer?.preview ? t("edit_to", { place: trial.offer.title }) : load.hint),
      trial.view(),
    ]);
    placeBeside(tip, pixel);
  }
}

function scrollNearEdge(scroller: Element | null | undefined, y: number): void {
  if (!scroller) return;
  const { top, bottom } = scroller.getBoundingClientRect();
  if (y < top + scrollEdgePx) scroller.scrollTop -= scrollStepPx;
  else if (y > bottom - scrollEdgePx) scroller.scrollTop += scrollStepPx;
}
