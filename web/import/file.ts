import type { Session } from "../document/session";
import type { FileSummary } from "../engine";
import type { Page } from "../shell/job";
import type { Leaf } from "../shell/leaf";
import { problemsView } from "../shell/problems";
import { type Child, h } from "../ui/dom";
import { dotted, language } from "../ui/format";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { button, note, notice } from "../ui/widgets";
import { unasked } from "./attention";
import type { Reading } from "./guesses";
import { accepted, contentsOf, type Examined, guessesView, inOrder, questionsView } from "./preview";
import { isShiftQuestion } from "./shifts";
import { isUnread, unreadView } from "./unread";

export function loadedFile(session: Session, summary: FileSummary): Examined {
  const { name } = summary;
  return {
    summary,
    reading: session.readings[name],
    reread: (change) => inOrder(() => session.setReading(name, change(session.readings[name]))),
  };
}

/** The preview of a loaded file. */
export class FilePreview implements Leaf {
  // A wide table has thousands of options, and the panel is drawn again at every scroll.
  private readonly guessesOf = memo((summary: FileSummary, _reading: Reading | undefined, _language: string) =>
    guessesView(loadedFile(this.page.session, summary)),
  );

  constructor(
    private readonly page: Page,
    private readonly name: string,
    private readonly close: () => void,
  ) {}

  title(): string {
    return this.name;
  }

  view(): Child {
    const { session } = this.page;
    const { inspection } = session;
    const summary = inspection?.files.find(({ name }) => name === this.name);
    if (!inspection || !summary) return h("div.empty", {}, note(t("import_file_gone")));
    const file = loadedFile(session, summary);
    const problems = unasked(inspection.problems, [summary]).filter(
      (problem) => problem.file === this.name && !isUnread(problem) && !isShiftQuestion(problem),
    );
    const [asItIs, { skip, ...chosen }] = [accepted(file), file.reading ?? {}];
    const accept = () => {
      if (asItIs) void file.reread((reading) => ({ ...asItIs, ...reading }));
      this.close();
    };
    // Pupils whom a newer list has replaced stay left out.
    const reset = () => void session.setReading(this.name, skip ? { skip } : undefined);
    return [
      h(
        "div.section",
        { id: "file-preview", "aria-busy": session.loading },
        h(
          "p",
          { id: "taken-for", role: "status" },
          t("import_taken_for", { what: dotted(...contentsOf(summary)) || t("import_nothing") }),
        ),
        questionsView(file),
        unreadView(file, inspection.problems),
        asItIs && notice("warning", t("import_check_note")),
        this.guessesOf(summary, file.reading, language()),
        h(
          "div.actions",
          {},
          button(
            t(asItIs ? "import_looks_right" : "import_done"),
            { id: "accept-guesses", class: "primary", onclick: accept },
            "tick",
          ),
          Object.keys(chosen).length > 0 && button(t("import_guess_again"), { id: "reset-reading", onclick: reset }),
        ),
      ),
      problemsView(problems),
    ];
  }
}
