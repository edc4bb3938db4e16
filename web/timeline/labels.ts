// The text on a bar is never cut short: L14 would read as L1.

const paddingPx = 6;
const widthsPx = new Map<string, number>();
const ruler = document.createElement("canvas").getContext("2d");

/** Gives the label if it fits, or else its initials if they do. */
export function fittedLabel(label: string, roomPx: number): string | undefined {
  return [label, initialsOf(label)].find((text) => widthOf(text) + paddingPx <= roomPx);
}

/** Numbers and codes stay whole, and so does a name of one word. */
function initialsOf(label: string): string {
  if (!label.includes(" ")) return label;
  return label.replace(/ \p{Ll}+(?= )/gu, "").replace(/(\p{Lu})[\p{Ll}'’.]+ ?/gu, "$1");
}

function widthOf(text: string): number {
  if (ruler && !widthsPx.has(text)) {
    // As .bar.is-trip has it.
    ruler.font = `650 10.5px ${getComputedStyle(document.body).fontFamily}`;
    widthsPx.set(text, ruler.measureText(text).width);
  }
  return widthsPx.get(text) ?? 0;
}
