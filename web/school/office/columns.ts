// The register's columns: what the user gave, and what the plan makes of it.

import type { AddressMatch, Places, Plan, Visit } from "../../engine";
import { NOT_YET_PLACED } from "../../engine";
import { type Entry, type Kind, textOf } from "../../records/entries";
import type { Field } from "../../records/fields";
import { namesText } from "../../records/pupil-list";
import { clock, dotted, number, secondsOf } from "../../ui/format";
import type { Column } from "../../ui/grid";
import { busName, messageText, ownId, stopTitle, t } from "../../ui/text";
import { lackText } from "../words";

export function columnsOf(kind: Kind, fields: Field[], places: Places, plan: Plan | undefined): Column<Entry>[] {
  const hasIds = kind !== "pupil" || places.pupils.some(({ id, name }) => !name || ownId(id));
  const given = fields.flatMap((field) =>
    field.columnPx && (hasIds || field.key !== "id") ? [givenColumn(field, field.columnPx)] : [],
  );
  if (kind !== "pupil") return given;
  const flags = fields.filter(({ control }) => control.type === "flag");
  const needs: Column<Entry> = {
    key: "plan:needs",
    label: t("office_needs"),
    widthPx: 180,
    text: (entry) => dotted(...flags.map(({ key, label }) => textOf(entry, key) !== "" && label)),
  };
  // Who the pupil is comes first, and then what the office is most often asked.
  const rest = given.findIndex(({ key }) => key === "address");
  return [...given.slice(0, rest), ...journeyColumns(plan, places), ...given.slice(rest), needs];
}

/** Puts a column after the name that marks approximate positions, if any are. */
export function withApproximate(
  columns: Column<Entry>[],
  kind: Kind,
  approximate: readonly AddressMatch[],
): Column<Entry>[] {
  const addresses = new Map(approximate.filter((match) => match.kind === kind).map(({ id, address }) => [id, address]));
  const marked: Column<Entry> = {
    key: "plan:approximate",
    label: t("address_position"),
    widthPx: 130,
    text: ({ id }) => (addresses.has(id) ? t("address_approximate_cell") : ""),
    alarm: ({ id }) => addresses.get(id) && t("address_is_approximate", { address: addresses.get(id) ?? "" }),
  };
  return addresses.size > 0 ? [...columns.slice(0, 1), marked, ...columns.slice(1)] : columns;
}

function givenColumn({ key, label, control, placeholder, whenUsed }: Field, widthPx: number): Column<Entry> {
  const column = { key, label, widthPx, text: (entry: Entry) => textOf(entry, key) };
  if (control.type === "choice") {
    const labels = new Map(control.choices.map((choice) => [choice.value, choice.label]));
    return { ...column, text: (entry) => labels.get(textOf(entry, key)) ?? textOf(entry, key) };
  }
  if (control.type === "time") {
    const seconds = (entry: Entry) => secondsOf(textOf(entry, key));
    return { ...column, text: (entry) => textOf(entry, key) && clock(seconds(entry)), rank: seconds };
  }
  if (control.type === "pupils") return { ...column, text: (entry) => namesText(textOf(entry, key), control.names) };
  if (control.type !== "number") return column;
  const rank = (entry: Entry) => Number(textOf(entry, key) || placeholder || 0) / (control.unitSize ?? 1);
  return { ...column, text: (entry) => (whenUsed && !rank(entry) ? "" : number(rank(entry), 2)), rank };
}

/** Gives each pupil's first call at a stop in the day, with the bus that makes it. */
function firstCalls(plan: Plan | undefined, places: Places): Map<string, { bus: string; visit: Visit }> {
  const schools = new Set(places.schools.map(({ id }) => id));
  const calls = new Map<string, { bus: string; visit: Visit }>();
  for (const { bus, visits } of plan?.runs ?? []) {
    for (const visit of visits.filter(({ place }) => !schools.has(place))) {
      for (const pupil of [...visit.board, ...visit.alight]) {
        if (visit.arrive_s < (calls.get(pupil)?.visit.arrive_s ?? Infinity))
          calls.set(pupil, { bus: busName(bus), visit });
      }
    }
  }
  return calls;
}

function journeyColumns(plan: Plan | undefined, places: Places): Column<Entry>[] {
  const calls = firstCalls(plan, places);
  const walkers = new Set(plan?.walkers.map(({ pupil }) => pupil));
  const reasons = new Map(plan?.unserved.map(({ pupil, reason }) => [pupil, reason]));
  const troubleOf = ({ id, trouble }: Entry) => trouble ?? reasons.get(id);
  const stop = (entry: Entry) => {
    const visit = calls.get(entry.id)?.visit;
    const trouble = troubleOf(entry);
    if (visit) return dotted(trouble && lackText(trouble), stopTitle(visit.name || visit.place));
    if (trouble) return t(trouble.code === NOT_YET_PLACED ? "office_waiting" : "page_unserved");
    return walkers.has(entry.id) ? t("office_walks") : "";
  };
  const alarm = (entry: Entry) => {
    const trouble = troubleOf(entry);
    return trouble && messageText(trouble);
  };
  const seconds = ({ id }: Entry) => calls.get(id)?.visit.arrive_s ?? 0;
  const time = (entry: Entry) => (calls.has(entry.id) ? clock(seconds(entry)) : "");
  return [
    { key: "plan:stop", label: t("office_kind_stop"), widthPx: 180, text: stop, alarm },
    { key: "plan:bus", label: t("office_kind_bus"), widthPx: 124, text: ({ id }) => calls.get(id)?.bus ?? "" },
    { key: "plan:time", label: t("office_time"), widthPx: 84, text: time, rank: seconds },
  ];
}
