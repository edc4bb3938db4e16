package intake_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// FuzzGeoJSON checks that any bytes give either a fatal problem or a district fit to plan.
func FuzzGeoJSON(f *testing.F) {
	for _, c := range badInputs() {
		if len(c.text) < 2000 {
			f.Add(c.text)
		}
	}
	f.Add(village(feature(`"highway":"primary","maxheight":"12'6\"","maxspeed":"30 mph"`, roadLine), feature(`"kind":"hazard"`, triangle)))
	for _, text := range looseForms() {
		f.Add(text)
	}
	for _, c := range dialects() {
		f.Add(strings.TrimSuffix(linesWith(c.lines...), "]}") + "," + school + "," + pupil + "]}")
	}
	for _, system := range []string{"EPSG:27700", "EPSG:3857", "EPSG:29193", "CRS84"} {
		f.Add(declared(system, lineAt("", "[500000,6000000],[501000,6000000]"), placeAt("school", "500100,6000000"), placeAt("pupil", "500900,6000000")))
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, problems := load(t, nil, text)
		if _, err := json.Marshal([]any{d, d.Streets, problems}); err != nil {
			t.Fatal(err)
		}
		if len(problems) > 0 && problems[0].Fatal {
			return
		}
		requirePlannable(t, d)
	})
}

func requirePlannable(t *testing.T, d *locality.District) {
	t.Helper()
	if len(d.Streets) == 0 || len(d.Schools) == 0 || len(d.Pupils) == 0 || len(d.Buses) == 0 {
		t.Fatalf("accepted an incomplete district: %+v", d)
	}
	for _, street := range d.Streets {
		if len(street.Line) < 2 {
			t.Fatalf("street without a line: %+v", street)
		}
		for _, p := range street.Line {
			if math.Abs(p[0]) > 180 || math.Abs(p[1]) > 90 {
				t.Fatalf("street off the globe: %+v", street)
			}
		}
	}
	schools, stops, pupils := map[string]bool{}, map[string]bool{"": true}, map[string]bool{"": true}
	for _, s := range d.Schools {
		schools[s.ID] = s.Start < s.End
	}
	for _, s := range d.Stops {
		stops[s.ID] = true
	}
	for _, p := range d.Pupils {
		if pupils[p.ID] || p.Excluded == nil && (!schools[p.School] || !stops[p.Stop]) {
			t.Fatalf("pupil cannot be planned: %+v", p)
		}
		pupils[p.ID] = true
	}
}
