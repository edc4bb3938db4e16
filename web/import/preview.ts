// How one file was read: its questions, and each guess with a way to change it.

import type { FileSummary, Guess } from "../engine";
import { type Child, focusSoon, h, type View } from "../ui/dom";
import { dotted } from "../ui/format";
import { t } from "../ui/text";
import { button, note, select } from "../ui/widgets";
import { answered, answerOf, choicesOf, isDoubted, keyOf, questionOf, type Reading, titleOf } from "./guesses";

/** A file that is loaded, or one that waits to be. */
export interface Examined {
  summary: Pick<FileSummary, "name" | "guesses">;
  reading: Reading | undefined;
  /** Reads the file again. The change is given the reading as it is by then. */
  reread(change: (reading: Reading | undefined) => Reading): Promise<void>;
}

let lastChange = Promise.resolve();

/** A large file takes longer to read than the user takes to make the next choice, and no choice may be lost. */
export function inOrder(change: () => Promise<void>): Promise<void> {
  lastChange = lastChange.then(change);
  return lastChange;
}

const mostButtons = 8;

export function contentsOf(summary: FileSummary): string[] {
  if (summary.job === "instance") return [t("page_benchmark_file")];
  if (summary.job === "timetable") return [t("page_timetable_file")];
  const kinds = ["streets", "schools", "pupils", "stops", "buses", "hazards", "areas"] as const;
  return [
    ...kinds.filter((kind) => summary[kind] > 0).map((kind) => t(`page_count_${kind}`, { count: summary[kind] })),
    ...(summary.collection ? [t("collecting_count_places", { count: summary.collection })] : []),
    ...(summary.bells ? [t("import_count_bells", { count: summary.bells })] : []),
    ...(summary.addresses > 0 ? [t("import_count_addresses", { count: summary.addresses })] : []),
    ...(summary.calendar_entries ? [t("import_count_calendar", { count: summary.calendar_entries })] : []),
    ...(summary.address_ranges ? [t("import_count_ranges", { count: summary.address_ranges })] : []),
    ...(summary.times ? [t("times_count", { count: summary.times })] : []),
    ...(summary.scenery ? [t("stop_count_scenery", { count: summary.scenery })] : []),
  ];
}

export function questionsView(file: Examined): Child {
  const guesses = file.summary.guesses ?? [];
  // The unit alone is enough for files that share a plane, so it is offered beside any question on the system.
  const unit = guesses.find(({ key, question }) => key === "unit" && !question);
  return guesses
    .filter(({ question }) => question)
    .map((guess) => {
      const answer = async (key: string, value: string) => {
        await file.reread((reading) => answered(reading, key, value));
        focusSoon("step-data");
      };
      const choices = choicesOf(guess);
      const choose = (value: string) => void answer(guess.key, value);
      const text = questionOf(guess);
      return h(
        "div.question",
        { key: guess.key, role: "group", "aria-label": text, "data-key": guess.key, "data-code": guess.question?.code },
        note(dotted(file.summary.name, keyOf(guess.key).sheet)),
        h("strong", {}, text),
        samplesView(guess),
        choices.length > mostButtons
          ? select({ "aria-label": text }, [{ value: "", label: t("import_choose") }, ...choices], "", choose)
          : h(
              "div.answers",
              {},
              choices.map(({ value, label }) => button(label, { "data-value": value, onclick: () => choose(value) })),
            ),
        guess.key === "crs" && [systemField(choose), unit && guessView(file, unit)],
      );
    });
}

export function guessesView(file: Examined): Child {
  const guesses = file.summary.guesses ?? [];
  const isWorkbook = guesses.some(({ key }) => keyOf(key).topic === "header_row");
  const groups = new Map<string, Guess[]>();
  for (const guess of guesses) {
    const title = groupOf(guess, isWorkbook);
    groups.set(title, [...(groups.get(title) ?? []), guess]);
  }
  // Doubts come first, and the technical matters of a text file last.
  const rank = (group: Guess[]) => (group.some(({ sure }) => !sure) ? 0 : group[0]?.key === "encoding" ? 2 : 1);
  return [...groups]
    .sort(([, a], [, b]) => rank(a) - rank(b))
    .map(([title, group]) =>
      h(
        "section.guesses",
        { key: title },
        h("h3", {}, title),
        group.map((guess) => guessView(file, guess)),
      ),
    );
}

/** Gives the answers that take every doubted guess as right, or nothing if there is no such guess. */
export function accepted({ summary }: Examined): Reading | undefined {
  const doubted = (summary.guesses ?? []).filter((guess) => isDoubted(guess) && answerOf(guess) !== "");
  if (doubted.length === 0) return undefined;
  return Object.fromEntries(doubted.map((guess) => [guess.key, answerOf(guess)]));
}

function groupOf({ key }: Guess, isWorkbook: boolean): string {
  const { sheet, topic, subject } = keyOf(key);
  if (sheet) return t(isWorkbook ? "import_group_sheet" : "import_group_layer", { name: sheet });
  if (["encoding", "separator"].includes(topic)) return t("import_group_text");
  if (["crs", "axes", "unit"].includes(topic)) return t("import_group_coordinates");
  if (topic === "class" && subject !== undefined) return t("import_group_classes");
  const ofTable = ["column", "kind", "header_row", "position_order", "walk_unit", "decimal_mark", "date_order"];
  return t(ofTable.includes(topic) ? "import_group_table" : "import_group_streets");
}

function guessView(file: Examined, guess: Guess): View {
  const value = answerOf(guess);
  const choices = [...(value === "" ? [{ value, label: t("import_choose") }] : []), ...choicesOf(guess)];
  const choose = (next: string) => void (next && file.reread((reading) => answered(reading, guess.key, next)));
  const doubt = guess.question ? t("import_needs_answer") : isDoubted(guess) && t("import_check");
  return h(
    "div.guess",
    { key: guess.key, class: doubt && "doubted", "data-key": guess.key, made: doubt ? revealFirstDoubt : undefined },
    h(
      "label",
      {},
      h("span", {}, h("strong", {}, titleOf(guess)), doubt && h("span.doubt", {}, doubt)),
      select({}, choices, value, choose),
    ),
    samplesView(guess),
    guess.key === "crs" && (value !== "EPSG:4326" || guess.given) && systemField(choose),
  );
}

/** A table with many columns has its doubt far down. */
function revealFirstDoubt(element: HTMLElement): void {
  queueMicrotask(() =>
    element.closest(".guesses")?.parentElement?.querySelector(".doubted")?.scrollIntoView({ block: "nearest" }),
  );
}

export function samplesView({ samples = [] }: Guess): Child {
  const shown = samples.slice(0, 3).map((sample) => h("span", { title: sample }, sample));
  return samples.length > 0 && h("p.samples", {}, shown);
}

/** No list could hold every coordinate system. */
function systemField(choose: (value: string) => void): View {
  return h(
    "label.other-system",
    {},
    t("import_other_system"),
    h("input", {
      type: "text",
      placeholder: "EPSG:31983, UTM 23S",
      onchange: ({ target }) => target.value.trim() && choose(target.value.trim()),
    }),
  );
}
