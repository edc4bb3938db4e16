import { type Box, overlaps } from "./camera";

const maxCellsPerSide = 128;

/** A spatial index of things with bounds: each is listed in the square cells that it touches. */
export class Grid<T> {
  private readonly cells = new Map<number, number[]>();
  private readonly things: T[] = [];
  private readonly boxes: Box[] = [];
  private readonly extent: Box;
  private readonly cellSize: number;

  /** Things outside the extent go in the cells at its edge. */
  constructor(extent: Box) {
    this.extent = extent;
    const side = Math.max(extent.right - extent.left, extent.bottom - extent.top);
    this.cellSize = side > 0 ? side / maxCellsPerSide : 1;
  }

  add(thing: T, box: Box): void {
    const index = this.things.push(thing) - 1;
    this.boxes.push(box);
    this.eachCell(box, (key) => {
      const cell = this.cells.get(key);
      if (cell) cell.push(index);
      else this.cells.set(key, [index]);
    });
  }

  /** Gives the things whose bounds meet the box, in the order in which they were added. */
  within(box: Box): T[] {
    const found = new Uint8Array(this.things.length);
    this.eachCell(box, (key) => {
      for (const index of this.cells.get(key) ?? []) found[index] = 1;
    });
    return this.things.filter((_, index) => found[index] && overlaps(this.boxes[index] ?? box, box));
  }

  private eachCell(box: Box, visit: (key: number) => void): void {
    const right = this.cellOf(box.right - this.extent.left);
    const bottom = this.cellOf(box.bottom - this.extent.top);
    for (let row = this.cellOf(box.top - this.extent.top); row <= bottom; row++) {
      for (let column = this.cellOf(box.left - this.extent.left); column <= right; column++) {
        visit(row * maxCellsPerSide + column);
      }
    }
  }

  private cellOf(offset: number): number {
    return Math.max(0, Math.min(maxCellsPerSide - 1, Math.floor(offset / this.cellSize)));
  }
}
