// Project files. The desk writes and reads them without changing what it holds.

import type { Engine, InputFile } from "../engine";
import { attachFiles, detachFiles } from "../engine/attached";
import type { Snapshot } from "./snapshot";

type Desk = Pick<Engine, "ask">;

export const projectExtension = ".schoolrun";

/** Whether a file is meant to be a project: by its name, or by the name of the first entry in its archive. */
export async function isProject(file: File): Promise<boolean> {
  if (file.name.toLowerCase().endsWith(projectExtension)) return true;
  const firstEntry = await file.slice(30, 44).text().catch(String);
  return firstEntry === "schoolrun.json";
}

export async function writeProject(desk: Desk, snapshot: Snapshot): Promise<Uint8Array<ArrayBuffer>> {
  const { files, contents } = attachFiles(snapshot.files);
  const [edits, scenarios] = [[...snapshot.edits], [...snapshot.scenarios]];
  return (await desk.ask("write_project", { ...snapshot, files, edits, scenarios }, contents)).attachment;
}

export async function readProject(desk: Desk, { name, data }: InputFile): Promise<Snapshot> {
  const { body, attachment } = await desk.ask("read_project", { name }, data);
  const scenarios = body.scenarios.flatMap(({ plan, ...scenario }) => (plan ? [{ ...scenario, plan }] : []));
  return { ...body, scenarios, files: detachFiles(body.files, attachment) };
}
