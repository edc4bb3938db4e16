// Making one of the planner's stops the user's own, with a name and a note.

import type { Visit } from "../../engine";
import type { Page } from "../../shell/job";
import { ask } from "../../ui/ask";
import { h, type View } from "../../ui/dom";
import { t } from "../../ui/text";
import { button, note } from "../../ui/widgets";

export function keepStopButton(page: Page, visit: Visit, name: string): View {
  const props = { "data-action": "keep", title: t("stop_keep_title"), onclick: () => keep(page, visit, name) };
  return button(t("stop_keep"), props, "edit");
}

async function keep({ session }: Page, { place: id, at: [lon, lat] }: Visit, shownName: string): Promise<void> {
  const answer = await ask({
    id: "keep-stop",
    title: t("stop_keep_title"),
    action: t("stop_keep_action"),
    body: [
      note(t("stop_keep_help")),
      h(
        "div.form-fields",
        {},
        h(
          "label.wide",
          {},
          h("span", {}, t("stop_name")),
          h("input", { type: "text", name: "name", value: shownName }),
        ),
        h("label.wide", {}, h("span", {}, t("stop_public_note")), h("textarea", { name: "public_note", rows: 2 })),
      ),
    ],
  });
  if (!answer) return;
  const typed = (key: string) => String(answer.get(key) ?? "").trim();
  // A stop with no name of its own goes on being named by the map, in any language and wherever it is moved.
  const name = typed("name") === shownName ? "" : typed("name");
  const values = { name, public_note: typed("public_note"), lon: String(lon), lat: String(lat) };
  const label = { code: "stop_did_keep", values: { name: name || shownName } };
  // It keeps its id and its spot, so the plan needs no fitting.
  await session.applyEdits([{ kind: "stop", action: "add", id, values }], label, false);
}
