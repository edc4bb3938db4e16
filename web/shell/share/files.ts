// Asks the engine for a hand-out or an export, written as the user has things written.

import type { Session } from "../../document/session";
import type { Bytes, ExportRequest, FileReply, HandoutRequest, Plan, ReportReply, ReportRequest } from "../../engine";
import { dutiesInForce } from "../../fleet/fleet";
import { customs, language } from "../../ui/format";
import { currency } from "../../ui/money";
import { download } from "../../ui/widgets";

export interface Written extends Partial<ReportReply> {
  file: File;
}

export type Wanted = HandoutRequest | ExportRequest | (ReportRequest & Required<Pick<ReportRequest, "kinds">>);

/** Ends any search first, or what is handed out would soon differ from the plan on show. */
export async function written(session: Session, wanted: Wanted): Promise<Written | undefined> {
  if (session.searching) await session.beginRevising();
  const { schoolPlan: plan, rounds } = session;
  if (!plan && !rounds) return undefined;
  // A report has its own dates.
  const day = wanted.plan || "kinds" in wanted ? undefined : session.shownDay();
  const isForDrivers = "kind" in wanted && ["drivers", "phones"].includes(wanted.kind) && !wanted.plan;
  const duties = isForDrivers ? (wanted.duties ?? (await dutiesInForce(session))) : undefined;
  const request = {
    duties,
    plan,
    rounds,
    ...day,
    ...issueOf(session, day !== undefined),
    ...wanted,
    ...customs(),
    language: language(),
    currency: currency(),
  };
  const { body, attachment }: { body: FileReply & Partial<ReportReply>; attachment: Bytes } = await ("kind" in request
    ? session.ask("handout", request)
    : "kinds" in request
      ? session.ask("report", request)
      : session.ask("export", request));
  const file = new File([new Uint8Array(attachment ?? [])], body.name, { type: body.media_type });
  return { ...body, file };
}

/** Earlier publications are only counted. A day of one can only be worked out from its lines. */
function issueOf({ document }: Session, isForDay: boolean) {
  const published = document.published.map(({ plan, settings, day_bells, unix_ms }, index, all) =>
    index < all.length - 2 ? {} : { plan: isForDay ? plan : withoutLines(plan), settings, day_bells, unix_ms },
  );
  return { published, unix_ms: Date.now(), utc_offset_min: -new Date().getTimezoneOffset() };
}

/** The lines are nearly all of a plan's size, and the next drag would wait while they were read. */
export function withoutLines(plan: Plan): Plan {
  return { ...plan, walks: [], runs: plan.runs.map((run) => ({ ...run, line: [] })) };
}

const writing = new Set<string>();

export function isWriting(id: string): boolean {
  return writing.has(id);
}

/** Downloads a file, unless the button with this id is at it already. */
export async function save(session: Session, id: string, wanted: Wanted, refresh: () => void): Promise<void> {
  if (writing.has(id)) return;
  writing.add(id);
  refresh();
  const done = await session.guarded(written(session, wanted));
  writing.delete(id);
  refresh();
  if (done) download(done.file);
}
