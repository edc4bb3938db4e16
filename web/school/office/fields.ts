// What can be said of each kind of place. The register's columns and the form both follow from it.

import type { Places } from "../../engine";
import { customs, metresPerFoot, metresPerMile } from "../../ui/format";
import { t } from "../../ui/text";
import type { Choice } from "../../ui/widgets";
import type { Kind } from "./entries";

export type Control =
  | { type: "text" | "tel" | "time" | "notes" | "flag" }
  /** Values are metric. `unitSize` is how much of one the user's own unit holds. */
  | { type: "number"; least?: number; most: number; whole?: boolean; unitSize?: number }
  | { type: "choice" | "choices"; choices: Choice<string>[] }
  /** Two values: the key is the start of their names, before "lon" and "lat". */
  | { type: "point" };

export interface Field {
  key: string;
  label: string;
  control: Control;
  required?: boolean;
  /** What an empty value means. */
  placeholder?: string;
  /** Planning does not look at it. */
  clerical?: boolean;
  /** It is folded away in the form. */
  rare?: boolean;
  /** The width of its column in the register, if it has one. */
  columnPx?: number;
}

const weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
const mostCost = 1_000_000;

export function fieldsOf(kind: Kind, places: Places): Field[] {
  const id: Field = { key: "id", label: t("office_id"), control: { type: "text" }, required: true, columnPx: 100 };
  const name = words("name", t("office_name"), 190);
  const place: Field = { key: "", label: t(`office_place_${kind}`), control: { type: "point" }, required: true };
  const school: Field = {
    key: "school",
    label: t("office_kind_school"),
    control: oneOf(places.schools),
    columnPx: 170,
  };
  switch (kind) {
    case "pupil":
      return [name, id, { ...school, required: true }, ...pupilFields(place, places)];
    case "school":
      return [
        name,
        id,
        place,
        { key: "start", label: t("office_start"), control: { type: "time" }, required: true, columnPx: 130 },
        { key: "end", label: t("office_end"), control: { type: "time" }, required: true, columnPx: 140 },
        { ...words("group", t("office_group"), 200), clerical: false },
      ];
    case "stop":
      return [name, id, place, { ...count("pupils", t("office_riders"), 2000), columnPx: 190 }, school];
    case "bus":
      return [
        id,
        { ...count("count", t("office_count"), 5000, 1), placeholder: "1", columnPx: 130 },
        place,
        words("garage", t("office_garage"), 150),
        { ...count("seats", t("office_seats"), 300), placeholder: "48", columnPx: 90 },
        { ...count("wheelchairs", t("office_wheelchairs"), 30), columnPx: 160 },
        { ...count("seats_per_wheelchair", t("office_seats_per_wheelchair"), 20), rare: true },
        ...costFields(),
      ];
  }
}

export function costFields(): Field[] {
  return [
    {
      key: "cost_per_day",
      label: t("page_cost_a_day"),
      control: { type: "number", most: mostCost },
      columnPx: 120,
    },
    {
      key: "cost_per_km",
      label: t("office_cost_per_km"),
      control: { type: "number", most: mostCost, unitSize: customs().miles ? 1000 / metresPerMile : 1 },
      columnPx: 120,
    },
  ];
}

function pupilFields(home: Field, places: Places): Field[] {
  const flag = (key: "wheelchair" | "attendant" | "kerb"): Field => ({
    key,
    label: t(`office_${key}`),
    control: { type: "flag" },
  });
  const journeys = (["morning", "afternoon"] as const).map((value) => ({ value, label: t(`page_period_${value}`) }));
  const days = weekdays.map((value) => ({ value, label: t(`office_day_${value}`) }));
  const { feet } = customs();
  const byRule = { placeholder: t("office_by_rule") };
  const rare: Field[] = [
    {
      key: "rides",
      label: t("office_rides"),
      control: { type: "choice", choices: journeys },
      placeholder: t("office_both"),
    },
    { key: "stop", label: t("office_own_stop"), control: oneOf(places.stops), placeholder: t("office_any_stop") },
    { key: "days", label: t("office_days"), control: { type: "choices", choices: days } },
    {
      key: "walk",
      label: t("office_walk", { unit: feet ? "ft" : "m" }),
      control: { type: "number", most: 10_000, unitSize: feet ? metresPerFoot : 1 },
      ...byRule,
    },
    { key: "max_ride", label: t("office_max_ride"), control: { type: "number", least: 1, most: 600 }, ...byRule },
    { ...count("boarding", t("office_boarding"), 3600), ...byRule },
    { ...count("alighting", t("office_alighting"), 3600), ...byRule },
    { key: "afternoon_", label: t("office_afternoon_place"), control: { type: "point" } },
  ];
  const extras = new Set(places.pupils.flatMap(({ extra }) => (extra ? Object.keys(extra) : [])));
  return [
    words("address", t("office_address"), 200),
    home,
    words("guardian", t("office_guardian"), 160),
    { ...words("phone", t("office_phone"), 140), control: { type: "tel" } },
    { ...words("notes", t("office_notes"), 200), control: { type: "notes" } },
    ...[...extras].map((header) => words(header, header, 140)),
    flag("wheelchair"),
    flag("attendant"),
    flag("kerb"),
    ...rare.map((field) => ({ ...field, rare: true })),
  ];
}

export function words(key: string, label: string, columnPx: number): Field {
  return { key, label, control: { type: "text" }, clerical: true, columnPx };
}

export function count(key: string, label: string, most: number, least = 0): Field {
  return { key, label, control: { type: "number", least, most, whole: true } };
}

function oneOf(things: { id: string; name?: string }[]): Control {
  return { type: "choice", choices: things.map(({ id, name }) => ({ value: id, label: name || id })) };
}
