package pagetest

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func onPhone(v *visitor) { v.do(chromedp.EmulateViewport(390, 800)) }

// expectInSight fails unless all of the element's height can be seen without scrolling.
func (v *visitor) expectInSight(selector string) {
	v.t.Helper()
	v.waitFor(selector)
	if !read[bool](v, fmt.Sprintf(`((element) => {
		const { x, width, top, bottom } = element.getBoundingClientRect();
		return [top + 1, bottom - 1].every((y) => element.contains(document.elementFromPoint(x + width / 2, y)));
	})($(%q))`, selector)) {
		v.t.Errorf("%s is out of sight", selector)
	}
}

func TestTheFooterStandsStill(t *testing.T) {
	t.Parallel()
	for name, prepare := range map[string][]func(*visitor){"desktop": nil, "phone in Portuguese": {onPhone, speaking("pt-BR")}} {
		t.Run(name, func(t *testing.T) {
			v := visit(t, prepare...)
			read[bool](v, `(window.layouts = new Set(), (function note() {
				layouts.add(["footer.search", "#undo", "footer.search > .actions"].map((part) => $(part).getBoundingClientRect().top).join());
				requestAnimationFrame(note);
			})(), true)`)
			v.openPlanned(namedTown())
			v.click("#open-register")
			v.click(registerCell(1, "name"))
			v.click("#remove-place")
			v.click("#close-register")
			v.waitFor("body[data-state=done] #behind")
			v.click("#undo")
			v.waitUntil(`!$("#behind")`)
			v.click("#plan")
			v.stop()
			if layouts := read[[]string](v, "[...layouts]"); len(layouts) != 1 {
				t.Errorf("the footer, Undo and the buttons stood at %q", layouts)
			}
		})
	}
}

func TestAPhonesCardLeavesUndoFitAndTheVerdictInSight(t *testing.T) {
	t.Parallel()
	v := visit(t, onPhone)
	v.openPlanned(twoSidedTown())
	v.click("#step-plan")
	v.click("#runs-0")
	v.click(".card [data-action=lock]")
	v.waitFor(".card [data-action=lock][data-locked]")
	v.press(kb.Escape)
	v.click("#step-rules")
	v.fill("#rule-max_ride_min", "50"+kb.Enter)
	v.waitFor("body[data-state=done] #fit-changes")
	v.click("#step-plan")
	v.click("#runs-0")
	v.expectInSight("#card-title")
	v.expectInSight("#undo")
	v.expectInSight("#fit-changes")
	v.click(".card [data-action=move]")
	v.expectInSight("#outcome[aria-busy=false] > .notice")
	v.expectInSight("#confirm-move")
}
