import assert from "node:assert/strict";
import { test } from "node:test";
import { newBrowser, openTown, plain, Tab } from "./tab";

const shelved = ({ session }) => session.document.scenarios.filter(({ shelved }) => shelved);
const periods = ({ session }) => [...new Set(session.schoolPlan.runs.map(({ period }) => period))].sort();

test("the families to tell stay through a reload, a project file and a lock, until the draft is published", async () => {
  let tab = await openTown();
  await tab.settle(tab.session.drafts.publish());
  await tab.addPupil("N", 0.5, 4.1, { walk: "0" });
  await tab.settle(tab.session.fitChanges());
  const told = await tab.familiesToTell();
  assert.equal(told.changes[0].pupil, "N");
  tab = await tab.reload();
  await tab.saveAndOpen();
  await tab.lockARun();
  assert.deepEqual(await tab.familiesToTell(), told);
  await tab.settle(tab.session.drafts.publish());
  assert.equal((await tab.familiesToTell()).households, 0);
  assert.equal(tab.session.document.published.length, 2);
});

test("an office that has never published is told what its first fit changes", async () => {
  const tab = await openTown();
  const before = tab.session.schoolPlan;
  await tab.addPupil("N", 0.5, 4.1, { walk: "0" });
  await tab.settle(tab.session.fitChanges());
  assert.deepEqual(
    tab.session.document.published.map(({ plan, assumed }) => [plan, assumed]),
    [[before, true]],
  );
});

test("brothers and sisters are one family, and a pupil who has left is none", async () => {
  const tab = await openTown();
  await tab.settle(tab.session.drafts.publish());
  const home = { walk: "0", phone: "555 1234", address: "1 Elm St" };
  await tab.addPupil("Ann", 0.5, 4.1, home);
  await tab.addPupil("Ben", 0.5, 4.1, home);
  await tab.settle(tab.session.applyEdits([{ kind: "pupil", action: "remove", id: "P3" }]));
  await tab.settle(tab.session.fitChanges());
  const { changes, households, pupils, departed } = await tab.familiesToTell();
  const listed = new Set(changes.map(({ pupil }) => pupil));
  assert(listed.has("Ann") && listed.has("Ben") && !listed.has("P3"));
  assert.deepEqual({ households, pupils, departed }, { households: listed.size - 1, pupils: listed.size, departed: 1 });
});

test("restoring the published plan leaves no family to tell", async () => {
  const tab = await openTown();
  await tab.settle(tab.session.drafts.publish());
  await tab.setRule("arrive_before_min", "40");
  await tab.settle(tab.session.drafts.planAgain());
  assert.equal((await tab.familiesToTell()).households, 4);
  await tab.settle(tab.session.drafts.restore("", tab.session.document.published[0]));
  assert.equal((await tab.familiesToTell()).households, 0);
});

for (const [name, replace] of Object.entries({
  "opening a scenario": (drafts, other) => drafts.restore("other", { plan: other.plan, settings: {} }),
  "planning again": (drafts) => drafts.planAgain(),
  "planning the rest again": (drafts) => drafts.improve(),
  "taking a method's plan": (drafts, other) => drafts.takeResult(other, { code: "take" }),
  "taking a plan with other rules": (drafts, other) => drafts.takeResult(other, { code: "take" }, { aim: "cheapest" }),
  "putting the bells back": (drafts) => drafts.restoreBells(),
})) {
  test(`${name} shelves the draft and its locks, where a reload finds them`, async () => {
    const tab = await openTown();
    const other = tab.session.result;
    await tab.lockARun();
    const locked = tab.session.schoolPlan;
    await tab.settle(replace(tab.session.drafts, other));
    assert.deepEqual(
      shelved(await tab.reload()).map(({ plan }) => plan),
      [locked],
    );
  });
}

test("trying a rule many times leaves few drafts on the shelf", async () => {
  const tab = await openTown();
  for (const minutes of [31, 32, 33, 34, 35]) await tab.setRule("max_ride_min", String(minutes));
  assert.deepEqual(
    shelved(tab).map(({ settings }) => settings.max_ride_min),
    ["32", "33", "34"],
  );
});

test("a morning that is switched off and on again, with a reload between, has its runs and locks", async () => {
  let tab = await openTown();
  await tab.lockARun("morning");
  const before = tab.session.schoolPlan;
  await tab.setRule("periods", "afternoon");
  tab = await tab.reload();
  assert.deepEqual(periods(tab), ["afternoon"]);
  await tab.setRule("periods", "morning,afternoon");
  assert.deepEqual(periods(tab), ["afternoon", "morning"]);
  assert.deepEqual(tab.session.schoolPlan.locks, before.locks);
  assert.equal(tab.session.waitingPupils, 0);
});

test("a change made while the morning is off shelves the draft that has it", async () => {
  const tab = await openTown();
  await tab.lockARun("morning");
  const before = tab.session.schoolPlan;
  await tab.setRule("periods", "afternoon");
  await tab.lockARun("afternoon");
  assert.deepEqual(
    shelved(tab).map(({ plan }) => plan),
    [before],
  );
});

test("a program that reads the project gets the plan as the page shows it", async () => {
  const tab = await openTown();
  await tab.addPupil("N", 0.5, 4.1, { walk: "0" });
  const { body } = await tab.session.ask("read_project", { name: "" }, await tab.files.write());
  assert.deepEqual(body.plan, tab.session.schoolPlan);
  assert.equal(body.plan.summary.unserved, 1);
});

test("a fit is needed while a pupil waits or a rule is broken, also once the notice is closed", async () => {
  const tab = await openTown();
  await tab.addPupil("N", 0.5, 4.1, { walk: "0" });
  await tab.settle(tab.session.drafts.leaveUnfitted());
  assert.deepEqual([tab.session.isUnfitted, tab.session.needsFit], [false, true]);
  await tab.settle(tab.session.fitChanges());
  assert.equal(tab.session.needsFit, false);
  await tab.setRule("max_ride_min", "1");
  await tab.settle(tab.session.drafts.leaveUnfitted());
  assert.equal((await tab.reload()).session.needsFit, true);
});

test("putting the bells back after a reload plans again", async () => {
  let tab = await openTown();
  await tab.setRule("bell_shift", "S:40");
  tab = await tab.reload();
  await tab.settle(tab.session.drafts.restoreBells());
  assert.deepEqual(plain([tab.session.settings, tab.session.result.faults]), [{}, []]);
  assert(tab.session.progress, "no search has run");
});

test("pupils who joined after a scenario was saved count as unserved in its figures", async () => {
  const tab = await openTown();
  const plan = tab.session.schoolPlan;
  await tab.addPupil("N", 0.5, 4.1, { walk: "0" });
  const { figures } = (await tab.session.ask("figures", { plan, retime: true })).body;
  assert.deepEqual([figures.served, figures.unserved], [4, 1]);
});

test("undoing a method's result on a benchmark gives the earlier result", async () => {
  const { session } = new Tab(newBrowser());
  const instance = `NAME : tiny\nTYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 5
NODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 0\nDEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n`;
  await session.imports.addFiles([new File([instance], "tiny.vrp")]);
  await session.search.finish();
  const earlier = session.result;
  const taken = await session.forkEngine().start({ method: "zamboni" });
  await session.drafts.takeResult(taken, { code: "take" });
  assert.equal(session.result, taken);
  await session.undo();
  assert.equal(session.result, earlier);
  assert.equal(session.files.length, 1);
});
