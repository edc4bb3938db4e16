// What is still wrong with the draft: the rules that it breaks, and the pupils who have no seat.

import type { Target } from "../map/scene";
import { schoolInspection } from "../records/records";
import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { messageText, t } from "../ui/text";
import { note, notice } from "../ui/widgets";

const mostListed = 3;

/** Things that are alike have the same `kind`, and the first stands for them all. */
interface Leftover {
  kind: string;
  text: string;
  target: Target | undefined;
}

export function isAnythingLeft({ session: { result } }: Page): boolean {
  return result?.job === "school" && result.faults.length + result.plan.unserved.length > 0;
}

export function leftView(page: Page): Child {
  const { result } = page.session;
  if (result?.job !== "school" || !isAnythingLeft(page)) return undefined;
  const { faults, plan } = result;
  const names = new Map(schoolInspection(page.session)?.places.pupils.map(({ id, name }) => [id, name]));
  const broken = faults.map((fault, index): Leftover => {
    const why = result.left?.[index]?.why;
    const remedy = why ? messageText(why) : "";
    return {
      kind: `${fault.code} ${remedy}`,
      text: `${messageText(fault)} ${remedy}`,
      target: fault.run ? { kind: "run", id: fault.run } : fault.pupil ? { kind: "pupil", id: fault.pupil } : undefined,
    };
  });
  const unseated = plan.unserved.map(({ pupil, reason }): Leftover => {
    const [name, text] = [names.get(pupil) || pupil, messageText(reason)];
    return {
      kind: reason.code,
      text: text.includes(name) ? text : `${name}: ${text}`,
      target: { kind: "pupil", id: pupil },
    };
  });
  return h(
    "div.stack",
    { id: "left", "data-faults": faults.length, "data-unserved": plan.unserved.length },
    leftoversView(page, "danger", t("office_left_faults", { count: faults.length }), broken),
    leftoversView(page, "warning", t("office_left_pupils", { count: plan.summary.unserved }), unseated),
  );
}

export function leftoversView(page: Page, tone: "danger" | "warning", heading: string, all: Leftover[]): Child {
  const kinds = [...new Set(all.map(({ kind }) => kind))].slice(0, mostListed);
  const listed = all.length <= mostListed ? all : kinds.flatMap((kind) => all.find((item) => item.kind === kind) ?? []);
  const item = ({ text, target }: Leftover) =>
    h("li", {}, target ? h("button.link", { type: "button", onclick: () => page.select(target) }, text) : text);
  return (
    all.length > 0 &&
    notice(
      tone,
      h("strong", {}, heading),
      h("ul.faults", {}, listed.map(item)),
      all.length > listed.length && note(t("page_and_more", { count: all.length - listed.length })),
    )
  );
}
