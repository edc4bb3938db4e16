import { h, type View } from "./dom";
import { locale } from "./format";
import { icon } from "./icons";
import { memo } from "./memo";

const rowPx = 36;
const spareRows = 8;
const headerRow = -1;

export interface Column<Item> {
  key: string;
  label: string;
  widthPx: number;
  text(item: Item): string;
  /** Sorts the column, if its text would not. */
  rank?(item: Item): number;
  /** Says what is wrong in a cell. */
  alarm?(item: Item): string | undefined;
}

export interface GridActions<Item> {
  open(item: Item): void;
  remove(item: Item): void;
  refresh(): void;
}

interface Order {
  key: string;
  sign: 1 | -1;
}

/**
 * A table of any length that can be searched and sorted. Only the rows in view exist, and the
 * keyboard's focus stays on the table itself, which points at one cell.
 */
export class Grid<Item extends object> {
  query = "";
  private order: Order | undefined;
  private cursor = { row: 0, column: 0 };
  private first = 0;
  private scrollWanted = false;
  private readonly sorted = memo(sorted<Item>);
  private readonly searchable = memo(searchable<Item>);
  private readonly matching = memo(matching<Item>);

  constructor(
    private readonly id: string,
    private readonly actions: GridActions<Item>,
  ) {}

  search(query: string): void {
    this.query = query;
    this.moveTo(0, 0);
  }

  /** Gives the items that match the search, in the chosen order. */
  rows(items: readonly Item[], columns: Column<Item>[]): readonly Item[] {
    return this.matching(this.sorted(items, columns, this.order), this.searchable(columns), this.query);
  }

  view(label: string, rows: readonly Item[], columns: Column<Item>[]): View {
    const row = Math.min(this.cursor.row, rows.length - 1);
    const column = Math.min(this.cursor.column, columns.length - 1);
    const first = Math.min(this.first, Math.max(0, rows.length - 1));
    const shown = rows.slice(first, first + Math.ceil(innerHeight / rowPx) + 2 * spareRows);
    const isShown = row === headerRow || (row >= first && row < first + shown.length);
    const cell = (at: number, index: number) => ({
      id: `${this.id}-${at + 1}-${index}`,
      class: at === row && index === column && "pointed",
    });
    const head = (heading: Column<Item>, index: number) => {
      const sign = this.order?.key === heading.key ? this.order.sign : 0;
      const direction = sign ? (sign > 0 ? "ascending" : "descending") : undefined;
      const props = { role: "columnheader", "aria-sort": direction, "data-column": heading.key, title: heading.label };
      return h(
        "div",
        { ...cell(headerRow, index), ...props, onclick: () => this.sortBy(heading) },
        h("span", {}, heading.label),
        sign !== 0 && icon(sign > 0 ? "up" : "down"),
      );
    };
    const line = (item: Item, offset: number) => {
      const at = first + offset;
      const onclick = () => {
        this.cursor = { row: at, column };
        this.actions.open(item);
      };
      const cells = columns.map(({ key, text, alarm }, index) => {
        const [words, trouble] = [text(item), alarm?.(item)];
        const props = { role: "gridcell", "data-column": key, "data-alarm": trouble && "", title: trouble ?? words };
        return h("div", { ...cell(at, index), ...props }, words);
      });
      return h("div.grid-row", { role: "row", "aria-rowindex": at + 2, onclick }, cells);
    };
    return h(
      "div.grid",
      {
        key: this.id,
        id: this.id,
        role: "grid",
        tabindex: 0,
        "aria-label": label,
        "aria-rowcount": rows.length + 1,
        "aria-activedescendant": isShown ? cell(row, column).id : undefined,
        style: {
          "--columns": columns.map(({ widthPx }) => `minmax(${widthPx}px, ${widthPx}fr)`).join(" "),
          "--width": `${widthOf(columns)}px`,
          "--row": `${rowPx}px`,
        },
        onscroll: () => this.actions.refresh(),
        onkeydown: (event) => this.press(event, rows, columns, { row, column }),
        patched: (element) => this.follow(element, row, column),
      },
      h("div.grid-row.grid-head", { role: "row", "aria-rowindex": 1 }, columns.map(head)),
      h(
        "div.grid-body",
        { role: "rowgroup", style: { height: `${rows.length * rowPx}px`, "padding-top": `${first * rowPx}px` } },
        shown.map(line),
      ),
    );
  }

  private sortBy({ key }: Column<Item>): void {
    this.order = { key, sign: this.order?.key === key && this.order.sign > 0 ? -1 : 1 };
    this.actions.refresh();
  }

  private moveTo(row: number, column: number): void {
    this.cursor = { row, column };
    this.scrollWanted = true;
    this.actions.refresh();
  }

  private press(event: KeyboardEvent, rows: readonly Item[], columns: Column<Item>[], shown: typeof this.cursor): void {
    // Keys may come faster than frames.
    const { row, column } = this.scrollWanted ? this.cursor : shown;
    const page = Math.max(1, Math.floor((event.currentTarget as HTMLElement).clientHeight / rowPx) - 2);
    const moves: Record<string, [number, number] | undefined> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [Math.max(0, row - page), column],
      PageDown: [row + page, column],
      Home: event.ctrlKey ? [0, column] : [row, 0],
      End: event.ctrlKey ? [Infinity, column] : [row, Infinity],
    };
    const [move, item, heading] = [moves[event.key], rows[row], columns[column]];
    const isChoice = event.key === "Enter" || event.key === " ";
    if (move) this.moveTo(within(move[0], headerRow, rows.length - 1), within(move[1], 0, columns.length - 1));
    else if (isChoice && item) this.actions.open(item);
    else if (isChoice && heading) this.sortBy(heading);
    else if (event.key === "Delete" && item) this.actions.remove(item);
    else return;
    event.preventDefault();
  }

  private follow(element: HTMLElement, row: number, column: number): void {
    if (this.scrollWanted) {
      const top = Math.max(0, row) * rowPx;
      element.scrollTop = within(element.scrollTop, top + 2 * rowPx - element.clientHeight, top);
      const heads = element.firstElementChild?.children;
      const [pinned, head] = [heads?.[0] as HTMLElement, heads?.[column] as HTMLElement];
      const left = column > 0 ? head.offsetLeft - pinned.offsetWidth : 0;
      element.scrollLeft = within(element.scrollLeft, head.offsetLeft + head.offsetWidth - element.clientWidth, left);
      this.scrollWanted = false;
    }
    const first = Math.max(0, Math.floor(element.scrollTop / rowPx) - spareRows);
    if (first === this.first) return;
    this.first = first;
    this.actions.refresh();
  }
}

function within(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

function widthOf(columns: { widthPx: number }[]): number {
  return columns.reduce((sum, { widthPx }) => sum + widthPx, 0);
}

/** Empty cells come last either way. */
function sorted<Item>(items: readonly Item[], columns: Column<Item>[], order: Order | undefined): readonly Item[] {
  const column = columns.find(({ key }) => key === order?.key);
  if (!column || !order) return items;
  const { compare } = new Intl.Collator(locale(), { numeric: true });
  const keyed = items.map((item) => ({ item, text: column.text(item), rank: column.rank?.(item) ?? 0 }));
  keyed.sort((a, b) => Number(!a.text) - Number(!b.text) || order.sign * (a.rank - b.rank || compare(a.text, b.text)));
  return keyed.map(({ item }) => item);
}

/** Gives a text as it is searched: without case or accents. */
export function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Gives a function that tells all the words of an item, and remembers them. */
function searchable<Item extends object>(columns: Column<Item>[]): (item: Item) => string {
  const known = new WeakMap<Item, string>();
  return (item) => {
    const words = known.get(item) ?? plain(columns.map(({ text }) => text(item)).join("\n"));
    known.set(item, words);
    return words;
  };
}

function matching<Item>(items: readonly Item[], wordsOf: (item: Item) => string, query: string): readonly Item[] {
  const wanted = plain(query).split(/\s+/).filter(Boolean);
  return wanted.length === 0 ? items : items.filter((item) => wanted.every((word) => wordsOf(item).includes(word)));
}
