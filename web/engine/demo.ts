// The demo town and its first plan, as the solver gave them when the site was built. See demo.go in internal/site.

import { fromBase64, isSingleFile, unpack } from "./embedded";
import type { InputFile } from "./link";
import type { Inspection, Point, SchoolResult, StreetsHeader } from "./protocol";
import { decodeStreets, type StreetGeometry } from "./streets";

export interface BuiltDemo {
  files: InputFile[];
  inspection: Inspection;
  streets: StreetGeometry;
  result: SchoolResult;
}

interface Written extends Pick<BuiltDemo, "inspection" | "result"> {
  files: { name: string; text: string }[];
  streets: { header: StreetsHeader; vertices: Point[]; otherArrays: string };
  version: string;
}

/** Gives nothing if the file cannot be had, or is of another version. The solver can give the same, but later. */
export async function builtDemo(): Promise<BuiltDemo | undefined> {
  try {
    const address = document.querySelector<HTMLLinkElement>("link#demo-file")?.href ?? "";
    const text = await (isSingleFile ? unpack("demo") : await fetch(address)).text();
    const { files, streets, inspection, result, version }: Written = JSON.parse(spellOutPoints(text));
    if (!isSingleFile && !address.endsWith(version)) return undefined;
    return {
      files: files.map(({ name, text }) => ({ name, data: new TextEncoder().encode(text) })),
      streets: streetsOf(streets),
      inspection,
      result,
    };
  } catch {
    return undefined;
  }
}

/** The reverse of `abridgePoints`. */
function spellOutPoints(text: string): string {
  const met: { index: number; x: number; y: number; written: string }[] = [];
  let last = { index: 0, x: 0, y: 0, written: "" };
  return text.replace(/<(-?\d+)(?:,(-?\d+))?>/g, (_, first: string, second: string | undefined) => {
    if (second === undefined) last = met[last.index + Number(first)] ?? last;
    else {
      const [x, y] = [last.x + Number(first), last.y + Number(second)];
      last = { index: met.length, x, y, written: `[${(x / 1e6).toFixed(6)},${(y / 1e6).toFixed(6)}]` };
      met.push(last);
    }
    return last.written;
  });
}

function streetsOf({ header, vertices, otherArrays }: Written["streets"]): StreetGeometry {
  const [coordinates, others] = [new Float64Array(vertices.flat()), fromBase64(otherArrays)];
  const attachment = new Uint8Array(coordinates.byteLength + others.length);
  attachment.set(new Uint8Array(coordinates.buffer));
  attachment.set(others, coordinates.byteLength);
  return decodeStreets(header, attachment.buffer);
}
