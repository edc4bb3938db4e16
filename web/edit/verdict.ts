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

/** Lists the rules that a change would break, or break by more, or says that there are none. */
export function verdictOn({ faults, worse = [] }: { faults: Fault[]; worse?: Fault[] }): View {
  return faultsView(worse, 2) ?? notice("good", t(faults.length > 0 ? "edit_no_new_fault" : "edit_no_fault"));
}

export function signed(value: number, write: (size: number) => string): string {
  return `${value < 0 ? "−" : "+"}${write(Math.abs(value))}`;
}
