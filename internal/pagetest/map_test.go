package pagetest

import (
	"fmt"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"
)

// sight gives the middle of the map's clear area, where the keyboard points.
func (v *visitor) sight() (x, y float64) {
	v.t.Helper()
	read[any](v, `$("#map").focus({ focusVisible: true })`)
	v.press("0")
	return v.middleOf("#sight")
}

// metresPerPixel reads the scale bar.
func (v *visitor) metresPerPixel() float64 {
	v.t.Helper()
	return read[float64](v, `((bar) => parseFloat(bar.innerText) * { m: 1, km: 1000, ft: 0.3048, mi: 1609.344 }[bar.innerText.split(/\s/)[1]] / bar.offsetWidth)($("#scale div"))`)
}

func TestMapAnswersMouseAndKeyboard(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(smallTown("Hill", "Ana").files(t))
	v.stop()
	x, y := v.sight()
	v.do(chromedp.MouseEvent("mouseMoved", x, y))
	v.expectText("#tooltip:not([hidden])", "Hill", "08:00")
	v.do(chromedp.MouseClickXY(x, y))
	v.expectText(".card[data-kind=school]", "Hill", "4 pupils")
	v.press(kb.Escape)
	v.expectCount(".card", 0)
	v.press(kb.Enter)
	v.expectCount(".card[data-kind=school]", 1)

	// A selected stop also marks its run in the list.
	v.click(".card [data-kind=run]")
	v.click("#calls [data-kind=stop]")
	v.expectText(".card[data-kind=stop]", "Ana")
	v.click("#step-plan")
	v.expectCount("#runs [aria-selected=true]", 1)
	v.press(kb.Escape)

	wheel := func() {
		call(v, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseWheel", X: x, Y: y, DeltaX: 1, DeltaY: -200})
	}
	for name, zoomIn := range map[string]func(){"wheel": wheel, "key": func() { v.press("+") }, "button": func() { v.click("#zoom-in") }} {
		v.sight()
		before := v.metresPerPixel()
		zoomIn()
		if after := v.metresPerPixel(); after > before*0.8 {
			t.Errorf("the %s took the scale from %.2f to %.2f m a pixel", name, before, after)
		}
	}
}

func TestPhoneHasASheetAndPinchZoom(t *testing.T) {
	t.Parallel()
	v := visit(t, func(v *visitor) {
		v.do(chromedp.EmulateViewport(390, 800, chromedp.EmulateMobile, chromedp.EmulateTouch, chromedp.EmulateScale(2)))
	})
	v.stop()
	panelTop := func() float64 { return read[float64](v, `$("#panel").getBoundingClientRect().top`) }
	half := panelTop()
	v.click("#grip")
	if tall := panelTop(); half < 300 || tall >= half {
		t.Errorf("the sheet's top went from %v to %v", half, tall)
	}
	v.click("#grip")
	if ratio := read[float64](v, `((canvas) => canvas.width / canvas.offsetWidth)($("[data-layer=ground] canvas"))`); ratio != 2 {
		t.Errorf("the map has %v pixels for each of the page's, want 2", ratio)
	}

	before := v.metresPerPixel()
	first, second := 0.0, 1.0
	touch := func(step input.DispatchTouchEventType, gap float64) {
		points := []*input.TouchPoint{{X: 195 - gap, Y: 250, ID: &first}, {X: 195 + gap, Y: 250, ID: &second}}
		call(v, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: step, TouchPoints: points})
	}
	touch("touchStart", 40)
	touch("touchMove", 80)
	touch("touchMove", 120)
	touch("touchEnd", 120)
	if factor := before / v.metresPerPixel(); factor < 2.8 || factor > 3.2 {
		t.Errorf("spreading two fingers threefold zoomed by %.2f", factor)
	}
}

func TestDrawnHazardsAndAreasReachThePlanner(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(smallTown("Hill", "Ana").files(t))
	v.stop()
	x, y := v.sight()
	draw := func(tool string, offsets ...[2]float64) {
		v.click("#step-rules")
		v.click("#draw-" + tool)
		v.expectCount("#finish-drawing:disabled", 1)
		for _, offset := range offsets {
			v.do(chromedp.MouseClickXY(x+offset[0], y+offset[1]))
		}
	}
	draw("hazard_line", [2]float64{0, 0}, [2]float64{100, 150})
	v.click("#finish-drawing")
	draw("bus_area", [2]float64{150, 50}, [2]float64{190, 50}, [2]float64{190, 90})
	v.click("[name=area-fleet]")
	v.click("#finish-drawing")
	v.stop()

	file := v.download("#download-drawings")
	hazards, areas := readFeatures(t, file, "hazard"), readFeatures(t, file, "area")
	if len(hazards) != 1 || len(areas) != 1 || areas[0].Properties["closed_to"] == nil {
		t.Fatalf("the file has hazards %v and areas %v", hazards, areas)
	}
	var begun orb.Point
	_, err := fmt.Sscanf(fmt.Sprint(hazards[0].Geometry.Coordinates), "[[%f %f]", &begun[0], &begun[1])
	if err != nil || !corner(4, 4).Bound().Pad(5e-5).Contains(begun) {
		t.Errorf("the hazard is %v, but was begun at the school, %v", hazards[0].Geometry, corner(4, 4))
	}

	// The map shows only what the planner has read.
	v.click("[data-drawing=drawn-area-1] .link")
	v.expectText(".card[data-kind=area]", "Closed to", fmt.Sprint(areas[0].Properties["closed_to"].([]any)[0]))
	v.click("#delete-drawing")
	v.waitUntil(`!$(".card")`)
	v.click("[data-drawing=drawn-hazard-1] .link")
	v.waitFor(".card[data-kind=hazard]")
	v.click("#drawings [data-action=remove]")
	v.waitUntil(`!$(".card") && !$("#download-drawings")`)
}
