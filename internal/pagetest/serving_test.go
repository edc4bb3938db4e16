package pagetest

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// shortTown has one van of two seats for six pupils of Hill. The one pupil of Dale starts later.
func shortTown() *town {
	w := newTown(8, "Hill")
	for i := range 6 {
		home := corner(0.5+7*float64(i%2), 0.9+3*float64(i/2))
		add(w.places, home, object{"kind": "pupil", "id": fmt.Sprint("P", i), "name": fmt.Sprint("Child ", i), "school": "S"})
	}
	add(w.places, corner(4, 2), object{"kind": "school", "id": "T", "name": "Dale", "start": "10:00", "end": "17:00"})
	add(w.places, corner(2.5, 6.9), object{"kind": "pupil", "id": "D", "name": "Dora", "school": "T"})
	add(w.places, corner(4, 6), object{"kind": "bus", "id": "van", "count": 1, "seats": 2, "garage": "Yard"})
	return w
}

func TestAShortFleetIsToldTruly(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(shortTown())
	v.click("#step-rules")
	v.click("#rules-times summary")
	v.fill("#rule-school_window_min", "0"+kb.Enter)
	v.stop()
	v.waitForFigure("unserved", "4")
	v.click("#step-plan")
	v.click("#lists [data-value=unserved]")
	v.expectText("#shortage", "2 × van", "Hill", "4 pupils")
	v.expectInSight("#shortage strong")

	// There is no seat to find, so nothing is recorded.
	lastStep := v.text("#undo")
	v.click("#unserved-0")
	v.click(".card [data-action=move]")
	v.expectOutcome("No bus has a seat")
	v.expectCount("#outcome .notice.good", 0)
	v.expectCount("#confirm-move:disabled", 1)
	v.click("#cancel-move")
	v.press(kb.Escape)
	if now := v.text("#undo"); now != lastStep {
		t.Errorf("Undo says %q, and said %q", now, lastStep)
	}

	v.pick("#school-filter", "Dale")
	v.waitForText(".empty", "4 of other schools")
}

func TestAPreviewThatWorsensAFaultIsNotGreen(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	v.click("#step-plan")
	for i, north := range []float64{1.5, 3.5} {
		at := v.onMap()
		v.carry(at(0, north), at(8, north))()
		v.waitForText("#runs", fmt.Sprint(4+i, " stops"))
	}
	at := v.onMap()
	release := v.carry(at(0, 6.5), at(8, 6.5))
	v.expectOutcome("6 (+1) of 4 seats", "needs more seats")
	v.expectCount("#outcome .notice.good", 0)
	release()
}

func TestAHazardOnAKeptPlanIsNamedAndThenFitted(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	v.click("#step-plan")
	v.click("#open-families")
	v.click("#publish")
	v.waitFor("#families[data-count='0']")
	v.reloadOnceSafe()

	// The line runs between the western stops and their pupils' homes.
	at := v.onMap()
	v.click("#step-rules")
	v.click("#draw-hazard_line")
	v.clickAt(at(0.3, 0.5))
	v.clickAt(at(0.3, 6.7))
	v.click("#finish-drawing")
	v.waitFor("body[data-state=done] #behind")
	v.click("#step-plan")
	v.click("#verdict summary")
	v.expectText("#verdict", "Hazard 1")
	v.click("#fit-changes")
	v.waitFor("#families-list [data-pupil=PWest1]")
	v.expectCount("#left", 0)
}
