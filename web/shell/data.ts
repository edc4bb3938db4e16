// The Data step: the invitation, the files, and what was understood of them.

import type { App } from "../app";
import type { FileSummary, InputFile } from "../engine";
import { keepView } from "../keep/view";
import { officeOf } from "../office/office";
import type { Session } from "../session";
import { type Child, h, type View } from "../ui/dom";
import { dotted, fileSize } from "../ui/format";
import { icon } from "../ui/icons";
import { problemText, t } from "../ui/text";
import { button, download, fileButton, iconButton, note, notice, section, twoLines } from "../ui/widgets";
import { problemsView } from "./problems";

export function dataView(app: App): Child {
  const { session } = app;
  const { files, isDemo, inspection } = session;
  const hasOwnFiles = files.length > 0 && !isDemo;
  return [
    invitation(app, hasOwnFiles),
    refusedView(session),
    files.length > 0 && !session.loading && problemsView(inspection?.problems ?? []),
    files.length > 0 &&
      section(
        t(isDemo ? "page_demo_files" : "page_your_files"),
        isDemo && note(t("page_demo_note")),
        session.setAside.length > 0 && note(t("page_set_aside", { count: session.setAside.length })),
        h(
          "ul.items",
          { id: "files" },
          files.map((file) => fileView(session, file)),
        ),
      ),
    officeOf(app).dataView(),
    keepView(),
    files.length > 0 && app.job.understood(),
    !isDemo &&
      files.length === 0 &&
      inspection &&
      h(
        "div.section",
        {},
        button(t("page_open_demo"), { id: "open-demo", onclick: () => void session.openDemo() }, "bus"),
      ),
    hasOwnFiles &&
      h(
        "div.section",
        {},
        button(
          t("page_download_examples"),
          { id: "examples", class: "quiet", onclick: () => void downloadExamples(session) },
          "download",
        ),
      ),
  ];
}

function invitation(app: App, compact: boolean): View {
  return h(
    "div.invitation",
    { class: compact && "compact" },
    h("h2", {}, t(compact ? "page_invite_more" : "page_invite")),
    !compact && h("p", {}, t("page_invite_detail")),
    fileButton(
      t("page_choose_files"),
      { id: "choose-files", class: !compact && "primary" },
      // Any name is accepted, as files are told by what they hold and benchmarks have all manner of endings.
      { id: "file-input", multiple: true, take: (files) => app.addFiles(files) },
    ),
    !compact && h("p.note.private", {}, icon("lock"), t("page_private")),
  );
}

function refusedView(session: Session): Child {
  const { refused } = session;
  if (!refused) return undefined;
  const name = refused.files.map((file) => file.name).join(", ");
  return h(
    "div.section",
    { id: "refused", role: "alert" },
    notice(
      "danger",
      h("strong", {}, t("page_refused", { name, count: refused.files.length })),
      refused.problems.slice(0, 3).map((problem) => h("p", { "data-code": problem.code }, problemText(problem))),
    ),
    h(
      "div.actions",
      {},
      button(t("page_close"), { id: "forget-refused", onclick: () => void session.settleRefused(false) }),
      button(t("page_add_anyway"), { id: "add-anyway", onclick: () => void session.settleRefused(true) }),
    ),
  );
}

function fileView(session: Session, file: InputFile): View {
  const { name } = file;
  const summary = session.inspection?.files.find((other) => other.name === name);
  return h(
    "li",
    { "data-file": name },
    icon("file"),
    twoLines(
      name,
      dotted(
        ...(summary ? contents(summary) : [session.loading && t("page_status_reading")]),
        fileSize(file.data.length),
      ),
    ),
    session.isDemo
      ? iconButton(t("page_download_file", { name }), "download", {
          "data-action": "download",
          onclick: () => downloadInput(file),
        })
      : iconButton(t("page_remove", { name }), "bin", {
          "data-action": "remove",
          onclick: () => void session.removeFile(name),
        }),
  );
}

function contents(summary: FileSummary): string[] {
  if (summary.job === "instance") return [t("page_benchmark_file")];
  if (summary.job === "timetable") return [t("page_timetable_file")];
  const kinds = ["streets", "schools", "pupils", "stops", "buses", "hazards", "areas"] as const;
  return kinds.filter((kind) => summary[kind] > 0).map((kind) => t(`page_count_${kind}`, { count: summary[kind] }));
}

export function downloadInput({ name, data }: InputFile): void {
  download(new File([data.slice()], name, { type: "application/geo+json" }));
}

async function downloadExamples(session: Session): Promise<void> {
  for (const file of (await session.demoFiles()) ?? []) downloadInput(file);
}
