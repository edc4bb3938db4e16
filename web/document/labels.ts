// The names of changes, for the buttons that undo and redo them.

import type { Edit, InputFile, Message, PlanChange } from "../engine";

export function filesLabel(files: readonly InputFile[]): Message {
  return { code: "page_did_add", values: { name: files.map(({ name }) => name).join(", ") } };
}

export function editLabel(edits: readonly Edit[]): Message {
  const [edit] = edits;
  if (edit?.kind === "street") return { code: "page_did_street" };
  if (!edit || edits.length > 1) return { code: "page_did_corrections" };
  return { code: edit.action === "remove" ? "page_did_remove" : "page_did_change", values: { name: edit.id ?? "" } };
}

export function planLabel({ action }: PlanChange): Message {
  return { code: `page_did_${action}` };
}
