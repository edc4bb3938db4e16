import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";

const studysSizes = { starts: 30, best: 5, diverse: 5 };
const keys = ["starts", "best", "diverse"] as const;

/** The sizes of scatter search's sets. The solver judges what is typed. */
export class ScatterSizes {
  private readonly typed = new Map<string, string>();

  /** What follows the method's name. */
  get options(): string {
    return keys.map((key) => `${key}=${this.typed.get(key) || studysSizes[key]}`).join(",");
  }

  view(disabled: boolean): Child {
    const field = (key: (typeof keys)[number]) =>
      h(
        "label",
        {},
        t(`methods_size_${key}`),
        h("input", {
          id: `scatter-${key}`,
          type: "number",
          min: key === "diverse" ? 0 : 1,
          placeholder: String(studysSizes[key]),
          value: this.typed.get(key) ?? "",
          disabled,
          oninput: ({ target }: Event) => target instanceof HTMLInputElement && this.typed.set(key, target.value),
        }),
      );
    return h(
      "details.method-sizes",
      {},
      h("summary", { id: "scatter-sizes" }, t("methods_sizes")),
      h("div.methods-controls", {}, keys.map(field)),
    );
  }
}
