// Views of a result that all jobs share.

import type { Fault } from "../engine";
import type { Target } from "../map/scene";
import { type Child, h, type View } from "../ui/dom";
import { language } from "../ui/format";
import { messageText, t } from "../ui/text";
import { button, download, note, notice } from "../ui/widgets";
import type { Page } from "./job";

const mostFaultsShown = 50;

/** Says that the check found nothing, or lists the broken rules. */
export function verdictView(page: Page, faults: readonly Fault[], placeOf: (fault: Fault) => Target | undefined): View {
  if (faults.length === 0) {
    const count = page.session.schoolPlan?.summary.unserved ?? 0;
    if (count > 0 && page.session.schoolPlan?.summary.served === 0)
      return h(
        "div",
        { id: "verdict", "data-faults": 0 },
        notice("danger", messageText({ code: "plan_serves_nobody" })),
      );
    const texts = [t("page_no_faults"), count > 0 && ` ${t("office_left_pupils", { count })}.`];
    return h("div", { id: "verdict", "data-faults": 0 }, notice(count > 0 ? "warning" : "good", texts));
  }
  const item = (fault: Fault) => {
    const target = placeOf(fault);
    const text = messageText(fault);
    return h("li", {}, target ? h("button.link", { type: "button", onclick: () => page.select(target) }, text) : text);
  };
  const hidden = faults.length - mostFaultsShown;
  return h(
    "div",
    { id: "verdict", "data-faults": faults.length },
    notice(
      "danger",
      h(
        "details",
        {},
        h("summary", {}, t("page_faults", { count: faults.length })),
        h("ul.faults", {}, faults.slice(0, mostFaultsShown).map(item)),
        hidden > 0 && note(t("page_and_more", { count: hidden })),
      ),
    ),
  );
}

export function downloadResultView({ session }: Page, label: string): Child {
  const onclick = async () => {
    const file = await session.exportResult(language());
    if (file) download(file);
  };
  return [
    button(label, { id: "download", class: "primary", onclick }, "download"),
    session.searching && note(t("page_download_early")),
  ];
}
