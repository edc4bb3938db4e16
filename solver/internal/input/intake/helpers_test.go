package intake_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

func feature(properties, geometry string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":%s}`, properties, geometry)
}

func point(coordinates string) string { return `{"type":"Point","coordinates":[` + coordinates + `]}` }

func place(properties string) string { return feature(properties, point("10.005,50")) }

const (
	roadLine = `{"type":"LineString","coordinates":[[10,50],[10.01,50]]}`
	triangle = `{"type":"Polygon","coordinates":[[[10,50],[10.01,50],[10,50.01]]]}`
)

var (
	road   = feature(`"highway":"residential"`, roadLine)
	school = place(`"kind":"school","id":"S","start":"08:00","end":"15:00"`)
	pupil  = place(`"kind":"pupil","id":"P"`)
)

// village is the least input that can be planned, with more features from the fourth on.
func village(more ...string) string {
	return collection(append([]string{road, school, pupil}, more...)...)
}

// load names the files 1.json, 2.json and so on, and checks that each problem can be put in words.
func load(t testing.TB, settings map[string]string, texts ...string) (*locality.District, []model.Problem) {
	t.Helper()
	var files []*intake.Parsed
	for i, text := range texts {
		files = append(files, intake.Parse(intake.File{Name: fmt.Sprintf("%d.json", i+1), Data: []byte(text)}))
	}
	return combine(t, files, settings)
}

// parse takes the reading as keys and values in turn.
func parse(name, text string, reading ...string) *intake.Parsed {
	return intake.Parse(intake.File{Name: name, Data: []byte(text), Reading: pairs(reading...)})
}

func pairs(keysAndValues ...string) map[string]string {
	values := map[string]string{}
	for pair := range slices.Chunk(keysAndValues, 2) {
		values[pair[0]] = pair[1]
	}
	return values
}

func combine(t testing.TB, files []*intake.Parsed, settings map[string]string, edits ...model.Edit) (*locality.District, []model.Problem) {
	t.Helper()
	d, problems := intake.Combine(files, settings, edits...)
	for _, p := range problems {
		blank := model.Values{}
		for name := range p.Values {
			blank[name] = ""
		}
		if text := catalogue.Text("en", model.Message{Code: p.Code, Values: blank}); !catalogue.Has(p.Code) || strings.Contains(text, "{") {
			t.Errorf("%s lacks a text or a value: %s", p.Code, text)
		}
	}
	return d, problems
}

func loadSound(t *testing.T, settings map[string]string, texts ...string) *locality.District {
	t.Helper()
	d, problems := load(t, settings, texts...)
	if len(problems) > 0 {
		t.Fatalf("problems: %v", problems)
	}
	return d
}

// outline writes problems as "code@feature", with "!" before the fatal ones.
func outline(problems []model.Problem) string {
	var words []string
	for _, p := range problems {
		word := p.Code
		if p.Fatal {
			word = "!" + word
		}
		if p.Feature > 0 {
			word += fmt.Sprint("@", p.Feature)
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}
