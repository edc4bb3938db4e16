import { mainSchoolNotes } from "../document/main-school";
import type { Session } from "../document/session";
import type { Edit, Message, SchoolInspection } from "../engine";
import { customs } from "../ui/format";
import { memo } from "../ui/memo";
import { adoptingStandard, type Entry, entriesOf, type Kind, targetOf, textOf } from "./entries";
import { type Field, fieldsOf, keysOf } from "./fields";
import { listed, listText } from "./pupil-list";
import { weekFields } from "./week-fields";

/** The places of one kind, and the changing of them. */
export abstract class Ledger {
  abstract readonly kind: Exclude<Edit["kind"], "street" | "time">;
  abstract readonly entries: Entry[];
  abstract readonly fields: Field[];
  /** Its places can be removed. */
  readonly removes: boolean = true;

  constructor(protected readonly session: Session) {}

  /** Gives the ids that a new place may not have. */
  abstract takenIds(): Set<string>;

  protected abstract apply(edits: Edit[], label: Message, affectsPlan: boolean): Promise<unknown>;

  /** Gives an id that no place has, nor had: a plan may still hold that one's seat. */
  freshId(prefix: string): string {
    const used = new Set([...this.takenIds(), ...this.session.edits.map(({ id }) => id)]);
    let count = 1;
    while (used.has(`${prefix}-${count}`)) count++;
    return `${prefix}-${count}`;
  }

  /** Writes the values that differ from the entry's, or without an entry adds a place. */
  async save(entry: Entry | undefined, given: Record<string, string>): Promise<void> {
    const id = entry?.id ?? given.id?.trim() ?? "";
    // A value that could not be read shows as empty, and only writing it clears it.
    const isChanged = (key: string, text: string) =>
      key === "id" ? text.trim() !== id : entry?.trouble || text !== (entry ? textOf(entry, key) : "");
    const changed = Object.keys(given).filter((key) => isChanged(key, given[key] ?? ""));
    if (entry && changed.length === 0) return;
    // An address goes with its position, and an empty one has it located.
    const written = entry && changed.includes("address") ? [...changed, "lon", "lat"] : changed;
    // A file may have a place's name within its address, so a place is written whole.
    const parts = this.fields
      .filter((field) => keysOf(field).some((key) => changed.includes(key)))
      .map(({ part }) => part);
    const whole = this.fields.filter(({ part }) => part && parts.includes(part)).flatMap(keysOf);
    const values = Object.fromEntries([...written, ...whole].map((key) => [key, given[key]?.trim() ?? ""]));
    const isClerical = entry && changed.every((name) => this.fields.find(({ key }) => key === name)?.clerical);
    const label = { code: entry ? "page_did_change" : "page_did_add", values: { name: given.name || id } };
    const edits = entry ? this.changing(entry, values) : [{ kind: this.kind, action: "add" as const, id, values }];
    await this.apply(edits, label, !isClerical);
  }

  async remove(entry: Entry): Promise<void> {
    const { kind } = this;
    const label = { code: "page_did_remove", values: { name: textOf(entry, "name") || entry.id } };
    await this.apply(
      [...adoptingStandard(kind, entry, this.entries), { kind, action: "remove", ...targetOf(entry) }],
      label,
      true,
    );
  }

  /** Gives the edits that change some of an entry's values. */
  changing(entry: Entry, values: Record<string, string>): Edit[] {
    const { kind } = this;
    return [...adoptingStandard(kind, entry, this.entries), { kind, action: "change", ...targetOf(entry), values }];
  }
}

/** The pupils, schools, stops or buses. */
export class Records extends Ledger {
  private readonly entriesOf = memo(entriesOf);
  private readonly fieldsOf = memo(({ places }: SchoolInspection, _customs: unknown) => [
    ...fieldsOf(this.kind, places),
    ...weekFields(this.kind),
  ]);

  constructor(
    session: Session,
    readonly kind: Kind,
  ) {
    super(session);
  }

  get entries(): Entry[] {
    const inspection = schoolInspection(this.session);
    return inspection ? this.entriesOf(this.kind, inspection) : [];
  }

  get fields(): Field[] {
    const inspection = schoolInspection(this.session);
    return inspection ? this.fieldsOf(inspection, customs()) : [];
  }

  /** Either of two pupils who are kept apart may be the one who names the other, so both forget it. */
  override changing(entry: Entry, values: Record<string, string>): Edit[] {
    const apart = (other: Entry) => listed(textOf(other, "apart_from"));
    const stays = values.apart_from === undefined ? apart(entry) : listed(values.apart_from);
    const freed = this.entries.filter((other) => apart(other).includes(entry.id) && !stays.includes(other.id));
    return [
      ...super.changing(entry, values),
      ...freed.flatMap((other) =>
        super.changing(other, { apart_from: listText(apart(other).filter((id) => id !== entry.id)) }),
      ),
    ];
  }

  /** Schools and stops share their ids. */
  takenIds(): Set<string> {
    const { pupils = [], schools = [], stops = [], buses = [] } = schoolInspection(this.session)?.places ?? {};
    if (this.kind === "bus") return new Set(buses.flatMap(({ id, fleet }) => [id, fleet]));
    return new Set((this.kind === "pupil" ? pupils : [...schools, ...stops]).map(({ id }) => id));
  }

  protected apply(edits: Edit[], label: Message, affectsPlan: boolean): Promise<unknown> {
    const { session } = this;
    const addsOrRemoves = edits.some(({ action }) => action !== "change");
    if (this.kind !== "school" || !addsOrRemoves) return session.applyEdits(edits, label, affectsPlan);
    const all = [...mainSchoolNotes(session.inspection), ...edits];
    return edits[0]?.action === "add" ? session.addAsInput(all, label) : session.applyEdits(all, label);
  }
}

export function schoolInspection({ inspection }: Session): SchoolInspection | undefined {
  return inspection?.job === "school" ? inspection : undefined;
}
