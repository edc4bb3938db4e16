import type { Load, Round, RoundTotals, Task, Zone } from "../engine";
import { daysText } from "../ui/days";
import { clock, customs, dotted, km, metresPerMile, number, secondsOf } from "../ui/format";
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

/** A round of a circuit goes by its zone, which leaves no room for the word "truck". */
export function roundName({ truck, zone, zone_name }: Round): string {
  return zone ? dotted(zone_name || zone, truck) : truckName(truck);
}

/** Says when and by whom a zone is collected, if it is a circuit. */
export function circuitText({ circuit, days, given, trucks }: Zone): string {
  const start = given?.shift_start && clock(secondsOf(given.shift_start));
  return circuit ? dotted(daysText(days), start, trucks?.join(", ")) || t("zones_circuit") : "";
}

export function truckName(id: string): string {
  return t("collecting_truck", { id });
}
