// What is still wrong with the draft: the rules that it breaks, and the pupils who have no seat.

import type { Target } from "../../map/scene";
import type { Page } from "../../shell/job";
import { type Child, h } from "../../ui/dom";
import { messageText, t } from "../../ui/text";
import { note, notice } from "../../ui/widgets";
import { schoolInspection } from "./records";

const mostListed = 5;

export function isAnythingLeft({ session: { result } }: Page): boolean {
  return result?.job === "school" && result.faults.length + result.plan.unserved.length > 0;
}

export function leftView(page: Page): Child {
  const { result } = page.session;
  if (result?.job !== "school" || !isAnythingLeft(page)) return undefined;
  const { faults, plan } = result;
  const nameOf = (id: string) =>
    schoolInspection(page.session)?.places.pupils.find((pupil) => pupil.id === id)?.name || id;
  const item = (text: string, target: Target | undefined) =>
    h("li", {}, target ? h("button.link", { type: "button", onclick: () => page.select(target) }, text) : text);
  const list = <Item>(heading: string, items: Item[], view: (item: Item) => Child) =>
    items.length > 0 && [
      h("strong", {}, heading),
      h("ul.faults", {}, items.slice(0, mostListed).map(view)),
      items.length > mostListed && note(t("page_and_more", { count: items.length - mostListed })),
    ];
  return h(
    "div",
    { id: "left", "data-faults": faults.length, "data-unserved": plan.unserved.length },
    notice(
      faults.length > 0 ? "danger" : "warning",
      list(t("office_left_faults", { count: faults.length }), faults, (fault) =>
        item(
          [fault, result.left?.[faults.indexOf(fault)]?.why].map((said) => (said ? messageText(said) : "")).join(" "),
          fault.run ? { kind: "run", id: fault.run } : fault.pupil ? { kind: "pupil", id: fault.pupil } : undefined,
        ),
      ),
      list(t("office_left_pupils", { count: plan.unserved.length }), plan.unserved, ({ pupil, reason }) =>
        item(`${nameOf(pupil)}: ${messageText(reason)}`, { kind: "pupil", id: pupil }),
      ),
    ),
  );
}
