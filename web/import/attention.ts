// What waits for the user has a view of its own, and so needs no place in the list of problems.

import type { FileSummary, Inspection, Problem } from "../engine";
import type { AddressList } from "../engine/tables";
import { nextFrame } from "../ui/dom";

export function addressesOf(inspection: Inspection | undefined): AddressList | undefined {
  return inspection && "addresses" in inspection ? (inspection.addresses as AddressList) : undefined;
}

/** Leaves out some problems, each with the count of those alike that follows it. */
export function without(problems: readonly Problem[], isShown: (problem: Problem) => boolean): Problem[] {
  return problems.filter((problem, index) => {
    const before = problems[index - 1];
    return !isShown(problem.code === "more_problems_alike" && before ? before : problem);
  });
}

/** Leaves out the problems that are asked as questions. */
export function unasked(problems: readonly Problem[], files: readonly FileSummary[]): Problem[] {
  return without(problems, ({ file, code, values }) =>
    (files.find(({ name }) => name === file)?.guesses ?? []).some(
      ({ key, question }) => question?.code === code && key === values?.key,
    ),
  );
}

/** Scrolls to an element once it has been filled. Files may be dropped while the panel shows its far end. */
export function revealSoon(element: HTMLElement): void {
  void nextFrame().then(() => element.scrollIntoView({ block: "nearest" }));
}
