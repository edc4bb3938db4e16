import type { Proof, Result } from "../engine";
import type { Page } from "../shell/job";
import { type Child, focusSoon, h } from "../ui/dom";
import { messageText, refusalText, t } from "../ui/text";
import { button, note, notice } from "../ui/widgets";
import { costText, isSameCost, outcomeOf, proofOf } from "./outcome";
import { Trial } from "./trial";

const exactMethod = "exact";
/** With more pupils and more stops than these, a proof is not worth loading the full module to ask about. */
const [mostPupils, mostStops] = [60, 14];
const leastSeconds = 30;

/** "Prove optimal", in the Plan step of a small school or benchmark instance. */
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
    const { result, inspection, loading } = page.session;
    const isSmallSchool =
      inspection?.job === "school" &&
      inspection.schools <= 2 &&
      (inspection.pupils <= mostPupils || (inspection.stops > 0 && inspection.stops <= mostStops));
    if (loading || result?.job !== inspection?.job || !(isSmallSchool || result?.job === "instance")) return undefined;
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
    if (trial?.problems.length) return verdict(notice("danger", refusalText(trial.problems)));
    const found = trial?.result;
    if (!found || !shown || found === shown) return ownProof && verdict(claimView(ownProof));
    const proof = proofOf(found);
    if (!proof) return verdict(notice("warning", t("methods_no_proof")));
    if (isAsGood(shown, found)) return verdict(claimView(proof, t("methods_as_good")));
    const [cost, own] = [outcomeOf(found).cost, outcomeOf(shown).cost];
    const ofPlans = own < cost ? "methods_dearer_plan" : "methods_other_plan";
    const lead = t(found.job === "school" ? ofPlans : "methods_other_solution", {
      cost: costText(found),
      own: costText(shown),
    });
    return verdict(
      claimView(proof, lead, "warning"),
      shown.job === "school" && (shown.plan.aim ?? "cheapest") !== "cheapest" && note(t("choose_proof_cost_alone")),
      button(t("methods_take_proved"), { id: "take-proved", onclick: () => this.take(found) }),
    );
  }

  private async ask(): Promise<void> {
    this.applies = false;
    // A failure leaves the button out. Compare methods would show the cause.
    const reply = await this.page.session.ask("methods", {}).catch(() => undefined);
    // A proof is about cost alone, so there is none for an aim that the user has set otherwise.
    const { methods = [], aim = "cheapest" } = reply?.body ?? {};
    this.applies = aim === "cheapest" && methods.some(({ name, refusal }) => name === exactMethod && !refusal);
    this.page.refresh();
  }

  private async prove(): Promise<void> {
    const { session } = this.page;
    this.trial = new Trial(() => this.page.refresh(), exactMethod);
    await this.trial.run(session, { seconds: Math.max(leastSeconds, session.seconds) });
    // The button is gone once there is a proof.
    if (document.activeElement?.id === "stop-proving") focusSoon("proof");
  }

  private take(result: Result): void {
    void this.page.session.drafts.takeResult(result, { code: "methods_did_take_proved" });
    focusSoon("proof");
  }
}

function claimView(
  { optimal, claim, objective, bound }: Proof,
  lead?: string,
  tone: "good" | "warning" = optimal ? "good" : "warning",
): Child {
  const [statement, ...assumptions] = claim.map(messageText);
  return notice(
    tone,
    lead && h("p", {}, h("strong", {}, lead)),
    h("p", {}, statement),
    !optimal && bound > 0 && h("p", {}, t("methods_bound", { objective, bound })),
    assumptions.length > 0 &&
      h("details", {}, h("summary", {}, t("methods_assumptions")), h("p", {}, assumptions.join(" "))),
  );
}

/**
 * Reports whether a plan breaks no rule, and matches another in all that is minimised. One that is cheaper does not
 * match: it lies outside what the proof assumes.
 */
function isAsGood(shown: Result, found: Result): boolean {
  const { cost, faults } = outcomeOf(shown);
  if (faults > 0 || !isSameCost(cost, outcomeOf(found).cost)) return false;
  if (shown.job !== "school" || found.job !== "school") return true;
  const figures = ["unserved", "mean_ride_min", "mean_walk_m"] as const;
  return figures.every((name) => shown.plan.summary[name] <= found.plan.summary[name]);
}
