import { withFiles } from "../../document/inputs";
import { withMainSchoolNoted } from "../../document/main-school";
import type { Session } from "../../document/session";
import type { Guess, ListMerge, Places, PupilChange, RosterChange } from "../../engine";
import { EngineError, type InputFile, type Point, type Pupil } from "../../engine";
import type { Projection } from "../../map/camera";
import type { Note } from "../../map/scene";
import { pupilEntry, textOf } from "../../records/entries";
import { type Field, fieldsOf } from "../../records/fields";
import { namesText } from "../../records/pupil-list";
import { schoolInspection } from "../../records/records";
import { weekFields } from "../../records/week-fields";
import type { MapLayer, Page } from "../../shell/job";
import type { Leaf } from "../../shell/leaf";
import { problemsView } from "../../shell/problems";
import { type Child, h } from "../../ui/dom";
import { field } from "../../ui/fields";
import { dotted, km, metres, number } from "../../ui/format";
import { LongList } from "../../ui/list";
import { memo } from "../../ui/memo";
import { messageText, ownId, t } from "../../ui/text";
import { button, listSwitch, note, notice, select, twoLines } from "../../ui/widgets";

const groups = ["new", "moved", "gone", "changed"] as const;
type Group = (typeof groups)[number];

/** Shows what a new list of pupils would change, for the user to accept or cancel. */
export class RosterPreview implements Leaf {
  change: RosterChange | undefined;
  private error: EngineError | undefined;
  private reading: Record<string, string> | undefined;
  /** What was understood when the comparison was asked for. Any change of the work outdates it. */
  private basis: unknown;
  private isFramed = false;
  private group: Group | undefined;
  private chosen: Pupil | PupilChange | undefined;
  private readonly list: LongList;
  private readonly notesOf = memo(notesOf);

  constructor(
    private readonly page: Page,
    private readonly file: InputFile,
    /** The town is still the demo after its own list. */
    private readonly isDemos: boolean,
    private readonly closed: (accepted: boolean) => void,
  ) {
    this.list = new LongList("roster-list", 66, () => page.refresh());
    this.reading = page.session.readings[file.name];
  }

  async compare(): Promise<void> {
    const { page, file, reading } = this;
    const basis = page.session.inspection;
    this.basis = basis;
    this.change = this.error = undefined;
    try {
      const { body } = await page.session.ask("compare_rosters", { name: file.name, reading, merge: true }, file.data);
      if (basis === this.basis && reading === this.reading) this.change = body;
    } catch (cause) {
      this.error = EngineError.from(cause);
    }
    page.refresh();
  }

  title(): string {
    return t("office_roster_title", { name: this.file.name });
  }

  view(): Child {
    const { session } = this.page;
    if (this.basis !== session.inspection && !session.loading) void this.compare();
    const { change, error } = this;
    const problems = error?.problems ?? change?.problems ?? [];
    const isSound = change !== undefined && !problems.some(({ fatal }) => fatal);
    if (isSound && !this.isFramed) this.frame(change);
    const accept = { id: "accept-roster", class: "primary", disabled: !isSound || session.loading };
    return [
      h(
        "div.section",
        { id: "roster" },
        !change && !error && note(t("page_status_reading")),
        change?.guesses.filter(({ question, given }) => question || given).map((guess) => this.questionView(guess)),
        isSound && note(t("office_roster_note", { count: change.unchanged })),
        isSound && change.merge && mergeView(change.merge, pupilFields(session)),
        isSound && change.replaces.length === 0 && notice("warning", t("office_roster_unrelated")),
        h(
          "div.actions",
          {},
          button(t("office_accept"), { ...accept, onclick: () => change && this.accept(change) }, "tick"),
          button(t("page_cancel"), { id: "cancel-roster", onclick: () => this.closed(false) }),
        ),
      ),
      problemsView(problems),
      isSound && this.listView(change),
    ];
  }

  layer(): MapLayer {
    const notes = this.notesOf(this.change, this.page.projection);
    return { picture: (below) => ({ ...below, notes: [...(below.notes ?? []), ...notes] }) };
  }

  /** The map may have been left on one street, far from all that changes. */
  private frame(change: RosterChange): void {
    this.isFramed = true;
    this.page.showPoints([...change.new, ...change.moved, ...change.gone].flatMap(homesOf));
  }

  private questionView({ key, value, choices, question }: Guess): Child {
    if (!question || !choices) return undefined;
    const answer = (choice: string) => {
      this.reading = { ...this.reading, [key]: choice };
      void this.compare();
    };
    const options = ["", ...choices].map((choice) => ({ value: choice, label: choice }));
    const label = { id: `roster-${key}`, name: messageText(question), help: "" };
    return field(label, (props) => select(props, options, value, answer), true);
  }

  private listView(change: RosterChange): Child {
    const { page } = this;
    const group = this.group ?? groups.find((name) => change[name].length > 0) ?? "new";
    const choices = groups.map((value) => ({
      value,
      label: `${t(`office_${value}`)} ${number(change[value].length)}`,
    }));
    const choose = (next: Group) => {
      this.group = next;
      page.refresh();
    };
    const items: (Pupil | PupilChange)[] = change[group];
    return [
      listSwitch({ id: "roster-groups", "aria-label": t("page_lists") }, choices, group, choose),
      items.length === 0
        ? h("div.empty", {}, note(t("office_nobody")))
        : this.list.view({
            items,
            label: t(`office_${group}`),
            row: (item) => rowView(page.session, item),
            isSelected: (item) => item === this.chosen,
            choose: (item) => {
              this.chosen = item;
              page.showPoints(homesOf(item));
            },
          }),
    ];
  }

  private accept({ replaces, merge }: RosterChange): void {
    if (!merge) return;
    const { file } = this;
    const { session } = this.page;
    const { edits, readings } = merge;
    const stays = (other: InputFile) => !replaces.some(({ name, whole }) => whole && name === other.name);
    void session.amend({ code: "office_did_roster", values: { name: file.name } }, (inputs) => {
      const merged = { ...inputs, files: inputs.files.filter(stays), edits, readings, demo: this.isDemos || undefined };
      return withMainSchoolNoted(withFiles(merged, [file]), session.inspection);
    });
    this.closed(true);
  }
}

const fieldsFor = memo((places: Places, _title: string) => [...fieldsOf("pupil", places), ...weekFields("pupil")]);

function pupilFields(session: Session): Field[] {
  const places = schoolInspection(session)?.places;
  return places ? fieldsFor(places, t("office_name")) : [];
}

function fieldOf(name: string, fields: Field[]): Field | undefined {
  const key = name === "position" ? "" : name.replace(/^(\w+_)?(lon|lat)$/, "$1");
  const field = fields.find((other) => other.key === key);
  return field?.part ? { ...field, label: `${field.part.title}: ${field.label}` } : field;
}

/** Writes a value before and after, as the form would show it. */
function changeText(name: string, texts: string[], fields: Field[]): string {
  const { label = name, control } = fieldOf(name, fields) ?? {};
  const shown = (text: string) => {
    if (control?.type === "flag") return t(text ? "office_yes" : "office_no");
    if (control?.type === "pupils" && text) return namesText(text, control.names);
    const choice = control?.type === "choice" && control.choices.find(({ value }) => value === text);
    if (control?.type === "number" && text) return number(Number(text) / (control.unitSize ?? 1), 1);
    return choice ? choice.label : text || "–";
  };
  return `${label}: ${texts.map(shown).join(" → ")}`;
}

function mergeView({ overwritten, kept_fields, kept_ids }: ListMerge, fields: Field[]): Child {
  const columns = [...new Set(kept_fields.map((name) => fieldOf(name, fields)?.label ?? name))].join(", ");
  const item = ({ pupil, name, field, before, after }: ListMerge["overwritten"][number]) =>
    h("li", {}, h("strong", {}, name || pupil), ` · ${changeText(field, [before, after], fields)}`);
  return [
    columns && note(t("office_roster_kept", { columns })),
    kept_ids > 0 && note(t("office_roster_zeros", { count: kept_ids })),
    overwritten.length > 0 &&
      notice(
        "warning",
        t("office_roster_edits", { count: overwritten.length }),
        h("ul", { id: "overwritten", tabindex: 0 }, overwritten.map(item)),
      ),
  ];
}

function rowView(session: Session, item: Pupil | PupilChange): Child {
  const pupil = "after" in item ? item.after : item;
  const school = schoolInspection(session)?.places.schools.find(({ id }) => id === pupil.school)?.name ?? pupil.school;
  const title = dotted(pupil.name, ownId(pupil.id));
  if (!("after" in item)) return twoLines(title, dotted(school, pupil.address));
  const { moved_m } = item;
  if (moved_m) {
    const distance = moved_m < 1000 ? metres(moved_m) : km(moved_m / 1000);
    return twoLines(title, dotted(t("office_moved_by", { distance }), pupil.address));
  }
  const [before, after] = [pupilEntry(item.before), pupilEntry(item.after)];
  const changes = Object.keys({ ...before.values, ...after.values })
    .filter((name) => name !== "lon" && name !== "lat" && textOf(before, name) !== textOf(after, name))
    .map((name) => changeText(name, [textOf(before, name), textOf(after, name)], pupilFields(session)));
  return twoLines(title, dotted(...changes) || t("office_other_details"));
}

function homesOf(item: Pupil | PupilChange): Point[] {
  return ("after" in item ? [item.before, item.after] : [item])
    .filter(({ excluded }) => !excluded)
    .map(({ home }) => home);
}

function notesOf(change: RosterChange | undefined, projection: Projection | undefined): Note[] {
  if (!change || !projection) return [];
  const marks = (items: (Pupil | PupilChange)[], tone: Note["tone"], glyph: "dot" | "cross") =>
    items.flatMap((item): Note[] => {
      const homes = homesOf(item);
      const [home, line] = [homes.at(-1), homes.length > 1 ? projection.line(homes) : undefined];
      return home ? [{ tone, line, dashed: true, sign: { at: projection.point(home), glyph } }] : [];
    });
  return [
    ...marks(change.gone, "danger", "cross"),
    ...marks(change.moved, "area", "dot"),
    ...marks(change.new, "walker", "dot"),
  ];
}
