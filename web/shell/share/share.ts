// The Share step of a school plan or of collection rounds: what to print, and what to download.

import { isStreetResult } from "../../document/step";
import type { ExportRequest, HandoutKind } from "../../engine";
import { type Child, h, type View } from "../../ui/dom";
import { type Icon, icon } from "../../ui/icons";
import { type PageCode, t } from "../../ui/text";
import { download, note, notice, section, twoLines } from "../../ui/widgets";
import type { Page } from "../job";
import { downloadResultView } from "../result";
import { written } from "./files";
import { preview } from "./print";

const exportsOffered = {
  xlsx: { format: "xlsx" },
  pupils: { format: "csv", table: "pupils" },
  stops: { format: "csv", table: "stops" },
  streets: { format: "csv", table: "streets" },
  trips: { format: "csv", table: "trips" },
  gpx: { format: "gpx" },
} satisfies Record<string, ExportRequest>;
type Offer = keyof typeof exportsOffered;

/** What a job offers, each with the line that describes it. */
interface Menu {
  handouts: [HandoutKind, PageCode][];
  exports: [Offer, PageCode][];
}

const menus: Record<"school" | "collection", Menu> = {
  school: {
    handouts: (["drivers", "families", "schools", "wall"] as const).map((kind) => [kind, `page_print_${kind}_note`]),
    exports: (["xlsx", "pupils", "stops", "gpx"] as const).map((offer) => [offer, `page_export_${offer}_note`]),
  },
  collection: {
    handouts: (["drivers", "wall"] as const).map((kind) => [kind, `page_rounds_${kind}_note`]),
    exports: (["xlsx", "streets", "trips", "gpx"] as const).map((offer) => [offer, `page_rounds_${offer}_note`]),
  },
};

const writing = new Set<Offer>();

/** `warnings` are the job's own, about the plan as a whole. */
export function shareView(page: Page, warnings?: Child): Child {
  const { result } = page.session;
  if (!isStreetResult(result)) return undefined;
  const { faults } = result;
  const isSchool = result.job === "school";
  const unserved = isSchool ? result.plan.summary.unserved : 0;
  const handoutView = ([kind, detail]: [HandoutKind, PageCode]) =>
    choiceView(`print-${kind}`, "print", t(`page_print_${kind}`), t(detail), () => preview(page, kind));
  return [
    section(
      t("page_hand_out"),
      warnings,
      faults.length > 0 && notice("danger", t("page_faults", { count: faults.length })),
      unserved > 0 && notice("warning", t("page_share_unserved", { count: unserved })),
      h("div.share-choices", {}, menus[result.job].handouts.map(handoutView)),
      page.session.searching && note(t("page_print_ends_search")),
    ),
    section(
      t("page_export"),
      h(
        "div.share-choices",
        {},
        menus[result.job].exports.map(([offer, detail]) => exportView(page, offer, detail)),
      ),
    ),
    section(
      t("page_share_plan"),
      note(t(isSchool ? "page_share_plan_note" : "page_rounds_plan_note")),
      downloadResultView(page, t("page_download_plan")),
      isSchool && note(t("page_share_private")),
    ),
  ];
}

function exportView(page: Page, offer: Offer, about: PageCode): View {
  const save = async () => {
    if (writing.has(offer)) return;
    writing.add(offer);
    page.refresh();
    const done = await page.session.guarded(written(page.session, exportsOffered[offer]));
    writing.delete(offer);
    page.refresh();
    if (done) download(done.file);
  };
  const detail = t(writing.has(offer) ? "page_print_writing" : about);
  return choiceView(`export-${offer}`, "download", t(`page_export_${offer}`), detail, save);
}

function choiceView(id: string, symbol: Icon, title: string, detail: string, onclick: () => void): View {
  return h("button", { id, type: "button", onclick }, icon(symbol), twoLines(title, detail));
}
