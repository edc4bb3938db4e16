import { EngineError, type FamiliesToTell, type Settings, type Variant } from "../../engine";
import { schoolInspection } from "../../records/records";
import type { Page } from "../../shell/job";
import { preview } from "../../shell/share/print";
import { ask } from "../../ui/ask";
import { variantText } from "../../ui/days";
import { type Child, h, type View } from "../../ui/dom";
import { localDate } from "../../ui/format";
import { refusalText, t } from "../../ui/text";
import { button, iconButton, note, notice, section, twoLines } from "../../ui/widgets";
import { downloadFamilies } from "../office/families";
import { Derived, replyOf } from "../today/derived";
import type { DayPicker } from "./picker";

/** Each kind of variant, with the setting for its minutes and the usual number of them. */
const kinds = [
  { kind: "delay", key: "delay_min", usualMin: 120 },
  { kind: "early", key: "early_dismissal_min", usualMin: 120 },
  { kind: "closed", key: undefined, usualMin: 0 },
] as const;

/** Named days that are not ordinary, each with its own sheets and families to tell. */
export class Variants {
  private readonly families: Derived<FamiliesToTell>;

  constructor(
    private readonly page: Page,
    private readonly picker: DayPicker,
  ) {
    this.families = new Derived(page);
  }

  view(): Child {
    const { variants } = this.picker;
    const add = (kind: (typeof kinds)[number]) =>
      button(
        t(`week_add_${kind.kind}`),
        { id: `add-${kind.kind}`, class: "quiet", onclick: () => void this.add(kind) },
        "plus",
      );
    return section(
      t("week_variants"),
      variants.length === 0 && note(t("week_variants_note")),
      variants.map((variant) => this.variantView(variant)),
      h("div.variant-kinds.adding", {}, kinds.map(add)),
    );
  }

  private get schools() {
    return schoolInspection(this.page.session)?.places.schools ?? [];
  }

  private variantView(variant: Variant): View {
    const { name, settings } = variant;
    const isShown = this.picker.choice.variant === name;
    const schoolName = (id: string) => this.schools.find((school) => school.id === id)?.name || id;
    const toggle = () => (isShown ? this.picker.choose({ day: "" }) : this.show(name));
    const remove = () => this.save("page_did_remove", name, (all) => all.filter((other) => other !== variant));
    return h(
      "div.variant",
      { "data-variant": name, class: isShown && "shown" },
      h(
        "header",
        {},
        h(
          "button.link",
          { type: "button", "aria-expanded": isShown, onclick: toggle },
          twoLines(name, variantText(settings, schoolName)),
        ),
        iconButton(t("page_remove", { name }), "bin", { onclick: () => void remove() }),
      ),
      isShown && this.shownView(variant),
    );
  }

  private shownView(variant: Variant): Child {
    const { page, picker } = this;
    const { request } = picker;
    const answer =
      request &&
      this.families.answerTo([request.plan, JSON.stringify(request.on)], () =>
        page.session.ask("families_to_tell", { ...request, published: request.plan }),
      );
    if (answer instanceof EngineError) return notice("danger", refusalText(answer.problems));
    const [told, day] = [replyOf(answer), picker.shown];
    if (!told || !day) return note(t("office_reckoning"));
    const isInForce = variant.date === localDate();
    const onchange = () =>
      void this.save("page_did_change", variant.name, (all) =>
        all.map((other) => ({ ...other, date: other === variant && !isInForce ? localDate() : undefined })),
      );
    const faults = day.result.faults.length;
    return [
      picker.dayTitle && note(t("week_shown_for", { day: picker.dayTitle })),
      faults > 0 && notice("danger", t("page_faults", { count: faults })),
      h(
        "p",
        { id: "variant-families" },
        told.households > 0
          ? t("office_families_count", {
              count: told.households,
              pupils: t("page_count_pupils", { count: told.pupils }),
            })
          : t("office_families_none"),
      ),
      h(
        "label.check",
        {},
        h("input", { id: "variant-today", type: "checkbox", checked: isInForce, onchange }),
        t("week_in_force"),
      ),
      h(
        "div.variant-kinds",
        {},
        (["drivers", "families", "schools"] as const).map((kind) =>
          button(
            t(`page_print_${kind}`),
            { id: `variant-${kind}-sheets`, onclick: () => preview(page, kind) },
            "print",
          ),
        ),
        told.households > 0 &&
          button(
            t("office_download_list"),
            { id: "variant-list", onclick: () => downloadFamilies(told, day.places) },
            "download",
          ),
      ),
    ];
  }

  /** A variant is shown on the day that is on show, or else today. */
  private show(variant: string): void {
    const { day } = this.picker.choice;
    this.picker.choose({ day: day || (this.picker.days.length > 0 ? localDate() : ""), variant });
  }

  private async add({ kind, key, usualMin }: (typeof kinds)[number]): Promise<void> {
    const { schools } = this;
    const labelled = (label: string, props: Record<string, unknown>) =>
      h("label", {}, h("span", {}, label), h("input", { type: "text", required: true, ...props }));
    const needOne = ({ target }: { target: HTMLInputElement }) => {
      const boxes = [...(target.form?.querySelectorAll<HTMLInputElement>("[name=school]") ?? [])];
      for (const box of boxes) box.required = !boxes.some(({ checked }) => checked);
    };
    const box = ({ id, name }: { id: string; name?: string }) =>
      h(
        "label.check",
        {},
        h("input", { type: "checkbox", name: "school", value: id, checked: !!key, required: !key, onchange: needOne }),
        name || id,
      );
    const answer = await ask({
      id: "new-variant",
      title: t(`week_add_${kind}`),
      action: t("office_save"),
      body: h(
        "div.form-fields",
        {},
        labelled(t("office_name"), { name: "name", value: t(`week_add_${kind}`), pattern: ".*\\S.*" }),
        key && labelled(t(`week_${key}`), { name: "minutes", type: "number", min: 1, max: 600, value: `${usualMin}` }),
        (schools.length > 1 || !key) &&
          h("fieldset.wide", {}, h("legend", {}, t("page_schools")), h("div.checks", {}, schools.map(box))),
      ),
    });
    if (!answer) return;
    const chosen = answer.getAll("school");
    const settings: Settings = key ? { [key]: String(answer.get("minutes")) } : { closed_schools: chosen.join(",") };
    if (key && chosen.length > 0 && chosen.length < schools.length) settings.variant_schools = chosen.join(",");
    const name = this.freeName(String(answer.get("name")).trim());
    if (await this.save("page_did_add", name, (all) => [...all, { name, settings }])) this.show(name);
  }

  /** The command line opens variants and scenarios alike by their names. */
  private freeName(wanted: string): string {
    const taken = [...this.picker.variants, ...this.page.session.document.scenarios].map(({ name }) => name);
    let name = wanted;
    for (let count = 2; taken.includes(name); count++) name = `${wanted} (${count})`;
    return name;
  }

  private save(code: string, name: string, next: (all: Variant[]) => Variant[]): Promise<boolean> {
    return this.page.session.setBesidePlan({ code, values: { name } }, { variants: next(this.picker.variants) });
  }
}
