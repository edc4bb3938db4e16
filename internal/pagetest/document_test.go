package pagetest

import (
	"encoding/base64"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/solver"
)

// asksBeforeClosing is a script that says whether the page would have the browser ask.
const asksBeforeClosing = `!dispatchEvent(new Event("beforeunload", { cancelable: true }))`

// reloadOnceSafe reloads as soon as the page would let the user go without asking.
func (v *visitor) reloadOnceSafe() {
	v.t.Helper()
	v.waitUntil("!(" + asksBeforeClosing + ")")
	v.reload()
	v.waitForState("done")
}

func (v *visitor) lockFirstRun() {
	v.t.Helper()
	v.click("#step-plan")
	v.click("#runs-0")
	v.click(".card [data-action=lock]")
	v.expectText("#locks", "1 lock")
	v.press(kb.Escape)
}

func TestFamiliesToTellLastFromOnePublishingToTheNext(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(smallTown("Hill", "Ana"))
	v.click("#step-plan")
	v.click("#open-families")
	v.click("#publish")
	v.waitFor("#families[data-count='0']")

	v.click("#step-data")
	v.choose("#roster-input", writeFile(t, "march.csv", "id,name,school,lon,lat\n"+rosterRow("P0", "Ana", 0.5, 0.9)+
		rosterRow("P1", "Ana", 7.5, 0.9)+rosterRow("P2", "Ana", 0.5, 7.1)+rosterRow("N", "Newcomer", 7.5, 3.1)))
	v.click("#accept-roster")
	v.waitFor("body[data-state=done] #behind")
	v.click("#leave-plan")
	v.waitForText("#status", "1 pupil waits")
	v.click("#fit-changes")
	v.expectText("#families-list [data-pupil=N]", "Newcomer")
	v.expectText("#departed", "1 pupil has left")
	v.expectCount("#left", 0)

	v.reloadOnceSafe()
	v.click("#step-plan")
	v.waitForText("#open-families", " to tell")
	v.click("#open-families")
	v.expectText("#families-list [data-pupil=N]", "Newcomer")
	v.click("#publish")
	v.waitFor("#families[data-count='0']")
	v.click("#leaf-back")
	v.click("#open-compare")
	v.expectCount("#published li", 2)
	v.click("#published li:last-child [data-action=restore]")
	v.waitForText("#status", "1 pupil waits")
}

func TestAFitThatLeavesSomethingListsIt(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(smallTown("Hill", "Ana"))
	v.lockFirstRun()
	v.click("#step-rules")
	v.fill("#rule-max_ride_min", "1"+kb.Enter)
	v.waitFor("body[data-state=done] #behind")
	v.click("#fit-changes")
	v.waitFor("#families #left li")
	v.expectCount("#families .notice.good", 0)
	if status := v.text("#status"); status == "The plan is ready" {
		t.Errorf("the footer says %q", status)
	}
}

func TestPlanningAgainWarnsAndShelves(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(smallTown("Hill", "Ana"))
	v.lockFirstRun()
	v.click("#plan")
	v.expectText("#plan-again", "drops", "locks", "corrections")
	v.click("#disagree")
	v.expectText("#locks", "1 lock")
	v.click("#plan")
	v.click("#agree")
	v.waitUntil(`!$("#locks")`)
	v.stop()

	v.reloadOnceSafe()
	v.click("#step-plan")
	v.click("#open-compare")
	v.expectText("#earlier-drafts li", "Draft of", "1 lock")
	v.click("#earlier-drafts [data-action=restore]")
	v.click("#leaf-back")
	v.expectText("#locks", "1 lock")
}

func TestClosingWithAHalfTypedFormAsks(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.keepSmallTown()
	expectAsks := func(want bool, when string) {
		t.Helper()
		if read[bool](v, asksBeforeClosing) != want {
			t.Errorf("%s, asking is %t", when, !want)
		}
	}
	v.click("#open-register")
	v.click(registerCell(1, "name"))
	v.waitFor("#place-form")
	expectAsks(false, "with an untouched form")
	v.fill("[data-field=name]", "Bea")
	expectAsks(true, "with a half-typed form")
	v.click("#save-place")
	v.reloadOnceSafe()
	v.click("#open-register")
	v.expectText(registerCell(1, "name"), "Bea")
	v.click("#close-register")

	v.click("#step-rules")
	v.fill("#rule-max_ride_min", "4")
	expectAsks(true, "with a half-typed rule")
}

func TestAProjectWithAPassphrase(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.keepSmallTown()
	v.expectText("#saved-file", "Not yet saved")
	saveLocked := func() string {
		v.expectText("#lock", "this browser is not locked")
		v.fill("#passphrase", "open sesame")
		v.fill("#passphrase-again", "open sesame")
		saved := v.download("#agree")
		data, err := os.ReadFile(saved)
		v.check(err)
		if _, err := solver.ReadProject(solver.File{Name: saved, Data: data}, ""); err == nil {
			t.Fatal("the file opens without its passphrase")
		}
		return saved
	}
	v.click("#lock-project")
	saveLocked()
	v.waitForText("#saved-file", "today")
	v.waitFor("#autosave[data-state=saved]")

	// A reload forgets the passphrase, and must not lead to a file without one.
	v.reloadOnceSafe()
	v.click("#save-project")
	saved := saveLocked()

	v.click("#erase")
	v.click("#keep-confirm")
	v.expectDemo()
	v.choose("#file-input", saved)
	v.fill("#passphrase", "open barley"+kb.Enter)
	v.waitForText("#unlock", "does not open")
	v.fill("#passphrase", "open sesame"+kb.Enter)
	v.waitFor("[data-file='places.geojson'] [data-action=remove]")
}

func TestThePageGoesOnSavingToAPickedFile(t *testing.T) {
	t.Parallel()
	// No test can click in the system's dialog, so a file of the site's own stands in for the user's choice.
	v := visit(t, withScript(`window.showSaveFilePicker = async () =>
		(await navigator.storage.getDirectory()).getFileHandle("town.schoolrun", { create: true });`))
	v.keepSmallTown()
	v.expectText("#unpromised", "does not promise")
	v.click("#pick-file")
	v.expectText("#saved-file[data-state=linked]", "town.schoolrun")
	v.waitFor("#autosave[data-state=saved]")
	v.reloadOnceSafe()
	v.keepRideLimit("41")
	v.waitFor("#saved-file[data-state=linked]")
	data, err := base64.StdEncoding.DecodeString(read[string](v, `btoa(String.fromCharCode(...new Uint8Array(await (await (await showSaveFilePicker()).getFile()).arrayBuffer())))`))
	v.check(err)
	if project, err := solver.ReadProject(solver.File{Data: data}, ""); err != nil || project.Config.Settings["max_ride_min"] != "41" {
		t.Errorf("the file holds %+v, %v", project, err)
	}
}

func TestWorkThatAnotherTabHasOpenIsNotDeleted(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.keepSmallTown()
	second, _ := v.openTab(read[string](v, "location.href"))
	second.waitForRoutes(1)
	second.keepRideLimit("52")
	second.click("#other-work [data-action=delete]")
	second.click("#keep-confirm")
	second.waitFor("#autosave-notice [data-code=in_use]")
	second.expectCount("#other-work li", 1)
}

func TestBellAdviceTakesADoubleClickAndLocksWithoutAnError(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(bellTown())
	v.click("#step-plan")
	v.click("#bells summary")
	v.fill("#bells-minutes", "90"+kb.Enter)
	v.click("#advise-bells")
	v.waitFor("#bell-advice [data-action=apply]")
	// Both clicks come before the next frame, as on a busy machine.
	v.do(chromedp.Evaluate[chromedp.Void](`((apply) => (apply.click(), apply.click()))(document.querySelector("#bell-advice [data-action=apply]"))`))
	v.waitFor("body[data-state=done] #changed-bells")

	v.lockFirstRun()
	v.click("#advise-bells")
	v.waitFor("#bell-advice > *")
	v.expectCount("#failure", 0)
}
