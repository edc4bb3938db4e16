import type { Session } from "../../document/session";
import type { FamiliesToTell, Plan } from "../../engine";
import { withoutLines } from "../../shell/share/files";

export async function askFamilies(session: Session, published: Plan, plan: Plan): Promise<FamiliesToTell> {
  const day_bells = session.document.published.at(-1)?.day_bells;
  const request = { published: withoutLines(published), plan: withoutLines(plan), day_bells };
  return (await session.ask("families_to_tell", request)).body;
}
