// What waits for the user has a view of its own, and so needs no place in the list of problems.

import type { AddressList, FileSummary, Inspection, Places, Problem } from "../engine";
import { type Child, h } from "../ui/dom";
import { notice } from "../ui/widgets";

export function addressesOf(inspection: Inspection | undefined): AddressList | undefined {
  return inspection?.job === "school" ? inspection.addresses : undefined;
}

export type MissingSchool = { name: string; count: number };

/** Of the schools that pupils name and no file or correction gives, the one with most pupils. */
export function missingSchool(places: Places | undefined): MissingSchool | undefined {
  const known = new Set(places?.schools.map(({ id }) => id));
  const counts = new Map<string, number>();
  for (const { school } of places?.pupils ?? []) {
    if (school && !known.has(school)) counts.set(school, (counts.get(school) ?? 0) + 1);
  }
  const [most] = [...counts].sort(([, a], [, b]) => b - a);
  return most && { name: most[0], count: most[1] };
}

/** A street file always has some blemishes, which must not bury what is wrong with a pupil. */
export function streetsLast(problems: readonly Problem[], files: readonly FileSummary[]): Problem[] {
  const ofPlaces = new Set(files.filter(({ streets }) => streets === 0).map(({ name }) => name));
  const comesFirst = ({ file = "" }: Problem) => ofPlaces.has(file);
  return [...problems.filter(comesFirst), ...problems.filter((problem) => !comesFirst(problem))];
}

/** Says what waits for the user, above the way to see to it. */
export function call(text: string, ...rest: Child[]): Child {
  return h("div.call", {}, notice("warning", text), rest);
}

/** Leaves out some problems, each with the count of those alike that follows it. */
export function without(problems: readonly Problem[], isShown: (problem: Problem) => boolean): Problem[] {
  return problems.filter((problem, index) => {
    const before = problems[index - 1];
    return !isShown(problem.code === "more_problems_alike" && before ? before : problem);
  });
}

/** Leaves out the problems that are asked as questions. */
export function unasked(
  problems: readonly Problem[],
  files: readonly Pick<FileSummary, "name" | "guesses">[],
): Problem[] {
  return without(problems, ({ file, code, values }) =>
    (files.find(({ name }) => name === file)?.guesses ?? []).some(
      ({ key, question }) => question?.code === code && key === values?.key,
    ),
  );
}

/** Scrolls to an element once it has been filled. Files may be dropped while the panel shows its far end. */
export function revealSoon(element: HTMLElement): void {
  // Once it is in the page, but before it is painted, so that its buttons never jump.
  queueMicrotask(() => element.scrollIntoView({ block: "nearest" }));
}
