import { type Child, focusSoon, h, type View } from "../ui/dom";
import { t } from "../ui/text";
import { iconButton, notice, select } from "../ui/widgets";
import { type Field, keysOf, type Part } from "./fields";

/** The parts of a form that most records do without: a pupil's other places, a weekday's bells, dates. */
export class FormParts {
  private readonly parts: Part[];
  private readonly shown: Set<Part>;

  constructor(
    private readonly fields: Field[],
    private readonly values: Readonly<Record<string, string>>,
    private readonly set: (values: Record<string, string>) => void,
  ) {
    this.parts = [...new Set(fields.flatMap(({ part }) => part ?? []))];
    this.shown = new Set(this.parts.filter((part) => this.keysOf(part).some((key) => values[key])));
  }

  view(fieldView: (field: Field) => View): Child {
    const { parts, shown } = this;
    // The third place is offered once there is a second, and so on.
    const isNext = (part: Part, i: number) =>
      !["third", "fourth", "fifth"].includes(part.key) || shown.has(parts[i - 1] ?? part);
    const offered = parts.filter((part, i) => !shown.has(part) && isNext(part, i));
    const add = (key: string) => {
      for (const part of parts.filter((other) => other.key === key)) shown.add(part);
      this.set({});
      focusSoon(`remove-${key}`);
    };
    const choices = [
      { value: "", label: t("week_add") },
      ...offered.map(({ key, title }) => ({ value: key, label: title })),
    ];
    return [
      [...shown].map((part) => this.partView(part, fieldView)),
      offered.length > 0 &&
        select({ id: "add-part", key: `${shown.size}`, "aria-label": t("week_add") }, choices, "", add),
    ];
  }

  /** Says what keeps a box from being saved, if anything. */
  complaint(key: string): string {
    const { values } = this;
    const first = values[key.replace(/last_date$/, "first_date").replace(/_until$/, "_from")];
    if (values[key] && first && first > (values[key] ?? "")) return t("week_dates_out_of_order");
    const [, day] = /^(\w{3})_(start|end)$/.exec(key) ?? [];
    const [start = "", end = ""] = ["start", "end"].map((bell) => values[`${day}_${bell}`] || values[bell]);
    if (day && values[key])
      return start < "04:00" ? t("office_bell_early") : end <= start ? t("office_bells_out_of_order") : "";
    const [, place = ""] = /^(\w+)_address$/.exec(key) ?? [];
    const isUsed = this.parts.some((part) => part.key === place && this.keysOf(part).some((other) => values[other]));
    return isUsed && !values[key]?.trim() && !values[`${place}_lon`] ? t("office_needs_place") : "";
  }

  private keysOf(part: Part): string[] {
    return this.fields.filter((field) => field.part === part).flatMap(keysOf);
  }

  private partView(part: Part, fieldView: (field: Field) => View): View {
    const { key, title } = part;
    const has = (...names: string[]) => names.some((name) => this.values[`${key}_${name}`]);
    const remove = () => {
      this.shown.delete(part);
      this.set(Object.fromEntries(this.keysOf(part).map((name) => [name, ""])));
      focusSoon("add-part");
    };
    const isNeverUsed =
      key !== "afternoon" &&
      key !== "morning" &&
      has("address", "lon") &&
      !has("days", "journey", "weeks", "first_date", "last_date");
    return h(
      "section.form-part",
      { key, "aria-label": title },
      h(
        "div",
        {},
        h("h3", {}, title),
        iconButton(t("page_remove", { name: title }), "bin", { id: `remove-${key}`, onclick: remove }),
      ),
      h("div.form-fields", {}, this.fields.filter((field) => field.part === part).map(fieldView)),
      isNeverUsed && notice("warning", t("week_say_when")),
    );
  }
}
