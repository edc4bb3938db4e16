package pagetest

import (
	"testing"

	"github.com/paulmach/orb"
)

func TestAClosedTrackIsOpenedToTheVansAndATurningPlaceIsMarked(t *testing.T) {
	t.Parallel()
	w := twoSidedTown()
	add(w.streets, orb.LineString{corner(8, 8), corner(14, 8)}, object{"highway": "track", "name": "Farm Way"})
	add(w.places, corner(14, 8.1), object{"kind": "pupil", "id": "farm", "name": "Fern", "school": "S"})
	add(w.places, corner(4, 4), object{"kind": "bus", "id": "V", "vehicle_type": "Van", "seats": 1})
	v := visit(t)
	v.drop(w.files(t))
	v.waitForText("[data-figure=read-stops]", "6")
	v.stop()
	v.click("#step-plan")
	v.click("#lists [data-value=unserved]")
	v.waitForText("#unserved", "the track Farm Way")
	v.expectText("#open-tracks", "Open it to Van")
	v.click("#open-tracks")
	v.waitUntil(`!document.querySelector("#open-tracks")`)
	// Nobody has been told of this plan, so it is made anew.
	v.stop()
	v.waitForFigure("unserved", "0")
	v.expectText("#open-families", "Publish this plan")
	v.click("#edit-mode [data-value=streets]")
	v.click("#mark-turning-place")
	v.clickAt(v.onMap()(2.5, 4))
	v.waitForText("#street-edits summary", "2 changes")
	v.click("#street-edits summary")
	v.waitForText("#street-edits", "Buses may turn round here")
	v.expectText("#street-edits", "Farm Way", "Opened to Van")
}
