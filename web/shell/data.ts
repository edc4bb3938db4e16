// The Data step: the invitation, the files, and what was understood of them.

import { hasDemoFile } from "../document/demo-office";
import { partsOf } from "../document/inputs";
import type { Session } from "../document/session";
import type { InputFile } from "../engine";
import { importerOf } from "../import/importer";
import { contentsOf } from "../import/preview";
import { refusedView } from "../import/refused";
import { officeOf } from "../school/office/office";
import { type Child, focusSoon, h, type View } from "../ui/dom";
import { dotted, fileSize } from "../ui/format";
import { icon } from "../ui/icons";
import { t } from "../ui/text";
import { button, download, fileButton, iconButton, note, section, twoLines } from "../ui/widgets";
import type { Shell } from "./job";
import { keepView } from "./keep/view";
import { invitationOf } from "./words";

export function dataView(app: Shell): Child {
  const { session } = app;
  const { files, isDemo, inspection } = session;
  const hasOwnFiles = files.length > 0 && !isDemo;
  const importer = importerOf(app);
  return [
    invitation(app, hasOwnFiles),
    importer.otherWaysView(),
    refusedView(session),
    importer.attentionView(),
    files.length > 0 &&
      section(
        t(isDemo ? "page_demo_files" : "page_your_files"),
        isDemo && note(t("page_demo_note")),
        inspection?.job === "school" && hasDemoFile(session.document.inputs, "places") && demoRecordsButton(session),
        !isDemo && session.setAside.length > 0 && note(t("page_set_aside", { count: session.setAside.length })),
        h(
          "ul.items",
          { id: "files" },
          files.map((file) => fileView(app, file)),
        ),
      ),
    importer.streetsView(),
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

function demoRecordsButton(session: Session): Child {
  const onclick = async () => {
    if (await session.demoOffice.addRecords()) focusSoon("demo-new-list");
  };
  return button(t("demo_records"), { id: "demo-records", disabled: session.loading, onclick }, "plus");
}

function invitation(app: Shell, compact: boolean): View {
  return h(
    "div.invitation",
    { class: compact && "compact" },
    h("h2", {}, t(compact ? "page_invite_more" : "page_invite")),
    !compact && h("p", {}, invitationOf(app.session)),
    fileButton(
      t("page_choose_files"),
      { id: "choose-files", class: !compact && "primary" },
      // Any name is accepted, as files are told by what they hold and benchmarks have all manner of endings.
      { id: "file-input", multiple: true, take: (files) => app.addFiles(files) },
    ),
    !compact && h("p.note.private", {}, icon("lock"), t("page_private")),
  );
}

/** A Shapefile's loose files are shown, and removed, as one. */
function fileView(app: Shell, file: InputFile): Child {
  const { session } = app;
  const { name } = file;
  const summary = session.inspection?.files.find((other) => other.name === name);
  if (summary?.part_of) return undefined;
  const parts = session.files.filter((other) => partsOf(name, session.inspection).includes(other.name));
  const endings = parts.map((part) => part.name.slice(name.lastIndexOf("."))).sort();
  return h(
    "li",
    { "data-file": name },
    icon("file"),
    twoLines(
      name,
      dotted(
        ...(summary ? contentsOf(summary) : [session.loading && t("page_status_reading")]),
        parts.length > 0 && t("import_with_parts", { endings: endings.join(" ") }),
        fileSize(parts.reduce((bytes, { data }) => bytes + data.length, file.data.length)),
      ),
    ),
    importerOf(app).previewButton(summary),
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

export function downloadInput({ name, data }: InputFile): void {
  const type = name.endsWith(".zip") ? "application/zip" : name.endsWith(".csv") ? "text/csv" : "application/geo+json";
  download(new File([data.slice()], name, { type }));
}

async function downloadExamples(session: Session): Promise<void> {
  for (const file of (await session.demoFiles()) ?? []) downloadInput(file);
}
