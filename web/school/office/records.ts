import type { Session } from "../../document/session";
import type { Edit, Message, SchoolInspection } from "../../engine";
import { customs } from "../../ui/format";
import { memo } from "../../ui/memo";
import { adoptingStandard, type Entry, entriesOf, type Kind, textOf } from "./entries";
import { type Field, fieldsOf } from "./fields";

/** The places of one kind, and the changing of them. */
export abstract class Ledger {
  abstract readonly kind: Exclude<Edit["kind"], "street">;
  abstract readonly entries: Entry[];
  abstract readonly fields: Field[];

  /** Gives the ids that a new place may not have. */
  abstract takenIds(): Set<string>;

  protected abstract apply(edits: Edit[], label: Message, affectsPlan: boolean): Promise<unknown>;

  /** Writes the values that differ from the entry's, or without an entry adds a place. */
  async save(entry: Entry | undefined, given: Record<string, string>): Promise<void> {
    const id = entry?.id ?? given.id?.trim() ?? "";
    // A value that could not be read shows as empty, and only writing it clears it.
    const isChanged = (key: string, text: string) => entry?.trouble || text !== (entry ? textOf(entry, key) : "");
    const changed = Object.entries(given).filter(([key, text]) => key !== "id" && isChanged(key, text));
    if (entry && changed.length === 0) return;
    const values = Object.fromEntries(changed.map(([key, text]) => [key, text.trim()]));
    const isClerical = entry && changed.every(([name]) => this.fields.find(({ key }) => key === name)?.clerical);
    const label = { code: entry ? "page_did_change" : "page_did_add", values: { name: given.name || id } };
    await this.apply(this.edits(entry, { action: "set", id, values }), label, !isClerical);
  }

  async remove(entry: Entry): Promise<void> {
    const label = { code: "page_did_remove", values: { name: textOf(entry, "name") || entry.id } };
    await this.apply(this.edits(entry, { action: "remove", id: entry.id }), label, true);
  }

  private edits(entry: Entry | undefined, edit: Omit<Edit, "kind">): Edit[] {
    return [...adoptingStandard(this.kind, entry, this.entries), { kind: this.kind, ...edit }];
  }
}

/** The pupils, schools, stops or buses. */
export class Records extends Ledger {
  private readonly entriesOf = memo(entriesOf);
  private readonly fieldsOf = memo(({ places }: SchoolInspection, _customs: unknown) => fieldsOf(this.kind, places));

  constructor(
    private readonly session: Session,
    readonly kind: Kind,
  ) {
    super();
  }

  get entries(): Entry[] {
    const inspection = schoolInspection(this.session);
    return inspection ? this.entriesOf(this.kind, inspection) : [];
  }

  get fields(): Field[] {
    const inspection = schoolInspection(this.session);
    return inspection ? this.fieldsOf(inspection, customs()) : [];
  }

  /** Schools and stops share their ids. */
  takenIds(): Set<string> {
    const { pupils = [], schools = [], stops = [], buses = [] } = schoolInspection(this.session)?.places ?? {};
    if (this.kind === "bus") return new Set(buses.flatMap(({ id, fleet }) => [id, fleet]));
    return new Set((this.kind === "pupil" ? pupils : [...schools, ...stops]).map(({ id }) => id));
  }

  protected apply(edits: Edit[], label: Message, affectsPlan: boolean): Promise<unknown> {
    const { session, entries } = this;
    const addsSchool = this.kind === "school" && edits.some(({ id }) => !entries.some((entry) => entry.id === id));
    if (!addsSchool) return session.applyEdits(edits, label, affectsPlan);
    // A second school renames the standard buses, which would leave every run of a kept plan without its bus.
    const fleets = session.keepsPlan && entries.length === 1 ? new Records(session, "bus").entries : [];
    return session.addAsInput([...adoptingStandard("bus", fleets[0], fleets), ...edits], label);
  }
}

export function schoolInspection({ inspection }: Session): SchoolInspection | undefined {
  return inspection?.job === "school" ? inspection : undefined;
}
