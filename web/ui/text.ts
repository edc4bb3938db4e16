// Every text on the page comes from the catalogue that the Go code also uses.

import type { Bus, Message, Problem } from "../engine";
import { type PageCode, phraseOf } from "./catalogue";
import { clock, customs, km, metres, metresPerFoot, metresPerMile, number, plainNumber, roughDistance } from "./format";

export type { PageCode };

/** Gives one of the page's own texts. The compiler checks the code. */
export function t(code: PageCode, values?: Message["values"]): string {
  return messageText({ code, values });
}

let busLabels = new Map<string, string | undefined>();

/** Standard buses go by labels, since their ids hold the names of schools. */
export function learnBusLabels(buses: readonly Bus[]): void {
  busLabels = new Map(buses.map(({ id, label }) => [id, label]));
}

/**
 * What follows the word "bus" where people read it. Ids such as "bus#1", "Bus 12" and "north-bus#1" hold
 * that word already, and lose it. The hand-outs do the same.
 */
export function busName(id: string): string {
  return busLabels.get(id) ?? id.replace(/^(?:bus|[oô]nibus|autob[uú]s)[#\s_-]*(\d)|-bus(#\d)/gi, "$1$2");
}

/** "Van 3" needs no "Bus" before it. */
const namesItsKind = /^\p{L}{3,} \d+$/u;

export function busTitle(id: string): string {
  const name = busName(id);
  return namesItsKind.test(name) ? name : t("page_bus", { id: name });
}

/** Gives nothing for an id that was made up for a row with none. It is in no file, and would tell the user nothing. */
export function ownId(id: string): string | undefined {
  return /^(pupil|school|stop|bus)-[^-@]{8}($|[-@])/.test(id) ? undefined : id;
}

/** Words a message from the engine. An unknown code is shown as it is. */
export function messageText({ code, values = {} }: Message): string {
  // A text that names kilometres in words has a twin for miles.
  const phrase = (customs().miles && phraseOf(`${code}_miles`)) || phraseOf(code);
  if (phrase === undefined) return [code, ...Object.values(values)].join(" ");
  const own = typeof phrase === "string" ? phrase : values.count === 1 ? phrase.one : phrase.other;
  const text = code.startsWith("unserved_") ? Object.keys(values).sort().reduce(withSentencesFor, own) : own;
  // One pass, so that braces in a user's own text are not taken for placeholders.
  return withoutEcho(text, values).replace(
    /\{(\w+)\}( (?:min|k?m(?:\/h)?)(?![\p{L}/]))?/gu,
    (whole, name: string, unit = "") => {
      const value = (name === "id" && values.who) || values[name];
      if (value === undefined) return whole;
      // An id in quotation marks is to be found in the user's file, so it stays whole.
      if (name === "bus" && !text.includes('"{bus}"')) return busName(String(value)) + unit;
      if (name === "stop" || name === "place") return stopTitle(String(value)) + unit;
      if (typeof value === "string") return (name === "value" ? value : localTime(value, Object.values(values))) + unit;
      if (unit === " km" && customs().miles) return km(value);
      if (unit === " km/h" && customs().miles) return `${number((value * 1000) / metresPerMile)}\u00a0mph`;
      // A limit that is raised to a reason's figure must be enough.
      const upM = code.startsWith("unserved_") && name !== "limit" ? metresPerFoot / 2 : 0;
      if (unit === " m" && customs().feet) return metres(value + upM);
      if (/(^|_)fault_/.test(code) && (unit === " min" || unit === " m"))
        return plainNumber(inFault(values, name, value)) + unit;
      return (tallies.includes(name) && !unit ? number(value, 2) : plainNumber(value)) + unit;
    },
  );
}

/** Only these have their thousands grouped. Any other number may be an id or a year, or be meant for typing into a field. */
const tallies = ["count", "all", "of", "shown", "pupils", "served", "unserved", "unchanged", "promoted", "leavers"];

/** Rounds a measure to a whole number, away from the bound that it breaks, so that the two never read as equal. */
function inFault({ limit, needed }: NonNullable<Message["values"]>, name: string, value: number): number {
  if (name !== "minutes" && name !== "metres") return Math.floor(value * 10 + 1e-6) / 10;
  return value < Number(limit ?? needed) ? Math.floor(value) : Math.ceil(value);
}

const compass = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

/** Plans give a stop's distance from a corner in English and metres. This words it as the sheets do. */
export function stopTitle(name: string): string {
  const [, street = "", length, way = "", from = ""] = /^(.*, )?(\d+) m ([a-z-]+) of (.+)$/.exec(name) ?? [];
  if (!compass.includes(way)) return name;
  const values = { distance: roughDistance(Number(length)), from };
  return street + messageText({ code: `stop_offset_${compass.indexOf(way)}`, values });
}

/** A pupil's reason gains a sentence for each of some values that it may have. */
function withSentencesFor(text: string, name: string): string {
  const sentence = (where: string) => phraseOf(`unserved_${where}_${name}`) ?? "";
  return `${sentence("before")} ${text} ${sentence("after")}`.trim();
}

/** Turns "Pupil {pupil}" into "{pupil}" for one who is called "Pupil 23", as in the demo and in lists without names. Likewise for a van. */
function withoutEcho(text: string, { pupil, bus }: NonNullable<Message["values"]>): string {
  const own = namesItsKind.test(busName(String(bus))) ? text.replace(/(^| )bus (?=\{bus\})/gi, "$1") : text;
  return /^pupil /i.test(String(pupil)) ? own.replace(/pupil (?=\{pupil\})/i, "") : own;
}

/**
 * The engine writes a time of day as HH:MM:SS or HH:MM. Any other text is left as it is. Seconds are
 * shown only where they alone tell the time from another in the message.
 */
function localTime(text: string, values: unknown[]): string {
  const [, hours, minutes, seconds = ""] = /^([01]\d|2[0-3]):([0-5]\d)(:[0-5]\d)?$/.exec(text) ?? [];
  if (!hours) return text;
  const isClose = values.some((other) => other !== text && String(other).startsWith(`${hours}:${minutes}`));
  return clock(Number(hours) * 3600 + Number(minutes) * 60).replace(/:\d\d/, isClose ? `$&${seconds}` : "$&");
}

/** Words a problem, led by the file and the feature or row where it lies. */
export function problemText(problem: Problem): string {
  const { sheet, feature = 0, row = 0 } = problem;
  const file = problem.file && sheet ? `${problem.file} (${sheet})` : problem.file;
  const text = messageText(problem);
  if (!file) return text;
  const code = feature ? "problem_in_feature" : row ? "problem_in_row" : "problem_in_file";
  return messageText({ code, values: { file, feature: String(feature), row: String(row), text } });
}

/** Says why something was refused. The input's warnings come along with a refusal, and would bury its cause. */
export function refusalText(problems: readonly Problem[]): string {
  const fatal = problems.filter((problem) => problem.fatal);
  return (fatal.length > 0 ? fatal : problems).map(problemText).join(" ");
}
