// What fitting did to the rounds, and what it could not mend.

import { leftoversView } from "../edit/leftovers";
import type { CollectionResult, Fault, TaskMove } from "../engine";
import type { Target } from "../map/scene";
import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { dotted } from "../ui/format";
import { messageText, t } from "../ui/text";
import { note, twoLines } from "../ui/widgets";
import { tonnes, truckName } from "./words";

const mostMovesListed = 6;
const mostNames = 3;

export function fittedView(
  page: Page,
  { fitted }: CollectionResult,
  placeOf: (fault: Fault) => Target | undefined,
): Child {
  if (!fitted) return undefined;
  const { moves, left } = fitted;
  const count = moves.reduce((sum, { tasks }) => sum + tasks.length, 0);
  const unmended = left.map(({ fault, why }) => ({
    kind: `${fault.code} ${why.code}`,
    text: `${messageText(fault)} ${messageText(why)}`,
    target: placeOf(fault),
  }));
  return h(
    "div.stack",
    { id: "fitted", role: "status" },
    h("strong", {}, count > 0 ? t("rounds_moved", { count }) : t("rounds_none_moved")),
    count > 0 && h("ul.faults", {}, moves.slice(0, mostMovesListed).map(moveView)),
    moves.length > mostMovesListed && note(t("page_and_more", { count: moves.length - mostMovesListed })),
    leftoversView(page, "danger", t("office_left_faults", { count: left.length }), unmended),
  );
}

function moveView({ from, to, tasks, names, kg }: TaskMove): Child {
  const title = `${from ? truckName(from) : t("rounds_new_work")} → ${to ? truckName(to) : t("collecting_left")}`;
  const streets = names.slice(0, mostNames).join(", ") + (names.length > mostNames ? "…" : "");
  const detail = dotted(t("rounds_count_tasks", { count: tasks.length }), kg > 0 && tonnes(kg / 1000), streets);
  return h("li", {}, twoLines(title, detail));
}
