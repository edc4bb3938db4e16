package school

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// busDay is one bus's courses, in order. Like a course, it is replaced and not changed.
type busDay struct {
	bus     string
	courses []*course

	// runs are the courses as drawn, or nil until they are.
	runs  []model.Run
	timed *timedDay
}

// with gives the day with a course in place of the one at the index. An empty course is left out.
func (d *busDay) with(index int, c *course) *busDay {
	courses := slices.Clone(d.courses)
	courses[index] = c
	return &busDay{bus: d.bus, courses: slices.DeleteFunc(courses, (*course).isEmpty)}
}

type timedDay struct {
	stints []timedStint
	excess excess
	cost   int64
}

type timedStint struct {
	*timedTrip
	startS int32
	// approach leads to the first halt, and home from the last to the garage if the bus goes there.
	approach, home streets.Leg
}

// specOf gives a bus that is not in the fleet no garage and no limits.
func (w *workshop) specOf(bus string) spec {
	if index, known := w.busOf[bus]; known {
		return w.specs[index]
	}
	return spec{yard: none, seats: search.Unlimited, chairs: search.Unlimited, distanceCost: model.StandardCostPerKm * costUnits / 1000}
}

type foundLeg struct {
	streets.Leg
	open bool
}

// leg always gives a drive. If the bus has none, it is through a closed area or else across
// country, so that the judge can say so.
func (w *workshop) leg(profile int32, from, to streets.Position) streets.Leg {
	if found := w.findLeg(profile, from, to); found.open {
		return found.Leg
	}
	if profile != 0 {
		return w.leg(0, from, to)
	}
	const metresPerSecond = 5
	line := orb.LineString{w.network.Point(from.Spot), w.network.Point(to.Spot)}
	metres := int32(metresApart(line[0], line[1]))
	return streets.Leg{Line: line, Metres: metres, Seconds: metres / metresPerSecond}
}

func (w *workshop) isOpen(profile int32, from, to streets.Position) bool {
	return w.findLeg(profile, from, to).open
}

func (w *workshop) findLeg(profile int32, from, to streets.Position) foundLeg {
	const mostLegs = 30_000
	if len(w.legs.now) == 0 || len(w.legs.now) > mostLegs {
		w.legs.turnOver()
	}
	return w.legs.get(legKey{profile, from, to}, func() foundLeg {
		leg, open := w.router(profile).Path(from, to)
		return foundLeg{leg, open}
	})
}

// timedDay times a day as the drafter would. A run that cannot be on time is late: runs never overlap.
func (w *workshop) timedDay(d *busDay) *timedDay {
	if d.timed != nil {
		return d.timed
	}
	bus, day := w.specOf(d.bus), &timedDay{}
	if d.timed = day; len(d.courses) == 0 {
		return day
	}
	for _, c := range d.courses {
		day.stints = append(day.stints, timedStint{timedTrip: w.timed(c, bus)})
	}
	w.link(day, bus)
	dueS := int32(days.Never)
	for i := len(day.stints) - 1; i >= 0; i-- {
		s := &day.stints[i]
		s.startS = max(s.EarliestS, min(s.LatestS, dueS-s.durationS()-s.home.Seconds))
		dueS = s.startS - s.approach.Seconds
	}
	day.cost = bus.dayCost
	freeS := int32(0)
	for i := range day.stints {
		s := &day.stints[i]
		if len(s.before) > 0 {
			s.startS = s.EarliestS
		}
		s.startS = max(s.startS, freeS+s.approach.Seconds)
		freeS = s.startS + s.durationS() + s.home.Seconds
		day.excess = day.excess.plus(s.excess).plus(excess{lateS: max(0, s.startS-s.LatestS)})
		day.cost += s.PupilCost + w.price(bus, s.approach) + w.price(bus, s.home) + w.price(bus, streets.Leg{Metres: s.Metres, Seconds: s.durationS()})
	}
	return day
}

// link finds the empty drives of a day, by way of the garage where there is time for a stay.
func (w *workshop) link(day *timedDay, bus spec) {
	garage := day.stints[0].Halts[0].Position
	if bus.yard != none {
		garage = w.yards[bus.yard]
	}
	emptyLeg := func(from, to streets.Position) streets.Leg {
		if !w.isOpen(bus.profile, from, to) {
			day.excess.barred++
		}
		return w.leg(bus.profile, from, to)
	}
	at := garage
	for i := range day.stints {
		s := &day.stints[i]
		s.approach, at = emptyLeg(at, s.Halts[0].Position), s.Halts[len(s.Halts)-1].Position
		if i+1 < len(day.stints) {
			next := day.stints[i+1]
			stayS := next.EarliestS - s.LatestS - s.durationS()
			if stayS < garageStayS || stayS-w.leg(bus.profile, at, garage).Seconds-w.leg(bus.profile, garage, next.Halts[0].Position).Seconds < garageStayS {
				continue
			}
		}
		s.home, at = emptyLeg(at, garage), garage
	}
}

// drawn gives the day with its runs drawn and its headings settled.
func (w *workshop) drawn(d *busDay) *busDay {
	if d.runs != nil {
		return d
	}
	day := &busDay{bus: d.bus, timed: w.timedDay(d)}
	for i, s := range day.timed.stints {
		run := runBuilder{Run: model.Run{ID: d.courses[i].id, Bus: d.bus, Period: s.Period, Start: model.Clock(s.startS - s.approach.Seconds)}}
		run.follow(s.approach)
		for n := range s.Halts {
			h := &s.Halts[n]
			if n > 0 {
				run.follow(w.leg(s.bus.profile, s.Halts[n-1].Position, h.Position))
			}
			visit := w.visitAt(h, s.startS, run.Line)
			if visit.Place == "" {
				visit.Place, visit.Name = s.calls[n-len(s.before)].place, s.calls[n-len(s.before)].name
			}
			run.Visits = append(run.Visits, visit)
		}
		run.follow(s.home)
		day.runs = append(day.runs, run.finish(s.startS+s.durationS()+s.home.Seconds))
		day.courses = append(day.courses, &course{id: run.ID, calls: s.calls, tour: s.journeys(), timed: s.timedTrip})
	}
	return day
}

// adding gives the day with a further course, at the place in it that breaks the rules least.
func (w *workshop) adding(d *busDay, c *course) (best *busDay) {
	for i := range len(d.courses) + 1 {
		if day := (&busDay{bus: d.bus, courses: slices.Insert(slices.Clone(d.courses), i, c)}); best == nil || w.isBetter(day, best) {
			best = day
		}
	}
	return best
}

// isBetter compares two days of one bus.
func (w *workshop) isBetter(day, other *busDay) bool {
	a, b := w.timedDay(day), w.timedDay(other)
	order := a.excess.compare(b.excess)
	return order < 0 || order == 0 && a.cost < b.cost
}
