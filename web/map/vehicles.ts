// The buses at one moment. They are elements, not a bitmap, as they move at every frame.

import { h, patch } from "../ui/dom";
import { currentTheme, routeColour } from "../ui/theme";
import { type Camera, toScreen, type XY } from "./camera";
import type { Target, Vehicle } from "./scene";

const crowd = 100;
const reachPx = 9;

export function placeVehicles(element: HTMLElement, vehicles: readonly Vehicle[], camera: Camera): void {
  const theme = currentTheme();
  const view = ({ target, at, colour, loaded, label }: Vehicle) => {
    const [x, y] = toScreen(camera, at);
    const style = { translate: `${x.toFixed(1)}px ${y.toFixed(1)}px`, "--route": routeColour(theme, colour) };
    return h("div.vehicle", {
      class: target.kind === "round" && "truck",
      "data-bus": target.id,
      "data-loaded": loaded,
      "data-label": label || undefined,
      style,
    });
  };
  element.classList.toggle("crowded", vehicles.length > crowd);
  patch(element, vehicles.map(view));
}

export function pickVehicle(vehicles: readonly Vehicle[], [x, y]: XY, camera: Camera): Target | undefined {
  return vehicles.findLast(({ at }) => Math.hypot(at[0] - x, at[1] - y) * camera.scale < reachPx)?.target;
}
