package report

import (
	"cmp"

	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Timeline is each bus's day, in the shape of a timetable's [model.Schedule].
type Timeline struct {
	Blocks []BusDay       `json:"blocks"`
	Totals TimelineTotals `json:"totals"`
}

// BusDay is the work of one bus, from the garage back to it, without a gap.
type BusDay struct {
	// ID is that of the bus.
	ID         string    `json:"id"`
	Activities []Stretch `json:"activities"`
	// PaidS is the driver's day less the breaks at the garage.
	PaidS int `json:"paid_s"`
}

// Stretch is one part of a bus's day. A trip lasts from a run's first visit to its last.
//
//ts:name BusStretch
type Stretch struct {
	Kind  model.ActivityKind `json:"kind"`
	Start model.Clock        `json:"start"`
	End   model.Clock        `json:"end"`
	// Run is the id of the run whose line the bus is on. A bus that stands is at the end of its last.
	Run string `json:"run"`
	// From and To are vertices of that line.
	From int     `json:"from"`
	To   int     `json:"to"`
	Km   float64 `json:"km"`
}

// TimelineTotals sums up the buses' days.
type TimelineTotals struct {
	Buses         int     `json:"buses"`
	Trips         int     `json:"trips"`
	TripS         int     `json:"trip_s"`
	EmptyKm       float64 `json:"empty_km"`
	EmptyS        int     `json:"empty_s"`
	WaitingS      int     `json:"waiting_s"`
	GarageReturns int     `json:"garage_returns"`
	GarageS       int     `json:"garage_s"`
}

// TimelineOf lays out the plan's buses, in the order in which it first names them. It leaves out
// runs that have no line.
func TimelineOf(plan *model.Plan) Timeline {
	var days [][]*model.Run
	dayOf := map[string]int{}
	for i := range plan.Runs {
		run := &plan.Runs[i]
		if len(run.Line) == 0 {
			continue
		}
		if _, known := dayOf[run.Bus]; !known {
			dayOf[run.Bus], days = len(days), append(days, nil)
		}
		days[dayOf[run.Bus]] = append(days[dayOf[run.Bus]], run)
	}
	timeline := Timeline{Blocks: []BusDay{}, Totals: TimelineTotals{Buses: len(days)}}
	for _, runs := range days {
		indexes.SortStable(runs, func(a, b *model.Run) int { return cmp.Compare(a.Start, b.Start) })
		day := layOut(runs)
		timeline.Blocks = append(timeline.Blocks, day)
		for _, stretch := range day.Activities {
			timeline.Totals.add(stretch)
		}
	}
	timeline.Totals.EmptyKm = units.Round(timeline.Totals.EmptyKm, 3)
	return timeline
}

func layOut(runs []*model.Run) BusDay {
	day, garage := BusDay{ID: runs[0].Bus, Activities: []Stretch{}, PaidS: totals.DutyOf(runs).PaidS}, runs[0].Line[0]
	for i, run := range runs {
		at, now, last := 0, run.Start, len(run.Line)-1
		goOn := func(kind model.ActivityKind, to int, until model.Clock) {
			// A plan made elsewhere may have its visits out of order.
			to, until = min(max(to, at), last), max(until, now)
			km := units.Round(geo.Length(run.Line[at:to+1])/1000, 3)
			if until > now || km > 0 || kind == model.OnTrip {
				day.Activities = append(day.Activities, Stretch{kind, now, until, run.ID, at, to, km})
			}
			at, now = to, until
		}
		if visits := run.Visits; len(visits) > 0 {
			goOn(model.DrivingEmpty, visits[0].Vertex, visits[0].Arrive)
			goOn(model.OnTrip, visits[len(visits)-1].Vertex, visits[len(visits)-1].Depart)
		}
		goOn(model.DrivingEmpty, last, run.End)
		switch {
		case i+1 == len(runs):
		case run.Line[last] == garage:
			goOn(model.InGarage, last, runs[i+1].Start)
		default:
			goOn(model.Waiting, last, runs[i+1].Start)
		}
	}
	return day
}

func (t *TimelineTotals) add(s Stretch) {
	switch seconds := int(s.End - s.Start); s.Kind {
	case model.OnTrip:
		t.Trips, t.TripS = t.Trips+1, t.TripS+seconds
	case model.DrivingEmpty:
		t.EmptyKm, t.EmptyS = t.EmptyKm+s.Km, t.EmptyS+seconds
	case model.Waiting:
		t.WaitingS += seconds
	case model.InGarage:
		t.GarageReturns, t.GarageS = t.GarageReturns+1, t.GarageS+seconds
	}
}
