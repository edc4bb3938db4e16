import type { XY } from "./camera";

/** What mouse, touch and keyboard can ask of a map. Positions are pixels in the map's element. */
export interface GestureTarget {
  pan(dx: number, dy: number): void;
  zoom(factor: number, about?: XY): void;
  fit(): void;
  tap(at: XY | undefined, tolerancePx: number): void;
  /** Offers a press to what is under it. If that takes it, moving the pointer does not pan. */
  grab(press: PointerEvent, at: XY, tolerancePx: number): boolean;
  doubleTap(at: XY): void;
  hover(at: XY | undefined): void;
}

/** A pointer that moves less than this has only clicked. */
export const dragStartPx = 4;
export const mouseTolerancePx = 7;
const touchTolerancePx = 16;
const keyStepPx = 80;

/** Turns the element's pointer, wheel and key events into requests. */
export function listenForGestures(element: HTMLElement, target: GestureTarget): void {
  const pointers = new Map<number, XY>();
  let dragged = false;
  let grabbed = false;
  let origin = element.getBoundingClientRect();
  const position = (event: MouseEvent): XY => [event.clientX - origin.left, event.clientY - origin.top];
  new ResizeObserver(() => {
    origin = element.getBoundingClientRect();
  }).observe(element);

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, position(event));
    dragged = pointers.size > 1;
    grabbed = !dragged && target.grab(event, position(event), toleranceOf(event));
  });
  element.addEventListener("pointermove", (event) => {
    const now = position(event);
    const before = pointers.get(event.pointerId);
    if (!before) return target.hover(now);
    if (!dragged && distance(before, now) < dragStartPx) return;
    dragged = true;
    if (grabbed) return;
    pointers.set(event.pointerId, now);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const share = other ? 0.5 : 1;
    target.pan((now[0] - before[0]) * share, (now[1] - before[1]) * share);
    if (other) {
      const middle: XY = [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2];
      target.zoom(Math.max(distance(now, other), 1) / Math.max(distance(before, other), 1), middle);
    }
  });
  element.addEventListener("pointerup", (event) => {
    if (!pointers.delete(event.pointerId) || dragged) return;
    target.tap(position(event), toleranceOf(event));
  });
  // A drag takes the pointer away from the map.
  for (const type of ["pointerup", "pointercancel"] as const)
    addEventListener(type, (event) => pointers.delete(event.pointerId));
  element.addEventListener("pointerleave", () => target.hover(undefined));
  element.addEventListener("dblclick", (event) => target.doubleTap(position(event)));
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33);
      // A pinch on a trackpad arrives as a small wheel movement with the control key.
      const speed = event.ctrlKey ? 0.012 : 0.0035;
      target.zoom(Math.exp(Math.max(-0.7, Math.min(0.7, -pixels * speed))), position(event));
    },
    { passive: false },
  );
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = event.shiftKey ? keyStepPx / 8 : keyStepPx;
    const actions: Record<string, () => void> = {
      ArrowLeft: () => target.pan(step, 0),
      ArrowRight: () => target.pan(-step, 0),
      ArrowUp: () => target.pan(0, step),
      ArrowDown: () => target.pan(0, -step),
      "+": () => target.zoom(1.5),
      "=": () => target.zoom(1.5),
      "-": () => target.zoom(1 / 1.5),
      "0": () => target.fit(),
      " ": () => target.tap(undefined, touchTolerancePx),
      Enter: () => target.tap(undefined, touchTolerancePx),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}

function toleranceOf({ pointerType }: PointerEvent): number {
  return pointerType === "mouse" ? mouseTolerancePx : touchTolerancePx;
}

function distance(a: XY, b: XY): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
