// Numbers, times and units in the user's language.

export type Language = "en" | "pt";

const storageKey = "schoolrun.language";
const numberFormats = new Map<string, Intl.NumberFormat>();
let chosen = firstLanguage();

function firstLanguage(): Language {
  let wanted = [...navigator.languages];
  try {
    wanted = [localStorage.getItem(storageKey) ?? "", ...wanted];
  } catch {
    // Storage may be refused. The browser's language then holds.
  }
  return wanted.find((tag) => /^(en|pt)\b/.test(tag))?.startsWith("pt") ? "pt" : "en";
}

export function language(): Language {
  return chosen;
}

export function setLanguage(next: Language): void {
  chosen = next;
  numberFormats.clear();
  try {
    localStorage.setItem(storageKey, next);
  } catch {
    // The choice then lasts for this visit only.
  }
}

/** The browser's own variety of the language, if it has one. */
export function locale(): string {
  const fallback = chosen === "pt" ? "pt-BR" : "en";
  return navigator.languages.find((tag) => new RegExp(`^${chosen}-[A-Z]{2}$`).test(tag)) ?? fallback;
}

function formatted(value: number, options: Intl.NumberFormatOptions): string {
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

// Symbols of units are the same in both languages.
export const km = (value: number): string => `${number(value, value < 1000 ? 1 : 0)}\u00a0km`;
export const metres = (value: number): string => `${number(value)}\u00a0m`;
export const minutes = (value: number, mostDecimals = 0): string => `${number(value, mostDecimals)}\u00a0min`;

export function duration(seconds: number): string {
  return seconds < 60 ? `${number(seconds)}\u00a0s` : minutes(seconds / 60, 1);
}

export function fileSize(bytes: number): string {
  return bytes < 1e6 ? `${number(Math.max(1, bytes / 1e3))}\u00a0kB` : `${number(bytes / 1e6, 1)}\u00a0MB`;
}

/** Gives seconds after midnight as HH:MM. A bus may set off before that midnight. */
export function clock(seconds: number): string {
  if (seconds < 0) return clock(seconds + 86_400);
  const twoDigits = (value: number) => formatted(Math.floor(value), { minimumIntegerDigits: 2 });
  return `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}`;
}

/** Joins the parts that are present into one line. */
export function dotted(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
