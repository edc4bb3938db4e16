// The review of a plan: what makes it hard to run, and the worst runs and pupils.

import type { Fault, Finding, Review, SchoolResult } from "../engine";
import type { Target } from "../map/scene";
import type { Page } from "../shell/job";
import { mayPlanAgain } from "../shell/replacing";
import { type Child, h, type View } from "../ui/dom";
import { number } from "../ui/format";
import { icon } from "../ui/icons";
import { messageText, t } from "../ui/text";
import { button, note, twoLines } from "../ui/widgets";

export class ReviewPanel {
  /** The kind of the finding whose runs and pupils are shown. */
  private openKind: string | undefined;

  constructor(private readonly page: Page) {}

  view({ review, plan }: SchoolResult): Child {
    const { findings, gave_way, slow_day } = review;
    if (findings.length === 0 || plan.summary.served === 0) return undefined;
    const poor = findings.filter((finding) => finding.poor);
    const isFine = poor.length === 0 && !gave_way;
    const onclick = () => {
      this.openKind ??= poor[0]?.kind;
      this.page.refresh();
    };
    return [
      h(
        "details.review",
        { id: "review", class: gave_way !== undefined && "explained", "data-poor": poor.length },
        h(
          "summary.notice",
          { class: isFine ? "good" : "warning", onclick },
          icon(isFine ? "tick" : "warning"),
          headline(review, poor),
          icon("up"),
        ),
        gave_way && h("p.note", { id: "gave-way" }, messageText(gave_way)),
        h(
          "ul",
          {},
          findings.map((finding) => this.findingView(review, finding)),
        ),
        note(messageText({ code: "review_slow_day", values: { pct: slow_day.pct, seconds: slow_day.stop_s } })),
      ),
      (!plan.aim || plan.aim === "cheapest") &&
        button(t("page_plan_dependably"), { id: "plan-dependably", onclick: () => void this.planDependably() }),
    ];
  }

  private findingView({ warnings }: Review, finding: Finding): View {
    const { kind, count, of, poor } = finding;
    const isOpen = kind === this.openKind;
    const onclick = () => {
      this.openKind = isOpen ? "" : kind;
      this.page.refresh();
    };
    return h(
      "li",
      { key: kind, "data-kind": kind },
      h(
        "button.measure",
        { type: "button", class: poor && "poor", "aria-expanded": isOpen, onclick },
        h("span", {}, nameOf(finding)),
        poor && h("span", { role: "img", "aria-label": t("page_review_poor_mark") }, icon("warning")),
        h("strong", {}, valueText(finding)),
        icon("up"),
      ),
      isOpen &&
        h(
          "div.worst",
          {},
          note(messageText({ code: `review_count_${kind}`, values: { count, of } })),
          warnings.filter(({ code }) => code === `review_${kind}`).map((warning) => this.warningView(warning)),
        ),
    );
  }

  private warningView(warning: Fault): View {
    const { page } = this;
    const target: Target = warning.pupil
      ? { kind: "pupil", id: warning.pupil }
      : { kind: "run", id: warning.run ?? "" };
    const hover = { onpointerenter: () => page.highlight(target), onpointerleave: () => page.highlight(undefined) };
    return h("button.link", { type: "button", onclick: () => page.select(target), ...hover }, messageText(warning));
  }

  private async planDependably(): Promise<void> {
    const { session } = this.page;
    if (await mayPlanAgain(session)) await session.drafts.planFor("dependable");
  }
}

function nameOf({ kind }: Finding): string {
  return messageText({ code: `review_measure_${kind}` });
}

function valueText({ pct, count }: Finding): string {
  return pct === null ? number(count) : messageText({ code: "review_percent", values: { pct } });
}

function headline({ findings, gave_way }: Review, poor: Finding[]): View {
  if (gave_way) return twoLines(t("page_review_gave_way", gave_way.values), t("page_review_mend", gave_way.values));
  const shown =
    poor.length > 0 ? poor.slice(0, 2) : findings.filter(({ kind }) => kind === "late" || kind === "other_bus");
  return twoLines(
    poor.length > 0 ? t("page_review_poor", { count: poor.length }) : t("page_review_fine"),
    shown.map((finding) => `${nameOf(finding)}: ${valueText(finding)}`).join("\n"),
  );
}
