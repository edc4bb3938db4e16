import { type Child, h, patch } from "./dom";
import { t } from "./text";
import { button } from "./widgets";

export interface Question {
  id: string;
  title: string;
  /** Texts, and any fields, by name. */
  body: Child;
  /** The label of the button that agrees. */
  action: string;
}

/** Asks in a dialog. It gives the fields' values if the user agrees. */
export function ask({ id, title, body, action }: Question): Promise<FormData | undefined> {
  const dialog = Object.assign(document.createElement("dialog"), { id, className: "form question" });
  dialog.setAttribute("aria-labelledby", "question-title");
  return new Promise((resolve) => {
    const close = (answer?: FormData) => {
      dialog.close();
      dialog.remove();
      resolve(answer);
    };
    const onsubmit = (event: Event) => {
      event.preventDefault();
      close(new FormData(event.target as HTMLFormElement));
    };
    dialog.onclose = () => close();
    patch(
      dialog,
      h(
        "form",
        { onsubmit },
        h("header", {}, h("h2", { id: "question-title" }, title)),
        h("div.form-body", {}, body),
        h(
          "footer",
          {},
          button(t("page_cancel"), { id: "disagree", onclick: () => close() }),
          button(action, { id: "agree", type: "submit", class: "primary" }),
        ),
      ),
    );
    document.body.append(dialog);
    dialog.showModal();
  });
}
