import type { Page } from "../shell/job";
import { type Child, focusSoon, h, nextFrame, type Props, type View } from "../ui/dom";
import { number } from "../ui/format";
import { messageText, t } from "../ui/text";
import { button, checkboxes, iconButton, note, notice, select } from "../ui/widgets";
import { type Entry, positionOf, textOf } from "./entries";
import { type Field, keysOf } from "./fields";
import { FormParts } from "./form-parts";
import { pupilChooser } from "./pupil-list";
import type { Ledger } from "./records";

export interface FormHost {
  closed(): void;
  showOnMap(): void;
}

/** The form of one place, or of one kind of vehicle. Nothing changes until it is saved. */
export class Form {
  /** The form has stepped aside for a click on the map. */
  isPicking = false;
  private readonly values: Record<string, string>;
  private readonly valuesAtFirst: string;
  private readonly fields: Field[];
  private readonly parts: FormParts;
  /** In a new place that has its name already, this is the first field that it lacks. */
  private readonly firstField: Field | undefined;
  private readonly takenIds: Set<string>;
  private readonly opener = document.activeElement;
  /** Numbers as they were typed, in the user's units. */
  private readonly numbersTyped = new Map<string, string>();
  private soughtPupil = "";
  private isFoldOpen = false;
  private lacksPlace = false;
  /** A new address is only another way to write the old one, or the first that the place has. */
  private keepsPosition: boolean;

  /** Without an entry, the form adds a place. */
  constructor(
    private readonly page: Page,
    private readonly records: Ledger,
    private readonly entry: Entry | undefined,
    given: Record<string, string>,
    private readonly host: FormHost,
  ) {
    this.fields = records.fields;
    this.takenIds = records.takenIds();
    this.keepsPosition = !entry || !textOf(entry, "address");
    const known = this.fields.flatMap(keysOf).map((key) => [key, entry ? textOf(entry, key) : this.suggest(key)]);
    this.values = { ...Object.fromEntries(known), ...given };
    const isLacking = (field: Field) => field.required && keysOf(field).some((key) => !this.values[key]);
    this.firstField = (!entry && given.name && this.fields.find(isLacking)) || this.fields[0];
    this.valuesAtFirst = JSON.stringify(this.values);
    this.parts = new FormParts(this.fields, this.values, (values) => this.set(values));
  }

  get isUnsaved(): boolean {
    return JSON.stringify(this.values) !== this.valuesAtFirst;
  }

  view(): Child {
    if (this.isPicking) return undefined;
    const { entry, fields } = this;
    const { kind } = this.records;
    const name = entry ? textOf(entry, "name") : "";
    const title =
      name || kind === "task" ? name : entry ? `${t(`office_kind_${kind}`)} ${entry.id}` : t(`office_add_${kind}`);
    const controls = (rare: boolean) =>
      h(
        "div.form-fields",
        {},
        fields.filter((field) => Boolean(field.rare) === rare && !field.part).map((field) => this.fieldView(field)),
      );
    const onsubmit = (event: Event) => {
      event.preventDefault();
      this.save();
    };
    const ontoggle = ({ target }: Event) => {
      this.isFoldOpen = target instanceof HTMLDetailsElement && target.open;
    };
    const dialog: Props = {
      id: "place-form",
      "aria-labelledby": "form-title",
      onclose: () => this.close(),
      patched: (element) => element instanceof HTMLDialogElement && !element.open && element.showModal(),
    };
    return h(
      "dialog.form",
      dialog,
      h(
        "form",
        { onsubmit, autocomplete: "off" },
        h(
          "header",
          {},
          h("h2", { id: "form-title" }, title),
          iconButton(t("page_close"), "close", { onclick: () => this.close() }),
        ),
        h(
          "div.form-body",
          {},
          entry?.nth !== undefined && notice("danger", t("office_id_shared")),
          entry?.trouble && notice("danger", messageText(entry.trouble)),
          !entry &&
            this.records.entries[0]?.isStandard &&
            kind !== "dump" &&
            notice("warning", t(kind === "bus" ? "office_ends_standard" : "collecting_ends_standard")),
          controls(false),
          this.parts.view((field) => this.fieldView(field)),
          fields.some(({ rare }) => rare) &&
            h("details", { open: this.isFoldOpen, ontoggle }, h("summary", {}, t("office_more")), controls(true)),
        ),
        this.footerView(),
      ),
    );
  }

  private footerView(): View {
    const { entry } = this;
    const remove = (gone: Entry) => {
      this.close();
      void this.records.remove(gone);
    };
    return h(
      "footer",
      {},
      entry &&
        this.records.removes &&
        button(
          t("office_remove"),
          { id: "remove-place", class: "quiet removing", onclick: () => remove(entry) },
          "bin",
        ),
      button(t("page_cancel"), { id: "cancel-place", onclick: () => this.close() }),
      button(t("office_save"), { id: "save-place", type: "submit", class: "primary" }),
    );
  }

  private fieldView(field: Field): View {
    const { key, label, control, required, placeholder } = field;
    if (control.type === "point") return this.pointView(field);
    const value = this.values[key] ?? "";
    const set = (text: string) => this.set({ [key]: text, ...this.positionAfter(field, text) });
    if (control.type === "flag") {
      const box = { type: "checkbox", name: key, checked: value !== "", onchange: () => set(value ? "" : "yes") };
      return h("label.check.wide", {}, h("input", box), label);
    }
    if (control.type === "choices") {
      const boxes = checkboxes(key, control.choices, value.split(",").filter(Boolean), (days) => set(days.join(",")));
      return h("fieldset.wide", {}, h("legend", {}, label), boxes);
    }
    if (control.type === "pupils") {
      const change = (text: string, sought: string) => {
        this.soughtPupil = sought;
        set(text);
      };
      return pupilChooser({
        label,
        names: control.names,
        ownId: this.entry?.id,
        value,
        sought: this.soughtPupil,
        change,
      });
    }
    const props: Props = { "data-field": key, required, autofocus: field === this.firstField };
    const typed: Props = { ...props, value, placeholder, oninput: ({ target }) => set(target.value) };
    const labelled = (input: View) =>
      h("label", { class: control.type === "notes" && "wide" }, h("span", {}, label), input);
    switch (control.type) {
      case "choice":
        return labelled(select(props, [{ value: "", label: placeholder ?? "" }, ...control.choices], value, set));
      case "notes":
        return labelled(h("textarea", { ...typed, rows: 2 }));
      case "number": {
        const { least = 0, most, whole, unitSize = 1 } = control;
        const scaled = (text: string, by: number) => text && String(Number((Number(text) * by).toPrecision(6)));
        const oninput: Props["oninput"] = ({ target }) => {
          this.numbersTyped.set(key, target.value);
          set(scaled(target.value, unitSize));
        };
        const limits = { min: least, max: Math.floor(most / unitSize), step: whole ? 1 : "any" };
        const shown = this.numbersTyped.get(key) ?? scaled(value, 1 / unitSize);
        return labelled(h("input", { ...typed, ...limits, type: "number", value: shown, oninput }));
      }
      default: {
        const readonly = key === "id" && this.entry !== undefined && !this.entry.nth;
        const patched = (input: HTMLElement) => (input as HTMLInputElement).setCustomValidity(this.complaint(key));
        // Enter may come before the next frame, and must not meet the complaint about what was there before.
        const oninput: Props["oninput"] = ({ target }) => {
          set(target.value);
          patched(target);
        };
        return labelled(h("input", { ...typed, type: control.type, readonly, patched, oninput }));
      }
    }
  }

  /** Another address for one of a pupil's other places is located anew, unless a position has just been picked for it. */
  private positionAfter({ key, part }: Field, address: string): Record<string, string> {
    const { entry, values } = this;
    const keys = ["lon", "lat"].map((axis) => `${part?.key}_${axis}`);
    if (!entry || key !== `${part?.key}_address` || !textOf(entry, key)) return {};
    if (keys.some((axis) => values[axis] && values[axis] !== textOf(entry, axis))) return {};
    return Object.fromEntries(keys.map((axis) => [axis, address === textOf(entry, key) ? textOf(entry, axis) : ""]));
  }

  private pointView({ key, label, required }: Field): View {
    const { entry, values } = this;
    const [lon, lat] = [values[`${key}lon`], values[`${key}lat`]];
    const where = lon && lat && `${number(Number(lat), 5)}; ${number(Number(lon), 5)}`;
    const isUnmoved = required && entry && String(positionOf(entry)) === String(positionOf({ values }));
    const show = () => {
      this.host.closed();
      this.host.showOnMap();
    };
    return h(
      "fieldset.wide",
      {},
      h("legend", {}, label),
      h(
        "div.point",
        {},
        button(
          t(where ? "office_move_on_map" : "office_place_on_map"),
          { id: `pick-${key}place`, onclick: () => void this.pick(key) },
          "pin",
        ),
        where && note(where),
        where &&
          !required &&
          iconButton(t("page_remove", { name: label }), "close", {
            onclick: () => this.set({ [`${key}lon`]: "", [`${key}lat`]: "" }),
          }),
        where &&
          isUnmoved &&
          this.isUntouched &&
          this.records.kind !== "bus" &&
          !entry.isStandard &&
          button(t("office_show_on_map"), { id: "show-place", class: "quiet", onclick: show }),
      ),
      required && this.lacksPlace && !where && h("div", { role: "alert" }, notice("danger", t("office_needs_place"))),
      required && this.hasOnlyNewAddress && this.newAddressView(),
    );
  }

  private newAddressView(): View {
    const onchange = () => {
      this.keepsPosition = !this.keepsPosition;
      this.page.refresh();
    };
    const box = h("input", { id: "keep-position", type: "checkbox", checked: this.keepsPosition, onchange });
    return notice("warning", t("office_address_changed"), h("label.check", {}, box, t("office_keep_position")));
  }

  /** The address has been changed, and the position is still that of the old one. */
  private get hasOnlyNewAddress(): boolean {
    const { entry, values } = this;
    const [address, at] = [values.address?.trim(), positionOf({ values })];
    return Boolean(
      entry && at && address && address !== textOf(entry, "address") && String(at) === String(positionOf(entry)),
    );
  }

  private get isUntouched(): boolean {
    const { entry } = this;
    return entry !== undefined && Object.entries(this.values).every(([key, text]) => text === textOf(entry, key));
  }

  private complaint(key: string): string {
    const { id = "", start = "", end = "", not_before = "" } = this.values;
    if (key === "id" && id !== this.entry?.id && (!id.trim() || this.takenIds.has(id.trim())))
      return t("office_id_taken");
    if (this.parts.complaint(key)) return this.parts.complaint(key);
    if (key === "not_before" && not_before && not_before < "04:00") return t("office_time_early");
    if (this.records.kind !== "school") return "";
    if (key === "start" && start && start < "04:00") return t("office_bell_early");
    return key === "end" && end && end <= start ? t("office_bells_out_of_order") : "";
  }

  private suggest(key: string): string {
    const control = this.fields.find((field) => field.key === key && field.required)?.control;
    if (control?.type === "choice" && control.choices.length === 1) return control.choices[0]?.value ?? "";
    // Such an id will not be that of another child in a later list from the school.
    return key === "id" ? this.records.freshId(t("office_new_id")) : "";
  }

  private set(values: Record<string, string>): void {
    Object.assign(this.values, values);
    this.page.refresh();
  }

  private async pick(key: string): Promise<void> {
    this.isPicking = true;
    this.page.refresh();
    // The map cannot take the focus until the dialog is gone.
    await nextFrame();
    const name = this.values.name || this.values.id || "";
    const point = await this.page.pickPoint(t("office_pick", { name }));
    this.isPicking = false;
    this.set(point ? { [`${key}lon`]: point[0].toFixed(7), [`${key}lat`]: point[1].toFixed(7) } : {});
    focusSoon(`pick-${key}place`);
  }

  private save(): void {
    const { values, entry } = this;
    // A pupil's address may be found in an address list, and a pupil with a stop needs no home.
    this.lacksPlace = !entry && !positionOf({ values }) && !values.address && !values.stop;
    if (this.lacksPlace) {
      this.page.refresh();
      focusSoon("pick-place");
      return;
    }
    this.close();
    void this.records.save(
      entry,
      this.hasOnlyNewAddress && !this.keepsPosition ? { ...values, lon: "", lat: "" } : values,
    );
  }

  private close(): void {
    this.host.closed();
    focusSoon(this.opener);
  }
}
