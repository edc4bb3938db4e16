// Numbers, times and units in the user's language and customs.

export const languages = ["en", "en-US", "pt"] as const;
export type Language = (typeof languages)[number];

/** How distances and times of day are written. */
export interface Customs {
  miles: boolean;
  /** Short distances are in feet. Britain has miles without them. */
  feet: boolean;
  hour12: boolean;
}

export const metresPerMile = 1609.344;
export const metresPerFoot = 0.3048;
const numberFormats = new Map<string, Intl.NumberFormat>();
const choices = new Map<string, string>();
let chosen = firstLanguage();
let inUse = findCustoms();

export function recall(key: string): string | undefined {
  try {
    return choices.get(key) ?? localStorage.getItem(`schoolrun.${key}`) ?? undefined;
  } catch {
    // Storage may be refused. The browser's own settings then hold.
    return undefined;
  }
}

export function remember(key: string, value: string): void {
  choices.set(key, value);
  try {
    localStorage.setItem(`schoolrun.${key}`, value);
  } catch {
    // The choice then lasts for this visit only.
  }
}

function firstLanguage(): Language {
  const wanted = [recall("language") ?? "", ...navigator.languages];
  return wanted.find((tag) => /^(en|pt)\b/.test(tag))?.startsWith("pt") ? "pt" : english();
}

/** The browser's variety of English. In Canada too, the pavement is where the cars are. */
export function english(): Language {
  const variety = navigator.languages.find((tag) => /^en-[A-Z]{2}\b/.test(tag)) ?? "";
  return /^en-(US|CA)/.test(variety) ? "en-US" : "en";
}

export function language(): Language {
  return chosen;
}

export function setLanguage(next: Language): void {
  chosen = next;
  numberFormats.clear();
  remember("language", next);
  inUse = findCustoms();
}

// The browser's first language tells the country best: "en-US" follows it in many a list elsewhere.
function homeTag(): string | undefined {
  return /^[a-z]{2,3}-[A-Z]{2}\b/.exec(chosen === "pt" ? "pt-BR" : (navigator.languages[0] ?? ""))?.[0];
}

/** The user's country, as far as it is known. */
export function country(): string {
  return homeTag()?.slice(-2) ?? "";
}

function findCustoms(): Customs {
  const [tag, region] = [homeTag(), country()];
  const twelve = tag !== undefined && new Intl.DateTimeFormat(tag, { hour: "numeric" }).resolvedOptions().hour12;
  const miles = (recall("distances") ?? (["US", "GB", "LR", "MM"].includes(region) ? "mi" : "km")) === "mi";
  return { miles, feet: miles && region !== "GB", hour12: (recall("hours") ?? (twelve ? "12" : "24")) === "12" };
}

/** The customs in use. The object is replaced when they or the language change, so it can key a memo. */
export function customs(): Customs {
  return inUse;
}

export function setDistances(unit: "km" | "mi"): void {
  remember("distances", unit);
  inUse = findCustoms();
}

export function setHours(hours: "12" | "24"): void {
  remember("hours", hours);
  inUse = findCustoms();
}

/** The browser's own variety of the language, if it has one. */
export function locale(): string {
  const fallback = chosen === "pt" ? "pt-BR" : "en";
  return navigator.languages.find((tag) => new RegExp(`^${chosen.slice(0, 2)}-[A-Z]{2}$`).test(tag)) ?? fallback;
}

export function formatted(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = numberFormats.get(key) ?? new Intl.NumberFormat(locale(), options);
  numberFormats.set(key, format);
  return format.format(value);
}

export function number(value: number, mostDecimals = 0): string {
  return formatted(value, { maximumFractionDigits: mostDecimals });
}

/** A value in a message. It may be an id or a year, so four digits are not grouped. */
export function plainNumber(value: number): string {
  return formatted(value, { maximumFractionDigits: 2, useGrouping: Math.abs(value) >= 10_000 });
}

export function percent(share: number): string {
  return formatted(share, { style: "percent", maximumFractionDigits: 1, signDisplay: "exceptZero" });
}

/** Writes kilometres as a bare number of kilometres or miles, for a figure whose label names the unit. */
export function distance(kilometres: number): string {
  const value = inUse.miles ? (kilometres * 1000) / metresPerMile : kilometres;
  return number(value, value < 1000 ? 1 : 0);
}

// Symbols of units are the same in both languages. Values are always given in metric units.
export const km = (value: number): string => `${distance(value)}\u00a0${inUse.miles ? "mi" : "km"}`;
export const metres = (value: number): string =>
  inUse.feet ? `${number(value / metresPerFoot)}\u00a0ft` : `${number(value)}\u00a0m`;
export const minutes = (value: number, mostDecimals = 0): string => `${number(value, mostDecimals)}\u00a0min`;

/** To ten metres or feet. */
export function roughDistance(valueM: number): string {
  const stepM = inUse.feet ? 10 * metresPerFoot : 10;
  return metres(Math.round(valueM / stepM) * stepM);
}

/** Gives the longest round length that is at most so many metres, for a scale bar. */
export function roundLength(mostM: number): { metres: number; label: string } {
  const [longM, shortM] = [inUse.miles ? metresPerMile : 1000, inUse.feet ? metresPerFoot : 1];
  const unitM = mostM >= longM ? longM : shortM;
  const power = 10 ** Math.floor(Math.log10(mostM / unitM));
  const length = unitM * power * ([5, 2].find((factor) => factor * power * unitM <= mostM) ?? 1);
  return { metres: length, label: unitM === longM ? km(length / 1000) : metres(length) };
}

export function duration(seconds: number): string {
  return seconds < 60 ? `${number(seconds)}\u00a0s` : minutes(seconds / 60, 1);
}

/** A long duration, to the nearest minute. */
export function hours(seconds: number): string {
  const whole = Math.round(seconds / 60);
  if (whole < 60) return minutes(whole);
  return `${Math.floor(whole / 60)}\u00a0h\u00a0${String(whole % 60).padStart(2, "0")}\u00a0min`;
}

export function fileSize(bytes: number): string {
  return bytes < 1e6 ? `${number(Math.max(1, bytes / 1e3))}\u00a0kB` : `${number(bytes / 1e6, 1)}\u00a0MB`;
}

export const dayS = 86_400;

/** Gives seconds after midnight as a time of day, with a mark if it falls on another day. */
export function clock(seconds: number): string {
  const days = Math.floor(seconds / dayS);
  if (days !== 0) return clock(seconds - days * dayS) + dayMark(days);
  if (!inUse.hour12) return clock24(seconds);
  const hour = Math.floor(seconds / 3600);
  return `${hour % 12 || 12}${clock24(seconds).slice(-3)}\u00a0${hour < 12 ? "am" : "pm"}`;
}

/** Gives ⁺¹ for the next day, and ⁻¹ for the day before. */
export function dayMark(days: number): string {
  return (days < 0 ? "⁻" : "⁺") + [...String(Math.abs(days))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("");
}

/** Gives seconds after midnight as HH:MM, as files and time fields have it. */
export function clock24(seconds: number): string {
  const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, "0");
  return `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}`;
}

/** The reverse of {@link clock24}. */
export function secondsOf(time: string): number {
  return time.split(":").reduce((sum, part) => sum * 60 + Number(part), 0) * 60;
}

/** Joins the parts that are present into one line. */
export function dotted(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

/** A date and a time of day. */
export function moment(unixMs: number): string {
  const date = new Date(unixMs);
  const day = date.toLocaleDateString(locale(), { day: "numeric", month: "short", year: "numeric" });
  return `${day}, ${clock(date.getHours() * 3600 + date.getMinutes() * 60)}`;
}

/** The date on the user's own calendar, as YYYY-MM-DD. */
export function localDate(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function daysLater(date: string, days: number): string {
  return new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
}
