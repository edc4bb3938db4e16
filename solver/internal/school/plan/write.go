package plan

import (
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// NotYetPlaced is the code of the reason for a pupil whom nothing has tried to place.
const NotYetPlaced = "unserved_not_yet_placed"

// noRide has the values by which a reason names the one journey that a pupil lacks, by whether it is the way home.
var noRide = map[bool]string{false: "no_ride_to_school", true: "no_ride_home"}

// Model gives the plan as programs and files have it, which the caller must not change. It names
// what is new, and draws the days that have changed.
func (p *Plan) Model() *model.Plan {
	if p.written != nil {
		return p.written
	}
	p.nameNew()
	p.dropIdleLocks()
	m := &model.Plan{Runs: []model.Run{}, Walks: p.walks(), BellShift: p.Rules.BellShift.String(), Locks: p.Locks, Aim: p.PlanAim(), Day: p.DayLabel()}
	for _, day := range p.Days {
		m.Runs = append(m.Runs, day.Drawn()...)
	}
	p.listAbsent(m)
	m.Summary = totals.Summarise(p.District, m)
	p.written = m
	return m
}

// Drawn gives the day's runs on the streets and the clock. Its plan must have been written.
func (d *Day) Drawn() []model.Run {
	if d.drawn == nil {
		for _, r := range d.Timed().Runs {
			d.drawn = append(d.drawn, d.draw(r))
		}
	}
	return d.drawn
}

func (d *Day) draw(r TimedRun) model.Run {
	run := model.Run{
		ID: r.ID, Bus: d.Bus, Period: r.Period(), Km: float64(r.approach.Metres+r.Metres+r.home.Metres) / 1000,
		Start: model.Clock(r.StartS - r.approach.Seconds), End: model.Clock(r.StartS + r.DurationS() + r.home.Seconds),
	}
	var legs []orb.LineString
	at, vertices := r.from, 0
	driveTo := func(next streets.Position) {
		line := d.town.Leg(d.town.Paced(d.Spec.Profile, r.Bells[0]), at, next).Line
		legs, at, vertices = append(legs, line), next, vertices+len(line)
	}
	for i := range r.Halts {
		driveTo(r.Position(d.town, i))
	}
	if r.to != at {
		driveTo(r.to)
	}
	run.Line = make(orb.LineString, 0, vertices)
	for i, leg := range legs {
		for _, point := range leg {
			if len(run.Line) == 0 || run.Line[len(run.Line)-1] != point {
				run.Line = append(run.Line, point)
			}
		}
		if i == len(r.Halts) {
			break
		}
		h := r.Halts[i]
		visit := d.visitAt(r.Timing, i)
		visit.Vertex, visit.Arrive, visit.Depart = len(run.Line)-1, model.Clock(r.StartS+h.ArriveS), model.Clock(r.StartS+h.DepartS)
		visit.At = run.Line[visit.Vertex]
		run.Visits = append(run.Visits, visit)
	}
	if len(run.Line) == 1 {
		run.Line = append(run.Line, run.Line[0])
	}
	return run
}

// visitAt gives a halt's place, and who gets on and off there.
func (d *Day) visitAt(t *Timing, halt int) model.Visit {
	bell, at := t.bellAt(halt)
	var ids []rules.JourneyID
	v := model.Visit{Board: []string{}, Alight: []string{}}
	if at == nil {
		v.Place, v.Name = d.town.Schools[bell.School].ID, d.town.Schools[bell.School].Name
		for _, r := range t.Riders {
			if d.town.Journeys[r.Journey].Bell == bell {
				ids = append(ids, r.Journey)
			}
		}
	} else if ids, v.Place, v.Name = at.Journeys(), at.Place, at.Name; at.Stop != none {
		v.Place, v.Name = d.town.Stops[at.Stop].ID, stopName(d.town, at.Stop, d.town.Network.Point(at.Spot))
	}
	if slices.Sort(ids); at != nil {
		v.Days = d.town.DaysOf(ids)
	}
	for _, id := range ids {
		if j := &d.town.Journeys[id]; j.Outbound == (at == nil) {
			v.Board = append(v.Board, d.town.Pupils[j.Pupil].ID)
		} else {
			v.Alight = append(v.Alight, d.town.Pupils[j.Pupil].ID)
		}
	}
	return v
}

// walks lists a walk once if a pupil's two journeys have the same.
func (p *Plan) walks() []model.Walk {
	walks, listedAt := []model.Walk{}, map[int32]int{}
	for s := range p.Slots {
		for at, r := range s.Run().Riders {
			if !r.Walks {
				continue
			}
			j, walk := &p.Journeys[r.Journey], rules.Walk{Line: r.line, Metres: r.WalkM}
			if r.line == nil {
				walk = p.Walk(j.Doorstep, at.Position)
			}
			if other, listed := listedAt[j.Pupil]; listed && walks[other].Place == at.Place && walks[other].Line.Equal(walk.Line) {
				walks[other].Journey = ""
				continue
			}
			listedAt[j.Pupil] = len(walks)
			walks = append(walks, model.Walk{Pupil: p.Pupils[j.Pupil].ID, Place: at.Place, Journey: j.Period(), Metres: walk.Metres, Line: walk.Line})
		}
	}
	return walks
}

// listAbsent accounts for every pupil who misses a journey: as a walker, or as unserved with a reason.
func (p *Plan) listAbsent(m *model.Plan) {
	m.Walkers, m.Unserved = []model.Walker{}, []model.Unserved{}
	roll := p.Roll()
	for i := range int32(len(p.Pupils)) {
		pupil, missing := &p.Pupils[i], roll.Missing(p.JourneysOf(i))
		if metres, walks := p.walkerM(i, roll); walks {
			m.Walkers = append(m.Walkers, model.Walker{Pupil: pupil.ID, Home: pupil.Home, Metres: metres})
		} else if pupil.Excluded != nil && p.WantsBus(i) {
			m.Unserved = append(m.Unserved, model.Unserved{Pupil: pupil.ID, Home: p.usableHome(pupil), Reason: *pupil.Excluded})
		} else if len(missing) > 0 {
			m.Unserved = append(m.Unserved, model.Unserved{Pupil: pupil.ID, Home: new(pupil.Home), Reason: p.reasonFor(i, missing)})
		}
	}
}

// reasonFor names the missing journey of a pupil who rides the other.
func (p *Plan) reasonFor(pupil int32, missing []rules.JourneyID) model.Message {
	reason, known := p.Reasons[pupil]
	if !known {
		reason.Code = NotYetPlaced
	}
	values := model.Values{}
	maps.Copy(values, reason.Values)
	delete(values, noRide[false])
	if delete(values, noRide[true]); len(missing) < len(p.JourneysOf(pupil)) {
		values[noRide[p.Journeys[missing[0]].Outbound]] = 1
	}
	if reason.Values = values; len(values) == 0 {
		reason.Values = nil
	}
	return reason
}

// usableHome is nil for a record whose position is missing or nowhere near the streets.
func (p *Plan) usableHome(pupil *model.Pupil) *orb.Point {
	const marginDegrees = 0.5
	if pupil.Home == (orb.Point{}) || !p.Network.Bound().Pad(marginDegrees).Contains(pupil.Home) {
		return nil
	}
	return new(pupil.Home)
}
