// The plans that the draft has followed: those that were published, and the drafts that something replaced.

import type { Document } from "../document/document";
import type { Session } from "../document/session";
import type { Scenario } from "../engine";
import { type Child, h, type View } from "../ui/dom";
import { dotted, km, moment } from "../ui/format";
import { money } from "../ui/money";
import { t } from "../ui/text";
import { button, iconButton, section, twoLines } from "../ui/widgets";

/** A plan that can be compared or restored. */
export interface Earlier extends Pick<Scenario, "plan" | "rounds" | "settings"> {
  key: string;
  label: string;
  scenario?: Scenario;
}

export function publishedPlans({ published }: Document): Earlier[] {
  return published.map(({ plan, settings, unix_ms, assumed }, index) => ({
    key: `published ${index}`,
    label: assumed ? t("office_published_assumed") : t("office_published_on", { when: moment(unix_ms) }),
    plan,
    settings,
  }));
}

export function earlierDrafts({ scenarios }: Document, job: "school" | "collection"): Earlier[] {
  return scenarios.flatMap((scenario) => {
    const { name, shelved, plan } = scenario;
    if (!shelved || (job === "school") !== (plan !== undefined)) return [];
    return {
      ...scenario,
      scenario,
      key: `draft ${name}`,
      label: t("office_draft_of", { when: moment(shelved.unix_ms) }),
    };
  });
}

export function namedScenarios({ scenarios }: Document, job: "school" | "collection"): Scenario[] {
  return scenarios.filter(({ shelved, plan }) => !shelved && (job === "school") === (plan !== undefined));
}

export function publishedView(session: Session): Child {
  const plans = publishedPlans(session.document);
  return plans.length > 0 && section(t("office_published_plans"), listView(session, "published", plans));
}

export function earlierDraftsView(session: Session, job: "school" | "collection"): Child {
  const drafts = earlierDrafts(session.document, job);
  return drafts.length > 0 && section(t("office_earlier_drafts"), listView(session, "earlier-drafts", drafts));
}

export function summaryText({ plan, rounds }: Pick<Scenario, "plan" | "rounds">): string {
  const summary = plan?.summary ?? rounds?.summary;
  const locks = Object.values(plan?.locks ?? {}).flat().length;
  return dotted(
    plan && t("page_count_buses", { count: plan.summary.buses }),
    rounds && t("collecting_count_trucks", { count: rounds.summary.trucks }),
    summary && km(summary.km),
    summary && money(summary.cost),
    locks > 0 && t("edit_locks", { count: locks }),
  );
}

export function removeButton(session: Session, scenario: Scenario, name: string, removed: () => void): View {
  const onclick = () => {
    const label = { code: "page_did_remove", values: { name } };
    void session.drafts.changeScenarios(label, ({ scenarios }) => scenarios.filter((other) => other !== scenario));
    removed();
  };
  return iconButton(t("page_remove", { name }), "bin", { "data-action": "remove", onclick });
}

function listView(session: Session, id: string, plans: Earlier[]): View {
  const item = (earlier: Earlier) => {
    const { label: name, scenario } = earlier;
    return h(
      "li",
      {},
      twoLines(name, summaryText(earlier)),
      button(t("office_restore"), {
        class: "quiet",
        "data-action": "restore",
        "aria-label": t("office_restore_named", { name }),
        onclick: () => void session.drafts.restore(name, earlier),
      }),
      scenario && removeButton(session, scenario, name, () => document.getElementById("leaf-title")?.focus()),
    );
  };
  return h("ul.items.scenarios", { id }, plans.toReversed().map(item));
}
