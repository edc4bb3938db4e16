// Has the browser ask before the page is closed with anything unsaved.

const sources: (() => boolean | undefined)[] = [];
/** A field whose text takes effect only when it is left. */
let typedIn: Element | undefined;

/** Names something that may be unsaved, such as a form. Call it once: the source is asked when the page is closed. */
export function watchUnsaved(source: () => boolean | undefined): void {
  sources.push(source);
}

export function askBeforeClosing(): void {
  addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.onchange) typedIn = target;
  });
  addEventListener("change", () => {
    typedIn = undefined;
  });
  addEventListener("beforeunload", (event) => {
    if (typedIn === document.activeElement || sources.some((isUnsaved) => isUnsaved())) event.preventDefault();
  });
}
