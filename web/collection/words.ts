import type { Load, RoundTotals, Task } from "../engine";
import { customs, dotted, km, metresPerMile, number } from "../ui/format";
import { t } from "../ui/text";

export const tonnes = (value: number): string => `${number(value, value < 10 ? 2 : 1)}\u00a0t`;

/** Rounds down, so that 100% means all. */
export const share = (value: number): string => `${number(Math.floor(1000 * value + 1e-6) / 10, 1)}%`;

export function weight({ kg, low_kg, high_kg }: Load): string {
  const range = high_kg > low_kg ? ` (${number(low_kg)}–${number(high_kg)})` : "";
  return `${number(kg)}\u00a0kg${range}`;
}

/** Gives tonnes per km-hour, or per mile-hour. */
export function yieldOf({ tonnes_per_km_hour }: RoundTotals): string {
  return number(tonnes_per_km_hour * (customs().miles ? metresPerMile / 1000 : 1), 3);
}

export function totalsText(totals: RoundTotals): string {
  return dotted(totals.tonnes > 0 && tonnes(totals.tonnes), km(totals.km));
}

export function taskName({ kind, name, id }: Task): string {
  return name || (kind === "point" ? id : t(`collecting_unnamed_${kind}`));
}

export function truckName(id: string): string {
  return t("collecting_truck", { id });
}
