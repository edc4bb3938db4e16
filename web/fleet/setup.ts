// What a roster is made from: the vehicles' hours, the limits, and the tables.

import type { LimitKey, Roster, RosterVehicle } from "../engine";
import { type Child, h, type Props, type View } from "../ui/dom";
import { field } from "../ui/fields";
import { dotted } from "../ui/format";
import { money } from "../ui/money";
import { t } from "../ui/text";
import { button, fileButton, note, select } from "../ui/widgets";
import type { Fleet } from "./fleet";
import { amountView, headsView, loadText, pinView, remarksOf, unitText, word } from "./parts";

export function vehiclesView(fleet: Fleet, roster: Roster): Child {
  return [
    note(t("fleet_vehicles_note")),
    h(
      "table.fleet-table",
      { id: "fleet-vehicles" },
      headsView(["vehicle", "hours", "hours_on_end", "pin", "available"].map((head) => word(`head_${head}`))),
      h(
        "tbody",
        {},
        roster.vehicles.map((vehicle) => vehicleView(fleet, roster, vehicle)),
      ),
    ),
  ];
}

function costText({ cost, cost_per_day }: RosterVehicle): string {
  const perTrip = cost - cost_per_day;
  return dotted(
    cost_per_day > 0 && t("fleet_a_day", { cost: money(cost_per_day, true) }),
    perTrip > 0 && t("fleet_a_trip", { cost: money(perTrip, true) }),
  );
}

function vehicleView(fleet: Fleet, { unit, areas }: Roster, vehicle: RosterVehicle): View {
  const { id } = vehicle;
  const label = (name: string) => `${id}: ${word(`head_${name}`)}`;
  const hours = (name: "hours" | "hours_on_end") =>
    amountView(name, label(name), vehicle[name], (value) => fleet.changeVehicle({ id, [name]: value }));
  const available = h("input", {
    name: "available",
    "aria-label": label("available"),
    type: "checkbox",
    checked: !vehicle.away,
    onchange: ({ target }) => fleet.changeVehicle({ id, away: !target.checked }),
  });
  const remarks = dotted(word(`duty_${vehicle.duty}`), remarksOf(vehicle));
  const reserve = { value: "reserve", label: word("duty_reserve") };
  return h(
    "tr",
    { key: id, "data-vehicle": id },
    h(
      "th",
      { scope: "row" },
      h("strong", {}, id),
      h("div.note", {}, dotted(loadText(vehicle.capacity, unit), costText(vehicle))),
      h("div", { class: remarksOf(vehicle) ? "fleet-remark" : "note" }, remarks),
    ),
    hours("hours"),
    hours("hours_on_end"),
    pinView(id, vehicle.pin, areas, [reserve], (pin) => fleet.changeVehicle({ id, pin })),
    h("td", {}, available),
  );
}

/** Each limit, and what holds while it is empty. */
const limits: [LimitKey, string?][] = [
  ["min_reserve", "5%"],
  ["max_reserve", "10%"],
  ["service_hours", "300"],
  ["max_hours_on_end"],
  ["shift_hours", "8"],
  ["trip_hours"],
  ["shifts", "1"],
  ["fuel_l_per_100km"],
  ["min_load"],
  ["max_load"],
  ["min_working"],
];

export function limitsView(fleet: Fleet): Child {
  const { settings = {} } = fleet.day;
  const unit = unitText(fleet.roster?.unit);
  const label = (key: LimitKey) => ({
    id: `fleet-${key}`,
    name: t(`fleet_${key}`) + (unit && key.endsWith("_load") ? ` (${unit})` : ""),
    help: t(`fleet_${key}_help`),
  });
  const limitView = ([key, standard]: (typeof limits)[number]) => {
    const input: Props = {
      placeholder: standard ?? t("fleet_none"),
      value: settings[key] ?? "",
      // A share needs its percent sign. Other limits are left to the browser, which knows the user's decimal mark.
      ...(standard?.endsWith("%") ? { type: "text", autocomplete: "off" } : { type: "number", min: 0, step: "any" }),
      onchange: ({ target }) => target.reportValidity() && fleet.setLimit(key, target.value),
    };
    return field(label(key), (props) => h("input", { ...props, ...input }));
  };
  const aims = (["cost", "cost_per_capacity"] as const).map((value) => ({
    value,
    label: t(`fleet_minimise_${value}`),
  }));
  return [
    limits.map(limitView),
    field(label("minimise"), (props) =>
      select(props, aims, settings.minimise ?? "cost", (value) => fleet.setLimit("minimise", value)),
    ),
  ];
}

export function tablesView(fleet: Fleet): Child {
  const { vehicles, areas, no_areas } = fleet.day;
  const quiet = (label: string, id: string, onclick: () => void) => button(label, { id, class: "quiet", onclick });
  const saving = (label: string, id: string, ...what: Parameters<Fleet["save"]>) =>
    button(
      label,
      { id, disabled: !fleet.roster && what[0] !== "example", onclick: () => fleet.save(...what) },
      "download",
    );
  const take = (files: File[]) => fleet.loadTables(files);
  return [
    h(
      "div.fleet-source",
      {},
      h("p", {}, t("fleet_vehicles_from", { name: vehicles?.file ?? t("fleet_from_project") })),
      vehicles?.file && quiet(t("fleet_use_vehicles"), "fleet-use-vehicles", () => fleet.useProjectVehicles()),
    ),
    h(
      "div.fleet-source",
      {},
      h("p", {}, t("fleet_areas_from", { name: areas?.file ?? t(no_areas ? "fleet_from_none" : "fleet_from_plan") })),
      (areas?.file || no_areas) && quiet(t("fleet_use_areas"), "fleet-use-areas", () => fleet.usePlanAreas(true)),
      !no_areas && quiet(t("fleet_no_areas"), "fleet-no-areas", () => fleet.usePlanAreas(false)),
    ),
    h(
      "div.stack",
      {},
      h("h3", {}, t("fleet_own_tables")),
      note(t("fleet_tables_note")),
      h(
        "div.actions",
        {},
        fileButton(
          t("fleet_load_tables"),
          {},
          { id: "fleet-input", accept: ".csv,.tsv,.txt,.xlsx,.xls,.ods", multiple: true, take },
        ),
        saving(t("fleet_example"), "fleet-example", "example", "xlsx"),
      ),
    ),
    h(
      "div.stack",
      {},
      h("h3", {}, t("fleet_save_tables")),
      h(
        "div.actions",
        {},
        saving(t("fleet_save_xlsx"), "fleet-save-xlsx", "tables", "xlsx"),
        saving(t("fleet_save_csv"), "fleet-save-csv", "tables", "csv"),
      ),
    ),
  ];
}
