// Whatever the user does, the document that is reopened is the one on screen, and holds all that was entered.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { corner, feature, geoJSON, openTown, plain } from "./tab";

/** What the user has entered and not taken back. `plans` are the drafts that they worked on, and that were replaced. */
const nothingEntered = {
  phones: { P0: "", P1: "", P2: "", P3: "" },
  rules: {},
  stops: [],
  scenarios: [],
  published: [],
  plans: [],
};

const pick = (list, n) => list[n % list.length];

const replacingDraft = ({ session }, entered) =>
  session.keepsPlan ? [...entered.plans, plain(session.document.draft.school.plan)] : entered.plans;

/** Each makes one step of the history, and gives what it changes of the entries. It gives nothing if it does not apply. */
const changes = {
  async setPhone(tab, { phones }, n) {
    const id = pick(Object.keys(phones), n);
    await tab.session.applyEdits(
      [{ kind: "pupil", action: "set", id, values: { phone: `555 ${n}` } }],
      undefined,
      false,
    );
    return { phones: { ...phones, [id]: `555 ${n}` } };
  },
  async addPupil(tab, { phones }, n, serial) {
    await tab.addPupil(`N${serial}`, (n % 8) + 0.5, 0.1 + (n % 7), { phone: `777 ${n}` });
    return { phones: { ...phones, [`N${serial}`]: `777 ${n}` } };
  },
  async removePupil(tab, { phones }, n) {
    const id = pick(Object.keys(phones), n);
    if (id === "P0" || id === "P1") return;
    await tab.session.applyEdits([{ kind: "pupil", action: "remove", id }]);
    return { phones: Object.fromEntries(Object.entries(phones).filter(([other]) => other !== id)) };
  },
  async setRule(tab, { rules }, n) {
    const [key, value] =
      n % 2 ? ["max_ride_min", String(20 + n)] : ["periods", pick(["afternoon", "morning,afternoon"], n / 2)];
    await tab.setRule(key, value);
    return { rules: { ...rules, [key]: value } };
  },
  async setSchoolDays(tab, _, n) {
    await tab.session.setBesidePlan({ code: "days" }, { school_days: 100 + n });
    return { schoolDays: 100 + n };
  },
  async importStop(tab, { stops }, n, serial) {
    const stop = feature({ kind: "stop", id: `T${serial}` }, "Point", corner(n % 8, 0.5));
    await tab.session.imports.addFiles([geoJSON(`stop ${serial}.geojson`, [stop])]);
    return { stops: [...stops, `T${serial}`] };
  },
  async fit(tab) {
    await tab.session.fitChanges();
    return {};
  },
  async lock(tab) {
    if (tab.session.schoolPlan.runs.length === 0) return;
    await tab.lockARun();
    return {};
  },
  async planAgain(tab, entered) {
    const plans = replacingDraft(tab, entered);
    await tab.session.drafts.planAgain();
    return { plans };
  },
  async publish({ session }, { published }) {
    await session.drafts.publish();
    return { published: [...published, plain(session.schoolPlan)] };
  },
  async saveScenario({ session }, { scenarios, rules }, _, serial) {
    const scenario = { name: `S${serial}`, plan: session.schoolPlan, settings: rules };
    await session.drafts.changeScenarios({ code: "add" }, (document) => [...document.scenarios, scenario]);
    return { scenarios: [...scenarios, scenario] };
  },
  async restoreScenario(tab, entered, n) {
    const scenario = pick(entered.scenarios, n);
    if (!scenario) return;
    const plans = replacingDraft(tab, entered);
    await tab.session.drafts.restore(scenario.name, scenario);
    return { plans, rules: scenario.settings };
  },
};

function assertHolds({ session: { document, inspection, settings } }, entered) {
  const { pupils, stops } = inspection.places;
  assert.deepEqual(Object.fromEntries(pupils.map(({ id, phone = "" }) => [id, phone])), entered.phones);
  assert.deepEqual(
    stops.map(({ id }) => id),
    entered.stops,
  );
  assert.deepEqual(settings, entered.rules);
  assert.equal(document.inputs.school_days, entered.schoolDays);
  assert.deepEqual(plain(document.scenarios.filter(({ shelved }) => !shelved)), plain(entered.scenarios));
  assert.deepEqual(plain(document.published.flatMap(({ plan, assumed }) => (assumed ? [] : plan))), entered.published);
  const held = [...document.scenarios, ...document.published].map(({ plan }) => plain(plan));
  for (const plan of entered.plans)
    assert(
      held.some((other) => isDeepStrictEqual(other, plan)),
      "a draft is lost",
    );
}

const onScreen = ({ session: { document, result } }) => plain({ document, plan: result.plan, faults: result.faults });

async function follow(actions) {
  let tab = await openTown();
  let [past, entered, future] = [[], nothingEntered, []];
  for (const [serial, [action, n]] of actions.entries()) {
    const before = onScreen(tab);
    if (action === "reload") {
      tab = await tab.reload();
      [past, future] = [[], []];
      assert.deepEqual(onScreen(tab), before);
    } else if (action === "saveAndOpen") {
      await tab.saveAndOpen();
      [past, future] = [[...past, entered], []];
      assert.deepEqual(onScreen(tab), before);
    } else if (action === "undo" || action === "redo") {
      const [from, to] = action === "undo" ? [past, future] : [future, past];
      if (from.length === 0) continue;
      await tab.settle(tab.session[action]());
      to.push(entered);
      entered = from.pop();
    } else {
      const changed = await changes[action](tab, entered, n, serial);
      await tab.settle();
      if (changed) [past, entered, future] = [[...past, entered], { ...entered, ...changed }, []];
    }
    assertHolds(tab, entered);
  }
  assert.deepEqual(onScreen(await tab.reload()), onScreen(tab));
}

test("nothing that was entered is lost", async () => {
  const action = fc.constantFrom(...Object.keys(changes), "undo", "undo", "undo", "redo", "reload", "saveAndOpen");
  const actions = fc.array(fc.tuple(action, fc.nat(99)), { maxLength: 25, size: "max" });
  await fc.assert(fc.asyncProperty(actions, follow), { seed: 1, numRuns: 40, includeErrorInReport: true });
});
