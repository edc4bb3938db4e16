// All that passes between the page and the frame that downloads streets.

import type { StreetBox } from "../../engine";
import type { Language } from "../../ui/format";

export const publicServer = "https://overpass-api.de/api/interpreter";

export interface ToFrame {
  type: "area";
  /** Missing while there is no area that may be asked for. */
  box?: StreetBox;
  language: Language;
  /** The server that last gave streets. The frame only offers it: the page must not choose where a request goes. */
  lastServer?: string;
}

export type FromFrame = { type: "height"; px: number } | { type: "streets"; data: Blob; server: string };
