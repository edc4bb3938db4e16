// The page's texts, which are loaded one language at a time.

import { elementById } from "./dom";
import { type Language, language } from "./format";

export type PageCode =
  | keyof typeof import("../../catalogue/page/addresses.json")
  | keyof typeof import("../../catalogue/page/blocks.json")
  | keyof typeof import("../../catalogue/page/choose.json")
  | keyof typeof import("../../catalogue/page/collect.json")
  | keyof typeof import("../../catalogue/page/columns.json")
  | keyof typeof import("../../catalogue/page/demo.json")
  | keyof typeof import("../../catalogue/page/driving.json")
  | keyof typeof import("../../catalogue/page/edit.json")
  | keyof typeof import("../../catalogue/page/import.json")
  | keyof typeof import("../../catalogue/page/jobs.json")
  | keyof typeof import("../../catalogue/page/keep.json")
  | keyof typeof import("../../catalogue/page/map_files.json")
  | keyof typeof import("../../catalogue/page/methods.json")
  | keyof typeof import("../../catalogue/page/office.json")
  | keyof typeof import("../../catalogue/page/page.json")
  | keyof typeof import("../../catalogue/page/people.json")
  | keyof typeof import("../../catalogue/page/pupil_rules.json")
  | keyof typeof import("../../catalogue/page/reports.json")
  | keyof typeof import("../../catalogue/page/review.json")
  | keyof typeof import("../../catalogue/page/roll_over.json")
  | keyof typeof import("../../catalogue/page/zones.json")
  | keyof typeof import("../../catalogue/page/roster.json")
  | keyof typeof import("../../catalogue/page/rounds.json")
  | keyof typeof import("../../catalogue/page/rules.json")
  | keyof typeof import("../../catalogue/page/share.json")
  | keyof typeof import("../../catalogue/page/stops.json")
  | keyof typeof import("../../catalogue/page/times.json")
  | keyof typeof import("../../catalogue/page/today.json")
  | keyof typeof import("../../catalogue/page/walking.json")
  | keyof typeof import("../../catalogue/page/week.json");

type Phrase = string | { one: string; other: string };
type Phrases = Record<string, Phrase | undefined>;

const loaded: Partial<Record<Language, Phrases>> = {};

/** Must have ended before the language is used. A document that can fetch nothing has the texts in it. */
export async function loadTexts(wanted: Language): Promise<void> {
  if (loaded[wanted]) return;
  const { textContent, dataset } = elementById(`schoolrun-texts-${wanted}`);
  const file: { texts: Phrases } = JSON.parse(textContent || (await (await fetch(dataset.address ?? "")).text()));
  loaded[wanted] = file.texts;
}

export function phraseOf(code: string): Phrase | undefined {
  return loaded[language()]?.[code];
}
