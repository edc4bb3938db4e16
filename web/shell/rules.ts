// The parts of the Rules step that the jobs on streets share.

import type { Session } from "../document/session";
import { type Child, h, type View } from "../ui/dom";
import { field, type Label, type Quantity } from "../ui/fields";
import { type PageCode, t } from "../ui/text";
import { button, type Choice, checkboxes, section, select } from "../ui/widgets";
import { problemsView } from "./problems";
import { metricField } from "./units";

export type RuleControl =
  | ({ type: "number" } & Quantity)
  | { type: "switch" }
  | { type: "time" }
  | { type: "one" | "many"; choices(): Choice<string>[]; needsOne?: boolean };

export const worded = (codes: Record<string, PageCode>) => () =>
  Object.entries(codes).map(([value, code]) => ({ value, label: t(code) }));

export function rulesStepView(session: Session, common: Child, folds: Child, afterCommon?: Child): Child {
  const refusals = session.inspection?.problems.filter(({ fatal, file }) => fatal && !file) ?? [];
  return [
    session.files.length > 0 && problemsView(refusals),
    section(t("rule_group_common"), common),
    afterCommon,
    section(
      t("rule_group_more"),
      h("div", {}, folds),
      Object.keys(session.settings).length > 0 &&
        button(t("rule_reset"), { id: "reset-rules", onclick: () => void session.setSettings({}) }, "retry"),
    ),
  ];
}

export function foldView(name: string, title: string, rules: Child): View {
  return h("details.fold", { id: `rules-${name}` }, h("summary", {}, title), rules);
}

/** Shows the user's setting or, if there is none, the value in force. */
export function ruleView(
  session: Session,
  key: string,
  words: Omit<Label, "id">,
  control: RuleControl,
  inForce: string,
): View {
  const id = `rule-${key}`;
  const value = session.settings[key] ?? inForce;
  const set = (next: string) => void session.setSettings({ ...session.settings, [key]: next });
  const label = { id, ...words };
  switch (control.type) {
    case "many":
      return h(
        "fieldset.field.stacked",
        { id, "aria-describedby": `${id}-help` },
        h("legend", {}, label.name),
        h("p.note", { id: `${id}-help` }, label.help),
        checkboxes(
          id,
          control.choices(),
          value.split(",").filter(Boolean),
          (chosen) => set(chosen.join(",")),
          control.needsOne,
        ),
      );
    case "number":
      return metricField(label, control, value, set);
    case "switch":
      return field(label, (props) =>
        h("input", {
          ...props,
          type: "checkbox",
          checked: value === "true",
          onchange: ({ target }) => set(String(target.checked)),
        }),
      );
    case "time":
      return field(label, (props) =>
        h("input", { ...props, type: "time", value, onchange: ({ target }) => target.value && set(target.value) }),
      );
    case "one":
      return field(label, (props) => select(props, control.choices(), value, set), true);
  }
}
