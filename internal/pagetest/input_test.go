package pagetest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestBadFilesAreNamedAndCanBeRemoved(t *testing.T) {
	t.Parallel()
	town := smallTown("Hill", "Ana")
	add(town.places, corner(2, 2), object{"kind": "pupil", "id": "lost", "school": "Nowhere"})
	streets, places := town.files(t)
	v := visit(t)
	v.do(chromedp.SetUploadFiles(chromedp.CSS("#file-input"), []string{streets, places, writeFile(t, "notes.json", "{Dear parents")}))
	v.waitForState("error")
	v.expectText("#problems", "notes.json: ", "JSON")
	v.expectCount("#plan:disabled", 1)

	v.click("[data-file='notes.json'] [data-action=remove]")
	v.waitUntil(`!$("[data-code=file_not_json]")`)
	v.expectText("[data-code=school_unknown]", "places.geojson, feature 6", "Nowhere")

	v.drop(smallTown("Hill", "Ana").files(t))
	v.waitUntil(`!$("#problems") && $("[data-figure=unserved] dd")?.innerText === "0"`)
	v.expectCount("#files li", 2)

	for _, name := range []string{"streets.geojson", "places.geojson"} {
		v.click("[data-file='" + name + "'] [data-action=remove]")
		v.waitUntil(`!$("[data-file='` + name + `']")`)
	}
	v.click("#open-demo")
	v.waitUntil(`$("[data-figure=read-schools] dd")?.innerText === "3"`)
}

func TestHostileNamesStayText(t *testing.T) {
	t.Parallel()
	const name = `<img src=x onerror=alert(1)>{count}$&`
	streets, places := smallTown(name, name).files(t)
	v := visit(t)
	v.drop(streets, places)
	v.stop()
	v.click("#step-plan")
	v.click("#runs-0")
	v.expectText("#runs-0", name)
	v.expectText("#calls", name)
	v.click("#calls [data-kind=pupil]")
	v.expectText(".card[data-kind=pupil] h2", name)
	v.expectCount("img", 0)

	v.drop(writeFile(t, "{text}&amp;.json", `{"features": [{"properties": {"kind": "<b>"}, "geometry": {"type": "Point", "coordinates": [10, 5]}}]}`))
	v.waitFor("[data-code=kind_unknown]")
	v.expectText("#problems", "{text}&amp;.json", "<b>")
	v.expectCount("b", 0)
}

func TestLanguageFollowsTheBrowserAndCanBeSwitched(t *testing.T) {
	t.Parallel()
	v := visit(t, speaking("pt-BR"))
	v.expectText("#step-rules", "Regras")
	v.drop(writeFile(t, "vazio.geojson", ""))
	v.expectText("[data-code=file_empty]", "vazio.geojson", "arquivo")

	v.click("#language [data-value=en]")
	v.waitForText("[data-code=file_empty]", "The file is empty")
	v.do(chromedp.Reload())
	v.expectText("#step-rules", "Rules")
	v.expectCount("html[lang=en]", 1)
}

func TestThePageHasWordsForEveryRefusal(t *testing.T) {
	t.Parallel()
	topics, _ := filepath.Glob("../../catalogue/output/*.json")
	if len(topics) == 0 || len(refusalsOf(t, "../../catalogue/refusals.json")) == 0 {
		t.Fatal("the catalogue or the solver has moved")
	}
	for _, topic := range topics {
		for _, code := range refusalsOf(t, topic) {
			t.Errorf("the solver refuses with %s, which is in %s, where the page does not look", code, topic)
		}
	}
}

// refusalsOf lists the codes of a topic that package solver gives as errors.
func refusalsOf(t *testing.T, topic string) (codes []string) {
	t.Helper()
	var texts map[string]any
	data, err := os.ReadFile(topic)
	if err != nil || json.Unmarshal(data, &texts) != nil {
		t.Fatalf("%s cannot be read: %v", topic, err)
	}
	sources, _ := filepath.Glob("../../solver/*.go")
	for _, name := range sources {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(`(?:refusal|fatal)\([^()]*?"(\w+)"`).FindAllSubmatch(source, -1) {
			if code := string(match[1]); texts[code] != nil {
				codes = append(codes, code)
			}
		}
	}
	return codes
}
