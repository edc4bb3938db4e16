// The Rules step of a timetable. The engine reads and judges each setting.

import type { BlockRules, TimetableInspection } from "../engine";
import { timetableSettings } from "../engine/fields.gen";
import type { Page } from "../shell/job";
import { problemsView } from "../shell/problems";
import { metricField } from "../shell/units";
import type { DeclaredSetting } from "../ui/declared";
import { type Child, h, type View } from "../ui/dom";
import { field, type Label } from "../ui/fields";
import { t } from "../ui/text";
import { button, checkboxes, iconButton, note, section, select, twoLines } from "../ui/widgets";
import { terminalName } from "./network";

type Preference = NonNullable<BlockRules["preferred"]>[number];

function labelOf(key: "date" | "garage" | "bonus"): Label {
  return { id: `rule-${key}`, name: t(`rule_blocks_${key}`), help: t(`rule_blocks_${key}_help`) };
}

export class Rules {
  private draft: Preference = { from: [], to: [], bonus: 10 };

  constructor(private readonly page: Page) {}

  set(key: string, value: string): void {
    const { [key]: _, ...others } = this.page.session.settings;
    void this.page.session.setSettings(value ? { ...others, [key]: value } : others);
  }

  /** `pickGarage` is missing if there is no map to click on. */
  view(inspection: TimetableInspection, moves: Child, pickGarage: (() => void) | undefined): Child {
    const { session } = this.page;
    const group = (name: string) =>
      timetableSettings.filter(({ group }) => group === name).map((setting) => this.numberView(setting));
    return [
      problemsView(inspection.problems.filter(({ fatal }) => fatal)),
      section(
        t("rule_blocks_day"),
        this.dateView(inspection),
        this.garageView(inspection),
        pickGarage && button(t("page_pick_garage"), { id: "pick-garage", onclick: pickGarage }, "pin"),
        group("day"),
        moves,
      ),
      section(t("rule_blocks_costs"), group("costs"), inspection.calendar && group("feed")),
      this.preferencesView(inspection),
      Object.keys(session.settings).length > 0 &&
        h(
          "div.section",
          {},
          button(t("rule_reset"), { id: "reset-rules", onclick: () => void session.setSettings({}) }, "retry"),
        ),
    ];
  }

  private numberView({ key, type, label, help, unit, least, most, standard = 0 }: DeclaredSetting): View {
    // A default below the range stands for no limit.
    const inForce = standard < least ? "" : String(standard);
    const quantity = { unit, least, most, whole: type === "whole", placeholder: inForce || "–" };
    const words = { id: `rule-${key}`, name: t(label), help: t(help) };
    return metricField(words, quantity, this.page.session.settings[key] ?? inForce, (value) => this.set(key, value));
  }

  private dateView({ calendar, date }: TimetableInspection): Child {
    if (!calendar) return undefined;
    const label = { ...labelOf("date"), help: t("rule_blocks_date_help", { ...calendar }) };
    return field(label, (props) =>
      h("input", {
        ...props,
        type: "date",
        min: calendar.first,
        max: calendar.last,
        value: this.page.session.settings.date ?? date,
        // A date is out of range while its year is half typed, so it is only marked, without a complaint.
        onchange: ({ target }) => target.checkValidity() && this.set("date", target.value),
      }),
    );
  }

  private garageView({ terminals, calendar }: TimetableInspection): View {
    const chosen = this.page.session.settings.garage ?? "";
    const listed = terminals
      .filter(({ id }) => id !== "garage")
      .map((terminal) => ({ value: terminal.id, label: terminalName(terminal) }))
      .sort((a, b) => a.label.localeCompare(b.label));
    const choices = [
      { value: "", label: t(calendar ? "rule_blocks_garage_busiest" : "rule_blocks_garage_table") },
      ...(chosen && !listed.some(({ value }) => value === chosen) ? [{ value: chosen, label: chosen }] : []),
      ...listed,
    ];
    const choose = (value: string) => this.set("garage", value);
    // The options change with the day, and a select that is patched in place would keep the old index.
    const key = choices.map(({ value }) => value).join();
    return field(labelOf("garage"), (props) => select({ ...props, key }, choices, chosen, choose), true);
  }

  private preferencesView({ rules: { preferred = [] }, lines }: TimetableInspection): View {
    const { draft } = this;
    const save = (all: Preference[]) =>
      this.set("prefer", all.map(({ from, to, bonus }) => `${from.join()}>${to.join()}:${bonus}`).join(";"));
    const edit = (change: Partial<Preference>) => {
      this.draft = { ...this.draft, ...change };
      this.page.refresh();
    };
    const item = (preference: Preference) => {
      const name = `${preference.from.join(", ")} → ${preference.to.join(", ")}`;
      const onclick = () => save(preferred.filter((other) => other !== preference));
      return h(
        "li",
        {},
        twoLines(name, t("rule_blocks_worth", { bonus: preference.bonus })),
        iconButton(t("page_remove", { name }), "bin", { "data-action": "remove", onclick }),
      );
    };
    const choices = lines.map((line) => ({ value: line, label: line }));
    const side = (name: "from" | "to") =>
      h(
        "fieldset.field.stacked",
        {},
        h("legend", {}, t(`rule_blocks_prefer_${name}`)),
        checkboxes(`prefer-${name}`, choices, draft[name], (chosen) => edit({ [name]: chosen })),
      );
    const add = () => {
      save([...preferred, this.draft]);
      edit({ from: [], to: [] });
    };
    const disabled = draft.from.length === 0 || draft.to.length === 0;
    return section(
      t("rule_blocks_prefer"),
      note(t("rule_blocks_prefer_help")),
      preferred.length > 0 && h("ul.items", { id: "preferences" }, preferred.map(item)),
      h(
        "details.fold",
        { id: "new-preference" },
        h("summary", {}, t("rule_blocks_prefer_new")),
        h(
          "div.stack",
          {},
          side("from"),
          side("to"),
          metricField(labelOf("bonus"), { least: 0.01, most: 10_000 }, String(draft.bonus), (value) =>
            edit({ bonus: Number(value) }),
          ),
          button(t("rule_blocks_prefer_add"), { id: "add-preference", disabled, onclick: add }, "plus"),
        ),
      ),
    );
  }
}
