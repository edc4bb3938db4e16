import type { Session } from "../document/session";
import type { TemplateRequest } from "../engine";
import type { Leaf } from "../shell/leaf";
import { h } from "../ui/dom";
import { language } from "../ui/format";
import { t } from "../ui/text";
import { button, download, note, section } from "../ui/widgets";

const lists = { pupil: "page_pupils", school: "page_schools", stop: "page_stops", bus: "page_buses" } as const;

/** Empty tables to fill in. */
export function templates(session: Session): Leaf {
  const save = async (request: Omit<TemplateRequest, "language">) => {
    const reply = await session.guarded(session.ask("template", { ...request, language: language() }));
    if (reply) download(new File([reply.attachment], reply.body.name, { type: reply.body.media_type }));
  };
  const csvButton = (kind: keyof typeof lists) =>
    button(t(lists[kind]), { id: `template-${kind}`, onclick: () => void save({ kind, format: "csv" }) }, "download");
  const workbook = { id: "template-workbook", class: "primary", onclick: () => void save({ format: "xlsx" }) };
  return {
    title: () => t("import_templates"),
    view: () => [
      h("div.section", {}, note(t("import_templates_note")), button(t("import_workbook"), workbook, "download")),
      section(t("import_as_csv"), h("div.pairs", {}, (["pupil", "school", "stop", "bus"] as const).map(csvButton))),
    ],
  };
}
