import { paintSample } from "../../map/markers";
import type { Marker } from "../../map/scene";
import { darkScheme } from "../../map/theme";
import { h, type View } from "../../ui/dom";
import { type PageCode, t } from "../../ui/text";
import { section } from "../../ui/widgets";

const entries: [Marker["shape"], PageCode][] = [
  ["school", "page_school"],
  ["garage", "page_garage"],
  ["stop", "page_bus_stop"],
  ["home", "page_home"],
  ["walker", "page_walker"],
  ["unserved", "page_unserved"],
];

/** The key to the map, painted by the map's own code. */
export function legendView(): View {
  const entry = ([shape, code]: (typeof entries)[number]) =>
    h(
      "li",
      {},
      h("canvas", {
        key: String(darkScheme.matches),
        "aria-hidden": true,
        made: (canvas) => paintSample(canvas as HTMLCanvasElement, shape),
      }),
      t(code),
    );
  return section(
    t("page_legend"),
    h(
      "ul.legend",
      {},
      entries.map(entry),
      h("li", {}, h("span.line-sample"), t("page_loaded")),
      h("li", {}, h("span.line-sample.dashed"), t("page_empty_driving")),
    ),
  );
}
