package solver_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/model"
)

// officeOfFormat1 has columns that had no meaning then, and corrections to two of them.
func officeOfFormat1(t *testing.T) []byte {
	t.Helper()
	const town = `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"highway":"residential"},"geometry":{"type":"LineString","coordinates":[[10,50],[10.01,50]]}},
{"type":"Feature","properties":{"kind":"school","id":"S","start":"08:00","end":"15:00"},"geometry":{"type":"Point","coordinates":[10,50]}},
{"type":"Feature","properties":{"kind":"pupil","id":"G","not_before":"07:30"},"geometry":{"type":"Point","coordinates":[10.004,50]}}]}`
	data, refused := project.Write(&project.Project{
		Files: []project.File{
			{Name: "town.geojson", Data: []byte(town)},
			{Name: "pupils.csv", Data: []byte("id,grade,Must Be Met,lon,lat\nA,9,Y,10.005,50\nB,1,,10.006,50\n")},
			{Name: "buses.csv", Data: []byte("Bus,Capacity,HS Capacity,lon,lat\n1,3,1,10,50\n")},
		},
		Choices: project.Choices{Edits: []model.Edit{
			{Kind: "pupil", Action: model.ActionSet, ID: "B", Values: map[string]string{"grade": "2", "Must Be Met": "Y"}},
		}},
	})
	if refused != nil {
		t.Fatal(refused)
	}
	return data
}

func sessionOfProject(t *testing.T, data []byte, newColumns string) *solver.Session {
	t.Helper()
	read, err := solver.ReadProject(solver.File{Data: data}, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, reading := range read.Config.Readings {
		reading["new_columns"] = cmp.Or(newColumns, reading["new_columns"])
	}
	session := new(solver.Session)
	session.Configure(read.Config)
	session.Add(read.Files...)
	return session
}

// understood writes what a project's session makes of those columns.
func understood(t *testing.T, data []byte, newColumns string) (text string) {
	t.Helper()
	session := sessionOfProject(t, data, newColumns)
	reply, err := session.Handle("inspect", []byte(`{"places":true}`), nil)
	var got struct {
		Rules    model.Rules
		Problems []model.Problem
		Places   struct {
			Pupils []model.Pupil
			Buses  []model.Bus
		}
	}
	if err != nil || json.Unmarshal(reply.Body, &got) != nil {
		t.Fatal(err, string(reply.Body))
	}
	text = fmt.Sprintln(got.Rules.Aim, got.Places.Buses[0].OlderSeats)
	for _, p := range got.Places.Pupils {
		text += fmt.Sprintf("%s %q %v %d %v\n", p.ID, p.Grade, p.MustBeMet, p.NotBefore, p.Extra)
	}
	for _, p := range got.Problems {
		text += fmt.Sprintln(p.File, p.Code, p.Values["columns"])
	}
	return text
}

func TestFormat1IsOfferedTheNewColumns(t *testing.T) {
	const (
		left = `cheapest 0
G "" false 0 map[not_before:07:30]
A "" false 0 map[Must Be Met:Y grade:9]
B "" false 0 map[Must Be Met:Y grade:2]
`
		offered = left + `town.geojson columns_offered not_before
pupils.csv columns_offered grade, Must Be Met
buses.csv columns_offered HS Capacity
`
		applied = `cheapest 1
G "" false 27000 map[]
A "9" true 0 map[]
B "2" true 0 map[]
 grades_missing <nil>
`
	)
	first := officeOfFormat1(t)
	document, _ := project.ReadDocument(first)
	savedAgain, _ := project.WriteDocument(document)
	for _, data := range [][]byte{first, savedAgain} {
		for choice, want := range map[string]string{"": offered, "extra": left, "apply": applied} {
			if got := understood(t, data, choice); got != want {
				t.Errorf("with %q:\n%s", choice, got)
			}
		}
	}
}

func TestAPlanOfFormat1HoldsUntilTheColumnsAreApplied(t *testing.T) {
	data := officeOfFormat1(t)
	made, err := sessionOfProject(t, data, "").Search(t.Context(), solver.Options{Iterations: 50, Workers: 1})
	if err != nil || made.Plan.Summary.Served != 3 {
		t.Fatal(made, err)
	}
	plan, _ := made.Export("en")
	// With the columns, one pupil of the ninth grade fills the bus.
	for choice, holds := range map[string]bool{"": true, "apply": false} {
		checked, err := sessionOfProject(t, data, choice).Check(plan)
		if err != nil || holds != (len(checked.Faults) == 0) {
			t.Errorf("with %q: %v, %v", choice, checked, err)
		}
	}
}
