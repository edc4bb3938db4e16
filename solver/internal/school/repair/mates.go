package repair

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// mostBusesTried bounds the buses on which both of a family's journeys are tried before an idle one, where one bus must make both.
const mostBusesTried = 4

// mateOf gives the seat of the other journey of one of a party's pupils. The call is nil if there is none, or if that is of no account.
func (w *mender) mateOf(p *rules.Party) (plan.Slot, *plan.Call) {
	for _, id := range p.Journeys {
		if mate, rides := w.Mate(id); rides && w.PairsJourneys() {
			if s, at := w.SeatOf(mate); at != nil {
				return s, at
			}
		}
	}
	return plan.Slot{}, nil
}

// busesBarredTo tells the days that a party may not ride on, because one bus must make both its journeys.
func (w *mender) busesBarredTo(p *rules.Party) func(*plan.Day) bool {
	if !w.KeepsToOneBus() {
		return func(*plan.Day) bool { return false }
	}
	s, at := w.mateOf(p)
	return func(d *plan.Day) bool {
		return at != nil && d.Index != s.Day.Index || at == nil && slices.Contains(w.tried, d.Index)
	}
}

// seatBoth seats all of an applicant's parties, or none. If the bus of the first has no way to take the second and
// must, it tries others.
func (w *mender) seatBoth(a applicant, by func(*rules.Party) means) bool {
	defer func() { w.tried = nil }()
	for tries := 0; ; tries++ {
		first := none
		isSeated := w.attempt(func() bool {
			return !slices.ContainsFunc(a, func(p *rules.Party) bool {
				if s, at := w.mateOf(p); at != nil && p != a[0] {
					first = s.Day.Index
				}
				return !w.seat(p, by(p))
			})
		})
		if isSeated || !w.KeepsToOneBus() || first == none || tries > mostBusesTried {
			return isSeated
		}
		if w.tried = append(w.tried, first); tries == mostBusesTried {
			for _, day := range w.busyDays() {
				w.tried = append(w.tried, day.Index)
			}
		}
	}
}

// partingCosts gives what it would cost on each day that a run's pupils make their other journeys elsewhere.
func (w *mender) partingCosts(run *plan.Run) func(*plan.Day) int64 {
	with, all := map[int]int64{}, int64(0)
	for _, r := range run.Riders {
		if s, at := w.mateOf(&rules.Party{Journeys: []rules.JourneyID{r.Journey}}); at != nil {
			with[s.Day.Index], all = with[s.Day.Index]+w.Prices.OtherBus, all+w.Prices.OtherBus
		}
	}
	return func(d *plan.Day) int64 { return all - with[d.Index] }
}

// placeInOrder moves a new call to where the order of the run with its other journey puts it, if the rules ask for that.
func (w *mender) placeInOrder(in *insertion, other *plan.Run) {
	rankOf := func(at *plan.Call) int {
		rank := slices.IndexFunc(other.Calls, func(c plan.Call) bool { return c.Spot == at.Spot })
		if rank != none && w.Rules.AfternoonOrder == model.OrderReversed {
			rank = len(other.Calls) - 1 - rank
		}
		return rank
	}
	own := rankOf(&in.added)
	if !w.KeepsOrder() || in.joins || own == none {
		return
	}
	for i := range in.Run().Calls {
		if rank := rankOf(&in.Run().Calls[i]); rank > own {
			in.place = min(in.place, i)
			return
		} else if rank != none {
			in.place = max(in.place, i+1)
		}
	}
}
