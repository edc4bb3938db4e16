import { freeName } from "../../document/document";
import { readPicked } from "../../document/inputs";
import { EngineError, type Plan, type Problem, type Scenario } from "../../engine";
import type { Page } from "../../shell/job";
import { problemsView } from "../../shell/problems";
import { type Child, focusSoon, h, type View } from "../../ui/dom";
import { busName, t } from "../../ui/text";
import { button, fileButton, iconButton, note, section, twoLines } from "../../ui/widgets";
import { earlierDraftsView, publishedView, removeButton, summaryText } from "./earlier";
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

  get isUnsaved(): boolean {
    return this.name.trim() !== "" || this.renaming !== undefined;
  }

  view(): Child {
    const { session } = this.page;
    const { document, schoolPlan } = session;
    const scenarios = document.scenarios.filter(({ shelved }) => !shelved);
    const suggested = freeName(document, t("office_scenario", { count: scenarios.length + 1 }));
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
      publishedView(session),
      earlierDraftsView(session, "school"),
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
    const { name } = scenario;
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
    return h(
      "li",
      { "data-scenario": name },
      twoLines(name, summaryText(scenario)),
      button(t("office_open"), {
        class: "quiet",
        "data-action": "open",
        "aria-label": t("office_open_named", { name }),
        onclick: () => void session.drafts.restore(name, scenario),
      }),
      iconButton(t("office_rename_named", { name }), "edit", { "data-action": "rename", onclick: rename }),
      removeButton(session, scenario, name, () => focusSoon("scenario-name")),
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
    void session.drafts.changeScenarios({ code: "office_did_rename", values: { name: scenario.name } }, (document) =>
      document.scenarios.map((other) =>
        other === scenario ? { ...scenario, name: freeName(document, wanted) } : other,
      ),
    );
  }

  private async add(wanted: string, plan: Plan): Promise<void> {
    const { session } = this.page;
    const { settings } = session;
    let name = wanted;
    await session.drafts.changeScenarios({ code: "page_did_add", values: { name } }, (document) => {
      name = freeName(document, wanted);
      return [...document.scenarios, { name, plan, settings }];
    });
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
}

/** It is no news that the table's "Bus 1" is the standard bus that the page calls so too. */
function saysNothing({ code, values = {} }: Problem): boolean {
  return code === "routes_standard_bus" && busName(String(values.id)) === busName(String(values.bus));
}
