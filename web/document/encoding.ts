// A document as the bytes of a project file. The edit worker writes and reads them without changing what it holds.

import type { Body, Engine, InputFile } from "../engine";
import { attachFiles, detachFiles } from "../engine/attached";
import type { Document } from "./document";

export type Asker = Pick<Engine, "ask">;

export const projectExtension = ".schoolrun";

/** Whether a file is meant to be a project: by its name, by the first entry of its archive, or by its lock. */
export async function isProject(file: File): Promise<boolean> {
  if (file.name.toLowerCase().endsWith(projectExtension)) return true;
  const textAt = (start: number, end: number) => file.slice(start, end).text().catch(String);
  return (await textAt(30, 44)) === "schoolrun.json" || (await textAt(0, 21)) === "age-encryption.org/v1";
}

export async function writeDocument(
  worker: Asker,
  document: Document,
  passphrase?: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const { inputs } = document;
  const { files, contents } = attachFiles([...inputs.set_aside, ...inputs.files]);
  const names = (list: readonly InputFile[]) => list.map(({ name }) => ({ name }));
  const named = {
    ...document,
    inputs: { ...inputs, edits: [...inputs.edits], files: names(inputs.files), set_aside: names(inputs.set_aside) },
  };
  return (await worker.ask("write_document", { document: named, files, passphrase }, contents)).attachment;
}

export async function readDocument(worker: Asker, { name, data }: InputFile, passphrase?: string): Promise<Document> {
  const { body, attachment } = await worker.ask("read_document", { name, passphrase }, data);
  const { document } = body;
  const all = detachFiles(body.files, attachment);
  const aside = document.inputs.set_aside.length;
  return { ...document, inputs: { ...document.inputs, set_aside: all.slice(0, aside), files: all.slice(aside) } };
}

/** Migrates an autosave of format 1. It has the shape of that format's project, so Go's one migration serves both. */
export async function migrate(
  worker: Asker,
  saved: Omit<Body<"write_project">, "files"> & { files: InputFile[] },
): Promise<Document> {
  const { files, contents } = attachFiles(saved.files);
  const { attachment } = await worker.ask("write_project", { ...saved, files }, contents);
  return readDocument(worker, { name: "", data: attachment });
}
