package pagetest

import (
	"fmt"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// A transport office's whole year, with the host up, and again with it gone after one visit.
func TestAWholeYear(t *testing.T) {
	t.Parallel()
	files := versionOfSite(t, "year")
	for _, network := range []string{"online", "offline"} {
		t.Run(network, func(t *testing.T) {
			var host plainHost
			host.files.Store(&files)
			server := httptest.NewServer(&host)
			defer server.Close()
			v := visitAt(t, server.URL+hostPath, server.URL)
			if network == "offline" {
				v.waitFor("#works-offline")
				host.files.Store(nil)
				v.reload()
			}
			v.importAndPlan()
			locked := v.dragUndoAndLock()
			v.updateInMarch(locked)
			v.compareAndPrint()
			v.saveReloadAndOpen()
		})
	}
}

// pupilsOf takes the pupils out of a town, as the rows of a spreadsheet.
func pupilsOf(w *town) (rows []string) {
	w.places.Features = slices.DeleteFunc(w.places.Features, func(f feature) bool {
		if f.Properties["kind"] == "pupil" {
			at := strings.NewReplacer(" ", ";", ".", ",").Replace(strings.Trim(fmt.Sprint(f.Geometry.Coordinates), "[]"))
			rows = append(rows, fmt.Sprintf("%s;%s;Hill;150;%s\r\n", f.Properties["id"], f.Properties["name"], at))
		}
		return f.Properties["kind"] == "pupil"
	})
	return rows
}

const rosterHead = "Pupils of Hill\r\nID;Name;School;Walk;Longitude;Latitude\r\n"

func (v *visitor) importAndPlan() {
	w := twoSidedTown()
	roster := writeFile(v.t, "september.csv", rosterHead+strings.Join(pupilsOf(w), ""))
	streets, places := w.files(v.t)
	v.waitFor("#choose-files")
	v.drop(streets, places, roster)
	v.waitForText("[data-figure=read-stops]", "6")
	v.waitFor("body[data-state=planning] footer [data-figure=cost]")
	v.click("#stop")
	v.waitForState("done")
	v.click("#step-plan")
	v.waitForFigure("served", "6")
	v.click("#open-compare")
	v.fill("#scenario-name", "September"+kb.Enter)
	v.waitFor("[data-scenario=September]")
	v.click("#leaf-back")
}

// dragUndoAndLock gives the stops of the run that it locks.
func (v *visitor) dragUndoAndLock() []string {
	km, at := v.figure("km"), v.onMap()
	v.carry(at(0, 1.5), at(8, 1.5))()
	v.waitForText("#runs", "4 stops")
	v.click("#undo")
	v.waitUntil(`!$("#runs").innerText.includes("4 stops")`)
	v.waitForFigure("km", km)
	v.click("#redo")
	v.waitForText("#runs", "4 stops")
	v.openRunAt(8, 6.5)
	stops := v.stopsOfRun()
	v.click(".card [data-action=lock]")
	v.expectText("#locks", "1 lock")
	v.press(kb.Escape)
	return stops
}

func (v *visitor) updateInMarch(locked []string) {
	home := corner(0.6, 5.1)
	newcomer := strings.ReplaceAll(fmt.Sprintf("N1;Newcomer;Hill;400;%.7f;%.7f\r\n", home.Lon(), home.Lat()), ".", ",")
	v.click("#step-data")
	v.choose("#roster-input", writeFile(v.t, "march.csv", rosterHead+strings.Join(pupilsOf(twoSidedTown()), "")+newcomer))
	v.expectText("#roster-groups", "New 1", "Moved 0", "Gone 0")
	v.click("#accept-roster")
	v.click("#fit-changes")
	v.expectText("#families-list [data-pupil=N1]", "Newcomer")
	v.click("#leaf-back")
	v.waitForFigure("served", "7")
	v.click("#runs .sign.is-lock")
	if stops := v.stopsOfRun(); !slices.Equal(stops, locked) {
		v.t.Errorf("the update changed the locked run from %v to %v", locked, stops)
	}
	v.press(kb.Escape)
}

func (v *visitor) compareAndPrint() {
	v.click("#open-compare")
	v.waitFor("#comparison:not([aria-busy=true]) [data-line=km]")
	if line := v.text("#comparison [data-line=km]"); strings.Contains(line, "=") {
		v.t.Errorf("the edited plan is as long as September's: %s", line)
	}
	v.click("#leaf-back")
	v.click("#step-share")
	v.click("#print-drivers")
	v.waitFor("#preview[data-state=ready]")
	if text := read[string](v, previewed+".body.textContent"); !strings.Contains(text, "Newcomer") {
		v.t.Errorf("the drivers' sheets lack the new pupil: %s", text)
	}
	v.click("#preview-close")
}

func (v *visitor) saveReloadAndOpen() {
	cost := v.figure("cost")
	expectTheWork := func() {
		v.waitForFigure("cost", cost)
		v.waitForState("done")
		v.click("#step-plan")
		v.expectText("#locks", "1 lock")
		v.click("#open-compare")
		v.waitFor("[data-scenario=September]")
		v.click("#leaf-back")
		v.click("#step-data")
	}
	v.click("#step-data")
	saved := v.download("#save-project")
	v.waitFor("#autosave[data-state=saved]")
	v.reload()
	expectTheWork()
	v.click("#erase")
	v.click("#keep-confirm")
	v.expectDemo()
	v.choose("#project-input", saved)
	expectTheWork()
}
