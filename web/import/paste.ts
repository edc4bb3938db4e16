// Rows copied from a spreadsheet, which become a file like any other.

import type { Session } from "../document/session";
import type { Leaf } from "../shell/leaf";
import { type Child, h } from "../ui/dom";
import { field } from "../ui/fields";
import { t } from "../ui/text";
import { button } from "../ui/widgets";

/** Makes a file under a name that replaces no other. */
export function pastedFile({ files, setAside }: Session, text: string): File {
  const taken = new Set([...files, ...setAside].map(({ name }) => name));
  for (let count = 1; ; count++) {
    const name = t("import_pasted_name", { number: String(count) });
    if (!taken.has(name)) return new File([text], name);
  }
}

/** Takes rows or files that are pasted anywhere but into a field or a dialog. */
export function listenForPaste(session: Session, take: (files: File[]) => void): void {
  addEventListener("paste", (event) => {
    if (!event.clipboardData || document.querySelector("dialog:modal, :is(input, textarea):read-write:focus")) return;
    // A spreadsheet also offers a picture of its cells. A lone word is a slip, and no table.
    const text = event.clipboardData.getData("text/plain");
    const files = [...event.clipboardData.files].filter(({ type }) => !type.startsWith("image/"));
    if (files.length === 0 && !/[\t\r\n]/.test(text.trim())) return;
    event.preventDefault();
    take(files.length > 0 ? files : [pastedFile(session, text)]);
  });
}

/** A field to paste into, for those with no keyboard. */
export class PasteForm implements Leaf {
  private text = "";

  constructor(
    private readonly refresh: () => void,
    private readonly take: (text: string) => void,
  ) {}

  get isUnsaved(): boolean {
    return this.text.trim() !== "";
  }

  title(): string {
    return t("import_paste");
  }

  view(): Child {
    const type = (text: string) => {
      this.text = text;
      this.refresh();
    };
    const add = { id: "add-pasted", class: "primary", disabled: this.text.trim() === "" };
    return h(
      "div.section",
      {},
      field(
        { id: "pasted-rows", name: t("import_paste_label"), help: t("import_paste_help") },
        (props) =>
          h("textarea.pasted", {
            ...props,
            rows: 7,
            wrap: "off",
            spellcheck: "false",
            oninput: ({ target }) => type(target.value),
          }),
        true,
      ),
      button(t("import_paste_add"), { ...add, onclick: () => this.take(this.text) }, "plus"),
    );
  }
}
