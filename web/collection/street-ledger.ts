// A street's load and message, as the register's form takes them.

import type { Session } from "../document/session";
import type { Edit, Message, Task } from "../engine";
import type { Entry } from "../records/entries";
import type { Field } from "../records/fields";
import { Ledger } from "../records/records";
import { t } from "../ui/text";
import { taskName } from "./words";
import { messageField } from "./zone-fields";

/** Has one entry: the block of a task, with both of its sides. */
export class StreetLedger extends Ledger {
  readonly kind = "task";
  override readonly removes = false;
  readonly entries: [Entry];
  readonly fields: Field[];

  constructor(
    session: Session,
    private readonly task: Task,
    all: Task[],
  ) {
    super(session);
    const placeOf = ({ kind, at, metres }: Task) => `${kind} ${at.map((degrees) => degrees.toFixed(6))} ${metres}`;
    const id = placeOf(task);
    const passes = all.filter((other) => other.metres === task.metres && placeOf(other) === id);
    const load_kg = passes.reduce((sum, { load }) => sum + load.kg, 0);
    this.entries = [{ id, values: { name: taskName(task), load_kg, message: task.message } }];
    const label = t(passes.length > 1 ? "zones_load_both_sides" : "collecting_load_kg");
    this.fields = [
      { key: "load_kg", label, control: { type: "number", most: 1_000_000 }, placeholder: t("zones_as_estimated") },
      messageField(),
    ];
  }

  takenIds(): Set<string> {
    return new Set();
  }

  override changing({ id }: Entry, values: Record<string, string>): Edit[] {
    return [{ kind: "task", action: "set", id, values, points: this.task.lines?.[0] }];
  }

  protected apply(edits: Edit[], label: Message, affectsPlan: boolean): Promise<boolean> {
    return this.session.applyEdits(edits, { ...label, values: { name: taskName(this.task) } }, affectsPlan);
  }
}
