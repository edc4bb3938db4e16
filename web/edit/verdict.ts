// Words for broken rules, and for what a change would do to them.

import type { Fault } from "../engine";
import { h, type View } from "../ui/dom";
import { messageText, t } from "../ui/text";
import { note, notice } from "../ui/widgets";

export function faultsView(faults: Fault[], most = 3): View | undefined {
  // A walk that is too long is a fault of the morning and of the afternoon, in the same words.
  const distinct = [...new Map(faults.map((fault) => [messageText(fault), fault.code]))];
  if (distinct.length === 0) return undefined;
  return notice(
    "danger",
    h(
      "ul.broken-rules",
      {},
      distinct.slice(0, most).map(([text, code]) => h("li", { "data-code": code }, text)),
    ),
    distinct.length > most && note(t("page_and_more", { count: distinct.length - most })),
  );
}

/** Lists the rules that a change would newly break, or says that there are none. */
export function verdictOn(before: Fault[], after: Fault[]): View {
  const known = new Set(before.map(identity));
  const fresh = after.filter((fault) => !known.has(identity(fault)));
  return faultsView(fresh, 2) ?? notice("good", t(after.length > 0 ? "edit_no_new_fault" : "edit_no_fault"));
}

function identity({ code, run, bus, pupil }: Fault): string {
  return JSON.stringify([code, run, bus, pupil]);
}

export function signed(value: number, write: (size: number) => string): string {
  return `${value < 0 ? "−" : "+"}${write(Math.abs(value))}`;
}
