package totals

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// SeatKey names one journey of one pupil.
type SeatKey struct {
	Pupil   string
	Journey model.Period
}

// Seats gives the bus, stop and time of every journey that the plan serves.
func Seats(plan *model.Plan) map[SeatKey]*model.Seat {
	runs, seats := map[string]*model.Run{}, map[SeatKey]*model.Seat{}
	for i := range plan.Runs {
		runs[plan.Runs[i].ID] = &plan.Runs[i]
	}
	for _, r := range Rides(plan) {
		run := runs[r.Run]
		index := slices.IndexFunc(run.Visits, func(v model.Visit) bool {
			if r.Journey == model.Afternoon {
				return v.Arrive == r.Arrive && slices.Contains(v.Alight, r.Pupil)
			}
			return v.Depart == r.Depart && slices.Contains(v.Board, r.Pupil)
		})
		if index >= 0 {
			v := &run.Visits[index]
			seats[SeatKey{r.Pupil, r.Journey}] = &model.Seat{Bus: run.Bus, Run: run.ID, Place: v.Place, Name: v.Name, At: v.At, Time: v.Arrive}
		}
	}
	return seats
}

// Changes lists, in the order of the register, the journeys whose stop or bus differs between two
// plans, or whose time differs on a clock that shows minutes. Pupils who have left are not listed.
func Changes(district *locality.District, before, after *model.Plan) []model.JourneyChange {
	was, now := Seats(before), Seats(after)
	changes := []model.JourneyChange{}
	for i := range district.Pupils {
		for _, period := range []model.Period{model.Morning, model.Afternoon} {
			key := SeatKey{district.Pupils[i].ID, period}
			a, b := was[key], now[key]
			if (a == nil) != (b == nil) || a != nil && (IsMoved(a, b) || a.Time/60 != b.Time/60) {
				changes = append(changes, model.JourneyChange{Pupil: key.Pupil, Journey: period, Before: a, After: b})
			}
		}
	}
	return changes
}

// IsMoved reports whether two seats are on different buses or at different stops.
func IsMoved(a, b *model.Seat) bool {
	const sameStopM = 3
	return a != nil && b != nil && (a.Bus != b.Bus || rules.MetresApart(a.At, b.At) > sameStopM)
}
