package project

import (
	"archive/zip"
	"bytes"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// sample is what testdata/format1.schoolrun holds. That file must never be written again: it stands
// for the projects that users already have.
func sample() *Project {
	plan := func(bus string) *model.Plan {
		line := orb.LineString{{10, 5}, {10.001, 5}}
		return &model.Plan{Runs: []model.Run{{ID: "R1", Bus: bus, Period: model.Morning, Start: 27000, End: 27600, Km: 0.11, Line: line, Visits: []model.Visit{
			{Place: "A", At: line[0], Arrive: 27000, Depart: 27030, Board: []string{"P1"}},
			{Place: "S", At: line[1], Vertex: 1, Arrive: 27500, Depart: 27600, Alight: []string{"P1"}},
		}}}}
	}
	locked := plan("B#1")
	locked.Locks = model.Locks{Buses: []string{"B#1"}}
	return &Project{
		Files: []File{{"../alunos é.CSV", []byte("id;escola\nP1;S\n")}, {"streets", []byte{0, 255, 1}}},
		Choices: Choices{
			Settings: map[string]string{"max_ride_min": "45"},
			Readings: map[string]map[string]string{"../alunos é.CSV": {"kind": "pupil"}},
			Edits: []model.Edit{
				{Kind: "pupil", Action: model.ActionSet, ID: "P1", Values: map[string]string{"notes": "=1+1"}},
				{Kind: model.KindStreet, Action: model.ActionClose, Points: []orb.Point{{10, 5}}},
			},
			Page: map[string]string{"drawn": "streets"},
		},
		Plan:      locked,
		Scenarios: []Scenario{{Name: "Short rides", Settings: map[string]string{"max_ride_min": "30"}, Plan: plan("B#2")}},
	}
}

func written(t testing.TB, p *Project) []byte {
	t.Helper()
	data, refused := Write(p)
	if refused != nil {
		t.Fatal(refused)
	}
	return data
}

func TestAProjectComesBackAsItWasSaved(t *testing.T) {
	fixture, err := os.ReadFile("testdata/format1.schoolrun")
	if err != nil {
		t.Fatal(err)
	}
	for name, data := range map[string][]byte{"format 1": fixture, "just written": written(t, sample())} {
		if got, refused := Read(data); !reflect.DeepEqual(got, sample()) {
			t.Errorf("%s: got %+v, %v", name, got, refused)
		}
		if !Sniff("renamed.zip", data) {
			t.Errorf("%s is not known by its first bytes", name)
		}
	}
}

func TestRoundsAreKeptBesideTheSchoolPlan(t *testing.T) {
	both := sample()
	collect := model.Stretch{Action: model.StretchCollect, Task: "a", Line: orb.LineString{{10, 5}, {10.001, 5}}, Load: model.Load{Kg: 50}}
	both.Job, both.Rounds = "collection", &model.CollectionPlan{Rounds: []model.Round{{Truck: "T", Trips: []model.RoundTrip{{Stretches: []model.Stretch{collect}}}}}}
	if got, refused := Read(written(t, both)); !reflect.DeepEqual(got, both) {
		t.Errorf("got %+v, %v", got, refused)
	}
}

func TestDamageIsNeverReadAsOtherWork(t *testing.T) {
	whole := written(t, sample())
	for at := range whole {
		if got, _ := Read(whole[:at]); got != nil {
			t.Fatalf("the first %d bytes were read", at)
		}
		flipped := slices.Clone(whole)
		flipped[at] ^= 0x10
		if got, _ := Read(flipped); got != nil && !reflect.DeepEqual(got, sample()) {
			t.Fatalf("a change at byte %d gave %+v", at, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ name, manifest, entry, code string }{
		{"a newer format of another shape", `{"files": 7, "format": 3}`, "", "project_newer"},
		{"an unknown job", `{"format": 1, "results": {"ferries": "a"}}`, "{}", "project_newer"},
		{"no format", `{}`, "", "project_damaged"},
		{"a missing entry", `{"format": 1, "files": [{"name": "x", "entry": "b"}]}`, "", "project_damaged"},
		{"an entry used twice", `{"format": 1, "files": [{"name": "x", "entry": "a"}, {"name": "y", "entry": "a"}]}`, "", "project_damaged"},
		{"a file with no name", `{"format": 1, "files": [{"entry": "a"}]}`, "", "project_damaged"},
		{"a scenario with no plan", `{"format": 1, "scenarios": [{"name": "x"}]}`, "", "project_damaged"},
		{"a file with no entry", `{"format": 2, "inputs": {"files": [{"name": "x"}]}}`, "", "project_damaged"},
		{"a publication with no plan", `{"format": 2, "published": [{}]}`, "", "project_damaged"},
		{"a draft with no rounds", `{"format": 2, "draft": {"collection": {}}}`, "", "project_damaged"},
		{"a stop off its line", `{"format": 1, "results": {"school": "a"}}`, `{"runs": [{"visits": [{"vertex": 3}]}]}`, "project_damaged"},
	} {
		data, err := pack([]File{{manifestName, []byte(c.manifest)}, {"a", []byte(c.entry)}})
		if err != nil {
			t.Fatal(err)
		}
		if _, refused := Read(data); refused == nil || refused.Code != c.code {
			t.Errorf("%s: %v, want %s", c.name, refused, c.code)
		}
	}
}

func TestAnOversizedProjectIsRefusedUnopened(t *testing.T) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range []string{manifestName, "a"} {
		if _, err := archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: mostBytes/2 + 1}); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	if _, refused := Read(out.Bytes()); refused == nil || refused.Code != "project_too_large" {
		t.Error(refused)
	}
}

func TestWhatCouldNotBeReadIsNotWritten(t *testing.T) {
	p := sample()
	p.Scenarios = append(p.Scenarios, p.Scenarios[0])
	if _, refused := Write(p); refused == nil || refused.Code != "project_not_written" {
		t.Error(refused)
	}
}

// FuzzRead tries its input as a file and, as checksums stop most of those early, as a manifest and a plan.
func FuzzRead(f *testing.F) {
	entries, _ := sample().entries()
	f.Add(written(f, sample()), []byte("{}"))
	f.Add(entries[0].Data, entries[1].Data)
	second, _ := sampleDocument().entries()
	f.Add(second[0].Data, []byte("{}"))
	f.Fuzz(func(t *testing.T, first, plan []byte) {
		changed := slices.Clone(entries)
		changed[0].Data, changed[1].Data = first, plan
		packed, _ := pack(changed)
		for _, data := range [][]byte{first, packed} {
			got, refused := Read(data)
			if (got == nil) == (refused == nil) {
				t.Fatalf("got %v and %v", got, refused)
			}
			if got == nil {
				continue
			}
			saved := written(t, got)
			if again, refused := Read(saved); refused != nil || !bytes.Equal(written(t, again), saved) {
				t.Fatalf("saving changed the project: %v", refused)
			}
		}
	})
}
