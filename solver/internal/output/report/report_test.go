package report_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func fixture(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/format-1.geojson")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func read(t *testing.T, data []byte) *model.Plan {
	t.Helper()
	plan, problems := report.ReadPlan("plan.geojson", data, nil)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return plan
}

func TestFormatOneIsReadAndWrittenWhole(t *testing.T) {
	written, err := report.GeoJSON(read(t, fixture(t)), nil, "en")
	var got, want any
	if err := cmp.Or(err, json.Unmarshal(written, &got), json.Unmarshal(fixture(t), &want)); err != nil ||
		!reflect.DeepEqual(got, want) || bytes.Count(written, []byte("\n")) != bytes.Count(fixture(t), []byte("\n")) {
		t.Errorf("error %v, or the file has changed:\n%s", err, written)
	}
	if written, _ = report.GeoJSON(read(t, fixture(t)), nil, "pt"); !bytes.Contains(written, []byte("ignoradas")) {
		t.Error("the message is not in Portuguese")
	}
}

func TestWritingNeverGivesNullListsOrBrokenNumbers(t *testing.T) {
	plan := &model.Plan{Runs: []model.Run{{Line: orb.LineString{{1, 2}}, Visits: []model.Visit{{}}}}}
	if data, err := report.GeoJSON(plan, nil, "en"); err != nil || bytes.Contains(data, []byte("null")) {
		t.Errorf("%v\n%s", err, data)
	}
	plan.Runs[0].Line[0][0] = math.NaN()
	if _, err := report.GeoJSON(plan, nil, "en"); err == nil {
		t.Error("NaN was written")
	}
}

func TestPositionsAreRoundedAndKeepTheirPlane(t *testing.T) {
	plane := &locality.Plane{CRS: "EPSG:2272", MetresPerUnit: 0.3048, Origin: orb.Point{2671000, 213000}}
	for want, plane := range map[string]*locality.Plane{"[-24.9876543,0]": nil, "[2675503.8": plane} {
		plan := &model.Plan{Walkers: []model.Walker{{Pupil: "P", Home: orb.Point{-24.987654321, 0}}}}
		data, err := report.GeoJSON(plan, plane, "en")
		if err != nil || !bytes.Contains(data, []byte(want)) || bytes.Contains(data, []byte(`"urn:ogc:def:crs:EPSG::2272"`)) != (plane != nil) {
			t.Errorf("%v: %s", err, data)
		}
		again, problems := report.ReadPlan("p", data, plane)
		if len(problems) > 0 || orb.Round(again.Walkers[0].Home, 1e7) != (orb.Point{-24.9876543, 0}) || plan.Walkers[0].Home[0] != -24.987654321 {
			t.Errorf("%v: %+v from %+v", problems, again, plan)
		}
	}
	if plan, problems := report.ReadPlan("p", bytes.Replace(fixture(t), []byte("[10.0000000,"), []byte("[null,"), 1), plane); plan != nil {
		t.Errorf("a null was read in a plane: %v", problems)
	}
}

func TestSummaryRidesAndHistograms(t *testing.T) {
	plan := read(t, fixture(t))
	district := &locality.District{
		Schools: []model.School{{ID: "S"}, {ID: "T"}},
		Buses:   []model.Bus{{ID: "B", CostPerDay: 100, CostPerKm: 2}, {ID: "idle", CostPerDay: 999}},
		Pupils:  []model.Pupil{{ID: "ann"}, {ID: "bob", Rides: model.Morning}, {ID: "cy"}, {ID: "di"}},
		Rules:   model.DefaultRules(),
	}
	if got := totals.Summarise(district, plan); got != plan.Summary {
		t.Errorf("got %+v, want %+v", got, plan.Summary)
	}
	rides := []totals.Ride{
		{Pupil: "ann", Journey: model.Morning, Run: "R1", From: "A", To: "S", Depart: 27600, Arrive: 28200, Seconds: 600},
		{Pupil: "ann", Journey: model.Afternoon, Run: "R2", From: "S", To: "A", Depart: 43200, Arrive: 43500, Seconds: 300},
		{Pupil: "bob", Journey: model.Morning, Run: "R2", From: "A", To: "T", Depart: 43560, Arrive: 44460, Seconds: 900},
	}
	if got := totals.Rides(plan); !slices.Equal(got, rides) {
		t.Errorf("got rides %+v", got)
	}
	spread := report.Spread{
		RideMin: report.Histogram{Width: 2, Counts: []int{0, 0, 1, 0, 1, 0, 0, 1}},
		WalkM:   report.Histogram{Width: 10, Counts: []int{0, 0, 0, 0, 0, 0, 0, 1}},
	}
	if got := report.Histograms(plan); !reflect.DeepEqual(got, spread) {
		t.Errorf("got histograms %+v", got)
	}
}

// TestForeignVisitsGetVertices reads a run that goes out and back, with visits out of order in the file.
func TestForeignVisitsGetVertices(t *testing.T) {
	visit := func(seq, time, lonLat string) string {
		return `{"properties":{"kind":"visit","run":"R","place":"P","seq":` + seq + `,"arrive":"` + time + `","depart":"` + time +
			`"},"geometry":{"type":"Point","coordinates":[` + lonLat + `]}},`
	}
	plan := read(t, []byte(`{"schoolrun":{"format":1},"features":[`+
		visit("2", "07:07", "0.006,0")+visit("1", "07:01", "0.002,0.00001")+visit("3", "07:08", "0.004,0.001")+visit("4", "07:10", "0,0")+
		`{"properties":{"kind":"run","id":"R","bus":"B","period":"morning","start":"07:00","end":"07:10"},
		"geometry":{"type":"LineString","coordinates":[[0,0],[0.01,0],[0,0]]}}]}`))
	var vertices []int
	for _, v := range plan.Runs[0].Visits {
		vertices = append(vertices, v.Vertex)
	}
	line := orb.Round(plan.Runs[0].Line, 1e7)
	if !slices.Equal(vertices, []int{1, 3, -1, 4}) || !orb.Equal(line, orb.LineString{{0, 0}, {0.002, 0}, {0.01, 0}, {0.006, 0}, {0, 0}}) {
		t.Errorf("got vertices %v of %v", vertices, line)
	}
}

func TestBadFilesAreNamed(t *testing.T) {
	for _, c := range []struct {
		old, new, code string
		feature        int
	}{
		{`"features":[`, `"features":[,`, "plan_not_json", 0},
		{`"schoolrun"`, `"other"`, "plan_not_a_plan", 0},
		{`"format":1`, `"format":1,"job":"collection"`, "plan_of_other_job", 0},
		{`"features"`, `"other"`, "plan_not_a_plan", 0},
		{`"format":1,"summary":{"buses":1`, `"format":2,"summary":{"buses":[]`, "plan_too_new", 0},
		{`"features":[`, `"features":[7,`, "plan_not_a_feature", 1},
		{`"features":[`, `"features":[null,`, "plan_features_ignored", 0},
		{`"bus":"B"`, `"bus":7`, "plan_wrong_type", 1},
		{`"bus":"B",`, ``, "plan_missing_property", 1},
		{`"midday"`, `"noon"`, "plan_bad_period", 2},
		{`"07:30:00"`, `"07:60"`, "plan_bad_time", 1},
		{`"LineString"`, `"Polygon"`, "plan_bad_geometry", 1},
		{`[10.0000000,`, `[null,`, "plan_bad_position", 1},
		{`50.0000000],`, `null],`, "plan_bad_position", 1},
		{`[10.0000000,50.0000000],`, `[10],`, "plan_bad_geometry", 1},
		{`[10.0000000,50.0000000],`, `null,`, "plan_bad_geometry", 1},
		{`[10.0020000,50.0000000]`, `[null,null]`, "plan_bad_position", 9},
		{`[10.0020000,50.0000000]`, `[ ]`, "plan_bad_geometry", 9},
		{`[10.0020000,50.0000000]`, `null`, "plan_bad_geometry", 9},
		{`"geometry":null`, `"geometry":{"type":"Point"}`, "plan_bad_geometry", 10},
		{`[10.0000000,`, `[500000,`, "plan_bad_position", 1},
		{`"id":"R2"`, `"id":"R1"`, "plan_repeated_run", 2},
		{`"seq":2`, `"seq":1`, "plan_repeated_visit", 4},
		{`"run":"R1"`, `"run":"R9"`, "plan_visit_without_run", 3},
	} {
		plan, problems := report.ReadPlan("p", bytes.Replace(fixture(t), []byte(c.old), []byte(c.new), 1), nil)
		if len(problems) != 1 || problems[0].Code != c.code || problems[0].Feature != c.feature || problems[0].Fatal != (plan == nil) {
			t.Errorf("%s: got %+v", c.code, problems)
		} else if text := catalogue.Problem("en", problems[0]); !catalogue.Has(c.code) || strings.Contains(text, "{") {
			t.Errorf("the message is not whole: %s", text)
		}
	}
}

func FuzzReadPlan(f *testing.F) {
	f.Add(fixture(f))
	f.Add(bytes.ReplaceAll(fixture(f), []byte("vertex"), []byte("x")))
	f.Fuzz(func(t *testing.T, data []byte) {
		plan, problems := report.ReadPlan("p", data, nil)
		if plan == nil {
			if len(problems) == 0 {
				t.Fatal("refused without a problem")
			}
			return
		}
		written, err := report.GeoJSON(plan, nil, "en")
		if again, problems := report.ReadPlan("p", written, nil); err != nil || again == nil {
			t.Fatal(err, problems)
		}
	})
}
