// What the panel shows of keeping: the project's buttons, and notices that need attention.

import type { Copy } from "../../document/store";
import { type Child, elementById, h, type View } from "../../ui/dom";
import { dotted, moment } from "../../ui/format";
import { problemText, t } from "../../ui/text";
import { button, iconButton, notice, section, twoLines } from "../../ui/widgets";
import { fileView, pauseView, statusLine } from "./file-view";
import type { Keeper } from "./keeper";

let shown: Keeper | undefined;
/** What the user is being asked to confirm: the erasing of everything, or the id of a copy to delete. */
let asking: string | undefined;
/** The notices about autosave that the user has closed. */
const closed = new Set<string>();

/** The panel is first drawn before there is a keeper. */
export function showKeeper(keeper: Keeper): void {
  shown = keeper;
  keeper.changed();
}

export function keepView(): Child {
  const keeper = shown;
  if (!keeper) return undefined;
  const { autosave } = keeper;
  const picker = h("input", {
    id: "project-input",
    type: "file",
    hidden: true,
    onchange: ({ target }) => {
      const file = target.files?.[0];
      if (file) void keeper.openProject(file);
      target.value = "";
    },
  });
  const open = () => elementById("project-input").click();
  return section(
    dotted(t("page_keep_title"), keeper.session.origin.name),
    h(
      "div.actions.keep-actions",
      {},
      saveButton(keeper, "save-project"),
      button(t("page_keep_open"), { id: "open-project", onclick: open }, "upload"),
      picker,
    ),
    statusView(keeper),
    fileView(keeper),
    autosave.others.length > 0 && [
      h("h3.keep-heading", {}, t("page_keep_others")),
      h(
        "ul.items.keep-copies",
        { id: "other-work" },
        autosave.others.map((copy) => copyView(keeper, copy)),
      ),
    ],
    asking === "erase"
      ? question(keeper, t("page_keep_erase_question"), t("page_keep_erase"), () => autosave.erase())
      : h(
          "div",
          {},
          button(
            t("page_keep_erase"),
            { id: "erase", class: "quiet keep-erase", onclick: () => ask(keeper, "erase") },
            "bin",
          ),
        ),
    // It comes at any moment, so nothing lies below it.
    keeper.worksOffline && statusLine("works-offline", "ready", "tick", t("page_keep_offline")),
  );
}

/** Gives nothing unless something needs attention. */
export function keepNotice(): Child {
  const keeper = shown;
  if (!keeper) return undefined;
  const { failure, autosave } = keeper;
  const code = autosave.trouble ?? (autosave.isApart ? "apart" : undefined);
  const closable = (id: string, close: () => void, content: View) => {
    const onclick = () => {
      close();
      keeper.changed();
    };
    return h("div.keep-notice", { id, role: "alert" }, content, iconButton(t("page_keep_close"), "close", { onclick }));
  };
  if (failure) {
    const forget = () => {
      keeper.failure = undefined;
    };
    const lines = [...failure.problems.map(problemText), failure.action === "open" && t("page_keep_untouched")];
    return closable("project-failure", forget, notice("danger", lines.filter(Boolean).join(" ")));
  }
  if (!code || closed.has(code)) {
    const paused = pauseView(keeper);
    return paused && closable("file-notice", () => keeper.files.unlink(), paused);
  }
  const offersFile = (code === "full" || code === "refused") && keeper.hasWork;
  const content = notice(
    "warning",
    h("p", { "data-code": code }, t(`page_keep_${code}`)),
    offersFile && saveButton(keeper),
  );
  const close = () => {
    if (code === "in_use") autosave.trouble = undefined;
    else closed.add(code);
  };
  return closable("autosave-notice", close, content);
}

function saveButton(keeper: Keeper, id?: string): View {
  const onclick = () => keeper.busy || void keeper.saveProject();
  return button(t("page_keep_save"), { id, disabled: !keeper.hasWork, onclick }, "download");
}

function statusView({ autosave, busy, session }: Keeper): View {
  const { trouble, savedUnixMs, isKept } = autosave;
  const failing = trouble === "full" || trouble === "refused";
  const state = busy ? "busy" : failing ? "unsaved" : !isKept ? "saving" : session.isBlank ? "waiting" : "saved";
  const symbol = state === "saved" ? "tick" : state === "unsaved" ? "warning" : "retry";
  return statusLine("autosave", state, symbol, t(`page_keep_state_${state}`, { when: moment(savedUnixMs ?? 0) }));
}

function copyView(keeper: Keeper, copy: Copy): View {
  const name = copy.origin.name ?? (copy.fileNames.join(", ") || t("page_keep_title"));
  const when = moment(copy.savedUnixMs);
  if (asking === copy.id) {
    const text = t("page_keep_delete_question", { name, when });
    return h(
      "li",
      { key: "asking" },
      question(keeper, text, t("page_keep_delete"), () => keeper.autosave.remove(copy)),
    );
  }
  const open = () => void keeper.autosave.open(copy);
  return h(
    "li",
    { key: copy.id },
    twoLines(name, when),
    button(t("page_keep_open_copy"), {
      class: "quiet",
      "aria-label": dotted(t("page_keep_open_copy"), name, when),
      "data-action": "open",
      onclick: open,
    }),
    iconButton(dotted(t("page_keep_delete"), name, when), "bin", {
      "data-action": "delete",
      onclick: () => ask(keeper, copy.id),
    }),
  );
}

function ask(keeper: Keeper, about: string | undefined): void {
  asking = about;
  keeper.changed();
}

function question(keeper: Keeper, text: string, label: string, act: () => Promise<void>): View {
  const close = () => {
    ask(keeper, undefined);
    elementById("open-project").focus();
  };
  const confirm = () => {
    close();
    void act();
  };
  // The element is not in the document yet when it is made.
  const made = (element: HTMLElement) => queueMicrotask(() => element.focus());
  return h(
    "div.keep-question",
    { key: "question", role: "alertdialog", "aria-label": text, onkeydown: ({ key }) => key === "Escape" && close() },
    h("p", {}, text),
    h(
      "div.actions",
      {},
      button(t("page_keep_cancel"), { id: "keep-cancel", made, onclick: close }),
      button(label, { id: "keep-confirm", class: "keep-erase", onclick: confirm }, "bin"),
    ),
  );
}
