// What the parts of the day's fleet share.

import type { FleetWhen, Roster, RosterVehicle } from "../engine";
import { type Child, h, type View } from "../ui/dom";
import { dotted, locale, number } from "../ui/format";
import { messageText, t } from "../ui/text";
import { type Choice, select } from "../ui/widgets";

/** Gives a text that the page shares with the written roster. */
export const word = (code: string): string => messageText({ code: `roster_${code}` });

export function unitText(unit: Roster["unit"]): string {
  return unit === "seats" ? t("fleet_seats") : (unit ?? "");
}

export function loadText(value: number, unit: Roster["unit"]): string {
  if (unit === "seats") return t("page_count_seats", { count: value });
  return `${number(value, 2)}\u00a0${unit ?? ""}`.trim();
}

export function whenText({ date = "", shift }: FleetWhen, dateStyle: "full" | "medium"): string {
  const day = new Date(date).toLocaleDateString(locale(), { dateStyle, timeZone: "UTC" });
  return dotted(day, shift !== undefined && shift > 1 && t("fleet_shift", { number: shift }));
}

export function remarksOf({ must_rest, overdue }: RosterVehicle): string {
  return dotted(must_rest && word("must_rest"), overdue && word("overdue"));
}

type Optional = string | false | undefined;

export function headsView(heads: Optional[]): View {
  const cells = heads.map((head) => head && h("th", { scope: "col" }, head));
  return h("thead", {}, h("tr", {}, cells));
}

export function cellsView(...texts: Optional[]): Child {
  return texts.map((text) => typeof text === "string" && h("td", {}, text));
}

/** A field for an amount from 0 up. */
export function amountView(name: string, label: string, value: number, set: (value: number) => void): View {
  const input = h("input", {
    name,
    "aria-label": label,
    type: "number",
    min: 0,
    step: "any",
    required: true,
    value: String(Number(value.toFixed(2))),
    onchange: ({ target }) => target.reportValidity() && set(target.valueAsNumber),
  });
  return h("td", {}, input);
}

/** A pin to an area that has gone stays on offer, so that it is seen. */
export function pinView(
  id: string,
  pin: string | undefined,
  areas: string[] | undefined,
  others: Choice<string>[],
  set: (pin: string) => void,
): Child {
  if (!areas && others.length === 0) return undefined;
  const choices = [{ value: "", label: "—" }, ...others, ...(areas ?? []).map((value) => ({ value, label: value }))];
  if (pin && !choices.some(({ value }) => value === pin)) choices.push({ value: pin, label: pin });
  return h("td", {}, select({ name: "pin", "aria-label": `${id}: ${word("head_pin")}` }, choices, pin ?? "", set));
}
