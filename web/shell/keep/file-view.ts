// What the panel says of the project file: how old it is, whether the page goes on saving to it, and its passphrase.

import { type Child, h, type View } from "../../ui/dom";
import { locale, moment } from "../../ui/format";
import { type Icon, icon } from "../../ui/icons";
import { t } from "../../ui/text";
import { button, notice } from "../../ui/widgets";
import type { Keeper } from "./keeper";

const dayMs = 86_400_000;

export function statusLine(id: string, state: string, symbol: Icon, text: string): View {
  return h("p.note.keep-status", { id, "data-state": state }, icon(symbol), text);
}

export function fileView(keeper: Keeper): Child {
  const { session, files, isPromised } = keeper;
  if (session.isBlank) return undefined;
  const { file } = session.origin;
  const isSaving = file?.handle !== undefined && !files.pause;
  const action = (label: string, id: string, act: () => unknown, symbol: Icon) =>
    button(label, { id, class: "quiet", onclick: () => keeper.busy || void act() }, symbol);
  return [
    savedView(keeper),
    file?.hasPassphrase && statusLine("locked", "locked", "lock", t("page_keep_locked")),
    !isPromised && !isSaving && statusLine("unpromised", "unsaved", "warning", t("page_keep_unpromised")),
    h(
      "div.keep-links",
      {},
      file?.handle
        ? action(t("page_keep_unlink"), "unlink-file", () => files.unlink(), "close")
        : keeper.canPickFile && action(t("page_keep_pick"), "pick-file", () => keeper.pickFile(), "file"),
      action(
        t(file?.hasPassphrase ? "page_keep_change_lock" : "page_keep_lock"),
        "lock-project",
        () => keeper.savePassphrase(),
        "lock",
      ),
    ),
  ];
}

function savedView({ session, files }: Keeper): View {
  const { file } = session.origin;
  if (!file) return statusLine("saved-file", "never", "file", t("page_keep_never_saved"));
  const when = moment(file.unixMs);
  if (file.handle && !files.pause) {
    const values = { name: file.handle.name, when };
    return files.isBehind
      ? statusLine("saved-file", "saving", "retry", t("page_keep_saving_to", values))
      : statusLine("saved-file", "linked", "tick", t("page_keep_saved_to", values));
  }
  const midnight = (unixMs: number) => new Date(unixMs).setHours(0, 0, 0, 0);
  const days = Math.round((midnight(file.unixMs) - midnight(Date.now())) / dayMs);
  const ago = new Intl.RelativeTimeFormat(locale(), { numeric: "auto" }).format(days, "day");
  return statusLine("saved-file", "copy", "file", t("page_keep_last_saved", { ago, when }));
}

/** Says why the page has stopped saving to the picked file, and offers the way on. */
export function pauseView(keeper: Keeper): View | undefined {
  const { pause } = keeper.files;
  if (!pause) return undefined;
  const name = keeper.session.origin.file?.handle?.name ?? "";
  return notice(
    "warning",
    h("p", { "data-code": pause }, t(`page_keep_${pause}`, { name })),
    pause === "needs_leave"
      ? button(t("page_keep_resume"), { id: "resume-saving", onclick: () => void keeper.resumeSaving() })
      : button(t("page_keep_pick_again"), { id: "pick-again", onclick: () => void keeper.pickFile() }),
  );
}
