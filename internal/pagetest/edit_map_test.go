package pagetest

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// settle waits until a change to the data has been read, and the plan retimed.
func (v *visitor) settle() {
	v.t.Helper()
	v.waitFor("body[data-state=done] #map[aria-busy=false]")
}

func TestPlacesAreMovedAndAddedOnTheMap(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	v.click("#edit-mode [data-value=places]")
	expectAt := func(kind, name string, east, north float64) {
		t.Helper()
		v.settle()
		v.press(kb.Escape)
		v.clickAt(v.onMap()(east, north))
		v.expectText(".card[data-kind="+kind+"]", name)
		v.press(kb.Escape)
	}
	for _, move := range []struct {
		kind, name string
		from, to   [2]float64
	}{
		{"school", "Hill", [2]float64{4, 4}, [2]float64{3, 3}},
		{"garage", "Yard", [2]float64{4, 6}, [2]float64{5, 5}},
		{"stop", "West2", [2]float64{0, 3.5}, [2]float64{1, 3.5}},
		{"pupil", "Child of East2", [2]float64{7.4, 4.1}, [2]float64{7.4, 3.1}},
	} {
		at := v.onMap()
		release := v.carry(at(move.from[0], move.from[1]), at(move.to[0], move.to[1]))
		v.expectText("#drag-tip:not([hidden])", move.name)
		release()
		expectAt(move.kind, move.name, move.to[0], move.to[1])
	}

	// By keyboard, the school goes back under the sight.
	v.clickAt(v.onMap()(3, 3))
	v.click(".card [data-action=place]")
	v.expectText("#pick-bar", "Hill")
	v.press(kb.Escape)
	v.expectCount("#pick-bar", 0)
	v.press(kb.Enter)
	v.waitFor("#pick-bar")
	v.press("0" + kb.Enter)
	expectAt("school", "Hill", 4, 4)

	v.clickAt(v.onMap()(4, 4))
	v.click(".card [data-action=edit]")
	v.waitUntil(`[...document.querySelectorAll("dialog[open] input")].some(({ value }) => value === "Hill")`)
	v.press(kb.Escape)
	v.click("#close-card")
	v.click("#place-stop")
	v.clickAt(v.onMap()(2, 5.5))
	v.click("dialog[open] [data-field=name]")
	v.press("Chapel" + kb.Enter)
	v.waitForText("#undo", "Chapel")
	expectAt("stop", "Chapel", 2, 5.5)
}

func TestStreetsAreCorrectedOnTheMap(t *testing.T) {
	t.Parallel()
	v := visitTwoSidedTown(t)
	v.click("#edit-mode [data-value=streets]")
	header := ".card[data-kind=street] header"
	change := func(control, want string) {
		t.Helper()
		v.click(control)
		v.waitForText(header, want)
		v.settle()
	}
	v.clickAt(v.onMap()(2.5, 2))
	v.expectText(header, "Street 2", "Two-way")
	unmarked := v.picture("marks")
	change("#street-east", "One-way east")
	change("#street-reverse", "One-way west")
	change("#street-close", "Closed")
	if v.picture("marks") == unmarked {
		t.Error("the map does not mark the closed street")
	}
	change("#street-reopen", "One-way west")

	// The page is British, so the speed is in miles an hour.
	v.click("#street-speed")
	v.do(chromedp.Evaluate[chromedp.Void](`document.activeElement.select()`))
	v.press("10" + kb.Enter)
	v.expectText(".card [data-edit=speed]", "10\u00a0mph")
	v.settle()
	v.click("[name=ban][data-side=left]")
	v.waitForText(".card [data-edit=ban_turn]", "No turn into Avenue 2")
	v.settle()

	v.click("#draw-link")
	at := v.onMap()
	v.clickAt(at(5, 2))
	v.clickAt(at(6, 3))
	v.click("#link-name")
	v.press("Short Cut")
	v.click("#finish-drawing")
	v.waitForText("#street-edits summary", "5 changes")
	v.settle()
	v.clickAt(v.onMap()(5.5, 2.5))
	v.expectText(header, "Short Cut")

	v.click("#street-edits summary")
	v.click("#street-edits [data-edit=reverse] [data-action=take-back]")
	v.waitForText("#street-edits summary", "4 changes")
	v.click("#street-edits [data-edit=one_way] .link")
	v.waitForText(header, "One-way east")
	v.click("#undo")
	v.waitForText(header, "One-way west")
}
