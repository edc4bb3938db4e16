import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { newBrowser, openTown, plain, Tab, until } from "./tab";

const phone = (number) => [{ kind: "pupil", action: "set", id: "P0", values: { phone: number } }];

/** Fills a new browser's store from a fixture. A fixture is never written again: it stands for what users have. */
async function browserWith(format, kind = "") {
  const browser = newBrowser();
  const saved = JSON.parse(readFileSync(`../pagetest/testdata/autosave-${format}${kind}.json`, "utf8"));
  const opening = indexedDB.open(browser.storeName, format);
  opening.onupgradeneeded = () => {
    const copies = opening.result.createObjectStore("copies", { keyPath: "id" });
    const parts = opening.result.createObjectStore("parts");
    for (const copy of saved.copies) copies.put(copy);
    for (const [name, text] of Object.entries(saved.strings)) parts.put(text, name);
    for (const [name, text] of Object.entries(saved.bytes)) parts.put(new TextEncoder().encode(text), name);
    for (const [name, { head, pieces }] of Object.entries(saved.packed ?? {})) {
      const inBytes = (piece) => ({ ...piece, lines: new Uint8Array(Buffer.from(piece.lines, "base64")) });
      parts.put({ head, pieces: pieces.map(inBytes) }, name);
    }
  };
  await new Promise((resolve) => opening.addEventListener("success", resolve));
  opening.result.close();
  return [browser, saved];
}

test("an autosave of format 1 opens whole, and goes on in the same copy", async () => {
  const [browser, { copies, strings, bytes }] = await browserWith(1);
  const [{ id, files, settings: given, plan }] = copies;
  const settings = { ...given, aim: "cheapest" };
  const tab = await Tab.open(browser);
  const saved = JSON.parse(strings[plan]);
  assert.deepEqual(plain(tab.session.document), {
    inputs: {
      files: files.map(({ name, data }) => ({ name, data: bytes[data] })),
      set_aside: [],
      settings,
      readings: Object.fromEntries(files.map(({ name }) => [name, { new_columns: "offer" }])),
      edits: [],
    },
    draft: { school: { plan: saved, corrected: true } },
    published: [],
    scenarios: [{ name: "September", settings, plan: saved }],
  });
  await tab.lockARun();
  const again = await tab.reload();
  assert.deepEqual(plain(again.session.document), plain(tab.session.document));
  assert.deepEqual([again.copyId, again.autosave.others], [id, []]);
});

test("an autosave of format 2 opens whole", async () => {
  const { session } = await Tab.open((await browserWith(2))[0]);
  const { inputs, draft, published, scenarios } = session.document;
  assert.deepEqual([session.origin.name, inputs.school_days, session.waitingPupils], ["town", 180, 1]);
  assert.deepEqual([draft.school.plan.locks.runs.length, published.length, scenarios.length], [1, 1, 1]);
});

test("an autosave of format 2 with its plans in pieces opens whole, and can be changed", async () => {
  const [browser, { whole }] = await browserWith(2, "-packed");
  const tab = await Tab.open(browser);
  assert.deepEqual(plain(tab.session.document.draft.school.plan), plain(JSON.parse(whole)));
  await tab.lockARun("afternoon");
  assert.equal((await tab.reload()).session.schoolPlan.locks.runs.length, 2);
});

test("a change is not called kept until a reload would find it", async () => {
  const tab = await openTown();
  const changing = tab.session.applyEdits(phone("1"));
  assert.equal(tab.autosave.isKept, false);
  await until(() => tab.autosave.isKept);
  assert.deepEqual((await Tab.open(tab.browser)).session.edits, phone("1"));
  await changing;
});

test("the school days stay in a project file", async () => {
  const tab = await openTown();
  await tab.settle(tab.session.setBesidePlan({ code: "days" }, { school_days: 180 }));
  await tab.saveAndOpen();
  assert.equal(tab.session.document.inputs.school_days, 180);
});

test("undoing the opening of a project goes back to the earlier one's name and copy", async () => {
  const tab = await openTown();
  await tab.saveAndOpen("ours.schoolrun");
  await tab.settle(tab.session.applyEdits(phone("1")));
  const { copyId } = tab;
  await tab.saveAndOpen("theirs.schoolrun");
  await tab.settle(tab.session.undo());
  await tab.settle(tab.session.applyEdits(phone("2")));
  const { session, copyId: reopened } = await tab.reload();
  assert.deepEqual([tab.session.origin.name, session.origin.name, reopened], ["ours", "ours", copyId]);
});

test("a copy that another tab has open is not deleted", async () => {
  const first = await openTown();
  const second = await openTown(first.browser);
  await second.autosave.lookAgain();
  await second.autosave.remove(second.autosave.others[0]);
  assert.deepEqual([second.autosave.trouble, second.autosave.others.length], ["in_use", 1]);
});

test("a copy that is deleted all the same, in a browser without locks, is saved again", async () => {
  const first = await openTown();
  const second = await openTown(first.browser);
  first.browser.locks.clear();
  await second.autosave.lookAgain();
  await second.autosave.remove(second.autosave.others[0]);
  assert.equal(second.autosave.others.length, 0);
  await first.settle(first.autosave.lookAgain());
  await second.autosave.lookAgain();
  assert.equal(second.autosave.others.length, 1);
});

/** Stands in for a file that the user has picked. Its members are on the prototype, so that it can be stored. */
class PickedFile {
  #data = new Uint8Array();
  #lastModified = 1;
  name = "picked.schoolrun";

  async getFile() {
    return { lastModified: this.#lastModified, data: this.#data };
  }

  async createWritable() {
    const write = (data) => {
      this.#data = data;
    };
    return { write, close: () => this.#lastModified++ };
  }

  async edits(passphrase) {
    const { session } = new Tab(newBrowser());
    return (await session.ask("read_project", { name: "", passphrase }, this.#data)).body.edits;
  }
}

test("a picked file gets every change of its own document, and none of another", async () => {
  const [tab, picked] = [await openTown(), new PickedFile()];
  await tab.files.link(picked);
  await tab.session.applyEdits(phone("1"));
  assert(tab.files.isBehind);
  await tab.saveAndOpen("other.schoolrun");
  await tab.session.applyEdits(phone("2"));
  await until(() => !tab.files.isBehind);
  assert.deepEqual(await picked.edits(), phone("1"));
});

test("a picked file that was changed from elsewhere is left alone", async () => {
  const [tab, picked] = [await openTown(), new PickedFile()];
  await tab.files.link(picked);
  (await picked.createWritable()).close();
  await tab.session.applyEdits(phone("1"));
  await until(() => !tab.files.isBehind);
  assert.deepEqual([tab.files.pause, await picked.edits()], ["changed_elsewhere", []]);
});

test("a picked file is saved with the passphrase, which a reload forgets and asks for", async () => {
  const [tab, picked] = [await openTown(), new PickedFile()];
  tab.files.setPassphrase("open sesame");
  await tab.files.link(picked);
  await assert.rejects(picked.edits(), /project_needs_passphrase/);
  assert.deepEqual(await picked.edits("open sesame"), []);
  await tab.autosave.lookAgain();
  const { files } = await tab.reload();
  assert.deepEqual([files.lacksPassphrase, files.pause], [true, "needs_leave"]);
});
