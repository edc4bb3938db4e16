// What the form of a zone asks: its days, shift and trucks, and under More its speeds and rates.

import type { Truck, Zone } from "../engine";
import { collectionSettings } from "../engine/fields.gen";
import type { Entry } from "../records/entries";
import type { Field } from "../records/fields";
import { dayText, weekdays } from "../ui/days";
import { customs, metresPerMile } from "../ui/format";
import { t } from "../ui/text";

export const producers = ["population", "houses", "flats", "shops", "clinics", "special_sources"] as const;

/** Up to so many trucks of a kind are offered one by one. */
const mostNamed = 6;

export function zoneEntry({ id, name, given, trucks, circuit }: Zone): Entry {
  const isKeptApart = given?.circuit && circuit;
  return { id, values: { ...given, id, name, trucks: trucks?.join(","), circuit: isKeptApart ? "yes" : undefined } };
}

export function circuitFields(trucks: Truck[], zones: Zone[]): Field[] {
  const own = trucks.filter(({ standard }) => !standard);
  const singles = ({ id, count }: Truck) =>
    count > 1 && count <= mostNamed ? Array.from({ length: count }, (_, i) => `${id}#${i + 1}`) : [];
  const names = new Set([
    ...own.flatMap((kind) => [kind.id, ...singles(kind)]),
    ...zones.flatMap((z) => z.trucks ?? []),
  ]);
  const choices = [...names].map((value) => {
    const isSeveral = own.some(({ id, count }) => id === value && count > 1);
    return { value, label: isSeveral ? t("zones_any_of", { id: value }) : value };
  });
  const days = weekdays.map((value) => ({ value, label: dayText(value, "office") }));
  const hasEnd = zones.some(({ given }) => given?.shift_end);
  return [
    { key: "days", label: t("zones_days"), control: { type: "choices", choices: days } },
    ...settingFields("shift_start", "shift_min"),
    ...(hasEnd ? [{ key: "shift_end", label: t("zones_shift_end"), control: { type: "time" as const } }] : []),
    ...(names.size > 0
      ? [{ key: "trucks", label: t("zones_trucks"), control: { type: "choices" as const, choices } }]
      : []),
  ];
}

export function rareZoneFields(): Field[] {
  const weeks = ["a", "b"].map((value) => ({ value, label: t("week_only", { week: value.toUpperCase() }) }));
  const fields: Field[] = [
    { key: "circuit", label: t("zones_circuit_flag"), control: { type: "flag" } },
    { key: "weeks", label: t("week_weeks"), control: { type: "choice", choices: weeks }, placeholder: t("week_both") },
    ...settingFields("crew_cost_per_hour", "collect_kmh", "walk_kmh", "empty_kmh", "loaded_kmh"),
    ...producers.slice(1).map(producerField),
    ...settingFields("kg_per_person", "people_per_house", "people_per_flat", "kg_per_house", "kg_per_flat"),
    ...settingFields("kg_per_shop", "kg_per_clinic", "kg_per_special_source"),
  ];
  return fields.map((field) => ({ ...field, rare: true }));
}

export function producerField(key: (typeof producers)[number]): Field {
  return { key, label: t(`zones_${key}`), control: { type: "number", most: 10_000_000 } };
}

export function messageField(): Field {
  return { key: "message", label: t("zones_message"), control: { type: "notes" }, clerical: true };
}

/** Gives the fields of rules that a zone may have for itself. */
function settingFields(...keys: string[]): Field[] {
  return keys.flatMap((key) =>
    collectionSettings
      .filter((setting) => setting.key === key)
      .map((setting): Field => {
        const { type, least, most } = setting;
        const metric = "unit" in setting ? setting.unit : undefined;
        const [unit, unitSize] = metric === "km/h" && customs().miles ? ["mph", metresPerMile / 1000] : [metric, 1];
        return {
          key,
          label: unit ? `${t(setting.label)} (${unit})` : t(setting.label),
          control: type === "time" ? { type } : { type: "number", least, most, unitSize },
          placeholder: t("office_by_rule"),
        };
      }),
  );
}
