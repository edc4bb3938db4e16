import { elementById } from "../ui/dom";

/** Takes files dropped anywhere on the window. */
export function listenForDrops(take: (files: File[]) => void): void {
  const veil = elementById("drop-veil");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  // The veil covers the window, so leaving it is leaving the page.
  veil.addEventListener("dragleave", () => {
    veil.hidden = true;
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = true;
    take([...event.dataTransfer.files]);
  });
}
