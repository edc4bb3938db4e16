package solver_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// ask sends a request that must succeed, and decodes the reply.
func ask[Reply any](t *testing.T, session *solver.Session, request, body string, attachment []byte) (Reply, []byte) {
	t.Helper()
	reply, err := session.Handle(request, []byte(body), attachment)
	var decoded Reply
	if err := errors.Join(err, json.Unmarshal(reply.Body, &decoded)); err != nil {
		t.Fatalf("%s: %v", request, err)
	}
	return decoded, reply.Attachment
}

func demoSession() *solver.Session {
	var session solver.Session
	session.Add(solver.Demo()...)
	return &session
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ request, body, code string }{
		{"fly", "", "bad_request"},
		{"add_file", "[", "bad_request"},
		{"start", `{"seconds": "ten"}`, "bad_request"},
		{"start", `{"worker": 2, "workers": 2}`, "bad_request"},
		{"start", `{"seconds": -1}`, "bad_budget"},
		{"start", "", "no_streets"},
		{"check", "", "no_streets"},
		{"news", "", "no_search"},
		{"stop", "", "no_search"},
		{"extend", "", "no_search"},
		{"result", "", "no_search"},
		{"export", "", "no_search"},
	} {
		reply, err := new(solver.Session).Handle(c.request, []byte(c.body), nil)
		if err == nil || !bytes.Contains(reply.Body, []byte(`"`+c.code+`"`)) || !catalogue.Has(c.code) {
			t.Errorf("%s %s gave %s, want %s", c.request, c.body, reply.Body, c.code)
		}
	}
}

type inspection struct {
	Job      string
	Ready    bool
	Pupils   int
	Streets  struct{ OpenStreetMap bool }
	Rules    model.Rules
	Files    []struct{ Pupils int }
	Problems []struct{ Code, Message string }
	Places   *struct{ Pupils, Garages []any }
}

func TestInspectFollowsFilesAndSettings(t *testing.T) {
	session := demoSession()
	ask[any](t, session, "configure", `{"settings": {"max_ride_min": "45"}}`, nil)
	seen, _ := ask[inspection](t, session, "inspect", `{"places": true}`, nil)
	pupilsInFiles := 0
	for _, file := range seen.Files {
		pupilsInFiles += file.Pupils
	}
	if !seen.Ready || seen.Rules.MaxRideMin != 45 || seen.Streets.OpenStreetMap || len(seen.Places.Garages) == 0 ||
		seen.Pupils == 0 || seen.Pupils != pupilsInFiles || seen.Pupils != len(seen.Places.Pupils) {
		t.Errorf("the demo is seen as %+v", seen)
	}

	ask[any](t, session, "add_file", `{"name": "extra"}`, []byte("{"))
	seen, _ = ask[inspection](t, session, "inspect", `{"language": "pt"}`, nil)
	if seen.Ready || seen.Problems[0].Message == "" || seen.Places != nil {
		t.Errorf("with a broken file: %+v", seen)
	}
	ask[any](t, session, "add_file", `{"name": "extra"}`, []byte(fourCustomers))
	if seen, _ = ask[inspection](t, session, "inspect", "", nil); seen.Ready || seen.Job != "instance" {
		t.Errorf("with a benchmark among the places: %+v", seen)
	}
	ask[any](t, session, "remove_file", `{"name": "extra"}`, nil)
	if seen, _ = ask[inspection](t, session, "inspect", "", nil); !seen.Ready {
		t.Errorf("with the file removed: %+v", seen.Problems)
	}
}

func TestAnEmptySessionCanBeShown(t *testing.T) {
	var session solver.Session
	for _, request := range []string{"inspect", "streets"} {
		if reply, err := session.Handle(request, []byte(`{"places": true}`), nil); err != nil || bytes.Contains(reply.Body, []byte("null")) {
			t.Errorf("%s gave %s", request, reply.Body)
		}
	}
}

func TestStreetsTravelAsArrays(t *testing.T) {
	var session solver.Session
	session.Add(solver.File{Name: "streets.geojson", Data: []byte(`{"type": "FeatureCollection", "features": [
		{"type": "Feature", "properties": {"highway": "primary", "name": "High Street", "oneway": "yes"},
		 "geometry": {"type": "LineString", "coordinates": [[9, 45], [9.001, 45], [9.002, 45.001]]}},
		{"type": "Feature", "properties": {"highway": "footway"},
		 "geometry": {"type": "LineString", "coordinates": [[9, 45], [9, 45.001]]}}]}`)})
	header, data := ask[struct{ Names, Classes []string }](t, &session, "streets", "", nil)
	var got struct {
		Coordinates [10]float64
		Starts      [3]uint32
		NameOf      [2]uint32
		ClassOf     [2]uint32
		Flags       [2]uint8
	}
	if read, err := binary.Decode(data, binary.LittleEndian, &got); err != nil || read != len(data) {
		t.Fatalf("read %d of %d bytes: %v", read, len(data), err)
	}
	if got.Starts != [3]uint32{0, 3, 5} || math.Abs(got.Coordinates[4]-9.002) > 1e-9 || got.Flags != [2]uint8{1 | 4, 4} ||
		header.Names[got.NameOf[0]] != "High Street" || got.NameOf[1] != 0 || header.Classes[got.ClassOf[1]] != "footway" {
		t.Errorf("got %+v and %+v", header, got)
	}
}

// stepToEnd plays the host of a crew of sessions, until the lead is done.
func stepToEnd(t *testing.T, crew []*solver.Session) {
	t.Helper()
	for {
		for worker, session := range crew {
			status, news := ask[struct{ Done bool }](t, session, "step", "", nil)
			for other := range crew {
				if other != worker && len(news) > 0 {
					ask[any](t, crew[other], "news", "", news)
				}
			}
			if worker == 0 && status.Done {
				return
			}
		}
	}
}

func TestRequestsGiveThePlanThatSearchGives(t *testing.T) {
	crew := []*solver.Session{demoSession(), demoSession()}
	for worker, session := range crew {
		ask[any](t, session, "start", fmt.Sprintf(`{"iterations": 300, "seed": 7, "worker": %d, "workers": 2}`, worker), nil)
	}
	stepToEnd(t, crew)
	_, stepped := ask[any](t, crew[0], "export", `{"language": "en"}`, nil)

	result, err := demoSession().Search(t.Context(), solver.Options{Iterations: 300, Seed: 7, Workers: 2})
	if err != nil {
		t.Fatal(err)
	}
	if file, _ := result.Export("en"); !bytes.Equal(file.Data, stepped) {
		t.Error("the two hosts give different plans")
	}

	type judged struct {
		Plan   model.Plan
		Faults []model.Fault
	}
	checked, _ := ask[judged](t, crew[1], "check", `{"name": "plan.geojson"}`, stepped)
	if len(checked.Faults) > 0 || checked.Plan.Summary.Served != result.Plan.Summary.Served {
		t.Errorf("read back, the plan has the faults %v and the totals %+v", checked.Faults, checked.Plan.Summary)
	}

	for _, session := range crew {
		ask[any](t, session, "extend", `{"iterations": 300}`, nil)
	}
	stepToEnd(t, crew)
	if longer, _ := ask[judged](t, crew[0], "result", "", nil); len(longer.Faults) > 0 || longer.Plan.Summary.Served < result.Plan.Summary.Served {
		t.Errorf("extended, the plan has the faults %v and the totals %+v", longer.Faults, longer.Plan.Summary)
	}
}
