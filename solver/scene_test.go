package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

type props = map[string]any

// scene is a small town drawn in metres east and north.
type scene struct {
	features []props
	settings map[string]string
	workers  int
}

func newScene(settings ...string) *scene {
	s := &scene{settings: map[string]string{"periods": "morning", "max_walk_m": "0"}, workers: 1}
	for pair := range slices.Chunk(settings, 2) {
		s.settings[pair[0]] = pair[1]
	}
	return s
}

func at(east, north float64) orb.Point { return orb.Point{20 + east/111195, 1 + north/111195} }

func metres(p orb.Point) (east, north float64) { return (p[0] - 20) * 111195, (p[1] - 1) * 111195 }

func points(xy []float64) (line []orb.Point) {
	for pair := range slices.Chunk(xy, 2) {
		line = append(line, at(pair[0], pair[1]))
	}
	return line
}

func (s *scene) add(shape string, coordinates any, base props, more ...props) *scene {
	for _, m := range more {
		maps.Copy(base, m)
	}
	s.features = append(s.features, props{"type": "Feature", "geometry": props{"type": shape, "coordinates": coordinates}, "properties": base})
	return s
}

func (s *scene) street(tags props, xy ...float64) *scene {
	return s.add("LineString", points(xy), props{"highway": "residential"}, tags)
}

// grid lays two-way streets 200 m apart, from the origin.
func (s *scene) grid(columns, rows int) *scene {
	for x := range columns + 1 {
		for y := range rows + 1 {
			east, north := float64(200*x), float64(200*y)
			if x < columns {
				s.street(nil, east, north, east+200, north)
			}
			if y < rows {
				s.street(nil, east, north, east, north+200)
			}
		}
	}
	return s
}

func (s *scene) place(kind, id string, east, north float64, more ...props) *scene {
	return s.add("Point", at(east, north), props{"kind": kind, "id": id}, more...)
}

func (s *scene) school(id string, east, north float64, more ...props) *scene {
	return s.place("school", id, east, north, append([]props{{"start": "08:00", "end": "14:00"}}, more...)...)
}

func (s *scene) pupil(id string, east, north float64, more ...props) *scene {
	return s.place("pupil", id, east, north, append([]props{{"school": "S"}}, more...)...)
}

// row adds pupils <prefix>1 to <prefix>n along a street, 7 m apart.
func (s *scene) row(prefix string, n int, east, north float64, more ...props) *scene {
	for i := range n {
		s.pupil(fmt.Sprint(prefix, i+1), east+float64(7*i), north, more...)
	}
	return s
}

func (s *scene) buses(id string, count, seats int, more ...props) *scene {
	return s.place("bus", id, 50, -5, append([]props{{"count": count, "seats": seats}}, more...)...)
}

func (s *scene) session(t *testing.T) *solver.Session {
	t.Helper()
	data, err := json.Marshal(props{"type": "FeatureCollection", "features": s.features})
	if err != nil {
		t.Fatal(err)
	}
	var session solver.Session
	session.Add(solver.File{Name: "scene.geojson", Data: data})
	session.Configure(solver.Config{Settings: s.settings})
	return &session
}

// planned is a plan that the judge has accepted.
type planned struct {
	*model.Plan
	result *solver.Result
}

func (s *scene) plan(t *testing.T) planned {
	t.Helper()
	result, err := s.session(t).Search(t.Context(), solver.Options{Iterations: 3000, Workers: s.workers})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Faults) > 0 {
		t.Fatalf("the plan has faults: %+v", result.Faults)
	}
	return planned{result.Plan, result}
}

// planForAll also insists that nobody is unserved.
func (s *scene) planForAll(t *testing.T) planned {
	t.Helper()
	p := s.plan(t)
	if len(p.Unserved) > 0 {
		t.Fatalf("unserved: %+v", p.Unserved)
	}
	return p
}

// boarding and alighting give the pupil's visit away from school, and its run.
func (p planned) boarding(pupil string) (model.Visit, model.Run) {
	return p.find(func(v model.Visit, i int, run model.Run) bool {
		return slices.Contains(v.Board, pupil) && (run.Period == model.Morning || run.Period == model.Midday && i > 0)
	})
}

func (p planned) alighting(pupil string) (model.Visit, model.Run) {
	return p.find(func(v model.Visit, _ int, run model.Run) bool {
		return slices.Contains(v.Alight, pupil) && run.Period == model.Afternoon
	})
}

func (p planned) find(wanted func(model.Visit, int, model.Run) bool) (model.Visit, model.Run) {
	for _, run := range p.Runs {
		for i, visit := range run.Visits {
			if wanted(visit, i, run) {
				return visit, run
			}
		}
	}
	return model.Visit{}, model.Run{}
}

func (p planned) reasons() map[string]string {
	codes := map[string]string{}
	for _, u := range p.Unserved {
		codes[u.Pupil] = u.Reason.Code
	}
	return codes
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
