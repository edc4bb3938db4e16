// The offer to open the roads behind which pupils are left unserved.

import type { Edit, Message, Point, Unserved } from "../engine";
import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button, notice } from "../ui/widgets";
import { officeOf } from "./office/office";

const kinds = [
  { code: "unserved_track_closed", id: "open-tracks", text: "drive_behind_tracks" },
  { code: "unserved_road_closed", id: "open-roads", text: "drive_behind_roads" },
] as const;

/** Private roads have an offer of their own, since they need their owners' leave. */
export function closedRoadsView(page: Page, unserved: Unserved[]): Child {
  return kinds.map(({ code, id, text }) => {
    const reasons = unserved.map(({ reason }) => reason).filter((reason) => reason.code === code);
    const count = reasons.length;
    return count > 0 && notice("warning", h("p", {}, t(text, { count })), openButton(page, id, reasons));
  });
}

/** Opens the roads that the reasons name, if any do, and fits the pupils in. */
export function openButton(page: Page, id: string, reasons: Message[]): Child {
  const edits = new Map<string, Edit>();
  for (const { values } of reasons) {
    const to = String(values?.vehicles);
    for (const text of String(values?.points ?? "").match(/\S+/g) ?? []) {
      const [lon = 0, lat = 0] = text.split(",").map(Number);
      const points: Point[] = [[lon, lat]];
      edits.set(`${text} ${to}`, { kind: "street", action: "open", points, values: { to } });
    }
  }
  const vehicles = [...new Set(reasons.map(({ values }) => values?.vehicles))].join(", ");
  const onclick = async () => {
    if (await page.session.applyEdits([...edits.values()], { code: "page_did_street" }))
      await officeOf(page).fitChanges();
  };
  return (
    edits.size > 0 &&
    h("div.card-actions.remedy", {}, button(t("drive_open", { count: reasons.length, vehicles }), { id, onclick }))
  );
}
