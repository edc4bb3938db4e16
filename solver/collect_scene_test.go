package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// ward is a file for collection, drawn in metres near the equator.
type ward []any

type tagged = map[string]any

func wardPoint(x, y float64) orb.Point { return orb.Point{10 + x/111195, 0.5 + y/111195} }

func (w ward) with(properties tagged, shape string, xy ...float64) ward {
	var line orb.LineString
	for i := 0; i < len(xy); i += 2 {
		line = append(line, wardPoint(xy[i], xy[i+1]))
	}
	coordinates := map[string]any{"Point": line[0], "LineString": line, "Polygon": []any{append(line, line[0])}}[shape]
	return append(slices.Clip(w), tagged{"type": "Feature", "properties": properties, "geometry": tagged{"type": shape, "coordinates": coordinates}})
}

func (w ward) street(name string, more tagged, xy ...float64) ward {
	properties := tagged{"highway": "residential", "name": name}
	maps.Copy(properties, more)
	return w.with(properties, "LineString", xy...)
}

func (w ward) place(kind, id string, more tagged, x, y float64) ward {
	properties := tagged{"kind": kind, "id": id}
	maps.Copy(properties, more)
	return w.with(properties, "Point", x, y)
}

func (w ward) zone(id string, more tagged, west, south, east, north float64) ward {
	properties := tagged{"kind": "zone", "id": id}
	maps.Copy(properties, more)
	return w.with(properties, "Polygon", west, south, east, south, east, north, west, north)
}

// gridWard has streets 100 m apart: "Row 0" in the south, "Column 0" in the west.
func gridWard(size int, tags map[string]tagged) (w ward) {
	for i := range size {
		var row, column []float64
		for k := range size {
			row, column = append(row, float64(100*k), float64(100*i)), append(column, float64(100*i), float64(100*k))
		}
		across, up := fmt.Sprint("Row ", i), fmt.Sprint("Column ", i)
		w = w.street(across, tags[across], row...).street(up, tags[up], column...)
	}
	return w
}

func (w ward) allZoned() ward { return w.zone("all", nil, -90, -90, 2000, 2000) }

// session takes the settings as KEY=VALUE.
func (w ward) session(settings string, edits ...model.Edit) *solver.Session {
	data, _ := json.Marshal(tagged{"type": "FeatureCollection", "features": w})
	config := solver.Config{Settings: map[string]string{}, Edits: edits}
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		config.Settings[key] = value
	}
	s := &solver.Session{}
	s.Add(solver.File{Name: "ward.geojson", Data: data})
	s.Configure(config)
	return s
}

// collected plans, and insists that the result is sound both as it is and when written and read back.
func collected(t *testing.T, s *solver.Session) *model.CollectionPlan {
	t.Helper()
	result, err := s.Search(t.Context(), solver.Options{Iterations: 1500, Workers: 1})
	if err != nil || len(result.Faults) > 0 {
		t.Fatal(err, result)
	}
	file, _ := result.Export("en")
	read, err := s.Check(file)
	if err != nil || len(read.Faults) > 0 {
		t.Fatal("read back:", err, read)
	}
	if read.Rounds.Summary.Exact = result.Rounds.Summary.Exact; read.Rounds.Summary != result.Rounds.Summary {
		t.Fatalf("wrote %+v, read %+v", result.Rounds.Summary, read.Rounds.Summary)
	}
	return result.Rounds
}

func stretchesOf(plan *model.CollectionPlan, action string) (found []*model.Stretch) {
	for _, round := range plan.Rounds {
		for _, trip := range round.Trips {
			for i := range trip.Stretches {
				if action == "" || trip.Stretches[i].Action == action {
					found = append(found, &trip.Stretches[i])
				}
			}
		}
	}
	return found
}

func kgOn(plan *model.CollectionPlan, name string) (kg float64) {
	for _, s := range stretchesOf(plan, "") {
		if s.Name == name {
			kg += s.Load.Kg
		}
	}
	return kg
}

type roundsReply struct {
	Plan   *model.CollectionPlan
	Faults []model.Fault
}

func askRounds(t *testing.T, s *solver.Session, request string, body tagged) (reply roundsReply) {
	t.Helper()
	data, _ := json.Marshal(body)
	answer, err := s.Handle(request, data, nil)
	if err != nil || json.Unmarshal(answer.Body, &reply) != nil {
		t.Fatal(request, err)
	}
	return reply
}

func (r roundsReply) faulted(code string) bool {
	return slices.ContainsFunc(r.Faults, func(f model.Fault) bool { return f.Code == "collect_fault_"+code })
}
