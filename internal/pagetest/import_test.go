package pagetest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"
)

// pick chooses an option of a select by typing its text.
func (v *visitor) pick(selector, text string) {
	v.t.Helper()
	v.waitFor(selector)
	v.do(chromedp.Focus(chromedp.CSS(selector)))
	v.press(text)
}

// paste puts text on the clipboard, and presses Ctrl+V.
func (v *visitor) paste(text string) {
	v.t.Helper()
	_, err := chromedp.CallBrowser(v.tab, cdpbrowser.SetPermission, cdpbrowser.SetPermissionParams{
		Permission: &cdpbrowser.PermissionDescriptor{Name: "clipboard-write"}, Setting: "granted",
	})
	v.check(err)
	read[bool](v, fmt.Sprintf("navigator.clipboard.writeText(%q).then(() => true)", text))
	call(v, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "v", Modifiers: int64(kb.ModifierCtrl), Commands: []string{"paste"}})
}

func TestAQuestionIsAskedAndAColumnCanBeChanged(t *testing.T) {
	t.Parallel()
	streets, places := newTown(8, "Hill").files(t)
	v := visit(t)
	v.drop(streets, places, writeFile(t, "list.csv", "Name,Zz,Lng\nAna,5.0009,10.0005\nRui,5.0071,10.0075\n"))
	v.expectText(".question", "list.csv", "What does this table list?")
	v.expectCount("#problems [data-code=table_kind_unknown]", 0)
	v.click(".question [data-value=pupil]")

	v.click("[data-check='list.csv']")
	v.expectText("[data-code=table_no_position]", "list.csv")
	v.expectText("[data-key='column:Zz'] .samples", "5.0009")
	v.pick("[data-key='column:Zz'] select", "Lat")
	v.waitForText("#taken-for", "2 pupils")
	v.click("#accept-guesses")
	v.stop()
	v.waitForFigure("unserved", "0")
	v.expectCount("#attention", 0)
}

func TestAWorkingProjectWaitsForTheAnswerAboutANewFile(t *testing.T) {
	t.Parallel()
	ring := &town{&collection{Type: "FeatureCollection"}, &collection{Type: "FeatureCollection"}}
	for i, code := range []string{"F", "T", "F", "T"} {
		add(ring.streets, orb.LineString{corner(8, float64(i)), corner(9, float64(i))}, object{"FULLNAME": fmt.Sprint("Lane ", i), "ONEWAY": code})
	}
	lanes, _ := ring.files(t)
	renamed := filepath.Join(filepath.Dir(lanes), "lanes.geojson")
	v := visit(t)
	v.check(os.Rename(lanes, renamed))
	v.openPlanned(smallTown("Hill", "Ana"))
	cost := v.figure("cost")

	v.choose("#file-input", renamed)
	v.expectText("#refused [data-key='direction:F']", "2 streets have “F” under ONEWAY")
	v.click("#refused .question[data-key='direction:F'] [data-value=both]")
	v.waitUntil(`!$(".question[data-key='direction:F']")`)
	v.waitForState("done")
	v.expectCount("#files li", 2)
	if got := v.figure("cost"); got != cost {
		t.Errorf("the plan costs %s while the file waits, and cost %s before", got, cost)
	}

	v.click("#refused .question[data-key='direction:T'] [data-value=both]")
	v.click("[data-file='lanes.geojson'] [data-action=preview]")
	v.waitUntil(`$("#file-preview [data-key='direction:F'] select")?.value === "both"`)
}

func TestRowsCanBePastedAndATemplateFilledIn(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.click("#open-templates")
	template, err := os.ReadFile(v.download("#template-school"))
	v.check(err)
	headers, _, _ := strings.Cut(strings.TrimPrefix(string(template), "\ufeff"), "\n")
	school := map[string]string{"ID": "S", "Name": "Hill", "Latitude": "5.004", "Longitude": "10.004"}
	var cells []string
	for header := range strings.SplitSeq(strings.TrimSpace(headers), ",") {
		cells = append(cells, school[header])
	}
	v.click("#leaf-back")
	v.click("#open-paste")
	v.click("#pasted-rows")
	v.paste(headers + "\n" + strings.Join(cells, ","))
	v.click("#add-pasted")
	v.waitForText("[data-file='pasted-1.tsv']", "1 school")

	v.paste("Student\tLatitude\tLongitude\r\nAna\t5,0009\t10,0005\r\nRui\t5,0071\t10,0075\r\n")
	v.waitForText("[data-file='pasted-2.tsv']", "2 pupils")
	v.expectCount("#files li", 2)
}

// addressedTown has house numbers on two of its streets.
func addressedTown() *town {
	w := newTown(8, "Hill")
	for north, name := range map[int]string{1: "Mill Lane", 3: "Orchard Road"} {
		w.streets.Features[2*north].Properties["name"] = name
		add(w.streets, corner(1.5, float64(north)+0.1), object{"addr:street": name, "addr:housenumber": "10"})
	}
	return w
}

func TestAddressesAreConfirmedOneByOneTogetherOrByClick(t *testing.T) {
	t.Parallel()
	const many = 2000
	rows := []string{"Student ID,Address", "sure,10 Mill Lane", "lost,1 Zzyzx Qwv"}
	for i := range many {
		rows = append(rows, fmt.Sprintf("P%d,%d Orchard Road", i, 500+i))
	}
	streets, places := addressedTown().files(t)
	v := visit(t)
	v.drop(streets, places, writeFile(t, "pupils.csv", strings.Join(rows, "\n")))
	v.waitForText("#attention", "2,001 addresses")
	v.expectCount("#problems [data-code^=address], #problems [data-code=more_problems_alike]", 0)
	v.click("#check-addresses")
	v.click("#address-list-0")
	v.expectText("#candidates", "Orchard Road", "%")
	if rows := v.count("#address-list .row"); rows > 50 {
		t.Errorf("the list holds %d rows at once", rows)
	}
	first := v.text("#card-title")
	v.click("#confirm-0")
	v.waitUntil(fmt.Sprintf(`$("#card-title").innerText !== %q && document.activeElement.id === "confirm-0"`, first))
	v.press(kb.Enter)
	v.waitForText("#address-groups", "1,998")

	v.waitForText("#confirm-many", "1,998")
	v.click("#confirm-many")
	v.waitForText("#undo", "addresses")

	v.click("#address-groups [data-value=unfound]")
	v.click("#address-list-0")
	v.click("#place-address")
	v.waitFor("#pick-bar")
	v.press(kb.Enter)
	v.waitForText("#undo", "place an address")
	v.click("#leaf-back")
	v.waitUntil(`$("#open-addresses") && !$("#check-addresses")`)
	v.expectText("#open-addresses", "1 located")
	v.expectText("#attention", "2,000 positions are only approximate")
	v.click("#undo")
	v.waitForText("#attention", "One address")
}

func TestStreetHealthListsAndMapsIslandsTrapsAndJoins(t *testing.T) {
	t.Parallel()
	w := smallTown("Hill", "Ana")
	add(w.streets, orb.LineString{corner(10, 1), corner(12, 1)}, object{"highway": "residential", "name": "Far Close"})
	add(w.streets, orb.LineString{corner(8, 4), corner(9, 4)}, object{"highway": "residential", "name": "Trap Row", "oneway": "yes"})
	add(w.streets, orb.LineString{corner(8.003, 6.5), corner(9, 6.5)}, object{"highway": "residential", "name": "Gap Way"})
	v := visit(t)
	v.openPlanned(w)
	v.click("#open-health")
	var pictures []int
	for _, c := range [][3]string{{"islands", "Far Close", "meets no other"}, {"traps", "Trap Row", "no way out"}, {"joins", "Gap Way", "33 cm"}} {
		v.click("#health-groups [data-value=" + c[0] + "]")
		v.expectText("#health-list-0", c[1], c[2])
		v.expectCount("#health-list .row", 1)
		if picture := v.picture("marks"); slices.Contains(pictures, picture) {
			t.Errorf("the map does not show the %s", c[0])
		} else {
			pictures = append(pictures, picture)
		}
	}
	v.click("#health-list-0")
	v.expectText("#card-title", "Gap Way")
}

func TestMissingStreetsAndThoseOfAnotherTownAreNamed(t *testing.T) {
	t.Parallel()
	elsewhere := smallTown("Hill", "Ana")
	_, places := elsewhere.files(t)
	elsewhere.streets.Features = nil
	add(elsewhere.streets, orb.LineString{corner(900, 0), corner(901, 0)}, object{"highway": "residential"})
	streets, _ := elsewhere.files(t)
	v := visit(t)
	v.drop(places)
	v.waitForText("#attention", "There are no streets")
	v.drop(streets)
	v.expectText("[data-code=streets_of_another_town]", "streets.geojson", "another town")
	v.expectCount("#plan:disabled", 1)
}

// countMemory notes the size of each worker's memory, which comes with all that it sends.
const countMemory = `window.memories = new Map();
	window.Worker = class extends Worker {
		constructor(...given) {
			super(...given);
			this.addEventListener("message", ({ data }) => memories.set(this, data.memoryBytes));
		}
	};`

func TestMemoryLevelsOffWhenAStreetFileIsLoadedAgainAndAgain(t *testing.T) {
	t.Parallel()
	const blocks, loads = 120, 8
	w := newTown(blocks, "Hill")
	v := visit(t, withScript(countMemory))
	var megabytes []float64
	for load := range loads {
		// The page would not read a file again that has not changed at all.
		add(w.streets, orb.LineString{corner(blocks, float64(load)), corner(blocks+1, float64(load))}, object{"highway": "residential"})
		streets, _ := w.files(t)
		v.drop(streets)
		v.waitForText("#files", fmt.Sprint(len(w.streets.Features), " street lines"))
		v.waitForState("ready")
		megabytes = append(megabytes, read[float64](v, "Math.max(...memories.values()) / 1e6"))
	}
	t.Logf("the largest worker has %.0f MB", megabytes)
	// Memory grows in steps, as the collector's timing falls. Keeping every load would double it.
	if megabytes[2] == 0 || megabytes[loads-1] > 1.4*megabytes[2] {
		t.Error("memory goes on growing")
	}
}

// placeSchool answers the call for a missing school with the middle of the map.
func (v *visitor) placeSchool(name string) {
	v.t.Helper()
	v.click("#place-school")
	v.waitFor("#pick-bar")
	v.press(kb.Enter)
	v.fill("[data-field=name]", name)
	v.pick("[data-field=start]", "0830A")
	v.pick("[data-field=end]", "0300P")
	v.click("#save-place")
}

func TestEachSchoolThatThePupilsNameIsAskedFor(t *testing.T) {
	t.Parallel()
	streets, _ := newTown(8, "Hill").files(t)
	v := visit(t)
	v.drop(streets, writeFile(t, "pupils.csv", "Student,School,Lat,Lon\n"+
		"Ana,Elm School,5.0009,10.0005\nRui,Oak School,5.0071,10.0075\nEva,Oak School,5.0071,10.0005\nIvo,Oak School,,\n"))
	v.waitForText("#attention", "Where is Oak School? 3 pupils")
	v.expectText("#problems", "row 5: Ivo: no position")
	v.placeSchool("Oak Primary")
	v.waitForText("#attention", "Where is Elm School? 1 pupil")
	v.waitForText("footer [data-figure=unserved] dd", "2")
	v.placeSchool("Elm Primary")
	v.waitForText("body[data-state=planning] footer [data-figure=unserved] dd", "1")
	v.expectCount("#behind", 0)
}

func TestASecondSchoolLeavesAKeptPlanItsBuses(t *testing.T) {
	t.Parallel()
	town := smallTown("Hill", "Ana")
	add(town.places, corner(2, 2), object{"kind": "pupil", "id": "E", "school": "Elm"})
	v := visit(t)
	v.openPlanned(town)
	v.click("#step-plan")
	v.click("#runs-0")
	v.click(".card [data-action=lock]")
	v.waitFor(".card [data-action=lock][data-locked]")
	v.press(kb.Escape)
	v.click("#step-data")
	v.placeSchool("Elm")
	v.waitForText("#behind", "1 pupil is waiting")
	v.click("#step-plan")
	v.waitFor("body[data-state=done] #verdict[data-faults='0']")
	v.expectText("#runs-0", "Bus 1")
}
