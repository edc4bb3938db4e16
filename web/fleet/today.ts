// The roster itself: the reserve, and who serves which area.

import type { Assignment, FleetJob, LoadLevel, Roster, RosterVehicle } from "../engine";
import { type Child, h, type View } from "../ui/dom";
import { dotted, hours, km, number } from "../ui/format";
import { money } from "../ui/money";
import { messageText, t } from "../ui/text";
import { figures, note, segmented } from "../ui/widgets";
import { cellsView, headsView, loadText, remarksOf, word } from "./parts";

export function todayView(roster: Roster, load: LoadLevel, chooseLoad: (load: LoadLevel) => void): Child {
  const withDuty = (wanted: RosterVehicle["duty"]) => roster.vehicles.filter(({ duty }) => duty === wanted);
  const assignment = roster.assignments.find((other) => other.load === load);
  const assigned = new Set(assignment?.jobs.map(({ vehicle }) => vehicle));
  const loadsOf = ({ jobs }: Assignment) => jobs.map((job) => job.load).join();
  const loads = roster.assignments.map((other) => ({ value: other.load, label: t(`fleet_load_${other.load}`) }));
  if (roster.areas && !assignment) return note(t("fleet_no_work"));
  return [
    figures([
      { id: "fleet-working", label: t("fleet_working"), value: number(withDuty("works").length) },
      { id: "fleet-reserve", label: t("fleet_reserve"), value: number(withDuty("reserve").length) },
      { id: "fleet-capacity", label: t("fleet_capacity"), value: loadText(roster.capacity, roster.unit) },
      { id: "fleet-cost", label: t("fleet_cost"), value: money(assignment?.cost ?? roster.cost, true) },
    ]),
    new Set(roster.assignments.map(loadsOf)).size > 1 &&
      segmented({ id: "fleet-load", "aria-label": t("fleet_load") }, loads, load, chooseLoad),
    assignment && assignmentView(assignment, roster),
    listView("fleet-reserve", t("fleet_reserve"), withDuty("reserve")),
    listView(
      "fleet-spare",
      t(assignment ? "fleet_spare" : "fleet_working"),
      withDuty("works").filter(({ id }) => !assigned.has(id)),
    ),
    listView("fleet-away", t("fleet_away"), withDuty("away")),
  ];
}

function listView(id: string, title: string, vehicles: RosterVehicle[]): Child {
  const item = (vehicle: RosterVehicle) =>
    h("li", {}, h("strong", {}, vehicle.id), remarksOf(vehicle) && h("span.fleet-remark", {}, remarksOf(vehicle)));
  return vehicles.length > 0 && h("div", {}, h("h3", {}, title), h("ul.fleet-chips", { id }, vehicles.map(item)));
}

function assignmentView({ jobs, trips, cost }: Assignment, { unit, crews }: Roster): View {
  // A bus day is one trip, whatever its runs.
  const hasTrips = unit !== "seats" || jobs.some((job) => job.trips > 1);
  const jobView = ({ area, vehicle, crew, reason, ...job }: FleetJob) =>
    h(
      "tr",
      { class: !vehicle && "unserved", "data-area": area },
      h(
        "th",
        { scope: "row" },
        area,
        vehicle && h("div.note", {}, dotted(hours(job.hours * 3600), job.km !== undefined && km(job.km))),
      ),
      h(
        "td",
        {},
        h("strong", {}, vehicle ?? word("no_vehicle")),
        vehicle &&
          crews &&
          h("div.note", {}, crew ? dotted(crew.id, crew.driver !== crew.id && crew.driver) : t("fleet_no_crew")),
        reason && h("div.fleet-remark", {}, messageText(reason)),
      ),
      cellsView(
        loadText(job.load, unit),
        hasTrips && (vehicle ? number(job.trips) : ""),
        vehicle ? money(job.cost, true) : "",
      ),
    );
  return h(
    "table.fleet-table",
    { id: "fleet-jobs" },
    headsView(["area", "vehicle", "load", hasTrips && "trips", "cost"].map((head) => head && word(`head_${head}`))),
    h(
      "tbody",
      {},
      jobs.map(jobView),
      h(
        "tr.total",
        {},
        h("th", { scope: "row", colspan: 3 }, t("fleet_total")),
        cellsView(hasTrips && number(trips), money(cost, true)),
      ),
    ),
  );
}
