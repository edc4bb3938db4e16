// What floats over the map: its buttons, scale bar, credit and tooltip.

import { type Box, centre, type XY } from "../map/camera";
import { type Child, elementById, h, patch } from "../ui/dom";
import { roundLength } from "../ui/format";
import { t } from "../ui/text";
import { iconButton, swatch, twoLines } from "../ui/widgets";
import type { Description, Shell } from "./job";

const leastClearPx = 200;

/** Gives the part of the window in which the map can be seen. */
export function clearArea(): Box {
  const { left, top, right, bottom } = elementById("stage").getBoundingClientRect();
  const clear = { left, top: Math.max(top, elementById("toolbar").getBoundingClientRect().bottom), right, bottom };
  const card = document.querySelector(".card")?.getBoundingClientRect();
  if (card && card.left > left + 200) clear.right = card.left;
  else if (card) clear.bottom = Math.min(bottom, card.top);
  // A tall sheet leaves only a sliver, and a map fitted to that would be a speck when the sheet is lowered.
  clear.bottom = Math.max(clear.bottom, clear.top + leastClearPx);
  return clear;
}

/** Moves the keyboard's sight to the middle of the clear area, while the map has the focus. */
export function placeSight(): void {
  if (document.activeElement !== elementById("map")) return;
  const [x, y] = centre(clearArea());
  Object.assign(elementById("sight").style, { left: `${x}px`, top: `${y}px` });
}

export function controlsView({ map, session: { inspection } }: Shell): Child {
  const credit = { id: "credit", href: "https://www.openstreetmap.org/copyright", target: "_blank", rel: "noreferrer" };
  const owesCredit =
    inspection?.job === "timetable"
      ? inspection.openstreetmap
      : inspection?.job !== "instance" && inspection?.streets.openstreetmap;
  return [
    h(
      "div.map-buttons",
      {},
      iconButton(t("page_zoom_in"), "plus", { id: "zoom-in", onclick: () => map.zoom(1.6) }),
      iconButton(t("page_zoom_out"), "minus", { id: "zoom-out", onclick: () => map.zoom(1 / 1.6) }),
      iconButton(t("page_fit"), "fit", { id: "fit", onclick: () => map.fit() }),
    ),
    owesCredit && h("a", credit, t("page_osm_credit")),
  ];
}

const longestScalePx = 110;

export function showScale(pixelsPerMetre: number | undefined): void {
  if (!pixelsPerMetre) {
    patch(elementById("scale"), []);
    return;
  }
  const { metres, label } = roundLength(longestScalePx / pixelsPerMetre);
  patch(elementById("scale"), h("div", { style: { width: `${Math.round(metres * pixelsPerMetre)}px` } }, label));
}

export function showTooltip(description: Description | undefined, pixel: XY | undefined): void {
  const tooltip = elementById("tooltip");
  if (!description || !pixel) {
    if (!tooltip.hidden) tooltip.hidden = true;
    return;
  }
  tooltip.hidden = false;
  patch(tooltip, [
    description.colour !== undefined && swatch(description.colour),
    twoLines(description.title, description.detail),
  ]);
  placeBeside(tooltip, pixel);
}

/** Puts a floating box next to the pointer, on the side that has room. */
export function placeBeside(box: HTMLElement, pixel: XY): void {
  const beside = (at: number, size: number, limit: number) =>
    Math.max(4, at + 14 + size > limit ? at - 10 - size : at + 14);
  const x = beside(pixel[0], box.offsetWidth, innerWidth);
  const y = beside(pixel[1], box.offsetHeight, innerHeight);
  box.style.transform = `translate(${Math.round(x)}px, ${Math.round(y)}px)`;
}
