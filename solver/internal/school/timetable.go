package school

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// drafter turns schedules into plans. Successive plans have most of their legs and walks in
// common, so it remembers those of the last one.
type drafter struct {
	*town
	legs  recent[legKey, streets.Leg]
	paths recent[pathKey, model.Walk]

	plan    *model.Plan
	chosen  []routing
	placeOf map[streets.Spot]string
	walkOf  map[int32]int
}

type legKey struct {
	profile  int32
	from, to streets.Position
}

type pathKey struct {
	home   orb.Point
	to     streets.Position
	limitM float64
	kerb   bool
}

// recent is a cache that forgets what was not used between its last two turnovers.
type recent[K comparable, V any] struct{ now, before map[K]V }

func (r *recent[K, V]) turnOver() { r.now, r.before = make(map[K]V, len(r.now)), r.now }

func (r *recent[K, V]) get(key K, compute func() V) V {
	value, known := r.now[key]
	if !known {
		if value, known = r.before[key]; !known {
			value = compute()
		}
		r.now[key] = value
	}
	return value
}

func (d *drafter) draft(b *board, schedule days.Schedule) *model.Plan {
	d.legs.turnOver()
	d.paths.turnOver()
	d.plan, d.chosen = &model.Plan{Runs: []model.Run{}, Walks: []model.Walk{}}, nil
	d.placeOf, d.walkOf = map[streets.Spot]string{}, map[int32]int{}
	for group, number := range schedule.Routings {
		d.chosen = append(d.chosen, b.routings[group][number])
	}
	busDays := slices.Clone(schedule.Days)
	slices.SortStableFunc(busDays, func(x, y days.Day) int { return x.Kind - y.Kind })
	used := make([]int, len(d.kinds))
	for _, day := range busDays {
		d.addDay(day, d.Buses[d.kinds[day.Kind].buses[used[day.Kind]]].ID)
		used[day.Kind]++
	}
	d.listAbsent(schedule)
	d.plan.Summary = totals.Summarise(d.District, d.plan)
	return d.plan
}

func (d *drafter) leg(profile int32, from, to streets.Position) streets.Leg {
	return d.legs.get(legKey{profile, from, to}, func() streets.Leg {
		leg, _ := d.router(profile).Path(from, to)
		return leg
	})
}

// addDay times one bus's runs. Runs to school leave as late as they can, and runs home as early.
func (d *drafter) addDay(day days.Day, bus string) {
	k := &d.kinds[day.Kind]
	garage := d.yards[k.yard]
	at, freeS := garage, int32(0)
	for i, stint := range day.Stints {
		t := &d.chosen[stint.Group].Trips[stint.Run]
		approach := d.leg(k.profile, at, t.Halts[0].Position)
		startS := stint.Latest
		if t.Halts[0].School != none {
			startS = max(stint.Earliest, freeS+approach.Seconds)
		}
		run := runBuilder{Run: model.Run{
			ID: fmt.Sprintf("R%d", len(d.plan.Runs)+1), Bus: bus, Period: t.Period, Start: model.Clock(startS - approach.Seconds),
		}}
		run.follow(approach)
		for n := range t.Halts {
			h := &t.Halts[n]
			if n > 0 {
				run.follow(d.leg(t.Profile, at, h.Position))
			}
			if at = h.Position; len(h.Board)+len(h.Alight) > 0 {
				run.Visits = append(run.Visits, d.visit(h, startS, run.Line))
			}
		}
		freeS = startS + t.durationS()
		if i+1 == len(day.Stints) || day.Stints[i+1].FromGarage {
			home := d.leg(k.profile, at, garage)
			run.follow(home)
			at, freeS = garage, freeS+home.Seconds
		}
		d.plan.Runs = append(d.plan.Runs, run.finish(freeS))
	}
}

type runBuilder struct {
	model.Run
	metres int32
}

func (r *runBuilder) follow(leg streets.Leg) {
	r.metres += leg.Metres
	for _, point := range leg.Line {
		if len(r.Line) == 0 || r.Line[len(r.Line)-1] != point {
			r.Line = append(r.Line, point)
		}
	}
}

func (r *runBuilder) finish(endS int32) model.Run {
	if len(r.Line) == 1 {
		r.Line = append(r.Line, r.Line[0])
	}
	r.End, r.Km = model.Clock(endS), float64(r.metres)/1000
	return r.Run
}

func (d *drafter) visit(h *halt, startS int32, line orb.LineString) model.Visit {
	v := d.visitAt(h, startS, line)
	if v.Place == "" {
		v.Place, v.Name = d.placeID(h.Spot), d.network.StreetName(h.Spot)
	}
	for _, w := range h.Walks {
		d.addWalk(w, h.Spot, v.Place)
	}
	return v
}

// visitAt gives the visit at the end of a line. It names only schools and the user's stops.
func (t *town) visitAt(h *halt, startS int32, line orb.LineString) model.Visit {
	v := model.Visit{
		At: line[len(line)-1], Vertex: len(line) - 1, Arrive: model.Clock(startS + h.ArriveS), Depart: model.Clock(startS + h.DepartS),
		Board: t.ids(h.Board), Alight: t.ids(h.Alight),
	}
	if h.School != none {
		v.Place, v.Name = t.Schools[h.School].ID, t.Schools[h.School].Name
	} else if h.Stop != none {
		v.Place, v.Name = t.Stops[h.Stop].ID, t.Stops[h.Stop].Name
	}
	return v
}

func (t *town) ids(pupils []int32) []string {
	ids := make([]string, len(pupils))
	for i, pupil := range slices.Sorted(slices.Values(pupils)) {
		ids[i] = t.Pupils[pupil].ID
	}
	return ids
}

// placeID names a stop that the planner chose, keeping clear of the user's own ids.
func (d *drafter) placeID(spot streets.Spot) string {
	if d.placeOf[spot] == "" {
		id := fmt.Sprintf("stop-%d", len(d.placeOf)+1)
		for d.isTaken(id) {
			id += "+"
		}
		d.placeOf[spot] = id
	}
	return d.placeOf[spot]
}

func (t *town) isTaken(id string) bool {
	_, isStop := t.stopOf[id]
	_, isSchool := t.schoolOf[id]
	return isStop || isSchool
}

// addWalk lists a walk once if a pupil's two journeys have the same.
func (d *drafter) addWalk(w walk, spot streets.Spot, place string) {
	period := journey{Outbound: w.Outbound}.period()
	key := pathKey{d.Pupils[w.Pupils[0]].HomeIn(period), streets.Position{Spot: spot, Heading: w.Heading}, w.LimitM, w.Kerb}
	path := d.paths.get(key, func() model.Walk {
		line, metres, _ := d.network.WalkPath(key.home, key.to, key.limitM, key.kerb)
		return model.Walk{Line: line, Metres: math.Floor(metres)}
	})
	path.Place, path.Journey = place, period
	for _, pupil := range w.Pupils {
		path.Pupil = d.Pupils[pupil].ID
		if other, known := d.walkOf[pupil]; known && d.plan.Walks[other].Place == place && d.plan.Walks[other].Line.Equal(path.Line) {
			d.plan.Walks[other].Journey = ""
			continue
		}
		d.walkOf[pupil] = len(d.plan.Walks)
		d.plan.Walks = append(d.plan.Walks, path)
	}
}
