import { type Child, h, type View } from "./dom";

const spareRows = 6;

export interface ListContent<Item> {
  items: readonly Item[];
  label: string;
  row(item: Item): Child;
  isSelected(item: Item): boolean;
  choose(item: Item): void;
  hover?(item: Item | undefined): void;
}

/**
 * A list box of any length that scrolls with the panel around it. Only the rows in view exist,
 * and the keyboard's focus stays on the list itself, so rows can change under it.
 */
export class LongList {
  private readonly id: string;
  private readonly rowPx: number;
  private readonly refresh: () => void;
  private first = 0;
  private scrollWanted = false;
  private shown: { element: HTMLElement; first: number } | undefined;

  constructor(id: string, rowPx: number, refresh: () => void) {
    this.id = id;
    this.rowPx = rowPx;
    this.refresh = refresh;
  }

  /** Scrolls to the selected row when the list is next shown. */
  revealSelection(): void {
    this.scrollWanted = true;
  }

  view<Item>(content: ListContent<Item>): View {
    const { items } = content;
    const selected = items.findIndex(content.isSelected);
    const first = Math.min(this.first, Math.max(0, items.length - 1));
    const rows = items.slice(first, first + Math.ceil(innerHeight / this.rowPx) + 2 * spareRows);
    this.recycle(first);
    const row = (item: Item, offset: number) =>
      h(
        "div.row",
        {
          id: `${this.id}-${first + offset}`,
          role: "option",
          "aria-selected": content.isSelected(item),
          "aria-posinset": first + offset + 1,
          "aria-setsize": items.length,
          onclick: () => content.choose(item),
          onpointerenter: () => content.hover?.(item),
        },
        content.row(item),
      );
    const onkeydown = (event: KeyboardEvent) => {
      const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
      const step = Object.entries(steps).find(([key]) => key === event.key)?.[1];
      const item = step && items[Math.max(0, Math.min(items.length - 1, selected + step))];
      if (!item) return;
      event.preventDefault();
      this.revealSelection();
      content.choose(item);
    };
    const props = {
      key: this.id,
      id: this.id,
      role: "listbox",
      tabindex: 0,
      "aria-label": content.label,
      "aria-activedescendant":
        selected >= first && selected < first + rows.length ? `${this.id}-${selected}` : undefined,
      style: {
        height: `${items.length * this.rowPx}px`,
        "padding-top": `${first * this.rowPx}px`,
        "--row": `${this.rowPx}px`,
      },
      onkeydown,
      onpointerleave: () => content.hover?.(undefined),
      patched: (element: HTMLElement) => {
        this.shown = { element, first };
        this.follow(element, selected);
      },
    };
    return h("div.long-list", props, rows.map(row));
  }

  /** Moves the rows that have left the view to its other end, so that the rest need no change. */
  private recycle(first: number): void {
    if (!this.shown) return;
    const { element } = this.shown;
    const rows = [...element.children];
    const shift = first - this.shown.first;
    if (shift > 0) element.append(...rows.slice(0, shift));
    if (shift < 0) element.prepend(...rows.slice(shift));
  }

  private follow(element: HTMLElement, selected: number): void {
    const scroller = element.closest(".scroller");
    if (!scroller) return;
    const listTop = () => element.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
    if (this.scrollWanted && selected >= 0) {
      const top = listTop() + selected * this.rowPx;
      const below = top + 2 * this.rowPx - scroller.clientHeight;
      scroller.scrollTop += below > 0 ? below : Math.min(0, top - this.rowPx);
    }
    this.scrollWanted = false;
    const first = Math.max(0, Math.floor(-listTop() / this.rowPx) - spareRows);
    if (first === this.first) return;
    this.first = first;
    this.refresh();
  }
}
