package pagetest

import (
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/shareddata"
)

// moveTo puts the page's calendar, which must be a movableDate, on the next such weekday. Sunday is 0.
func (v *visitor) moveTo(weekday string) {
	read[int](v, "(sessionStorage.daysOn = 0, sessionStorage.daysOn = ("+weekday+" + 7 - new Date().getDay()) % 7)")
}

func (v *visitor) expectOnPaper(button string, parts ...string) {
	v.t.Helper()
	v.click(button)
	v.waitFor("#preview[data-state=ready]")
	text := read[string](v, previewed+".body.textContent")
	for _, part := range parts {
		if !strings.Contains(text, part) {
			v.t.Errorf("%s gives paper that lacks %q", button, part)
		}
	}
	v.click("#preview-close")
}

func TestTheSmallestOfficeGoesThroughItsYear(t *testing.T) {
	t.Parallel()
	const tuesday, saturday = "2", "6"
	file := func(name string) string { return shareddata.Path(t, "offices/special-school/"+name) }
	list, err := os.ReadFile(file("pupils.csv"))
	if err != nil {
		t.Fatal(err)
	}
	v := visit(t, withScript(movableDate))
	v.drop(shareddata.Path(t, "streets/bangor-maine.geojson"), file("school.csv"), file("vans.csv"), file("pupils.csv"))
	v.waitForText("[data-figure=read-pupils]", "40")
	v.stop()
	v.expectText("#problems", "vans.csv")
	v.expectCount("#problems li", 1)
	v.click("#step-plan")
	v.waitForFigure("served", "40")
	v.click("#open-families")
	v.click("#publish")
	v.waitFor("#families[data-count='0']")

	// The new list has grades, and a newcomer whose house is not on the map.
	head, rows, _ := strings.Cut(strings.ReplaceAll(string(list), "\r", ""), "\n")
	rows += "Nina New,Penobscot Learning Center,45 Ohio Street,,,yes,,,Mon-Fri,Pat New,207-555-7777,,,,,\n"
	v.click("#step-data")
	v.choose("#roster-input", writeFile(t, "march.csv", head+",Grade\n"+strings.ReplaceAll(rows, "\n", ",3\n")))
	v.expectText("#roster-groups", "New 1", "Gone 0")
	v.click("#accept-roster")
	v.click("#check-waiting")
	v.click("#leaf-back")
	v.click("#confirm-many")
	v.waitForText("#attention", "approximate")
	v.click("#fit-changes")
	v.waitForText("#families-list", "Nina New")
	v.click("#step-share")
	v.expectOnPaper("#print-drivers", "Nina New", "Position is approximate")
	v.expectOnPaper("#report-riders", "Penobscot Learning Center", "41")

	v.moveTo(saturday)
	v.press("/emma smith" + kb.Enter)
	v.waitForText("#card-title", "Emma Smith")
	if card := v.text(".card"); strings.Contains(card, "Today") || strings.Contains(card, "pupil-") {
		t.Errorf("a Saturday's card speaks of today, or shows a made-up id:\n%s", card)
	}
	v.moveTo(tuesday)
	v.click(".card .run-link button")
	v.click(".card [data-action=cover]")
	v.expectText("#cover-outcome", "Nobody loses their ride")
	if cover := v.text("#cover"); strings.Contains(cover, "us Van") {
		t.Errorf("a van is called a bus too:\n%s", cover)
	}

	v.click("#step-data")
	v.click("#open-roll-over")
	v.expectText("#roll-groups", "41")
	v.click("#accept-roll-over")
	v.waitFor("#plan-next-year")
}
