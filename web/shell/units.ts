// Fields whose values are metric, shown in feet and miles an hour where those are the custom.

import type { View } from "../ui/dom";
import { type Label, numberField, type Quantity } from "../ui/fields";
import { customs, metresPerFoot, metresPerMile, number } from "../ui/format";

/** Gives the user's unit for a metric one, and how many of the metric one it holds. */
function localUnit(unit: string | undefined): { unit: string | undefined; size: number } {
  if (unit === "m" && customs().feet) return { unit: "ft", size: metresPerFoot };
  if (unit === "km/h" && customs().miles) return { unit: "mph", size: metresPerMile / 1000 };
  return { unit, size: 1 };
}

export function speed(kmh: number): string {
  return quantityText(kmh, "km/h");
}

export function quantityText(metric: number, metricUnit: string | undefined): string {
  const { unit, size } = localUnit(metricUnit);
  return unit ? `${number(metric / size)}\u00a0${unit}` : number(metric, 1);
}

/** A number field that takes and gives metric values, whatever it shows. */
export function metricField(label: Label, quantity: Quantity, value: string, set: (value: string) => void): View {
  const { unit, size } = localUnit(quantity.unit);
  if (size === 1) return numberField(label, quantity, value, set);
  const { least = 0, most, placeholder } = quantity;
  const shown = (metric: string) =>
    Number(metric) ? String(Number((Number(metric) / size).toFixed(size === metresPerFoot ? 0 : 1))) : metric;
  const local = {
    unit,
    least: Math.ceil(least / size),
    most: Math.floor(most / size),
    placeholder: placeholder && shown(placeholder),
  };
  return numberField(label, local, shown(value), (typed) =>
    set(typed && String(Number((Number(typed) * size).toFixed(2)))),
  );
}
