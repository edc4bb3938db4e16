import type { LPObjective } from "../engine";
import { EngineError, type Problem } from "../engine";
import { detachFiles } from "../engine/attached";
import type { Page } from "../shell/job";
import { type Child, h, nextFrame } from "../ui/dom";
import { fileSize } from "../ui/format";
import { problemText, t } from "../ui/text";
import { button, download, note, notice, select } from "../ui/widgets";

const objectives: LPObjective[] = ["legs", "stops"];

/** The export of the mixed-integer model. Several files are offered one by one, as browsers block a burst of downloads. */
export class ModelExport {
  private objective: LPObjective = "legs";
  private files: File[] = [];
  private problems: Problem[] = [];

  constructor(private readonly page: Page) {}

  view(): Child {
    const job = this.page.session.inspection?.job;
    if (job !== "school" && job !== "instance") return undefined;
    const choices = objectives.map((value) => ({ value, label: t(`methods_lp_${value}`) }));
    const choose = (value: string) => {
      this.objective = objectives.find((objective) => objective === value) ?? this.objective;
      this.files = [];
      this.page.refresh();
    };
    const fileButton = (file: File) =>
      button(
        `${file.name} (${fileSize(file.size)})`,
        { class: "quiet", "data-lp": file.name, onclick: () => download(file) },
        "download",
      );
    return h(
      "section",
      {},
      h("h3", {}, t("methods_lp")),
      note(t("methods_lp_note")),
      h(
        "div.methods-controls",
        {},
        button(t("methods_lp_export"), { id: "export-lp", onclick: () => void this.export() }),
        h("label", {}, t("methods_lp_objective"), select({ id: "lp-objective" }, choices, this.objective, choose)),
      ),
      h(
        "div",
        { id: "lp-outcome", role: "status" },
        this.files.map(fileButton),
        this.problems.map((problem) => notice("warning", problemText(problem))),
      ),
    );
  }

  private async export(): Promise<void> {
    try {
      const { body, attachment } = await this.page.session.ask("export_lp", { objective: this.objective });
      this.problems = [];
      this.files = detachFiles(body.files, attachment).map(
        ({ name, data }) => new File([data.slice()], name, { type: "text/plain" }),
      );
      if (this.files.length === 1) this.files.forEach(download);
    } catch (cause) {
      this.problems = EngineError.from(cause).problems;
    }
    this.page.refresh();
    await nextFrame();
    document.getElementById("lp-outcome")?.scrollIntoView({ block: "nearest" });
  }
}
