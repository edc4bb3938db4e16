package repair

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
)

// placesPerStop is the number of other places in its run at which a stop is tried.
const placesPerStop = 2

// reorder mends what it can of a late day or long rides by another order of runs or stops, which leaves
// every family its bus and stop.
func (w *mender) reorder(index int) {
	for w.IsOpenDay(w.Days[index]) {
		day := w.Days[index]
		if excess := day.Timed().Excess; excess[plan.Late]+excess[plan.LongRide] == 0 {
			return
		}
		best := day
		consider := func(other *plan.Day) {
			if excess := other.Timed().Excess; excess.Within(day.Timed().Excess) && excess != day.Timed().Excess && other.Beats(best) {
				best = other
			}
		}
		// Driving the same order another way round the block changes least, so it comes first.
		for _, orders := range []func(plan.Slot) []*plan.Run{turnedRound, w.otherOrders} {
			for _, s := range w.suspects(index) {
				if consider(s.With(&plan.Run{}).Adding(s.Run())); w.IsOpenRun(s) {
					for _, run := range orders(s) {
						consider(s.With(run))
					}
				}
			}
			if best != day {
				break
			}
		}
		if best == day {
			return
		}
		w.Put(best)
	}
}

func turnedRound(s plan.Slot) []*plan.Run {
	run := s.Run().Copy()
	run.Loosen(0, len(run.Calls))
	return []*plan.Run{run}
}

// otherOrders gives the run backwards, and with each stop at its likeliest other places.
func (w *mender) otherOrders(s plan.Slot) []*plan.Run {
	runs := turnedRound(s)
	slices.Reverse(runs[0].Calls)
	for i, at := range s.Run().Calls {
		rest := s.Run().WithoutCall(i)
		if rest.IsEmpty() {
			continue
		}
		for _, in := range insertionsInto(w.Town, plan.Slot{Day: s.With(rest), Index: s.Index}, []plan.Call{at}, placesPerStop+1) {
			if in.place != i {
				runs = append(runs, rest.With(in.place, at))
			}
		}
	}
	return runs
}
