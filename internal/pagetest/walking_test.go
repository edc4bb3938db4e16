package pagetest

import (
	"testing"

	"github.com/paulmach/orb"
)

func TestADangerousStreetIsShownAndOverruled(t *testing.T) {
	t.Parallel()
	w := twoSidedTown()
	add(w.streets, orb.LineString{corner(2, 2), corner(3, 3)}, object{"highway": "tertiary", "name": "Speedway", "maxspeed": "50 mph"})
	v := visit(t)
	v.drop(w.files(t))
	v.waitForText("[data-figure=read-stops]", "6")
	v.stop()
	v.click("#edit-mode [data-value=streets]")
	v.clickAt(v.onMap()(2.5, 2.5))
	v.expectText("#on-foot", "Limit of 50\u00a0mph, and no known pavement", "the bus stops on their side")
	v.click("#on-foot [name=guard]")
	v.waitFor("#on-foot [name=guard]:checked")
	v.settle()
	v.click("#on-foot [name=along]")
	v.waitForText("#on-foot", "You allowed it")
	v.settle()
	v.click("#street-close")
	v.waitForText("#on-foot", "Children may still walk it")
	v.settle()
	v.click("#close-card")
	v.settle()
	plain := v.picture("marks")
	v.click("#show-safety")
	v.expectText(".safety-key", "Not crossed")
	v.waitForText("#street-edits summary", "3 changes")
	v.onMap()
	if v.picture("marks") == plain {
		t.Error("the map does not show the road that may not be crossed")
	}
}
