package pagetest

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/cli"
)

// stopRounds waits for the first rounds of a search, and ends it.
func (v *visitor) stopRounds() {
	v.t.Helper()
	v.waitFor("body[data-state=planning] footer [data-figure=served-share]")
	v.stop()
}

func TestTheCollectionExampleIsPlannedEditedKeptAndPrinted(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.waitForRoutes(1)
	v.expectCount("#collection-places", 0)
	v.click("#to-collection")
	v.stopRounds()
	v.click("#step-plan")
	v.waitFor("#verdict[data-faults='0']")
	planned := v.figure("km")

	v.click("#trips-0")
	v.expectText(".card[data-kind=trip]", "Pass", "Unload")
	v.click(".trip-steps [data-do=collect] .link")
	v.click(".card[data-kind=task] [data-action=move]")
	v.expectOutcome("cost")
	v.click("#confirm-move")
	v.waitForText("#undo", "move to another trip")
	moved := v.figure("km")
	if moved == planned {
		t.Errorf("the move left the distance at %s", moved)
	}
	v.click("#undo")
	v.waitForText("[data-figure=km]", planned)
	v.click("#redo")
	v.waitForText("[data-figure=km]", moved)

	v.click("#step-share")
	v.waitFor("#autosave[data-state=saved]")
	v.reload()
	v.waitForState("done")
	v.expectText("[data-figure=km]", moved)

	v.click("#step-share")
	project, folder := v.download("#save-project"), t.TempDir()
	for _, command := range [][]string{{"handouts", "-o", folder}, {"export", "--table", "trips", "-o", filepath.Join(folder, "trips.csv")}} {
		// The move may have overloaded a truck, which fails the command but not the writing.
		var said strings.Builder
		program := cli.Program{Stdout: &said, Stderr: &said, Getenv: func(string) string { return "" }}
		if program.Run(t.Context(), append(command, "--miles", "--feet=false", project)) != 0 && !strings.Contains(said.String(), "broken") {
			t.Fatal(said.String())
		}
	}
	v.expectSameFile(v.download("#export-trips"), filepath.Join(folder, "trips.csv"))
	v.click("#print-drivers")
	v.waitFor("#preview[data-state=ready]")
	v.expectSameFile(v.download("#preview-download"), filepath.Join(folder, "drivers.html"))
}

func TestRoundsAreDrawnOnASchoolsStreetsAndTheSchoolPlanWaits(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(smallTown("Hill", "Ana").files(t))
	v.keepRideLimit("44")
	v.stop()
	schoolCost := v.figure("cost")
	v.click("#to-collection")
	v.waitFor("body[data-state=ready] #add-zone")

	at := v.onMap()
	v.click("#add-zone")
	for _, corner := range [][2]float64{{1.7, 1.7}, {5.3, 1.7}, {5.3, 5.3}, {1.7, 5.3}} {
		v.clickAt(at(corner[0], corner[1]))
	}
	v.click("#finish-drawing")
	v.stopRounds()
	v.expectText("[data-figure=served-share]", "100%")

	v.click("#add-dump")
	v.clickAt(v.onMap()(4, 4))
	v.fill("[data-field=name]", "Old Quarry"+kb.Enter)
	v.waitForText("#collection-places", "Old Quarry")
	v.stopRounds()

	v.click("#step-rules")
	v.fill("#rule-shift_min", "35"+kb.Enter)
	v.stopRounds()
	v.click("#step-data")
	v.click("#collection-places [data-kind=truck] [data-action=edit]")
	v.fill("[data-field=count]", "1"+kb.Tab)
	v.fill("[data-field=capacity_kg]", "3000"+kb.Enter)
	v.stopRounds()
	v.click("#step-plan")
	v.expectText("#left-notice", "are left")
	v.click("#lists [data-value=left]")
	v.click("#left-0")
	v.expectText(".card[data-kind=task]", "Not collected", "shift")
	share := v.figure("served-share")

	v.press(kb.Escape)
	v.click("#step-data")
	v.click("#to-school")
	v.waitFor("body[data-state=done] [data-figure=buses]")
	v.expectText("[data-figure=cost]", schoolCost)
	v.expectCount("#behind", 0)
	v.expectRideLimit("44")
	v.click("#to-collection")
	v.waitFor("body[data-state=done] [data-figure=served-share]")
	v.expectText("[data-figure=served-share]", share)
}

func TestStreetsAreDraggedCorrectedAndFittedIntoKeptRounds(t *testing.T) {
	t.Parallel()
	w := newTown(8, "")
	w.places.Features = nil
	add(w.places, orb.Polygon{{corner(-1, -1), corner(9, -1), corner(9, 6.3), corner(-1, 6.3), corner(-1, -1)}}, object{"kind": "zone", "id": "Z"})
	add(w.places, corner(8, 8), object{"kind": "truck", "id": "T", "count": 3, "capacity_kg": 5000})
	v := visit(t)
	v.drop(w.files(t))
	v.stopRounds()

	v.clickAt(v.onMap()(2.5, 2))
	v.expectText(".card[data-kind=task]", "Street 2")
	before := v.text(".card header")
	v.waitFor("#trips [aria-selected=false]")
	v.do(chromedp.Evaluate[chromedp.Void](`document.querySelector("#trips [aria-selected=false]").scrollIntoView({ block: "center" })`))
	release := v.carry(v.onMap()(2.5, 2), v.pixelOf("#trips [aria-selected=false] [data-trip]"))
	v.expectOutcome("cost")
	release()
	v.waitForText("#undo", "move to another trip")
	if after := v.text(".card header"); after == before {
		t.Errorf("the street is still at %q", after)
	}
	v.press(kb.Escape)

	v.click("#edit-mode [data-value=streets]")
	v.clickAt(v.onMap()(5.5, 5))
	v.click("#street-east")
	v.waitForText(".card header", "One-way east")
	v.settle()
	v.press(kb.Escape)

	v.click("#edit-mode [data-value=places]")
	v.click("#place-collection_point")
	v.clickAt(v.onMap()(3, 3.5))
	v.fill("[data-field=name]", "Market"+kb.Enter)
	v.click("#fit-changes")
	v.waitUntil(`document.body.dataset.state === "done" && !$("#fit-changes")`)
	v.expectText("[data-figure=served-share]", "100%")
}
