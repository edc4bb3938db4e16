import type { Child } from "../ui/dom";
import type { MapLayer } from "./job";

/** A view that takes the place of the step in the panel, until the user goes back. */
export interface Leaf {
  title(): string;
  view(): Child;
  opened?(): void;
  /** Something has been typed that closing the page would lose. */
  readonly isUnsaved?: boolean;
  /** What it shows is gone, so it closes. */
  readonly isStale?: boolean;
  /** What it does to the map. */
  layer?(): MapLayer | undefined;
}

/** The kinds of file in which a table may come. */
export const tableFiles = ".csv,.tsv,.txt,.xlsx,.xls,.ods,.json,.geojson";
