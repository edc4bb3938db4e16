package pagetest

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/solver"
)

// gradedTown has Zoé in kindergarten, Bia in the first grade, and Caio and Ana in the ninth.
func gradedTown() *town {
	w := namedTown()
	for i, grade := range []string{"K", "1", "9", "9"} {
		w.places.Features[i+1].Properties["grade"] = grade
	}
	return w
}

func (v *visitor) waitForValue(selector, value string) {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf(`$(%q)?.value === %q`, selector, value))
}

func TestRulesFollowTheAimAndMayBeForSomeGrades(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(gradedTown())
	v.click("#step-rules")
	v.click("#rules-margins summary")
	v.waitForValue("#rule-layover_min", "3")
	v.pick("#rule-aim", "Ch")
	v.waitForValue("#rule-layover_min", "0")
	v.fill("#rule-layover_min", "5"+kb.Enter)
	v.waitForText("#firmness", "The layover is now a firm rule")

	v.click("#rules-some summary")
	v.click("#new-rule")
	v.pick("#some-to", "1")
	v.pick("#some-rule", "Longest w")
	v.waitForValue("#some-value", "400")
	v.fill("#some-value", "150")
	v.click("#add-rule")
	v.waitForText(`[data-rule="max_walk_m@K-1"]`, "Grades K-1 · 2 pupils")
	v.waitForValue("#scoped-0", "150")
	v.click(".scoped-rules [data-action=remove]")
	v.waitUntil(`!$(".scoped-rules > li")`)

	v.click("#rules-sets summary")
	v.click("#set-us_district")
	v.expectText("#rule-set", "not law", "Seats for each pupil", "Grades 9-12")
	v.click("#agree")
	v.waitForText(`[data-rule="seat_share@9-12"]`, "2 pupils")
	v.click("#rules-rides summary")
	v.waitForValue("#rule-earliest_pickup", "06:00")
	v.click("#rule-earliest_pickup-clear")
	v.waitForValue("#rule-earliest_pickup", "")
	v.expectCount("#problems", 0)
	v.click("#undo")
	v.waitForValue("#rule-earliest_pickup", "06:00")
	v.click("#undo")
	v.waitUntil(`!$(".scoped-rules > li") && $("#rule-max_walk_m").value === "400"`)
}

func TestTheRegisterKeepsTwoPupilsApartAndLetsEitherEndIt(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(gradedTown())
	v.click("#open-register")
	v.expectText(registerCell(1, "grade"), "K")
	v.expectCount("[data-column=apart_from], [data-column=not_before]", 0)
	v.click(registerCell(1, "name"))
	v.click("#place-form summary")
	v.fill("#seek-pupil", "bia"+kb.Enter)
	v.click("#save-place")
	v.waitForText(registerCell(2, "apart_from"), "Zoé")

	v.click(registerCell(2, "name"))
	v.click(".pupil-list li button")
	v.click("#save-place")
	v.waitUntil(`!$("[data-column=apart_from]")`)
}

func TestAProjectOfFormat1IsOfferedItsGrades(t *testing.T) {
	t.Parallel()
	streets, places := gradedTown().files(t)
	var files []object
	var contents []byte
	for _, path := range []string{streets, places} {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files, contents = append(files, object{"name": fmt.Sprint(len(files), ".geojson"), "bytes": len(data)}), append(contents, data...)
	}
	body, _ := json.Marshal(object{"files": files})
	written, err := new(solver.Session).Handle("write_project", body, contents)
	if err != nil {
		t.Fatal(err)
	}
	v := visit(t)
	v.waitForRoutes(1)
	v.do(chromedp.SetUploadFiles(chromedp.CSS("#file-input"), []string{writeFile(t, "old.schoolrun", string(written.Attachment))}))
	v.waitForText("#offered-columns", "grade (1.geojson)")
	v.stop()
	v.waitFor("#autosave[data-state=saved]")
	v.reload()
	v.click("#step-rules")
	v.waitForValue("#rule-aim", "cheapest")
	v.expectCount("#rules-some", 0)
	v.click("#apply-columns")
	v.waitFor("#rules-some")
	v.expectCount("#offered-columns", 0)
}
