import type { Target } from "../map/scene";
import { h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { colourStyle, iconButton, swatch } from "../ui/widgets";
import type { Description } from "./job";

/** The card that tells all about the selection. */
export function cardView(target: Target, { title, detail, colour, body }: Description, close: () => void): View {
  const coloured = colour !== undefined;
  return h(
    "section.card",
    {
      "aria-labelledby": "card-title",
      "data-kind": target.kind,
      "data-id": target.id,
      style: coloured ? colourStyle(colour) : {},
    },
    h(
      "header",
      {},
      coloured && swatch(colour),
      h(
        "div",
        { "aria-live": "polite" },
        h("h2", { id: "card-title" }, title),
        detail && h("p.note", { "aria-live": "off" }, detail),
      ),
      iconButton(t("page_close"), "close", { id: "close-card", onclick: close }),
    ),
    body && h("div.card-body", { key: `${target.kind} ${target.id}`, tabindex: 0 }, body()),
  );
}
