// The published methods on the page: comparing them, and proving a small plan optimal.

import type { Page } from "../shell/job";
import { type Child, h } from "../ui/dom";
import { t } from "../ui/text";
import { button } from "../ui/widgets";
import { Comparison } from "./comparison";
import { Prover } from "./prover";

/** All of it is about one input, and is dropped when that changes. */
interface Workbench {
  epoch: number;
  comparison: Comparison;
  prover: Prover;
}

const workbenches = new WeakMap<Page, Workbench>();

function workbenchOf(page: Page): Workbench {
  const [known, epoch] = [workbenches.get(page), page.session.inputsEpoch];
  if (known?.epoch === epoch) return known;
  // Work for an earlier input must end even if the Plan step is not on show.
  if (!known) page.session.onChange(() => workbenchOf(page));
  const fresh = { epoch, comparison: new Comparison(page), prover: new Prover(page) };
  workbenches.set(page, fresh);
  known?.comparison.close();
  known?.prover.cancel();
  return fresh;
}

/** The methods' part of the Plan step. */
export function methodsView(page: Page): Child {
  const { comparison, prover } = workbenchOf(page);
  return [
    h(
      "div.method-links",
      {},
      prover.buttonView(),
      button(t("methods_title"), { id: "open-methods", class: "quiet", onclick: () => void comparison.open() }),
    ),
    prover.verdictView(),
    comparison.view(),
  ];
}
