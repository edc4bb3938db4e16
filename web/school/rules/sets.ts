// Example sets of rules, which are shown and then copied into the user's own.

import type { Session } from "../../document/session";
import type { SchoolInspection } from "../../engine";
import { ruleSets, schoolSettings } from "../../engine/fields.gen";
import { fold } from "../../shell/rules";
import { quantityText } from "../../shell/units";
import { ask } from "../../ui/ask";
import { choicesOf, type DeclaredSetting } from "../../ui/declared";
import { type Child, focusSoon, h, type View } from "../../ui/dom";
import { clock, secondsOf } from "../../ui/format";
import { t } from "../../ui/text";
import { button, note, notice, twoLines } from "../../ui/widgets";
import { scopeText } from "./scoped";

export function ruleSetsView(session: Session, inspection: SchoolInspection): View {
  const offer = (set: (typeof ruleSets)[number]) =>
    button(t(set.label), { id: `set-${set.name}`, onclick: () => void propose(session, inspection, set) });
  return fold("sets", t("rule_group_sets"), h("div.stack", {}, note(t("rule_sets_help")), ruleSets.map(offer)));
}

async function propose(session: Session, inspection: SchoolInspection, set: (typeof ruleSets)[number]): Promise<void> {
  const all: readonly (readonly [string, string])[] = set.settings;
  const rules = all.filter(([key]) => inspection.grades.length > 0 || !key.includes("@"));
  const agreed = await ask({
    id: "rule-set",
    title: t(set.label),
    body: [
      notice("warning", t("rule_sets_help")),
      h(
        "ul.items",
        {},
        rules.map(([key, value]) => lineView(key, value, inspection)),
      ),
      rules.length < all.length && note(t("rule_set_without_grades")),
      note(t("rule_set_rest")),
    ],
    action: t("rule_set_use"),
  });
  focusSoon(`set-${set.name}`);
  if (agreed) await session.setSettings({ ...session.settings, ...Object.fromEntries(rules) });
}

function lineView(key: string, value: string, inspection: SchoolInspection): Child {
  const [rule, scope] = key.split("@");
  const setting = schoolSettings.find((other) => other.key === rule);
  if (!setting) return undefined;
  const whom = scope && scopeText({ scope }, inspection);
  return h("li", {}, twoLines(t(setting.label), whom), h("span", {}, valueText(setting, value)));
}

function valueText(setting: DeclaredSetting, value: string): string {
  if (setting.type === "flag") return t(value === "true" ? "office_yes" : "office_no");
  if (setting.type === "time") return clock(secondsOf(value));
  return (
    choicesOf(setting).find((choice) => choice.value === value)?.label ?? quantityText(Number(value), setting.unit)
  );
}
