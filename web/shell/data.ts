// The Data step: the invitation, the files, and what was understood of them.

import type { App } from "../app";
import type { FileSummary, InputFile, Problem } from "../engine";
import type { Session } from "../session";
import { type Child, elementById, h, type View } from "../ui/dom";
import { dotted, fileSize } from "../ui/format";
import { icon } from "../ui/icons";
import { problemText, t } from "../ui/text";
import { button, download, iconButton, note, notice, section, twoLines } from "../ui/widgets";

const mostProblemsShown = 100;

export function dataView(app: App): Child {
  const { session } = app;
  const { files, isDemo, inspection } = session;
  const hasOwnFiles = files.length > 0 && !isDemo;
  return [
    invitation(app, hasOwnFiles),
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
  const picker = h("input", {
    id: "file-input",
    type: "file",
    multiple: true,
    hidden: true,
    onchange: ({ target }) => {
      app.addFiles([...(target.files ?? [])]);
      // The same file may be picked again after it has been corrected.
      target.value = "";
    },
  });
  return h(
    "div.invitation",
    { class: compact && "compact" },
    h("h2", {}, t(compact ? "page_invite_more" : "page_invite")),
    !compact && h("p", {}, t("page_invite_detail")),
    button(
      t("page_choose_files"),
      { id: "choose-files", class: !compact && "primary", onclick: () => elementById("file-input").click() },
      "upload",
    ),
    picker,
    !compact && h("p.note.private", {}, icon("lock"), t("page_private")),
  );
}

export function problemsView(problems: readonly Problem[]): Child {
  if (problems.length === 0) return undefined;
  const sorted = [...problems.filter(({ fatal }) => fatal), ...problems.filter(({ fatal }) => !fatal)];
  const hidden = problems.length - mostProblemsShown;
  return section(
    t("page_problems", { count: problems.length }),
    h(
      "ul.notices",
      { id: "problems", tabindex: 0, "aria-live": "polite" },
      sorted
        .slice(0, mostProblemsShown)
        .map((problem) =>
          h(
            "li",
            { "data-code": problem.code },
            notice(problem.fatal && problem.file ? "danger" : "warning", problemText(problem)),
          ),
        ),
    ),
    hidden > 0 && note(t("page_and_more", { count: hidden })),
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
