// Days, dates and variants in the user's words.

import type { Place, Pupil, Settings } from "../engine";
import { dotted, locale, minutes } from "./format";
import { t } from "./text";

export const weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

/** Words a day as Go names it: "wed", or "wed:b" where weeks alternate. */
export function dayText(name: string, style: "rule" | "office" = "rule"): string {
  const [word, week] = name.split(":");
  const day = weekdays.find((other) => other === word);
  const text = day ? t(`${style}_day_${day}`) : name;
  return week ? t("week_day_of", { day: text, week: week.toUpperCase() }) : text;
}

/** Words such days as "thu fri:a". */
export function daysText(days: string | undefined): string {
  const names = days ? days.split(" ") : [];
  const week = names[0]?.split(":")[1];
  if (week && names.every((name) => name.endsWith(`:${week}`)))
    return t("week_day_of", { day: daysText(names.join(" ").replaceAll(`:${week}`, "")), week: week.toUpperCase() });
  const texts = names.map((name) => dayText(name, "office"));
  return names.length > 3 && weekdays.join(" ").includes(names.join(" "))
    ? `${texts[0]}–${texts.at(-1)}`
    : texts.join(", ");
}

export function dateText(date: string, weekday = true): string {
  const options = { weekday: weekday ? "short" : undefined, day: "numeric", month: "short", timeZone: "UTC" } as const;
  return new Date(date).toLocaleDateString(locale(), { ...options, year: weekday ? undefined : "numeric" });
}

export function datesText(first: string | undefined, last: string | undefined): string {
  return [
    first && t("week_from", { date: dateText(first, false) }),
    last && t("week_until", { date: dateText(last, false) }),
  ]
    .filter(Boolean)
    .join(" ");
}

export function placeTitle({ name, address, journey }: Place): string {
  return name || address || t(journey && journey !== "both" ? `week_place_${journey}` : "week_place_second");
}

/** Says when a record makes its journeys. It is empty if that is every day. */
export function ridingText({ riding }: Pupil, journey?: "morning" | "afternoon"): string {
  const days = journey ? riding?.[journey].days : riding?.morning.days || riding?.afternoon.days;
  return days === "mon tue wed thu fri" ? "" : daysText(days);
}

export function variantText(settings: Settings, schoolName: (id: string) => string): string {
  const { delay_min: delay, early_dismissal_min: early, variant_schools: only, closed_schools: closed } = settings;
  const names = (ids: string) => ids.split(",").map(schoolName).join(", ");
  return dotted(
    delay && t("week_starts_later", { time: minutes(Number(delay)) }),
    early && t("week_ends_sooner", { time: minutes(Number(early)) }),
    only && names(only),
    closed && t("week_schools_closed", { schools: names(closed) }),
  );
}
