// The Rules step of the jobs on streets. The engine reads and judges each setting; the limits here only guide the typing.

import type { Session } from "../document/session";
import { choicesOf, type DeclaredSetting } from "../ui/declared";
import { type Child, h, type View } from "../ui/dom";
import { field } from "../ui/fields";
import { clock24 } from "../ui/format";
import { t } from "../ui/text";
import { button, checkboxes, section, select } from "../ui/widgets";
import { problemsView } from "./problems";
import { metricField } from "./units";

export function rulesView<Rules>(
  session: Session,
  settings: readonly (DeclaredSetting & { key: keyof Rules })[],
  inForce: Rules,
  ...afterCommon: Child[]
): Child {
  const refusals = session.inspection?.problems.filter(({ fatal, file }) => fatal && !file) ?? [];
  const group = (name: string) =>
    settings.filter(({ group }) => group === name).map((setting) => ruleView(session, setting, inForce[setting.key]));
  const folds = [...new Map(settings.map(({ group, heading }) => [group, heading]))].map(
    ([name, heading]) =>
      heading && h("details.fold", { id: `rules-${name}` }, h("summary", {}, t(heading)), group(name)),
  );
  return [
    session.files.length > 0 && problemsView(refusals),
    section(t("rule_group_common"), group("common")),
    afterCommon,
    section(
      t("rule_group_more"),
      h("div", {}, folds),
      Object.keys(session.settings).length > 0 &&
        button(t("rule_reset"), { id: "reset-rules", onclick: () => void session.setSettings({}) }, "retry"),
    ),
  ];
}

/** Shows the user's setting or, if there is none, the value in force. */
function ruleView(session: Session, setting: DeclaredSetting, inForce: unknown): View {
  const { key, type, unit, least, most, empty } = setting;
  const id = `rule-${key}`;
  const value = session.settings[key] ?? (type === "time" ? clock24(Number(inForce)) : String(inForce ?? ""));
  const set = (next: string) => void session.setSettings({ ...session.settings, [key]: next });
  const label = { id, name: t(setting.label), help: t(setting.help) };
  const choices = [...(empty ? [{ value: "", label: t(empty) }] : []), ...choicesOf(setting)];
  switch (type) {
    case "choices":
      return h(
        "fieldset.field.stacked",
        { id, "aria-describedby": `${id}-help` },
        h("legend", {}, label.name),
        h("p.note", { id: `${id}-help` }, label.help),
        checkboxes(id, choices, value.split(",").filter(Boolean), (chosen) => set(chosen.join(",")), setting.required),
      );
    case "flag":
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
        h("input", { ...props, type, value, onchange: ({ target }) => target.value && set(target.value) }),
      );
  }
  if (setting.choices) return field(label, (props) => select(props, choices, value, set), true);
  return metricField(label, { unit, least: setting.orNone ? 0 : least, most, whole: type === "whole" }, value, set);
}
