import { readPicked } from "../../document/inputs";
import type { Scenario } from "../../document/snapshot";
import { EngineError, type Plan, type Problem } from "../../engine";
import type { Page } from "../../shell/job";
import { problemsView } from "../../shell/problems";
import { type Child, focusSoon, h, type View } from "../../ui/dom";
import { dotted, km, number } from "../../ui/format";
import { busName, t } from "../../ui/text";
import { button, fileButton, iconButton, note, section, twoLines } from "../../ui/widgets";
import { tableFiles } from "./leaf";

/** The plans that are kept under a name: saving, importing, renaming, opening and removing them. */
export class Scenarios {
  private name = "";
  private renaming: { scenario: Scenario; name: string } | undefined;
  private problems: Problem[] = [];
  private isImporting = false;

  constructor(
    private readonly page: Page,
    private readonly added: (name: string) => void,
  ) {}

  view(): Child {
    const { scenarios, schoolPlan } = this.page.session;
    const suggested = this.freeName(t("office_scenario", { count: scenarios.length + 1 }));
    const save = () => {
      if (schoolPlan) void this.add(this.name.trim() || suggested, schoolPlan);
      this.name = "";
    };
    const type = (name: string) => {
      this.name = name;
    };
    return [
      section(
        t("office_scenarios"),
        scenarios.length === 0 && note(t("office_scenarios_note")),
        scenarios.length > 0 &&
          h(
            "ul.items.scenarios",
            { id: "scenarios" },
            scenarios.map((scenario) => this.itemView(scenario)),
          ),
        schoolPlan && this.nameForm("scenario", t("office_save_scenario"), { value: this.name, suggested }, type, save),
      ),
      section(
        t("office_today"),
        note(t("office_today_note")),
        fileButton(
          t(this.isImporting ? "page_status_reading" : "office_import_routes"),
          { id: "import-routes" },
          { id: "routes-input", accept: tableFiles, take: (files) => void this.import(files) },
        ),
      ),
      problemsView(this.problems),
    ];
  }

  private itemView(scenario: Scenario): View {
    const { session } = this.page;
    const { name, plan } = scenario;
    const { renaming } = this;
    if (renaming?.scenario === scenario) {
      const type = (text: string) => {
        renaming.name = text;
      };
      const text = { value: renaming.name, suggested: name };
      return h(
        "li",
        {},
        this.nameForm("rename", t("office_rename"), text, type, () => this.rename(scenario, renaming.name)),
      );
    }
    const rename = () => {
      this.renaming = { scenario, name };
      this.page.refresh();
      focusSoon("rename-name");
    };
    const remove = () => {
      const others = session.scenarios.filter((other) => other !== scenario);
      void session.setScenarios(others, { code: "page_did_remove", values: { name } });
      focusSoon("scenario-name");
    };
    const { buses, km: distance, cost } = plan.summary;
    return h(
      "li",
      { "data-scenario": name },
      twoLines(name, dotted(t("page_count_buses", { count: buses }), km(distance), number(cost))),
      button(t("office_open"), {
        class: "quiet",
        "data-action": "open",
        "aria-label": t("office_open_named", { name }),
        onclick: () => void session.openScenario(scenario),
      }),
      iconButton(t("office_rename_named", { name }), "edit", { "data-action": "rename", onclick: rename }),
      iconButton(t("page_remove", { name }), "bin", { "data-action": "remove", onclick: remove }),
    );
  }

  private nameForm(
    id: string,
    action: string,
    { value, suggested }: { value: string; suggested: string },
    type: (name: string) => void,
    submit: () => void,
  ): View {
    const onsubmit = (event: Event) => {
      event.preventDefault();
      submit();
    };
    return h(
      "form.name-form",
      { onsubmit },
      h("input", {
        id: `${id}-name`,
        type: "text",
        maxlength: 80,
        autocomplete: "off",
        "aria-label": t("office_scenario_name"),
        placeholder: suggested,
        value,
        oninput: ({ target }) => {
          type(target.value);
          this.page.refresh();
        },
      }),
      button(action, { id: `${id}-save`, type: "submit" }),
    );
  }

  private rename(scenario: Scenario, typed: string): void {
    const { session } = this.page;
    const wanted = typed.trim();
    this.renaming = undefined;
    this.page.refresh();
    focusSoon("scenario-name");
    if (!wanted || wanted === scenario.name) return;
    const name = this.freeName(wanted);
    const scenarios = session.scenarios.map((other) => (other === scenario ? { ...scenario, name } : other));
    void session.setScenarios(scenarios, { code: "office_did_rename", values: { name: scenario.name } });
  }

  private async add(wanted: string, plan: Plan): Promise<void> {
    const { session } = this.page;
    const name = this.freeName(wanted);
    const scenarios = [...session.scenarios, { name, plan, settings: session.settings }];
    await session.setScenarios(scenarios, { code: "page_did_add", values: { name } });
    this.added(name);
  }

  private async import(picked: File[]): Promise<void> {
    this.isImporting = true;
    this.page.refresh();
    const { files, unreadable } = await readPicked(picked);
    this.problems = unreadable.map((file) => ({ code: "page_file_unreadable", file, fatal: true }));
    for (const { name, data } of files) {
      try {
        const { body } = await this.page.session.ask("check", { name }, data);
        if (body.job !== "school")
          throw new EngineError([{ code: "plan_needs_school_files", file: name, fatal: true }]);
        this.problems = body.problems.filter((problem) => !saysNothing(problem));
        await this.add(t("office_today"), body.plan);
      } catch (cause) {
        this.problems = EngineError.from(cause).problems;
      }
    }
    this.isImporting = false;
    this.page.refresh();
  }

  /** No name is used twice, so saving never overwrites. */
  private freeName(wanted: string): string {
    const taken = new Set(this.page.session.scenarios.map(({ name }) => name));
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted} (${count})`;
    return name;
  }
}

/** It is no news that the table's "Bus 1" is the standard bus that the page calls so too. */
function saysNothing({ code, values = {} }: Problem): boolean {
  return code === "routes_standard_bus" && busName(String(values.id)) === busName(String(values.bus));
}
