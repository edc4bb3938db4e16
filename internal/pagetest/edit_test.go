package pagetest

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"
)

func visitTwoSidedTown(t *testing.T, preparations ...func(*visitor)) *visitor {
	t.Helper()
	v := visit(t, preparations...)
	v.drop(twoSidedTown().files(t))
	v.waitForText("[data-figure=read-stops]", "6")
	v.stop()
	return v
}

// openRunAt selects the morning run that calls at a stop.
func (v *visitor) openRunAt(east, north float64) {
	v.t.Helper()
	v.press(kb.Escape)
	v.clickAt(v.onMap()(east, north))
	v.click(".card[data-kind=stop] [data-kind=run]")
	v.waitFor("#calls")
}

func TestDraggingStopsPupilsAndRuns(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	v.click("#step-plan")
	at := v.onMap()

	// Escape drops nothing, and a press beside a stop pans the map.
	km := v.figure("km")
	release := v.carry(at(0, 1.5), at(8, 1.5))
	v.expectOutcome("4 (+1) of 4 seats", "2 (−1) of 4 seats", "Breaks no rule")
	v.press(kb.Escape)
	release()
	v.expectCount("#drag-tip:not([hidden]), .card", 0)
	v.carry(at(2.5, 7.5), at(3.5, 7.5))()
	v.clickAt(at(1, 1.5))
	v.expectText(".card[data-kind=stop]", "West1")
	if now := v.figure("km"); now != km {
		t.Errorf("a cancelled drag and a pan took the km from %s to %s", km, now)
	}

	// The second stop is one too many for the van. The change is made, and marked everywhere.
	v.press(kb.Escape)
	at = v.onMap()
	v.carry(at(0, 1.5), at(8, 1.5))()
	v.waitForText("#runs", "4 stops")
	v.waitFor("#map[aria-busy=false]")
	release = v.carry(at(0, 3.5), at(8, 3.5))
	v.expectOutcome("5 (+1) of 4 seats", "needs more seats")
	release()
	v.waitFor("#runs .sign.is-warning")
	v.click("#toggle-timeline")
	v.waitFor(".bar[data-broken]")
	v.click("#runs .sign.is-warning")
	v.expectText(".card [data-code=fault_too_few_seats]", "needs more seats")
	v.picture("marks")
	v.click("#toggle-timeline")
	v.click("#undo")
	v.waitFor("#verdict[data-faults='0']")

	// In the card, the first stop goes after the second.
	v.openRunAt(8, 6.5)
	before := v.stopsOfRun()
	release = v.carry(v.pixelOf("#calls li:nth-child(1) .drag-handle"), v.pixelOf("#calls li:nth-child(2) time"))
	v.expectText("#drag-tip:not([hidden])", before[0], "as stop 2")
	release()
	v.waitForText("#calls li:nth-child(1)", before[1])
	if got, want := v.stopsOfRun(), append([]string{before[1], before[0]}, before[2:]...); !slices.Equal(got, want) {
		t.Errorf("the stops are %v, want %v", got, want)
	}

	// A selected pupil goes to another stop.
	v.press(kb.Escape)
	v.clickAt(v.onMap()(0.6, 5.9))
	v.expectText(".card[data-kind=pupil]", "Child of West3")
	at = v.onMap()
	release = v.carry(at(0.6, 5.9), at(0, 3.5))
	v.expectOutcome("of 4 seats")
	release()
	v.waitForText(".card .calls", "West2")

	// A run goes to the spare van by its card, and to another by the timeline.
	v.openRunAt(0, 3.5)
	v.click(".card [data-action=move]")
	v.waitUntil(`document.activeElement.id === "move-to"`)
	for !read[bool](v, `$("#move-to").selectedOptions[0].text.includes("not in use")`) {
		v.press(kb.ArrowDown)
	}
	spare := read[string](v, `$("#move-to").selectedOptions[0].text.match(/van#\d/)[0]`)
	v.expectOutcome(spare, "4 seats")
	v.click("#confirm-move")
	v.waitForText("#card-title", spare)
	v.click("#toggle-timeline")
	from := v.pixelOf(".bar[aria-current]")
	bus := read[string](v, `$(".track[data-drop-id]:not([data-drop-id='`+spare+`'])").dataset.dropId`)
	release = v.carry(from, orb.Point{from[0], v.pixelOf(".track[data-drop-id='" + bus + "']")[1]})
	v.waitFor(".track[data-over] .ghost")
	release()
	v.waitForText("#card-title", bus)
}

func TestMovingAndLockingByKeyboard(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	enter := func(selector string) {
		v.waitFor(selector)
		v.do(chromedp.Focus(chromedp.CSS(selector)))
		v.press(kb.Enter)
	}
	v.openRunAt(0, 3.5)
	stops := v.stopsOfRun()
	enter("#calls [data-kind=stop]")
	enter(".card [data-action=later]")
	v.waitForText("#undo", "move a stop")
	enter(".card [data-kind=run]")
	stops[0], stops[1] = stops[1], stops[0]
	if got := v.stopsOfRun(); !slices.Equal(got, stops) {
		t.Errorf("after Later the stops are %v, want %v", got, stops)
	}

	enter("#calls [data-kind=stop]")
	enter(".card [data-action=move]")
	v.expectOutcome("4 (+1) of 4 seats")
	v.waitUntil(`document.activeElement.id === "move-to"`)
	v.press(kb.Escape)
	v.expectCount("#move-to", 0)
	v.press(kb.Enter)
	v.waitUntil(`document.activeElement.id === "move-to"`)
	v.press(kb.Tab + kb.Enter)
	v.waitForText("#runs", "4 stops")

	// The run is now a poor one, which planning would undo if it were not locked.
	enter(".card [data-kind=run]")
	stops = v.stopsOfRun()
	enter(".card [data-action=lock]")
	v.expectText("#locks", "1 lock")
	v.expectCount("#runs .sign.is-lock", 1)
	enter("#replan")
	v.stop()
	v.click("#runs .sign.is-lock")
	if got := v.stopsOfRun(); len(got) != 4 || !slices.Equal(got, stops) {
		t.Errorf("re-planning changed the locked run from %v to %v", stops, got)
	}
	enter(".card [data-action=lock][data-locked]")
	v.waitUntil(`!$("#locks")`)
}

func TestAFingerDragsOnlyWhatIsSelected(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	v.do(chromedp.EmulateViewport(390, 800, chromedp.EmulateMobile, chromedp.EmulateTouch))
	at := v.onMap()
	release := v.carryByFinger(at(0, 1.5), at(2, 1.5))
	v.expectCount("#drag-tip:not([hidden])", 0)
	release()
	v.clickAt(at(2, 1.5))
	v.expectText(".card[data-kind=stop]", "West1")

	at = v.onMap()
	release = v.carryByFinger(at(0, 1.5), at(8, 3.5))
	v.expectOutcome("4 (+1) of 4 seats")
	release()
	v.waitForText("#undo", "move a stop")
	v.waitFor("#map[aria-busy=false]")
	v.click(".card [data-kind=run]")
	v.waitForText("#calls", "East2")
}
