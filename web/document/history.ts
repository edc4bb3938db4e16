import type { Message } from "../engine";

interface Entry<State> {
  /** Names the change that lies between this state and the present. */
  label: Message;
  state: State;
}

const mostSteps = 200;

/** Undo and redo over frozen states of any kind. */
export class History<State> {
  private past: Entry<State>[] = [];
  private future: Entry<State>[] = [];

  /** The oldest steps are forgotten while `isTooLarge` holds of them all, but never the last. */
  constructor(private readonly isTooLarge: (states: State[]) => boolean) {}

  get undoLabel(): Message | undefined {
    return this.past.at(-1)?.label;
  }

  get redoLabel(): Message | undefined {
    return this.future.at(-1)?.label;
  }

  /** Notes the state before a change. */
  record(label: Message, state: State): void {
    this.past.push({ label, state });
    this.future = [];
    const isFull = () => this.past.length > mostSteps || this.isTooLarge(this.past.map((entry) => entry.state));
    while (this.past.length > 1 && isFull()) this.past.shift();
  }

  undo(present: State): State | undefined {
    return step(this.past, this.future, present);
  }

  redo(present: State): State | undefined {
    return step(this.future, this.past, present);
  }

  clear(): void {
    this.past = [];
    this.future = [];
  }
}

function step<State>(from: Entry<State>[], to: Entry<State>[], present: State): State | undefined {
  const entry = from.pop();
  if (entry) to.push({ label: entry.label, state: present });
  return entry?.state;
}
