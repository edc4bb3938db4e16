// What the keys and values of readings mean, in the user's words.

import type { Guess } from "../engine";
import { weekColumnLabel } from "../records/week-fields";
import { messageText, t } from "../ui/text";
import type { Choice } from "../ui/widgets";

export type Reading = Record<string, string>;

/** The parts of a key such as "Pupils/column:Home" or "direction:F". */
export interface Key {
  sheet: string;
  topic: string;
  /** The column's header, or the code in a street file's field. */
  subject?: string;
}

/** Topics whose value is the name of one of a street file's fields. */
const fieldTopics = ["name", "direction", "class", "speed", "left_from", "left_to", "right_from", "right_to"];

export function keyOf(key: string): Key {
  const [, sheet = "", topic = key, subject] = /^(?:([^/:]*)\/)?([a-z_]+)(?::(.*))?$/s.exec(key) ?? [];
  return { sheet, topic, subject };
}

/** Gives the first of the codes that the catalogue has. What the page has no words for goes by its own name. */
function worded(name: string, ...codes: string[]): string {
  return codes.map((code) => messageText({ code })).find((text, index) => text !== codes[index]) ?? name;
}

export function titleOf({ key }: Guess): string {
  const { topic, subject } = keyOf(key);
  if (subject === undefined) return worded(topic, `import_key_${topic}`);
  return topic === "column" ? subject : t("import_code", { value: subject });
}

function namesField({ topic, subject }: Key): boolean {
  return subject === undefined && fieldTopics.includes(topic);
}

/** Gives the value as a reading would have it. */
export function answerOf({ key, value, question }: Guess): string {
  return value === "" && !question && namesField(keyOf(key)) ? "none" : value;
}

export function choicesOf(guess: Guess): Choice<string>[] {
  const key = keyOf(guess.key);
  const values = new Set([...(guess.choices ?? []), answerOf(guess)]);
  return [...values].filter((value) => value !== "").map((value) => ({ value, label: labelOf(key, value) }));
}

function labelOf(key: Key, value: string): string {
  if (namesField(key)) return value === "none" ? t("import_no_field") : value;
  if (key.topic === "header_row") return value === "0" ? t("import_no_header") : t("import_row", { row: value });
  const word = value.toLowerCase().replace(/\W/g, "_");
  const topic = { single_lines: "direction", position_order: "axes", walk_unit: "unit" }[key.topic] ?? key.topic;
  // The register's form has words for most of what a column can mean.
  const name = (topic === "column" && weekColumnLabel(value)) || value;
  return worded(name, `import_${topic}_${word}`, ...(topic === "column" ? [`office_${word}`] : []));
}

/** Words a question for someone who has buttons to answer with, and no keys to set. */
export function questionOf({ question }: Guess): string {
  if (!question) return "";
  const code = `import_ask_${question.code}`;
  return messageText(messageText({ code }) === code ? question : { code, values: question.values });
}

export function isDoubted({ sure, given, question }: Guess): boolean {
  return !sure && !given && !question;
}

/** Gives a reading with one more answer, and without those that it outdates. */
export function answered(reading: Reading | undefined, key: string, value: string): Reading {
  const { sheet, topic, subject } = keyOf(key);
  const isOutdated = ([otherKey, otherValue]: [string, string]) => {
    const other = keyOf(otherKey);
    if (other.sheet !== sheet) return false;
    // Two columns cannot mean the same.
    if (topic === "column")
      return other.topic === topic && otherValue === value && !["extra", "ignore"].includes(value);
    if (topic === "separator" && other.topic === "header_row") return true;
    if (other.subject === undefined || subject !== undefined) return false;
    return other.topic === (["kind", "header_row", "separator", "encoding"].includes(topic) ? "column" : topic);
  };
  return { ...Object.fromEntries(Object.entries(reading ?? {}).filter((entry) => !isOutdated(entry))), [key]: value };
}
