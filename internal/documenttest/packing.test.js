import assert from "node:assert/strict";
import { test } from "node:test";
import { Engine } from "../../web/engine";
import { openTown } from "./tab";

test("a plan that came in pieces is the one that comes whole, also after a reload", async () => {
  const tab = await openTown();
  await tab.lockARun();
  const { schoolPlan: plan, document, settings } = tab.session;
  const engine = new Engine({ workers: 1 });
  engine.setFiles(document.inputs.files);
  engine.setSettings(settings);
  const whole = JSON.stringify((await engine.ask("open_plan", { plan })).body.plan);
  assert(plan.runs.every(({ line }) => line.length > 2));
  assert.equal(JSON.stringify(plan), whole);
  assert.equal(JSON.stringify((await tab.reload()).session.document.draft.school.plan), whole);
});

test("plans share the runs that a change leaves alone", async () => {
  const tab = await openTown();
  await tab.lockARun("afternoon");
  const before = tab.session.schoolPlan.runs;
  await tab.settle(tab.session.changePlan({ action: "unlock", run: before.at(-1).id }));
  assert(tab.session.schoolPlan.runs.every((run, i) => run === before[i]));
  await tab.settle(
    tab.session.changePlan({ action: "move_stop", run: before[0].id, seq: 1, to_run: before[0].id, to_seq: 3 }),
  );
  assert.notDeepEqual(tab.session.schoolPlan.runs[0].line, before[0].line);
});

test("an edit worker that is sent a search's plan gives back the same runs", async () => {
  const tab = await openTown();
  const before = tab.session.schoolPlan.runs;
  await tab.lockARun();
  assert(tab.session.schoolPlan.runs.every((run, i) => run === before[i]));
});
