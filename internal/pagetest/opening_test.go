package pagetest

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/schoolrun/solver"
)

// withSolverHeld keeps every module of the solver from the page until releaseSolver() is called.
var withSolverHeld = withScript(`{
	const released = new Promise((resolve) => { globalThis.releaseSolver = resolve; }), plain = fetch;
	globalThis.fetch = async (address) => (String(address).includes(".wasm") && (await released), plain(address));
}`)

func TestTheDemoCanBeChangedBeforeTheSolverIsUp(t *testing.T) {
	t.Parallel()
	v := visit(t, withSolverHeld)
	v.waitForRoutes(1)
	v.waitForText("#status", "Still loading")
	saved, err := os.ReadFile(v.download("#files [data-action=download]"))
	if err != nil || string(saved) != string(solver.Demo()[0].Data) {
		t.Errorf("the demo's first file is not the solver's: %v", err)
	}

	v.click("#step-plan")
	v.click("#runs-0")
	before := v.stopsOfRun()
	v.carry(v.pixelOf("#calls li:nth-child(2) .drag-handle"), v.pixelOf("#calls li:nth-child(1) time"))()
	read[bool](v, "!releaseSolver()")
	v.waitFor("body[data-state=done] #undo:enabled")
	after := v.stopsOfRun()
	if len(after) != len(before) || after[0] != before[1] || after[1] != before[0] {
		t.Errorf("the run was %q, and is %q", before, after)
	}

	// Saved work is never covered by the built plan, however long the solver takes.
	v.waitUntil("!(" + asksBeforeClosing + ")")
	v.do(chromedp.Reload())
	v.waitForText("#status", "Still loading")
	v.expectCount("[data-figure]", 0)
	read[bool](v, "!releaseSolver()")
	v.waitForState("done")
	v.click("#step-plan")
	v.click("#runs-0")
	if kept := v.stopsOfRun(); kept[0] != after[0] {
		t.Errorf("the run was saved as %q, and is %q", after, kept)
	}
}
