package project

import (
	"os"
	"reflect"
	"testing"

	"example.com/schoolrun/solver/model"
)

// sampleDocument is what testdata/format2.schoolrun holds. That file must never be written again.
func sampleDocument() *Document {
	first := sample()
	rounds := &model.CollectionPlan{Rounds: []model.Round{{Truck: "T"}}}
	return &Document{
		Inputs: Inputs{
			Files: first.Files, SetAside: []File{{"trips.csv", []byte("trip\n")}}, Drawn: "streets", Demo: true, Job: "school",
			Settings: first.Settings, Readings: first.Readings, Edits: first.Edits, SchoolDays: 180, Fleet: `{"job":"school"}`,
			JobSettings: &JobSettings{"school", map[string]map[string]string{"collection": {"shift_h": "6"}}},
		},
		Draft: Draft{
			&SchoolDraft{first.Plan, DraftState{Outdated: true, Unfitted: true, Corrected: true}},
			&CollectionDraft{Plan: rounds},
		},
		Published: []Publication{
			{Plan: first.Scenarios[0].Plan, Settings: first.Settings, UnixMs: 1788000000000, Assumed: true},
			{Plan: first.Plan, Settings: first.Settings, UnixMs: 1789000000000},
		},
		Scenarios: append(first.Scenarios, Scenario{Name: "2026-09-01 08:00", Rounds: rounds, Shelved: &Shelving{1788249600000, true}}),
	}
}

func writtenDocument(t *testing.T, d *Document) []byte {
	t.Helper()
	data, refused := WriteDocument(d)
	if refused != nil {
		t.Fatal(refused)
	}
	return data
}

func fixture(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestADocumentComesBackAsItWasSaved(t *testing.T) {
	for name, data := range map[string][]byte{"format 2": fixture(t, "format2.schoolrun"), "just written": writtenDocument(t, sampleDocument())} {
		if got, refused := ReadDocument(data); !reflect.DeepEqual(got, sampleDocument()) {
			t.Errorf("%s: got %+v, %v", name, got, refused)
		}
	}
}

func TestFormat1OpensWholeAsADocument(t *testing.T) {
	first := sample()
	want := &Document{
		Inputs:    Inputs{Files: first.Files, Drawn: "streets", Settings: first.Settings, Readings: first.Readings},
		Draft:     Draft{School: &SchoolDraft{first.Plan, DraftState{Corrected: true}}},
		Scenarios: first.Scenarios,
	}
	want.Inputs.Settings["aim"], want.Scenarios[0].Settings["aim"] = "cheapest", "cheapest"
	want.Inputs.Readings = map[string]map[string]string{"../alunos é.CSV": {"kind": "pupil", "new_columns": "offer"}, "streets": {"new_columns": "offer"}}
	want.Inputs.Edits = sample().Edits
	want.Inputs.Edits[0].Action = model.ActionChange
	if got, refused := ReadDocument(fixture(t, "format1.schoolrun")); !reflect.DeepEqual(got, want) {
		t.Errorf("the fixture: got %+v, %v", got, refused)
	}

	first = sample()
	first.Page = map[string]string{
		"demo": "true", "roster": "{}", "since": `{"summary": {"buses": 7}}`,
		"shelf": `{"inUse": "school", "settings": {"collection": {"shift_h": "6"}}}`,
	}
	want.Inputs.Drawn, want.Inputs.Demo, want.Inputs.Fleet, want.Inputs.JobSettings = "", true, "{}", sampleDocument().Inputs.JobSettings
	want.Published = []Publication{{Plan: &model.Plan{Summary: model.Summary{Buses: 7}}, Settings: want.Inputs.Settings, Assumed: true}}
	want.Draft.School.Unfitted = true
	if got, refused := ReadDocument(written(t, first)); !reflect.DeepEqual(got, want) {
		t.Errorf("with the page's notes: got %+v, %v", got, refused)
	}
}

func TestTheAimOfFormat1GoesToTheSchoolsSettings(t *testing.T) {
	first := sample()
	first.Job, first.Settings, first.Page["shelf"] = "collection", map[string]string{"shift_min": "300"}, `{"inUse": "collection"}`
	got, _ := ReadDocument(written(t, first))
	if in := got.Inputs; !reflect.DeepEqual(in.Settings, first.Settings) || in.JobSettings.Others["school"]["aim"] != "cheapest" {
		t.Errorf("got %v and %v", in.Settings, in.JobSettings)
	}
}

func TestAProgramForFormat1KeepsWhatWasPublished(t *testing.T) {
	want := sampleDocument()
	flat, refused := Read(fixture(t, "format2.schoolrun"))
	if refused != nil || len(flat.Files) != 3 || len(flat.Scenarios) != 1 || !flat.PlanOutdated || !reflect.DeepEqual(flat.Plan, want.Draft.School.Plan) {
		t.Fatalf("got %+v, %v", flat, refused)
	}
	got, _ := ReadDocument(written(t, flat))
	want.Inputs.Files, want.Inputs.SetAside = flat.Files, nil
	want.keepMeaning()
	want.Inputs.Edits[0].Action = model.ActionChange
	if !reflect.DeepEqual(got.Published, want.Published) || !reflect.DeepEqual(got.Inputs, want.Inputs) {
		t.Errorf("got %+v", got)
	}
}
