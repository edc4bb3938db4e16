import type { Session } from "../../document/session";
import type { FamiliesToTell, Plan } from "../../engine";

export async function askFamilies(session: Session, published: Plan, plan: Plan): Promise<FamiliesToTell> {
  return (await session.ask("families_to_tell", { published: withoutLines(published), plan: withoutLines(plan) })).body;
}

/** The lines are nearly all of a plan's size, and the next drag would wait while they were read. */
function withoutLines(plan: Plan): Plan {
  return { ...plan, walks: [], runs: plan.runs.map((run) => ({ ...run, line: [] })) };
}
