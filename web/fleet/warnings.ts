// The roster's warnings, with the buttons that mend them.

import type { Problem } from "../engine";
import { h, type View } from "../ui/dom";
import { type PageCode, problemText, t } from "../ui/text";
import { button, notice } from "../ui/widgets";
import type { Fleet } from "./fleet";

function remedyOf(fleet: Fleet, { code, values = {} }: Problem): [PageCode, () => void] | undefined {
  const id = String(values.name);
  switch (code) {
    case "roster_reserve_too_large":
      return ["fleet_lower_reserve", () => fleet.setLimit("min_reserve", String(values.spare))];
    case "roster_reserve_too_small":
    case "roster_reserve_pinned":
      return ["fleet_raise_reserve", () => fleet.setLimit("max_reserve", String(values.count))];
    case "roster_area_garage":
      return ["fleet_pin", () => fleet.changeVehicle({ id, pin: String(values.area) })];
    case "roster_pin_unknown":
    case "roster_pin_unable":
    case "roster_pin_taken":
      return ["fleet_unpin", () => fleet.changeVehicle({ id, pin: "" })];
    case "roster_crew_pin_unknown":
    case "roster_crew_pin_taken":
      return ["fleet_unpin", () => fleet.changeCrew({ id, pin: "" })];
  }
  return undefined;
}

export function warningView(fleet: Fleet, warning: Problem): View {
  const remedy = remedyOf(fleet, warning);
  return notice(
    "warning",
    h("p", {}, problemText(warning)),
    remedy && button(t(remedy[0], warning.values), { class: "remedy", onclick: remedy[1] }),
  );
}
