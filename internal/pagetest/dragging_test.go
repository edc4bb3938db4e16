package pagetest

import (
	"fmt"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/paulmach/orb"
)

// blockM is the side of a block of newTown.
const blockM = 111.0

// twoSidedTown has three stops to the west of its school and three to the east, each with one pupil.
// Its vans have four seats, so each side gets a run. The school is the middle of its places.
func twoSidedTown() *town {
	w := newTown(8, "Hill")
	for half, side := range []string{"West", "East"} {
		east := 8 * float64(half)
		for i, north := range []float64{1.5, 3.5, 6.5} {
			id := fmt.Sprint(side, i+1)
			add(w.places, corner(east, north), object{"kind": "stop", "id": id, "name": id})
			home := corner(0.6+east*0.85, []float64{2.1, 4.1, 5.9}[i])
			add(w.places, home, object{"kind": "pupil", "id": "P" + id, "name": "Child of " + id, "school": "S", "walk": 150})
		}
	}
	add(w.places, corner(4, 6), object{"kind": "bus", "id": "van", "count": 3, "seats": 4, "garage": "Yard"})
	return w
}

// onMap shows the whole town, and gives the pixel of any position in blocks.
func (v *visitor) onMap() func(east, north float64) orb.Point {
	v.t.Helper()
	v.waitFor("#scale div")
	x, y := v.sight()
	v.waitFor("#map[aria-busy=false]")
	blockPx := blockM / v.metresPerPixel()
	return func(east, north float64) orb.Point {
		return orb.Point{x + (east-4)*blockPx, y - (north-4)*blockPx}
	}
}

func (v *visitor) pixelOf(selector string) orb.Point {
	v.t.Helper()
	v.waitFor(selector)
	x, y := v.middleOf(selector)
	return orb.Point{x, y}
}

func (v *visitor) clickAt(pixel orb.Point) {
	v.t.Helper()
	if v.other != nil {
		v.carryInOther(pixel, pixel)()
		return
	}
	v.do(chromedp.MouseClickXY(pixel[0], pixel[1]))
}

// carry presses the mouse and moves it. It gives the function that lets go.
func (v *visitor) carry(from, to orb.Point) (release func()) {
	v.t.Helper()
	if v.other != nil {
		return v.carryInOther(from, to)
	}
	mouse := func(step input.DispatchMouseEventType, at orb.Point, buttons int64) {
		call(v, input.DispatchMouseEvent, input.DispatchMouseEventParams{
			Type: step, X: at[0], Y: at[1], Button: "left", Buttons: buttons, ClickCount: 1,
		})
	}
	mouse("mousePressed", from, 1)
	mouse("mouseMoved", orb.Bound{Min: from, Max: to}.Center(), 1)
	mouse("mouseMoved", to, 1)
	return func() { mouse("mouseReleased", to, 0) }
}

// carryByFinger is carry on a touch screen.
func (v *visitor) carryByFinger(from, to orb.Point) (release func()) {
	v.t.Helper()
	touch := func(step input.DispatchTouchEventType, at orb.Point) {
		call(v, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: step, TouchPoints: []*input.TouchPoint{{X: at[0], Y: at[1]}}})
	}
	touch("touchStart", from)
	touch("touchMove", orb.Bound{Min: from, Max: to}.Center())
	touch("touchMove", to)
	return func() { touch("touchEnd", to) }
}

// waitForText waits until an element says something, as after a change that the engine must make.
func (v *visitor) waitForText(selector, part string) {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf("$(%q)?.innerText.includes(%q)", selector, part))
}

// expectOutcome waits for the preview of the change on offer.
func (v *visitor) expectOutcome(parts ...string) {
	v.t.Helper()
	v.expectText("#outcome[aria-busy=false]", parts...)
}

// stopsOfRun gives the stops in the open card of a run, in order.
func (v *visitor) stopsOfRun() []string {
	v.t.Helper()
	v.waitFor("#calls")
	return read[[]string](v, `[...document.querySelectorAll("#calls [data-kind=stop]")].map((link) => link.innerText)`)
}
