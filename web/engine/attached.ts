// Several files cross the bridge as a list of names and sizes, with their contents attached end to end.

import type { InputFile } from "./link";
import type { AttachedFile } from "./protocol";

export function attachFiles(files: readonly InputFile[]): { files: AttachedFile[]; contents: Uint8Array } {
  const contents = new Uint8Array(files.reduce((sum, { data }) => sum + data.length, 0));
  let end = 0;
  for (const { data } of files) {
    contents.set(data, end);
    end += data.length;
  }
  return { files: files.map(({ name, data }) => ({ name, bytes: data.length })), contents };
}

export function detachFiles(files: readonly AttachedFile[], contents: Uint8Array): InputFile[] {
  let end = 0;
  return files.map(({ name, bytes }) => {
    end += bytes;
    return { name, data: contents.slice(end - bytes, end) };
  });
}
