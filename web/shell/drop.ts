import { elementById } from "../ui/dom";

/** Takes files dropped anywhere on the window. */
export function listenForDrops(take: (files: File[]) => void): void {
  const veil = elementById("drop-veil");
  const welcome = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  };
  addEventListener("dragenter", welcome);
  addEventListener("dragover", welcome);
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
