import type { Period, Plan } from "../engine";
import type { Picture, Target } from "../map/scene";
import { memo } from "../ui/memo";
import { Day, type RunFacts } from "./day";
import { focusOn, runsShown, sceneOf } from "./scene";
import type { Town } from "./town";

/** What decides which part of a plan is on show. */
export interface Filter {
  period: Period;
  /** Empty for all schools. */
  school: string;
  driveOn: "left" | "right";
  selection: Target | undefined;
}

/** How a plan, or a town without one, looks on the map. Each part is made again only when it must be. */
export class Look {
  readonly day: Day | undefined;
  private readonly runsShown = memo(runsShown);
  private readonly sceneOf = memo(sceneOf);
  private readonly focusOn = memo(focusOn);

  /** Buses keep the colours that they have in the earlier day. */
  constructor(
    plan: Plan | undefined,
    readonly town: Town,
    earlier: Day | undefined,
  ) {
    this.day = plan && new Day(plan, town, earlier);
  }

  runs({ period, school }: Filter): RunFacts[] {
    return this.runsShown(this.day, period, school);
  }

  picture(filter: Filter): Picture {
    const { town, day } = this;
    const runs = this.runs(filter);
    return {
      ground: town.ground,
      scene: this.sceneOf(town, day, runs, filter.school, filter.driveOn),
      focus: this.focusOn(town, day, runs, filter.selection),
      inMetres: town.extent !== undefined,
    };
  }
}
