// Keeps the user's work: in the browser after every change, in a project file on request, and with the network off.

import type { Session } from "../../document/session";
import { askBeforeClosing } from "../../ui/unsaved";
import { Keeper } from "./keeper";
import { showKeeper } from "./view";

const settledPollMs = 250;
/** Time for the first plan to be drawn. */
const drawingMs = 1500;

/** Opens the work of the last visit, or else the demo, and keeps it from then on. */
export function keep(session: Session, refresh: () => void): void {
  const keeper = new Keeper(session, refresh);
  session.imports.claimFiles((picked) => keeper.claim(picked));
  showKeeper(keeper);
  askBeforeClosing();
  // The rest of the site is several times what the first plan needs, and must not hold that up.
  const waiting = setInterval(() => {
    if (session.search.curve.length === 0 && (session.stage === "loading" || session.stage === "planning")) return;
    clearInterval(waiting);
    setTimeout(() => void keeper.prepareOffline(), drawingMs);
  }, settledPollMs);
}
