package check_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// at gives the point so many metres east and north of the school.
func at(east, north float64) orb.Point {
	return orb.Point{10 + east/(111195*math.Cos(50*math.Pi/180)), 50 + north/111195}
}

func line(metres ...float64) (points orb.LineString) {
	for pair := range slices.Chunk(metres, 2) {
		points = append(points, at(pair[0], pair[1]))
	}
	return points
}

func box(west, south, east, north float64) orb.MultiPolygon {
	return orb.MultiPolygon{{orb.Ring(line(west, south, east, south, east, north, west, north, west, south))}}
}

// scene is a town with a bus that drives a loop in the morning and again in the afternoon.
//
//	+---North---+-----------+-----
//	|           |           | Main, a major road
//	West      Middle        +-----  Side
//	|           |           C cy
//	S---A-------+-----B-----+-----  South
//	   ann      | bob       |
//	          Close
type scene struct {
	locality.District
	loop  orb.LineString
	halts []halt
	walks []model.Walk
}

// halt is a stop at a vertex of the loop.
type halt struct {
	place  string
	at     orb.Point
	pupils []string
}

const eight, three = model.Clock(8 * 3600), model.Clock(15 * 3600)

func newScene() *scene {
	s := &scene{District: locality.District{
		Schools: []model.School{{ID: "S", At: at(-10, -10), Start: eight, End: three}},
		Buses:   []model.Bus{{ID: "B#1", Fleet: "B", At: at(-10, -10), Seats: 10}},
		Pupils: []model.Pupil{
			{ID: "ann", School: "S", Home: at(200, -15)},
			{ID: "bob", School: "S", Home: at(410, -100)},
			{ID: "cy", School: "S", Home: at(815, 100)},
		},
		Rules: model.DefaultRules(),
	},
		loop:  line(0, 0, 200, 0, 400, 0, 600, 0, 800, 0, 800, 100, 800, 200, 800, 400, 400, 400, 0, 400, 0, 0),
		halts: []halt{{"A", at(200, 0), []string{"ann"}}, {"B", at(600, 0), []string{"bob"}}, {"C", at(800, 100), []string{"cy"}}},
	}
	s.addStreet("South", 0, 0, 400, 0, 800, 0, 1000, 0)
	s.addStreet("North", 0, 400, 400, 400, 800, 400, 1000, 400)
	s.addStreet("West", 0, 0, 0, 400)
	s.addStreet("Middle", 400, 0, 400, 400)
	s.addStreet("Close", 400, 0, 400, -200)
	s.addStreet("Side", 800, 200, 1000, 200)
	s.addStreet("Main", 800, -200, 800, 0, 800, 200, 800, 400, 800, 600).Class = "primary"
	s.walk("bob", 400, -100, 400, 0, 600, 0)
	return s
}

func (s *scene) addStreet(name string, metres ...float64) *locality.Street {
	s.Streets = append(s.Streets, locality.Street{
		Name: name, Class: "residential", Line: line(metres...), Forward: true, Backward: true, Walkable: true,
	})
	return s.street(name)
}

func (s *scene) street(name string) *locality.Street {
	return &s.Streets[slices.IndexFunc(s.Streets, func(street locality.Street) bool { return street.Name == name })]
}

func (s *scene) pupil(id string) *model.Pupil {
	return &s.Pupils[slices.IndexFunc(s.Pupils, func(p model.Pupil) bool { return p.ID == id })]
}

// addPupils puts copies of a pupil at a halt.
func (s *scene) addPupils(count, halt int, p model.Pupil) {
	for range count {
		p.ID = fmt.Sprint("pupil", len(s.Pupils))
		s.Pupils, s.halts[halt].pupils = append(s.Pupils, p), append(s.halts[halt].pupils, p.ID)
	}
}

// walk replaces the pupil's walk.
func (s *scene) walk(pupil string, metres ...float64) {
	s.walks = slices.DeleteFunc(s.walks, func(w model.Walk) bool { return w.Pupil == pupil })
	s.walks = append(s.walks, model.Walk{Pupil: pupil, Place: "stop", Line: line(metres...), Metres: geo.Length(line(metres...))})
}

// detour adds points to the loop after its vertex at the given place.
func (s *scene) detour(after orb.Point, metres ...float64) {
	s.loop = slices.Insert(s.loop, slices.Index(s.loop, after)+1, line(metres...)...)
}

// run drives the loop at 10 m/s, at school ten minutes before the first bell or five after the last.
func (s *scene) run(period model.Period) model.Run {
	run := model.Run{ID: string(period), Bus: "B#1", Period: period, Line: slices.Clone(s.loop), Km: geo.Length(s.loop) / 1000}
	now := model.Clock(0)
	visit := func(vertex int, place string, board, alight []string, dwellS int) {
		if period == model.Afternoon {
			board, alight = alight, board
		}
		if len(board)+len(alight) > 0 {
			run.Visits = append(run.Visits, model.Visit{
				Place: place, At: s.loop[vertex], Vertex: vertex, Arrive: now, Depart: now + model.Clock(dwellS),
				Board: slices.Clone(board), Alight: slices.Clone(alight),
			})
			now += model.Clock(dwellS)
		}
	}
	visitSchools := func(vertex int) {
		for _, school := range s.Schools {
			var pupils []string
			for _, h := range s.halts {
				pupils = append(pupils, slices.DeleteFunc(slices.Clone(h.pupils), func(id string) bool { return s.pupil(id).School != school.ID })...)
			}
			visit(vertex, school.ID, nil, pupils, 0)
		}
	}
	if period == model.Afternoon {
		visitSchools(0)
	}
	for i, halts := 1, s.halts; i < len(s.loop); i++ {
		now += model.Clock(math.Round(geo.Distance(s.loop[i-1], s.loop[i]) / 10))
		if len(halts) > 0 && halts[0].at == s.loop[i] {
			dwellS := s.Rules.StopS
			for _, id := range halts[0].pupils {
				dwellS += s.Rules.DoorTimeS(s.pupil(id), period == model.Afternoon)
			}
			visit(i, halts[0].place, halts[0].pupils, nil, dwellS)
			halts = halts[1:]
		}
	}
	run.End = now
	if period == model.Afternoon {
		shift(&run, three+300)
	} else {
		visitSchools(len(s.loop) - 1)
		shift(&run, eight-600-now)
	}
	return run
}

func shift(run *model.Run, by model.Clock) {
	run.Start, run.End = run.Start+by, run.End+by
	for i := range run.Visits {
		run.Visits[i].Arrive += by
		run.Visits[i].Depart += by
	}
}

func (s *scene) plan() *model.Plan {
	return &model.Plan{Runs: []model.Run{s.run(model.Morning), s.run(model.Afternoon)}, Walks: s.walks}
}

func (s *scene) judge() *check.Judge { return check.New(&s.District, streets.Build(&s.District)) }

// verdict gives the plan's distinct faults, sorted and without their prefix, after filling in its summary.
func (s *scene) verdict(t *testing.T, plan *model.Plan) string {
	t.Helper()
	if plan.Summary.Runs == 0 {
		plan.Summary = totals.Summarise(&s.District, plan)
	}
	return codes(t, s.judge().Plan(plan))
}

func codes(t *testing.T, faults []model.Fault) string {
	t.Helper()
	var all []string
	for _, fault := range faults {
		if text := catalogue.Text("en", fault.Message); !catalogue.Has(fault.Code) || strings.Contains(text, "{") {
			t.Errorf("the message is not whole: %s", text)
		}
		all = append(all, strings.TrimPrefix(fault.Code, "fault_"))
	}
	slices.Sort(all)
	return strings.Join(slices.Compact(all), " ")
}
