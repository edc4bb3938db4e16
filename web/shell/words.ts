// What the frame of the page says differently for each job.

import type { Session } from "../document/session";
import type { Job } from "../engine";
import { t } from "../ui/text";

const jobOf = ({ inspection }: Session): Job => inspection?.job ?? "school";

/** What stands under the name, and in the title of the tab. */
export const taglineOf = (session: Session): string => t(`page_tagline_${jobOf(session)}`);

/** Says which files to drop. */
export const invitationOf = (session: Session): string => t(`page_invite_${jobOf(session)}`);

/** The name of a project that has none yet. */
export const fileNameOf = (session: Session): string => t(`page_file_name_${jobOf(session)}`);

export const iconOf = (session: Session): "truck" | "bus" => (jobOf(session) === "collection" ? "truck" : "bus");
