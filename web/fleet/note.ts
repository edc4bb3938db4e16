// How the document keeps the day's fleet.

import type { Session } from "../document/session";
import type { FleetDay } from "../engine";

/** The day last worked on is at the top, where the command line reads it. */
interface Note extends FleetDay {
  /** Buses and trucks have a day each. */
  others?: Record<string, FleetDay>;
}

const jobOf = (session: Session): string => session.inspection?.job ?? "school";

function daysByJob(session: Session): Record<string, FleetDay> {
  try {
    const { job, others, ...day }: Note = JSON.parse(session.document.inputs.fleet ?? "{}");
    return job ? { ...others, [job]: day } : {};
  } catch {
    // The solver checks the tables. A note that is not even JSON has nothing to save.
    return {};
  }
}

/** Its date is that which was on show at the last change. */
export function keptDay(session: Session): FleetDay {
  return daysByJob(session)[jobOf(session)] ?? {};
}

export function noteWith(session: Session, day: FleetDay): string {
  const { [jobOf(session)]: _, ...others } = daysByJob(session);
  return JSON.stringify({ ...day, job: jobOf(session), others } satisfies Note);
}
