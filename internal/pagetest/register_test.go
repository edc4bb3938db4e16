package pagetest

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// namedTown has four pupils of whom the office knows more than where they live.
func namedTown() *town {
	w := smallTown("Hill", "")
	for i, name := range []string{"Zoé", "Bia", "Caio", "Ana"} {
		pupil := w.places.Features[i+1].Properties
		pupil["name"], pupil["guardian"], pupil["Class"] = name, "Parent of "+name, fmt.Sprint(i+8, "B")
	}
	return w
}

func (v *visitor) openPlanned(w *town) {
	v.t.Helper()
	v.drop(w.files(v.t))
	v.stop()
}

// fill types over what a field holds.
func (v *visitor) fill(selector, text string) {
	v.t.Helper()
	v.click(selector)
	v.pressWithControl("a")
	v.press(kb.Backspace + text)
}

func (v *visitor) pressWithControl(key string) {
	v.t.Helper()
	v.do(chromedp.KeyEvent(key, chromedp.KeyModifiers(kb.ModifierCtrl)))
}

// registerCell selects a cell of the register. Rows count from 1.
func registerCell(row int, column string) string {
	return fmt.Sprintf("#register [aria-rowindex='%d'] [data-column='%s']", row+1, column)
}

func TestRegisterSearchesSortsAndChangesPupils(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(namedTown().files(t))
	v.waitFor("body[data-state=planning] footer [data-figure=cost]")
	v.click("#open-register")
	v.waitUntil(fmt.Sprintf(`/^\d+$/.test(document.querySelector(%q)?.textContent)`, registerCell(1, "plan:bus")))
	v.click("[role=columnheader][data-column=name]")
	v.expectText(registerCell(1, "name"), "Ana")
	v.click("[role=columnheader][data-column=Class]")
	v.expectText(registerCell(4, "Class"), "11B")
	v.fill("#register-search", "zoe parent")
	v.expectText("#register-tally", "1 of 4")

	// A phone number ends the search, and leaves nothing to fit in.
	v.click(registerCell(1, "name"))
	v.fill("[data-field=phone]", "555 0100"+kb.Enter)
	v.waitForText(registerCell(1, "phone"), "555 0100")
	v.waitForState("done")
	v.expectCount("#behind", 0)
	v.expectText("#undo", "change Zoé")

	v.fill("#register-search", "")
	v.click("#add-place")
	v.fill("[data-field=name]", "Davi")
	v.click("#save-place")
	v.expectText("#place-form [role=alert]", "on the map")
	v.click("#pick-place")
	v.waitFor("#pick-bar")
	v.do(chromedp.MouseClickXY(700, 400))
	v.fill("[data-field=id]", "P1")
	v.expectCount("[data-field=id]:invalid", 1)
	v.fill("[data-field=id]", "P9"+kb.Enter)
	v.waitForText(registerCell(5, "plan:stop"), "Waiting for a seat")
	v.expectText("#behind", "1 pupil is waiting")

	v.do(chromedp.Focus(chromedp.CSS("#grid-pupil")))
	v.press(kb.ArrowDown + kb.Delete)
	v.waitForText("#register-tally", "4 of 4")
	v.expectText("#undo", "remove Bia")
	v.pressWithControl("z")
	v.pressWithControl("z")
	v.waitForText("#undo", "change Zoé")
	v.waitForState("done")
	v.expectCount("#behind", 0)
	v.pressWithControl("y")
	v.waitForText("#register-tally", "5 of 5")

	v.click("#fit-changes")
	v.expectText("#families-list [data-pupil=P9]", "Davi", "Was: no ride", "Bus ")
	if unserved := v.figure("unserved"); unserved != "0" {
		t.Errorf("%s pupils are unserved after fitting in", unserved)
	}
}

func TestRegisterAddsStopsAndChangesSchoolsAndBuses(t *testing.T) {
	t.Parallel()
	v := visit(t, speaking("en-US"))
	v.openPlanned(namedTown())
	v.expectText("footer [data-figure=km]", "Miles a day")
	v.click("#open-register")

	v.click("#register-kind [data-value=bus]")
	count := v.text(registerCell(1, "count"))
	v.click(registerCell(1, "id"))
	v.fill("[data-field=seats]", "16"+kb.Enter)
	v.waitForText(registerCell(1, "seats"), "16")
	v.expectText(registerCell(1, "count"), count)

	v.click("#register-kind [data-value=school]")
	v.expectText(registerCell(1, "end"), "3:00\u00a0pm")
	v.click(registerCell(1, "name"))
	v.fill("[data-field=name]", "Dale"+kb.Enter)
	v.waitForText(registerCell(1, "name"), "Dale")

	v.click("#register-kind [data-value=stop]")
	v.click("#add-place")
	v.click("#pick-place")
	v.waitFor("#pick-bar")
	v.press(kb.Enter)
	v.fill("[data-field=name]", "Chapel"+kb.Enter)
	v.waitForText(registerCell(1, "name"), "Chapel")

	v.click("#step-rules")
	v.click("#distances [data-value=km]")
	v.expectText("footer [data-figure=km]", "Km a day")
}

func TestRegisterHoldsOnlyTheRowsInView(t *testing.T) {
	t.Parallel()
	const pupils = 20_000
	town := newTown(2, "Hill")
	for i := range pupils {
		add(town.places, corner(0.5, 1), object{"kind": "pupil", "id": fmt.Sprint("P", i), "school": "S"})
	}
	_, places := town.files(t)
	v := visit(t)
	v.drop(places)
	v.waitForState("ready")
	v.click("#open-register")
	v.waitForText("#register-tally", "20,000 of 20,000")
	v.do(chromedp.Focus(chromedp.CSS("#grid-pupil")))
	v.pressWithControl(kb.End)
	v.expectText(registerCell(pupils, "id"), "P19999")
	if rows := v.count("#register [role=row]"); rows > 50 {
		t.Errorf("the document holds %d rows", rows)
	}
	v.press(kb.Enter)
	v.expectText("#form-title", "P19999")
	v.press(kb.Escape)
	v.waitFor("#grid-pupil:focus")
}

func TestRegisterGivesWayToASelectionOrADrawing(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(namedTown())
	v.click("#step-plan")
	v.click("#open-register")
	v.click("#runs-0")
	v.expectInSight(".card[data-kind=run] #card-title")

	v.click("#open-register")
	v.click("#step-rules")
	v.expectCount("#register", 1)
	v.click("#draw-hazard_line")
	v.expectInSight(".drawing-bar")
}
