// The rules that hold for some grades or for one school.

import type { SchoolInspection, ScopedRule } from "../../engine";
import { schoolSettings } from "../../engine/fields.gen";
import type { Page } from "../../shell/job";
import { fold, noTime, settingField, settingText } from "../../shell/rules";
import type { DeclaredSetting } from "../../ui/declared";
import { type Child, focusSoon, h, type View } from "../../ui/dom";
import { dotted } from "../../ui/format";
import { problemText, t } from "../../ui/text";
import { button, type Choice, iconButton, note, notice, select, twoLines } from "../../ui/widgets";

const scopable = schoolSettings.filter((setting) => "scoped" in setting);
type Scopable = (typeof scopable)[number];

/** A rule that is being written. Without a school, it is for the grades between two. */
interface Draft {
  setting: Scopable;
  value: string;
  school: string;
  from: number;
  to: number;
}

export class ScopedRules {
  private draft: Draft | undefined;

  constructor(private readonly page: Page) {}

  view(inspection: SchoolInspection): Child {
    const { scoped_rules: rules, grades, schools, problems } = inspection;
    const canAdd = grades.length > 0 || schools > 1;
    if (!canAdd && rules.length === 0) return undefined;
    if (this.draft && !isPossible(this.draft, inspection)) this.draft = undefined;
    const doubt = problems.find(({ code }) => code === "grade_unreadable" || code === "grades_missing");
    const begin = () => {
      const setting = scopable[0];
      const school = grades.length > 0 ? "" : (inspection.places.schools[0]?.id ?? "");
      if (setting) this.change({ setting, value: firstValue(setting, inspection), school, from: 0, to: 0 });
      focusSoon("some-whom");
    };
    return fold(
      "some",
      t(grades.length > 0 ? "rule_group_some" : "rule_group_some_schools"),
      h(
        "div.stack",
        {},
        note(t("rule_some_help")),
        h(
          "ul.scoped-rules",
          {},
          rules.map((rule, index) => this.ruleView(rule, index, inspection)),
        ),
        doubt && notice("warning", problemText(doubt)),
        canAdd &&
          (this.draft
            ? this.draftView(this.draft, inspection)
            : button(t("rule_some_new"), { id: "new-rule", onclick: begin }, "plus")),
      ),
    );
  }

  private ruleView(rule: ScopedRule, index: number, inspection: SchoolInspection): View {
    const { session } = this.page;
    const { key } = rule;
    const setting: DeclaredSetting | undefined = scopable.find((other) => other.key === rule.rule);
    const name = setting ? t(setting.label) : key;
    const help = dotted(scopeText(rule, inspection), t("page_count_pupils", { count: rule.pupils }));
    const set = (value: string) => void session.setSettings({ ...session.settings, [key]: value });
    const remove = () => {
      const { [key]: own, ...others } = session.settings;
      // A rule that comes from a file is cancelled by an empty value.
      void session.setSettings(own === undefined ? { ...others, [key]: "" } : others);
      focusSoon("new-rule");
    };
    return h(
      "li",
      { key, "data-rule": key, class: rule.pupils === 0 && "idle" },
      setting ? settingField(setting, { id: `scoped-${index}`, name, help }, rule.value, set) : twoLines(name, help),
      iconButton(t("page_remove", { name: dotted(name, help) }), "bin", { "data-action": "remove", onclick: remove }),
    );
  }

  private draftView(draft: Draft, inspection: SchoolInspection): View {
    const { setting, value, school, from, to } = draft;
    const { grades, places } = inspection;
    const change = (part: Partial<Draft>) => this.change({ ...(this.draft ?? draft), ...part });
    const choice = (
      id: string,
      label: string,
      choices: Choice<string>[],
      chosen: string,
      choose: (v: string) => void,
    ) => h("label", {}, h("span", {}, label), select({ id }, choices, chosen, choose));
    const whom = [
      ...(grades.length > 0 ? [{ value: "", label: t("rule_some_grades") }] : []),
      ...places.schools.map(({ id, name }) => ({ value: id, label: name || id })),
    ];
    const steps = grades.map((label, index) => ({ value: String(index), label }));
    const settings = scopable.map(({ key, label }) => ({ value: key, label: t(label) }));
    const chooseSetting = (key: string) => {
      const next = scopable.find((other) => other.key === key) ?? setting;
      change({ setting: next, value: firstValue(next, inspection) });
    };
    const close = () => {
      this.change(undefined);
      focusSoon("new-rule");
    };
    const add = () => {
      const { session } = this.page;
      // The value may have been typed since this was drawn.
      const value = this.draft?.value || noTime;
      void session.setSettings({ ...session.settings, [`${setting.key}@${scopeOf(draft, inspection)}`]: value });
      close();
    };
    return h(
      "div.stack.option.new-rule",
      { role: "group", "aria-label": t("rule_some_new") },
      choice("some-whom", t("rule_some_whom"), whom, school, (school) => change({ school })),
      !school &&
        h(
          "div.actions",
          {},
          choice("some-from", t("rule_some_from"), steps, String(from), (step) =>
            change({ from: Number(step), to: Math.max(to, Number(step)) }),
          ),
          choice("some-to", t("rule_some_to"), steps, String(to), (step) =>
            change({ from: Math.min(from, Number(step)), to: Number(step) }),
          ),
        ),
      choice("some-rule", t("rule_some_rule"), settings, setting.key, chooseSetting),
      h(
        "div",
        { key: setting.key },
        settingField(setting, { id: "some-value", name: t("rule_some_value"), help: t(setting.help) }, value, (value) =>
          change({ value }),
        ),
      ),
      h(
        "div.actions",
        {},
        button(t("page_cancel"), { onclick: close }),
        button(t("rule_some_add"), { id: "add-rule", class: "primary", onclick: add }),
      ),
    );
  }

  private change(draft: Draft | undefined): void {
    this.draft = draft;
    this.page.refresh();
  }
}

/** The files may have changed since the draft was begun. */
function isPossible({ school, to }: Draft, { grades, places }: SchoolInspection): boolean {
  return school ? places.schools.some(({ id }) => id === school) : to < grades.length;
}

/** A flag for some pupils is only worth setting the other way. */
function firstValue(setting: Scopable, { rules }: SchoolInspection): string {
  return setting.type === "flag" ? String(!rules[setting.key]) : settingText(setting, rules[setting.key]);
}

/** A number alone could be a school's id or a grade, so it says which. */
function scopeOf({ school, from, to }: Draft, { grades, places }: SchoolInspection): string {
  if (school) return /^\d+$/.test(school) ? `school ${school}` : school;
  const scope = from === to ? grades[from] : `${grades[from]}-${grades[to]}`;
  return places.schools.some(({ id, name }) => [id, name].includes(scope)) ? `grade ${scope}` : (scope ?? "");
}

export function scopeText(rule: Pick<ScopedRule, "scope" | "school">, { places }: SchoolInspection): string {
  if (rule.school) return places.schools.find(({ id }) => id === rule.school)?.name || rule.school;
  const scope = rule.scope.replace(/^grade /, "");
  // "Year 7" and "5º ano" say what they are.
  return /\p{L}{3}/u.test(scope) ? scope : t("rule_for_grades", { scope, count: /[-,]/.test(scope) ? 2 : 1 });
}
