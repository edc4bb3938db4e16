// What may be added to the sheets of a school plan in their preview, and the files that go with them.

import type { Session } from "../../document/session";
import type { Extras, HandoutKind, HandoutReply, HandoutRequest, Only } from "../../engine";
import { type Child, h, type View } from "../../ui/dom";
import { locale } from "../../ui/format";
import { t } from "../../ui/text";
import { button, select } from "../../ui/widgets";
import { isWriting, save, type Wanted } from "./files";
import { askColumns, askNoticeText } from "./letterhead";

/** What narrows the sheets or adds to them, and the plan that they are of if it is not the one on show. */
export type Subject = Only & Extras & Pick<HandoutRequest, "plan" | "settings" | "duties">;

interface Options {
  session: Session;
  kind: HandoutKind;
  subject: Subject;
  languages: NonNullable<HandoutReply["languages"]>;
  change(next: Subject): void;
  refresh(): void;
}

export function optionsView({ session, kind, subject, languages, change, refresh }: Options): Child {
  if (!session.schoolPlan || kind === "wall") return undefined;
  const check = (name: "maps" | "contacts" | "changed") => {
    const onchange = () => change({ ...subject, [name]: !subject[name] });
    const box = h("input", { id: `preview-${name}`, type: "checkbox", checked: subject[name] === true, onchange });
    return h("label.check", {}, box, t(`paper_${name}`));
  };
  const setting = (name: "columns" | "own_text", ask: () => Promise<boolean>) => {
    const onclick = async () => (await ask()) && change(subject);
    return button(t(`paper_${name}`), { id: `preview-${name}`, onclick }, "edit");
  };
  const file = (name: "phones" | "merge" | "calendars", wanted: Wanted) => {
    const id = `preview-${name}`;
    const onclick = () => save(session, id, { ...subject, ...wanted }, refresh);
    return button(t(`paper_${name}`), { id, "aria-busy": isWriting(id), onclick }, "download");
  };
  const changed =
    (session.drafts.publishedPlan || session.shownDay()) && !subject.plan && !subject.pupil && check("changed");
  const columns = setting("columns", () => askColumns(session));
  const ticks = ticksView(subject.ticks ?? "", (month) => change({ ...subject, ticks: month }));
  const byKind = {
    drivers: [changed, check("maps"), check("contacts"), ticks, columns, file("phones", { kind: "phones" })],
    families: [
      changed,
      setting("own_text", () => askNoticeText(session, languages)),
      !subject.pupil && file("merge", { format: "xlsx", table: "families" }),
      file("calendars", { kind: "calendars" }),
    ],
    schools: columns,
  };
  return h("div.preview-options", {}, byKind[kind]);
}

function ticksView(chosen: string, choose: (month: string) => void): View {
  const now = new Date();
  const months = Array.from({ length: 12 }, (_, ahead) => {
    const first = new Date(Date.UTC(now.getFullYear(), now.getMonth() + ahead));
    const month = first.toLocaleDateString(locale(), { month: "long", year: "numeric", timeZone: "UTC" });
    return { value: first.toISOString().slice(0, 7), label: t("paper_ticks_for", { month }) };
  });
  const none = { value: "", label: t("paper_no_ticks") };
  return select({ id: "preview-ticks", "aria-label": t("paper_ticks") }, [none, ...months], chosen, choose);
}
