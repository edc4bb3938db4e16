// A record's places, dates and bells by weekday, named and written as edits take them.

import type { Bus, Pupil, School } from "../engine";
import { clock24 } from "../ui/format";

type Values = Record<string, string | number | undefined>;

/** Go's intake has the same. */
export const placeKeys = ["afternoon", "morning", "second", "third", "fourth", "fifth"] as const;

export function isWeekKey(key: string): boolean {
  return new RegExp(
    `^((${placeKeys.join("|")})_)?(weeks|(first|last)_date)$|^(${placeKeys.join("|")})_(name|address|days|journey|lon|lat)$`,
  ).test(key);
}

export function pupilWeekValues({ places, afternoon_home, first_date, last_date, weeks }: Pupil): Values {
  const values: Values = { first_date, last_date, weeks };
  if (!places && afternoon_home) [values.afternoon_lon, values.afternoon_lat] = afternoon_home;
  for (const { key, at, days, journey, unplaced: _, ...texts } of places ?? []) {
    const own = {
      ...texts,
      days: days?.join(),
      journey: journey === key ? "" : journey,
      lon: at[0] || "",
      lat: at[1] || "",
    };
    for (const [name, value] of Object.entries(own)) values[`${key}_${name}`] = value;
  }
  return values;
}

export function schoolWeekValues({ day_bells = [], closed_from, closed_until }: School): Values {
  const bells = day_bells.flatMap(({ day, start_s, end_s }) => [
    [`${day}_start`, start_s && clock24(start_s)],
    [`${day}_end`, end_s && clock24(end_s)],
  ]);
  return { closed_from, closed_until, ...Object.fromEntries(bells) };
}

export function busWeekValues({ out_from, out_until }: Bus): Values {
  return { out_from, out_until };
}
