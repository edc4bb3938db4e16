import type { Scenario, StreetJob } from "../engine";
import type { Scene } from "../map/scene";
import type { MapLayer, Page } from "../shell/job";
import type { Leaf } from "../shell/leaf";
import { type Child, h } from "../ui/dom";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { segmented, select, swatch } from "../ui/widgets";
import { earlierDrafts, namedScenarios, publishedPlans } from "./earlier";
import { Scenarios } from "./scenarios";

const sides = [0, 1] as const;
type Side = (typeof sides)[number];
const letters = ["A", "B"] as const;

type Kept = Pick<Scenario, "plan" | "rounds" | "settings">;

interface Candidate extends Kept {
  /** It is empty for the plan on show. */
  value: string;
  label: string;
}

/** A job's part in a comparison. */
export interface Subject {
  job: StreetJob;
  layerOf(kept: Kept): MapLayer | undefined;
  figuresView(pair: [Kept, Kept]): Child;
  rulesView?(pair: [Kept, Kept]): Child;
  /** A side has become another plan. */
  chosen?(): void;
}

/** Compares any two of the plan on show, the scenarios and the earlier plans, in figures and on the map. */
export class Comparison implements Leaf {
  private readonly chosen: [string | undefined, string | undefined] = [undefined, undefined];
  /** Two sets of rounds cover the same streets, so one would hide the other. */
  private readonly hasBoth: boolean;
  private onMap: "A" | "B" | "both";
  private readonly scenarios: Scenarios;
  private readonly overlaid = memo(overlaid);

  constructor(
    private readonly page: Page,
    private readonly subject: Subject,
  ) {
    this.hasBoth = subject.job === "school";
    this.onMap = this.hasBoth ? "both" : "A";
    this.scenarios = new Scenarios(page, subject.job, (name) => this.choose(0, scenarioKey(name)));
  }

  get isStale(): boolean {
    return this.page.session.inspection?.job !== this.subject.job;
  }

  title(): string {
    return t("office_compare");
  }

  get isUnsaved(): boolean {
    return this.scenarios.isUnsaved;
  }

  view(): Child {
    // Figures that arrive above a table that waits would move its buttons.
    const pair = this.scenarios.isImporting ? undefined : this.pair;
    return [
      pair && [
        h("div.section", {}, this.pickersView(pair)),
        this.subject.rulesView?.(pair),
        h("div.section.pair", {}, this.subject.figuresView(pair)),
      ],
      this.scenarios.view(),
    ];
  }

  layer(): MapLayer | undefined {
    const { page, onMap } = this;
    const [a, b] = this.pair?.map((kept) => this.subject.layerOf(kept)) ?? [];
    if (!a || !b) return undefined;
    const choices = [
      ...letters.map((value) => ({ value, label: value })),
      ...(this.hasBoth ? [{ value: "both" as const, label: t("office_both_plans") }] : []),
    ];
    const choose = (next: typeof onMap) => {
      this.onMap = next;
      page.select(undefined);
    };
    const toolbar = (below: Child) => [
      below,
      h("div.filters", {}, segmented({ id: "compare-map", "aria-label": t("office_on_map") }, choices, onMap, choose)),
    ];
    if (onMap !== "both") return { ...(onMap === "A" ? a : b), toolbar };
    return {
      toolbar,
      picture: (below) => {
        const first = a.picture(below);
        return { ...first, scene: this.overlaid(first.scene, b.picture(below).scene), focus: undefined, notes: [] };
      },
      describe: ({ kind, id }) => {
        const side = sides.find((index) => kind === `run-${letters[index]}`);
        const run = side !== undefined && (side ? b : a).describe?.({ kind: "run", id: id.slice(1) });
        return run ? { title: `${letters[side]}: ${run.title}`, detail: run.detail, colour: side } : undefined;
      },
    };
  }

  private get candidates(): Candidate[] {
    const { document, schoolPlan, rounds, settings } = this.page.session;
    const { job } = this.subject;
    const named = namedScenarios(document, job).map((scenario) => ({
      ...scenario,
      key: scenarioKey(scenario.name),
      label: scenario.name,
    }));
    const shown = { key: "", label: t("office_plan_on_show"), plan: schoolPlan, rounds, settings };
    const published = job === "school" ? publishedPlans(document) : [];
    return [...earlierDrafts(document, job), ...published, ...named, shown].flatMap(
      ({ key, label, plan, rounds, settings }) =>
        (plan ?? rounds) ? { value: key, label, plan, rounds, settings } : [],
    );
  }

  private get pair(): [Candidate, Candidate] | undefined {
    const { candidates, chosen } = this;
    const [a, b] = sides.map(
      (side) => candidates.find(({ value }) => value === chosen[side]) ?? candidates.at(side - 2),
    );
    return a && b && candidates.length > 1 ? [a, b] : undefined;
  }

  private pickersView(pair: [Candidate, Candidate]): Child {
    const picker = (side: Side) =>
      h(
        "label.side",
        {},
        this.hasBoth && swatch(side),
        h("strong", {}, letters[side]),
        select(
          { id: `compare-${letters[side]}`, key: this.candidates.map(({ value }) => value).join("\n") },
          this.candidates,
          pair[side].value,
          (name) => this.choose(side, name),
        ),
      );
    return sides.map(picker);
  }

  private choose(side: Side, name: string): void {
    this.chosen[side] = name;
    this.subject.chosen?.();
    this.page.select(undefined);
  }
}

function scenarioKey(name: string): string {
  return `scenario ${name}`;
}

/** Draws two plans together, each in one colour. Only the markers that belong to neither are kept. */
function overlaid(a: Scene, b: Scene): Scene {
  const routes = sides.flatMap((side) =>
    (side ? b : a).routes.map(({ line, target }) => ({
      line,
      colour: side,
      target: { kind: `run-${letters[side]}`, id: letters[side] + target.id },
    })),
  );
  return {
    routes,
    side: a.side,
    markers: a.markers.filter(({ shape }) => ["home", "school", "garage"].includes(shape)),
  };
}
