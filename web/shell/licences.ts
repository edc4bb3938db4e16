import { elementById, h, type View } from "../ui/dom";
import { t } from "../ui/text";

/** The single file has the notices in a data address, which a browser saves but does not open. */
export function licencesView(): View {
  const href = elementById("licences-file").getAttribute("href") ?? "";
  const way = href.startsWith("data:") ? { download: "licences.txt" } : { target: "_blank" };
  return h("p.note.licences", {}, h("a", { id: "licences", href, ...way }, t("page_licences")));
}
