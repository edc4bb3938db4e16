// Locked rounds and streets, in the cards, on the map and in the Plan step.

import { roundId } from "../document/rounds";
import { type Lock, lockButton, locksView } from "../edit/locks";
import type { Round, RoundChange, Task } from "../engine";
import type { Note } from "../map/scene";
import type { Page } from "../shell/job";
import type { Child } from "../ui/dom";
import { dotted } from "../ui/format";
import { t } from "../ui/text";
import { note } from "../ui/widgets";
import { type District, targetOf } from "./district";
import type { Shift } from "./shift";
import { roundName, taskName, truckName } from "./words";

function set({ session }: Page, action: RoundChange["action"], tasks: string[]): void {
  void session.collection.change({ action, tasks });
}

function setRound(page: Page, { trips }: Round, locked: boolean): void {
  const tasks = trips.flatMap(({ stretches }) => stretches.flatMap(({ task }) => task ?? []));
  set(page, locked ? "lock_round" : "unlock_round", tasks.slice(0, 1));
}

export function roundLockButton(page: Page, round: Round): Child {
  const locked = round.locked === true;
  return lockButton(locked, () => setRound(page, round, !locked), t(locked ? "rounds_unlock" : "rounds_lock"));
}

/** The street has the task and its other blocks on the same trip. */
export function taskLockButtons(page: Page, { done }: Shift, task: Task, street: string[]): Child {
  const lockOf = (tasks: string[], isStreet: boolean) => {
    const locked = tasks.every((id) => done.get(id)?.stretch.locked);
    const toggle = () => set(page, locked ? "unlock_tasks" : "lock_tasks", tasks);
    const label = t(locked ? "rounds_unlock_street" : "rounds_lock_street", { count: tasks.length });
    return isStreet ? lockButton(locked, toggle, label, "lock-street") : lockButton(locked, toggle);
  };
  return done.has(task.id) && [lockOf([task.id], false), street.length > 1 && lockOf(street, true)];
}

export function heldNote({ done }: Shift, task: Task): Child {
  return done.get(task.id)?.trip.round.locked && note(t("rounds_held"));
}

/** Gives the locked tasks, by truck and street. */
function lockedStreets({ tasks }: District, { done }: Shift): { round: Round; task: Task; ids: string[] }[] {
  const streets = new Map<string, { round: Round; task: Task; ids: string[] }>();
  for (const [id, { trip, stretch }] of done) {
    const task = stretch.locked && tasks.get(id);
    if (!task) continue;
    const key = `${roundId(trip.round)}\n${task.name || id}`;
    const street = streets.get(key) ?? { round: trip.round, task, ids: [] };
    streets.set(key, street);
    street.ids.push(id);
  }
  return [...streets.values()];
}

export function allLocksView(page: Page, district: District, shift: Shift): Child {
  const rounds = shift.result.plan.rounds
    .filter(({ locked }) => locked)
    .map(
      (round): Lock => ({
        name: roundName(round),
        target: { kind: "round", id: roundId(round) },
        unlock: () => setRound(page, round, false),
      }),
    );
  const streets = lockedStreets(district, shift).map(
    ({ round, task, ids }): Lock => ({
      name: dotted(taskName(task), truckName(round.truck)),
      target: targetOf(task),
      unlock: () => set(page, "unlock_tasks", ids),
    }),
  );
  return locksView(page, [...rounds, ...streets]);
}

/** A sign stands on each locked task, and halfway through each trip of a locked round. */
export function lockNotes({ projection, tasks }: District, shift: Shift | undefined): Note[] {
  return (shift?.trips ?? []).flatMap((trip) =>
    trip.tasks.flatMap((id, index): Note[] => {
      const task = tasks.get(id);
      const isPinned = shift?.done.get(id)?.stretch.locked;
      if (!task || !(isPinned || (trip.round.locked && index === trip.tasks.length >> 1))) return [];
      const sign = { at: projection.point(task.at), glyph: "lock" as const };
      return [{ tone: "ink", sign, target: isPinned ? targetOf(task) : trip.target }];
    }),
  );
}
