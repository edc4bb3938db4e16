// A closed day with its figures to correct, and the sums of all closed days.

import type { FleetLogged, FleetRecord, FleetWhen, FleetWork, Roster } from "../engine";
import { type Child, h, type View } from "../ui/dom";
import { customs, distance, dotted, metresPerMile, number } from "../ui/format";
import { t } from "../ui/text";
import { button, note, notice } from "../ui/widgets";
import type { Fleet } from "./fleet";
import { amountView, cellsView, headsView, whenText, word } from "./parts";

const mostDaysShown = 14;

/** Buses carry no tonnes. `per` is the stored amount in one of those that are shown. */
function measures({ unit }: Roster): { key: keyof FleetWork; head: string; per: number }[] {
  const { miles } = customs();
  return [
    { key: "hours", head: word("head_area_hours"), per: 1 },
    { key: "km", head: miles ? "mi" : "km", per: miles ? metresPerMile / 1000 : 1 },
    { key: "fuel_l", head: word("head_fuel"), per: 1 },
    ...(unit === "seats" ? [] : [{ key: "tonnes", head: word("head_tonnes"), per: 1 } as const]),
  ];
}

export function closedView(fleet: Fleet, roster: Roster, records: FleetRecord[]): Child {
  const columns = measures(roster);
  const recordView = (record: FleetRecord) => {
    const { vehicle: id, area, crew, duty, remark } = record;
    return h(
      "tr",
      { key: id || area, "data-vehicle": id, class: !id && "unserved" },
      h(
        "th",
        { scope: "row" },
        h("strong", {}, id || word("no_vehicle")),
        h("div.note", {}, dotted(area ?? word(`duty_${duty}`), crew, remark)),
      ),
      id &&
        columns.map(({ key, head, per }) =>
          amountView(key, `${id}: ${head}`, record[key] / per, (value) => fleet.correct({ id, [key]: value * per })),
        ),
    );
  };
  const reopen = button(t("fleet_reopen"), { id: "fleet-reopen", class: "remedy", onclick: () => fleet.reopenDay() });
  return [
    notice("good", h("p", {}, t("fleet_closed")), reopen),
    h(
      "table.fleet-table.fleet-work",
      { id: "fleet-closed" },
      headsView([word("head_vehicle"), ...columns.map(({ head }) => head)]),
      h("tbody", {}, records.map(recordView)),
    ),
  ];
}

export function logView(fleet: Fleet, roster: Roster, show: (when: FleetWhen) => void): Child {
  const { logged = [], closed_days: days = [] } = roster;
  const columns = measures(roster);
  const sumView = (sum: FleetLogged): View =>
    h(
      "tr",
      { "data-vehicle": sum.vehicle },
      h("th", { scope: "row" }, h("strong", {}, sum.vehicle)),
      cellsView(number(sum.days), ...columns.map(({ key }) => (key === "km" ? distance(sum.km) : number(sum[key], 1)))),
    );
  const dayView = (when: FleetWhen) => button(whenText(when, "medium"), { onclick: () => show(when) });
  const save = () => fleet.save("log", "xlsx");
  return [
    note(t(days.length > 0 ? "fleet_log_note" : "fleet_log_empty", { count: days.length })),
    days.length > 0 && [
      h(
        "table.fleet-table",
        { id: "fleet-log" },
        headsView([word("head_vehicle"), word("head_days"), ...columns.map(({ head }) => head)]),
        h("tbody", {}, logged.map(sumView)),
      ),
      h(
        "div.stack",
        {},
        h("h3", {}, t("fleet_closed_days")),
        h("div.actions", { id: "fleet-closed-days" }, days.slice(0, mostDaysShown).map(dayView)),
      ),
      h("div.actions", {}, button(t("fleet_save_log"), { id: "fleet-save-log", onclick: save }, "download")),
    ],
  ];
}
