import { freeName } from "../document/document";
import type { Scenario, StreetJob } from "../engine";
import { RoutesImport } from "../import/routes";
import type { Page } from "../shell/job";
import { type Child, focusSoon, h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { button, iconButton, note, section, twoLines } from "../ui/widgets";
import { earlierDraftsView, namedScenarios, publishedView, removeButton, summaryText } from "./earlier";

/** The plans that are kept under a name: saving, importing, renaming, opening and removing them. */
export class Scenarios {
  private name = "";
  private renaming: { scenario: Scenario; name: string } | undefined;
  private readonly routes: RoutesImport;

  constructor(
    private readonly page: Page,
    private readonly job: StreetJob,
    private readonly added: (name: string) => void,
  ) {
    this.routes = new RoutesImport(page, job, (name, found) => this.add(name, found));
  }

  get isUnsaved(): boolean {
    return this.name.trim() !== "" || this.renaming !== undefined;
  }

  get isImporting(): boolean {
    return this.routes.isWaiting;
  }

  view(): Child {
    const { session } = this.page;
    const { document, schoolPlan: plan, rounds } = session;
    const scenarios = namedScenarios(document, this.job);
    const suggested = freeName(document, t("office_scenario", { count: scenarios.length + 1 }));
    const save = () => {
      void this.add(this.name.trim() || suggested, { plan, rounds });
      this.name = "";
    };
    const type = (name: string) => {
      this.name = name;
    };
    return [
      section(
        t("office_scenarios"),
        scenarios.length === 0 && note(t(this.job === "school" ? "office_scenarios_note" : "rounds_scenarios_note")),
        scenarios.length > 0 &&
          h(
            "ul.items.scenarios",
            { id: "scenarios" },
            scenarios.map((scenario) => this.itemView(scenario)),
          ),
        (plan ?? rounds) &&
          this.nameForm("scenario", t("office_save_scenario"), { value: this.name, suggested }, type, save),
      ),
      this.job === "school" && publishedView(session),
      earlierDraftsView(session, this.job),
      this.routes.view(),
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

  private async add(wanted: string, { plan, rounds }: Pick<Scenario, "plan" | "rounds">): Promise<void> {
    const { session } = this.page;
    const { settings } = session;
    let name = wanted;
    await session.drafts.changeScenarios({ code: "page_did_add", values: { name } }, (document) => {
      name = freeName(document, wanted);
      return [...document.scenarios, { name, plan, rounds, settings }];
    });
    this.added(name);
  }
}
