import type { Result, SchoolResult } from "../engine";
import { type MethodsReply, type Proof, proofOf } from "../engine/methods";
import type { Page } from "../jobs/job";
import { type Child, focusSoon, h } from "../ui/dom";
import { number } from "../ui/format";
import { messageText, problemText, t } from "../ui/text";
import { button, note, notice } from "../ui/widgets";
import { Trial } from "./trial";

const exactMethod = "exact";
/** Above so many pupils a proof is not worth offering, or loading the full module to ask about. */
const mostPupils = 60;

/** "Prove optimal", in the Plan step of a small school. */
export class Prover {
  private applies: boolean | undefined;
  private trial: Trial | undefined;

  constructor(private readonly page: Page) {}

  cancel(): void {
    this.trial?.cancel();
  }

  /** The button, if a proof can be tried. */
  buttonView(): Child {
    const { trial, page } = this;
    const { result, inspection } = page.session;
    if (result?.job !== "school" || inspection?.job !== "school" || inspection.pupils > mostPupils) return undefined;
    if (inspection.schools > 2 || page.session.loading) return undefined;
    if (this.applies === undefined) void this.ask();
    if (trial && !trial.isOver) {
      return button(
        t("methods_stop_proving"),
        { id: "stop-proving", class: "quiet", onclick: () => trial.stop() },
        "stop",
      );
    }
    const isSettled = proofOf(trial?.result)?.optimal;
    const props = { id: "prove", class: "quiet", onclick: () => void this.prove() };
    return this.applies && !isSettled && button(t("methods_prove"), props, "tick");
  }

  /** What has been proved, and how the plan on show stands to it. */
  verdictView(): Child {
    const { trial } = this;
    const shown = this.page.session.result;
    const ownProof = proofOf(shown);
    const verdict = (...content: Child[]) => h("div.proof", { id: "proof", role: "status", tabindex: -1 }, content);
    if (trial && !trial.isOver) return verdict(note(t("methods_proving")));
    if (trial?.problems.length) return verdict(notice("danger", trial.problems.map(problemText).join(" ")));
    const found = trial?.result;
    if (found?.job !== "school" || shown?.job !== "school" || found === shown)
      return ownProof && verdict(claimView(ownProof));
    const proof = proofOf(found);
    if (!proof) return verdict(notice("warning", t("methods_no_proof")));
    if (isAsGood(shown, found)) return verdict(claimView(proof, t("methods_as_good")));
    const [cost, own] = [found.plan.summary.cost, shown.plan.summary.cost];
    const lead = t(own < cost ? "methods_dearer_plan" : "methods_other_plan", {
      cost: number(cost, 2),
      own: number(own, 2),
    });
    return verdict(
      claimView(proof, lead, "warning"),
      button(t("methods_take_proved"), { id: "take-proved", onclick: () => this.take(found) }),
    );
  }

  private async ask(): Promise<void> {
    this.applies = false;
    // A failure leaves the button out. Compare methods would show the cause.
    const reply = await this.page.session.ask<MethodsReply>("methods").catch(() => undefined);
    this.applies = reply?.body.methods.some(({ name, refusal }) => name === exactMethod && !refusal) ?? false;
    this.page.refresh();
  }

  private async prove(): Promise<void> {
    const { session } = this.page;
    this.trial = new Trial(exactMethod, () => this.page.refresh());
    await this.trial.run(session, session.seconds);
    // The button is gone once there is a proof.
    if (document.activeElement?.id === "stop-proving") focusSoon("proof");
  }

  private take(result: Result): void {
    void this.page.session.takeResult(result, { code: "methods_did_take_proved" });
    focusSoon("proof");
  }
}

function claimView(
  { optimal, claim }: Proof,
  lead?: string,
  tone: "good" | "warning" = optimal ? "good" : "warning",
): Child {
  const [statement, ...assumptions] = claim.map(messageText);
  return notice(
    tone,
    lead && h("p", {}, h("strong", {}, lead)),
    h("p", {}, statement),
    assumptions.length > 0 &&
      h("details", {}, h("summary", {}, t("methods_assumptions")), h("p", {}, assumptions.join(" "))),
  );
}

/**
 * Reports whether a plan breaks no rule, and matches another in all that is minimised. One that is cheaper does not
 * match: it lies outside what the proof assumes.
 */
function isAsGood({ plan: { summary }, faults }: SchoolResult, { plan: other }: SchoolResult): boolean {
  const figures = ["unserved", "mean_ride_min", "mean_walk_m"] as const;
  const costsAsMuch = Math.abs(summary.cost - other.summary.cost) < 0.005;
  return faults.length === 0 && costsAsMuch && figures.every((name) => summary[name] <= other.summary[name]);
}
