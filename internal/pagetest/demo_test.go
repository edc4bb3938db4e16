package pagetest

import (
	"strings"
	"testing"
)

func TestAYearCanBeTriedOnTheDemo(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.waitForRoutes(1)
	v.click("#demo-records")
	v.waitFor("#demo-new-list")
	v.stop()
	v.expectCount("#demo-records", 0)
	v.click("#step-plan")
	v.waitForFigure("served", "400")
	v.showDay("Thursday")
	v.click("#show-week")
	v.click("#open-compare")
	v.click("#demo-routes")
	v.waitForText("#scenarios", "14 buses")
	v.click("#leaf-back")

	v.click("#step-data")
	v.click("#demo-new-list")
	v.expectText("#roster-groups", "New 3", "Moved 2", "Gone 2", "Other 0")
	v.click("#accept-roster")
	v.click("#fit-changes")
	v.expectText("#families-list [data-pupil=P401]", "Pupil 401")
	v.click("#leaf-back")
	v.waitForFigure("served", "401")

	v.click("#step-share")
	v.click("#print-drivers")
	v.waitFor("#preview[data-state=ready]")
	if text := read[string](v, previewed+".body.textContent"); !strings.Contains(text, "07700 900") {
		t.Errorf("the sheets lack the drivers: %.300s", text)
	}
	v.click("#preview-close")

	v.click("#step-data")
	v.expectCount("#demo-new-list", 0)
	v.click("#open-roll-over")
	v.waitFor("#roll-list")
	v.click("#leaf-back")

	// It is still the demo, which the user's own files replace.
	v.drop(smallTown("Hill", "Ana").files(t))
	v.waitUntil(`$("[data-figure=read-schools] dd")?.innerText === "1"`)
}
