// The Share step of a school plan: what to print, and what to download.

import type { ExportRequest, HandoutKind } from "../engine/handouts";
import type { Page } from "../jobs/job";
import { downloadResultView } from "../shell/result";
import { type Child, h, type View } from "../ui/dom";
import { type Icon, icon } from "../ui/icons";
import { t } from "../ui/text";
import { download, note, notice, section, twoLines } from "../ui/widgets";
import { written } from "./files";
import { preview } from "./print";

const handouts: HandoutKind[] = ["drivers", "families", "schools", "wall"];
const exportsOffered = {
  xlsx: { format: "xlsx" },
  pupils: { format: "csv", table: "pupils" },
  stops: { format: "csv", table: "stops" },
  gpx: { format: "gpx" },
} satisfies Record<string, Omit<ExportRequest, "plan">>;
type Offer = keyof typeof exportsOffered;

const writing = new Set<Offer>();

/** `warnings` are the job's own, about the plan as a whole. */
export function shareView(page: Page, warnings?: Child): Child {
  const { result } = page.session;
  if (result?.job !== "school") return undefined;
  const { faults, plan } = result;
  const handoutView = (kind: HandoutKind) =>
    choiceView(`print-${kind}`, "print", t(`page_print_${kind}`), t(`page_print_${kind}_note`), () =>
      preview(page, kind),
    );
  return [
    section(
      t("page_hand_out"),
      warnings,
      faults.length > 0 && notice("danger", t("page_faults", { count: faults.length })),
      plan.summary.unserved > 0 && notice("warning", t("page_share_unserved", { count: plan.summary.unserved })),
      h("div.share-choices", {}, handouts.map(handoutView)),
      page.session.searching && note(t("page_print_ends_search")),
    ),
    section(
      t("page_export"),
      h(
        "div.share-choices",
        {},
        (["xlsx", "pupils", "stops", "gpx"] as const).map((offer) => exportView(page, offer)),
      ),
    ),
    section(
      t("page_share_plan"),
      note(t("page_share_plan_note")),
      downloadResultView(page, t("page_download_plan")),
      note(t("page_share_private")),
    ),
  ];
}

function exportView(page: Page, offer: Offer): View {
  const save = async () => {
    if (writing.has(offer)) return;
    writing.add(offer);
    page.refresh();
    const done = await page.session.guarded(written(page.session, exportsOffered[offer]));
    writing.delete(offer);
    page.refresh();
    if (done) download(done.file);
  };
  const detail = writing.has(offer) ? t("page_print_writing") : t(`page_export_${offer}_note`);
  return choiceView(`export-${offer}`, "download", t(`page_export_${offer}`), detail, save);
}

function choiceView(id: string, symbol: Icon, title: string, detail: string, onclick: () => void): View {
  return h("button", { id, type: "button", onclick }, icon(symbol), twoLines(title, detail));
}
