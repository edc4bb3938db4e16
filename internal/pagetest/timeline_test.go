package pagetest

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"
)

// bellTown has two schools with one bell, whose pupils each fill a bus. Its streets have no names.
func bellTown() *town {
	w := &town{&collection{Type: "FeatureCollection"}, &collection{Type: "FeatureCollection"}}
	var road orb.LineString
	for i := range 81 {
		road = append(road, corner(float64(i), 0))
	}
	add(w.streets, road, object{"highway": "residential"})
	add(w.places, corner(10, 0), object{"kind": "bus", "id": "B", "seats": 1, "count": 2})
	for _, name := range []string{"Ash", "Beech"} {
		add(w.places, corner(0, 0), object{"kind": "school", "id": name, "name": name + " School", "start": "08:00", "end": "15:00"})
		add(w.places, corner(70, 0.1), object{"kind": "pupil", "id": name + " pupil", "school": name})
	}
	return w
}

// enter replaces what a field holds.
func (v *visitor) waitForFigure(name, value string) {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf(`$("body[data-state=done] [data-figure=%s] dd")?.innerText === %q`, name, value))
}

func TestTimelineIsLinkedToTheMapAndMovesTheBuses(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(bellTown().files(t))
	v.stop()
	v.click("#step-plan")
	v.click("#toggle-timeline")
	v.expectCount("#bus-days .row", 2)
	v.expectCount("#bus-days .is-trip", 4)
	v.expectCount("#bus-days .is-garage", 2)

	v.click("#bus-days-1 .is-trip")
	v.expectText("#calls", "(5.00000, 10.06992)")
	v.expectCount("#runs [aria-selected=true]", 1)
	const bus = ".vehicle[data-loaded][data-label]"
	v.waitFor("#map[aria-busy=false] " + bus)
	startX, startY := v.middleOf(bus)
	v.do(chromedp.Focus(chromedp.CSS("#time")))
	v.press(strings.Repeat(kb.ArrowRight, 5))
	if x, y := v.middleOf(bus); x > startX-20 || math.Abs(y-startY) > 1 {
		t.Errorf("the bus should drive west along the road, but went from %v, %v to %v, %v", startX, startY, x, y)
	}
	v.do(chromedp.MouseClickXY(v.middleOf(bus)))
	v.expectText(".card[data-kind=bus]", "2 runs", "Driving empty", "In the garage")
	v.expectCount("#bus-days-1[aria-selected=true]", 1)

	v.do(chromedp.Focus(chromedp.CSS("#bus-days")))
	v.press(kb.ArrowUp + kb.ArrowRight + kb.ArrowRight)
	v.expectCount("#bus-days-0 [aria-current]", 1)
	v.expectCount("#period [data-value=afternoon][aria-pressed=true]", 1)

	v.do(chromedp.Focus(chromedp.CSS("#time")))
	v.press(kb.Home)
	v.expectCount("#period [data-value=morning][aria-pressed=true]", 1)
	v.click("#play")
	v.waitFor(".vehicle")
	v.click("#toggle-timeline")
	v.expectCount(".vehicle, #bus-days", 0)
}

func TestBellAdviceIsAppliedAndUndone(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(bellTown().files(t))
	v.waitFor("body[data-state=planning] footer [data-figure=cost]")
	v.click("#step-plan")
	v.click("#bells summary")
	v.click("[name=bells-fixed][data-value=Ash]")
	v.click("[name=bells-fixed][data-value=Beech]")
	v.click("#advise-bells")
	v.waitFor("#bell-advice [data-code=bells_none_may_move]")
	v.waitForFigure("buses", "2")

	v.click("[name=bells-fixed][data-value=Beech]")
	v.fill("#bells-minutes", "90"+kb.Enter)
	v.click("#advise-bells")
	v.expectText("#bell-advice .option", "Saves 1 bus", "Beech School")
	v.expectCount("#changed-bells", 0)
	v.click("#bell-advice [data-action=apply]")
	v.waitForFigure("buses", "1")
	v.expectText("#changed-bells", "Beech School", " min ")
	if changed := v.text("#changed-bells"); strings.Contains(changed, "08:00") || strings.Contains(changed, "Ash") {
		t.Errorf("only Beech School should have new bells: %s", changed)
	}
	v.expectCount("#verdict[data-faults='0']", 1)

	v.click("#undo-bells")
	v.stop()
	v.waitForFigure("buses", "2")
	v.expectCount("#changed-bells", 0)
}
