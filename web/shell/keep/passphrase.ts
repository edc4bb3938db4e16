import { ask } from "../../ui/ask";
import { h, type Props } from "../../ui/dom";
import { t } from "../../ui/text";
import { note, notice } from "../../ui/widgets";

function secretField(label: string, props: Props) {
  return h("label", {}, h("span", {}, label), h("input", { type: "password", ...props }));
}

/** Asks for the passphrase of a file that is being opened. */
export async function askPassphrase(name: string, wasWrong: boolean): Promise<string | undefined> {
  const field = { id: "passphrase", name: "passphrase", required: true, autocomplete: "current-password" };
  const answer = await ask({
    id: "unlock",
    title: t("page_keep_unlock_title", { name }),
    body: [
      wasWrong && notice("danger", t("page_keep_wrong_passphrase")),
      secretField(t("page_keep_passphrase"), field),
    ],
    action: t("page_keep_open_copy"),
  });
  return answer?.get("passphrase")?.toString();
}

/** Asks twice for the passphrase to save with. It may be left empty only where the user has come to change it. */
export async function askNewPassphrase(mayBeEmpty: boolean): Promise<string | undefined> {
  const oninput: Props["oninput"] = ({ target }) => {
    const [first, again] = target.form?.querySelectorAll("input") ?? [];
    again?.setCustomValidity(again.value === first?.value ? "" : t("page_keep_passphrases_differ"));
  };
  const field = { oninput, autocomplete: "new-password" };
  const answer = await ask({
    id: "lock",
    title: t("page_keep_lock"),
    body: [
      h("p", {}, t("page_keep_lock_note")),
      secretField(t("page_keep_passphrase"), { ...field, id: "passphrase", name: "passphrase", required: !mayBeEmpty }),
      secretField(t("page_keep_passphrase_again"), { ...field, id: "passphrase-again" }),
      mayBeEmpty && note(t("page_keep_lock_empty")),
      notice("warning", t("page_keep_browser_not_locked")),
    ],
    action: t("page_keep_save"),
  });
  return answer?.get("passphrase")?.toString();
}
