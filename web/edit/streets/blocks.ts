import type { Point, StreetBlock } from "../../engine";
import type { Page } from "../../shell/job";

/** The blocks of street at some points, as the edits leave them. The engine is asked when one is first wanted. */
export class Blocks {
  /** It changes whenever an answer comes. */
  version = 0;
  private readonly known = new Map<string, StreetBlock | null>();
  private readonly asked = new Set<string>();
  private basis: unknown;

  constructor(private readonly page: Page) {}

  /** Gives null where there is no street, and nothing before the first answer. After an edit, the old one stands in. */
  at(point: Point): StreetBlock | null | undefined {
    const { session } = this.page;
    const key = String(point);
    if (session.loading) return this.known.get(key);
    if (this.basis !== session.inspection) this.asked.clear();
    this.basis = session.inspection;
    if (!this.asked.has(key)) {
      this.asked.add(key);
      // A request fails when the input changes under it, and is then made again.
      this.ask(point).then(
        (block) => this.keep(key, block),
        () => undefined,
      );
    }
    return this.known.get(key);
  }

  /** Finds the block at a click. */
  async near(point: Point, withinM: number): Promise<StreetBlock | null | undefined> {
    const block = await this.page.session.guarded(this.ask(point, withinM));
    if (block) this.keep(String(block.at), block);
    return block;
  }

  private async ask(at: Point, within_m?: number): Promise<StreetBlock | null> {
    return (await this.page.session.ask("street_at", { at, within_m })).body.block;
  }

  private keep(key: string, block: StreetBlock | null): void {
    this.known.set(key, block);
    this.version++;
    this.page.refresh();
  }
}
