import type {
  AdviceOptions,
  BellAdvice,
  BellLimits,
  BellOption,
  CollectionPlan,
  Message,
  Plan,
  Publication,
  Result,
  SavingReply,
  Scenario,
  SchoolResult,
  Settings,
  Trouble,
} from "../engine";
import { type Document, shelving, withDraft, withInputs } from "./document";
import { isStreetJob, withSheetSettings } from "./inputs";
import type { OpenDocument } from "./open-document";
import { isStreetResult } from "./step";

/** All that revises, replaces or publishes the draft. Whatever replaces it shelves it first. */
export class Drafts {
  constructor(private readonly open: OpenDocument) {}

  get shownPlan(): Plan | undefined {
    const { result } = this.open;
    return result?.job === "school" ? result.plan : undefined;
  }

  /** The plan that families know. */
  get publishedPlan(): Plan | undefined {
    return this.document.published.at(-1)?.plan;
  }

  /** A new search would drop locks, moves or fitted changes. */
  get isCorrected(): boolean {
    const { job } = this;
    return job !== undefined && this.document.draft[job]?.corrected === true;
  }

  private get document(): Document {
    return this.open.step.document;
  }

  private get job() {
    const job = this.open.reader.inspection?.job;
    return job && isStreetJob(job) ? job : undefined;
  }

  private get shelved(): Document {
    return shelving(this.document, this.job, this.open.step.isFresh);
  }

  /** Ends any search, and asks about the plan on show in its turn. */
  consult<Value>(request: (shown: Plan) => Promise<Value>): Promise<Value | undefined> {
    this.open.freeze();
    return this.open.quietly(() => this.shownPlan && request(this.shownPlan));
  }

  /** Ends any search, and makes the outcome of a request the draft. */
  revise(
    label: Message,
    kind: "change" | "fit" | "leave" | "replace",
    request: (shown: Plan, draft: Plan) => Promise<SchoolResult | undefined>,
  ): Promise<boolean> {
    const { open } = this;
    open.freeze();
    return open.inTurn("revising", async () => {
      open.freeze();
      const [shown, draft] = [this.shownPlan, this.document.draft.school];
      const result = shown && draft && (await request(shown, draft.plan));
      if (!result) return;
      // Retiming hides runs that a rule has switched off. They would now be gone for good.
      const dropsRuns = draft.plan.runs.some(({ id }) => !shown.runs.some((run) => run.id === id));
      let document = kind === "replace" || dropsRuns ? this.shelved : this.document;
      // An office that has never pressed Publish may have told its families all the same.
      if (document.published.length === 0 && (draft.unfitted || kind === "fit")) {
        const assumed = { ...this.publication(draft.plan), assumed: true };
        document = { ...document, published: [assumed] };
      }
      const school = {
        plan: result.plan,
        unfitted: kind === "change" && draft.unfitted,
        corrected: kind !== "leave" || draft.corrected,
      };
      await open.change(label, { document: withDraft(document, { school }), result });
    });
  }

  /** Takes the retimed plan as it is, with nothing fitted in. */
  leaveUnfitted(): Promise<boolean> {
    const { open } = this;
    return this.revise({ code: "page_did_leave" }, "leave", async () =>
      open.result?.job === "school" ? open.result : undefined,
    );
  }

  private publication(plan: Plan): Publication {
    const { inspection } = this.open.reader;
    const schools = inspection?.job === "school" ? inspection.places.schools : [];
    const day_bells = Object.fromEntries(schools.flatMap(({ id, day_bells }) => (day_bells ? [[id, day_bells]] : [])));
    return { plan, settings: this.document.inputs.settings, day_bells, unix_ms: Date.now() };
  }

  /** Makes the plan on show the one that families know. */
  publish(): Promise<boolean> {
    const { open } = this;
    open.freeze();
    return open.inTurn("revising", async () => {
      open.freeze();
      const { document, result } = open.step;
      if (result?.job !== "school") return;
      const published = [...document.published, this.publication(result.plan)];
      await open.change({ code: "page_did_publish" }, { document: { ...document, published }, isFresh: false });
    });
  }

  /** Says what is out today. A search ends, as its plan may be the one that is covered. */
  setTrouble(next: () => Trouble | undefined): Promise<boolean> {
    const { open } = this;
    open.freeze();
    return open.inTurn("revising", () =>
      open.change({ code: "page_did_trouble" }, { document: { ...this.document, trouble: next() }, isFresh: false }),
    );
  }

  /** Plans from nothing. The draft stays on show until the search has a plan. */
  planAgain(): Promise<boolean> {
    return this.search({ code: "page_did_plan" }, () => undefined);
  }

  /** Searches on from the plan on show. It leaves what is locked alone, and stays close to what is published. */
  async improve(): Promise<void> {
    const { open } = this;
    const shown = () => (isStreetResult(open.result) ? open.result.plan : undefined);
    if (shown() && ((this.shownPlan && this.publishedPlan) || !open.step.isFresh))
      await this.search({ code: "page_did_replan" }, shown);
    else open.search.extend(open.seconds);
  }

  /** Works for a moment on what a new plan would save. It gives nothing once the plan on show is another. */
  stepSaving(plan: Plan, seconds: number): Promise<SavingReply | undefined> {
    const { open } = this;
    return open.guarded(
      open.quietly(() => (plan === this.shownPlan ? open.editWorker.stepSaving(plan, seconds) : undefined)),
    );
  }

  /** Takes a result that was found elsewhere for the present inputs. Settings come with one that began from a draft. */
  takeResult(result: Result, label: Message, settings?: Settings): Promise<boolean> {
    const { open } = this;
    open.freeze();
    return open.inTurn("revising", async () => {
      await open.search.finish();
      let { document } = this;
      if (isStreetResult(result)) {
        // The rules that the user typed go with the draft, so it is then shelved for good.
        document = settings
          ? { ...shelving(document, this.job, false), inputs: { ...document.inputs, settings } }
          : this.shelved;
        const corrected = settings && this.isCorrected;
        document = withDraft(document, { [result.job]: { plan: result.plan, corrected } });
      }
      await open.change(label, { document, result });
    });
  }

  /** Makes a scenario or a published plan the draft, under its own rules. It is retimed if it no longer suits the data. */
  restore(name: string, { plan, rounds, settings }: Pick<Scenario, "plan" | "rounds" | "settings">): Promise<boolean> {
    const { open } = this;
    return open.inTurn("reading", async () => {
      // The rules that the user typed go with the draft, so it is shelved for good even if it is fresh.
      const shelved = shelving(this.document, this.job, false);
      const inputs = { ...shelved.inputs, settings: withSheetSettings(settings, shelved.inputs.settings) };
      const draft = plan
        ? { school: { plan, corrected: true } }
        : { collection: rounds && { plan: rounds, corrected: true } };
      await open.change(
        { code: "page_did_open", values: { name } },
        { document: withDraft({ ...shelved, inputs }, draft) },
      );
      if (isStreetResult(open.result) && open.result.faults.length > 0)
        await open.change(undefined, { document: withInputs(this.document, this.document.inputs, false) });
    });
  }

  changeScenarios(label: Message, next: (document: Document) => Scenario[]): Promise<boolean> {
    return this.open.inTurn("revising", () =>
      this.open.change(label, { document: { ...this.document, scenarios: next(this.document) } }),
    );
  }

  /** Ends any search, and advises on its plan. It gives nothing if the plan changes meanwhile, and rejects if it cannot advise. */
  async adviseBells(limits: BellLimits, options: AdviceOptions): Promise<BellAdvice | null> {
    const { search, engine } = this.open;
    await search.finish();
    return engine.state === "done" ? engine.adviseBells(limits, options) : null;
  }

  /** Takes the proved plan of a bell change, without planning afresh. */
  async applyBells(option: BellOption): Promise<void> {
    const { open } = this;
    const { engine } = open;
    const applied = await open.inTurn("reading", async () => {
      let result: SchoolResult | null = null;
      open.search.forget();
      try {
        result = await engine.applyBells(option);
      } finally {
        open.reader.assume(engine.settings);
        if (!result) await open.rederive();
      }
      if (!result) return;
      const { shelved } = this;
      const inputs = { ...shelved.inputs, settings: engine.settings };
      const document = withDraft({ ...shelved, inputs }, { school: { plan: result.plan } });
      await open.change({ code: "page_did_bells" }, { document, result, isFresh: open.step.isFresh });
    });
    if (applied) open.listener.planned();
  }

  /** Puts the bells back as the files have them, and plans again. */
  restoreBells(): Promise<boolean> {
    return this.open.inTurn("reading", () => {
      const { bell_shift: _, ...settings } = this.document.inputs.settings;
      return this.open.changeInputs({ code: "page_did_bells" }, { ...this.document.inputs, settings }, true);
    });
  }

  /** Shelves the draft, and plans anew for an aim. */
  planFor(aim: string): Promise<boolean> {
    if (this.document.inputs.settings.aim === aim) return this.planAgain();
    return this.open.inTurn("reading", () => {
      const { inputs } = this.document;
      return this.open.changeInputs(
        { code: "page_did_plan" },
        { ...inputs, settings: { ...inputs.settings, aim } },
        true,
      );
    });
  }

  private search(label: Message, from: () => Plan | CollectionPlan | undefined): Promise<boolean> {
    const { open } = this;
    return open.inTurn("revising", async () => {
      if (open.result || (this.job && this.document.draft[this.job]))
        await open.change(label, { document: this.shelved });
      const start = from();
      open.search.start(open.seconds, start, start && this.shownPlan && this.publishedPlan);
    });
  }
}
