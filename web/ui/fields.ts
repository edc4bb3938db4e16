// Labelled controls, for rules and limits.

import { h, type Props, type View } from "./dom";
import { number } from "./format";
import { t } from "./text";

export interface Label {
  id: string;
  name: string;
  help: string;
}

export interface Quantity {
  unit?: string;
  least?: number;
  most: number;
  whole?: boolean;
  /** What an empty field means. Without it, a value is required. */
  placeholder?: string;
}

/** Puts a name and a line of help beside a control, or above it. */
export function field({ id, name, help }: Label, control: (props: Props) => View, stacked = false): View {
  return h(
    "div.field",
    { class: stacked && "stacked" },
    h("div", {}, h("label", { for: id }, name), h("p.note", { id: `${id}-help` }, help)),
    control({ id, "aria-describedby": `${id}-help` }),
  );
}

/** A number that is out of range gives way to the one in force, and a hint says why until the next key or click. */
export function numberField(label: Label, quantity: Quantity, value: string, set: (value: string) => void): View {
  const { unit, least = 0, most, whole, placeholder } = quantity;
  const input: Props = {
    type: "number",
    min: least,
    max: most,
    step: whole ? 1 : "any",
    required: placeholder === undefined,
    placeholder,
    value,
    onchange: ({ target }) => {
      if (target.validity.valid) return set(target.value);
      target.value = value;
      target.toggleAttribute("data-refused", true);
      for (const type of ["keydown", "pointerdown"])
        addEventListener(type, () => target.removeAttribute("data-refused"), { once: true, capture: true });
    },
  };
  const hint = t(whole ? "page_needs_whole_number" : "page_needs_number", {
    least: number(least, 2),
    most: number(most),
  });
  return field(label, (props) =>
    h(
      "div.quantity",
      {},
      h("input", { ...props, ...input }),
      h("span", {}, unit),
      h("p.refusal", { role: "alert" }, hint),
    ),
  );
}
