package repair

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// busyDays gives the days that have work, and may get more.
func (w *mender) busyDays() []*plan.Day {
	return slices.DeleteFunc(slices.Clone(w.Days), func(d *plan.Day) bool { return len(d.Runs) == 0 || !w.IsOpenDay(d) })
}

// spareDays gives one idle bus of each kind that has any.
func (w *mender) spareDays() (spares []*plan.Day) {
	has := func(spec rules.Spec) bool {
		return slices.ContainsFunc(spares, func(d *plan.Day) bool { return d.Spec == spec })
	}
	for _, day := range w.Days {
		if len(day.Runs) == 0 && w.IsOpenDay(day) && !has(day.Spec) {
			spares = append(spares, day)
		}
	}
	for _, kind := range w.Kinds {
		if w.hires && !has(kind.Spec) {
			spares = append(spares, w.AddBus("", kind.Spec))
		}
	}
	return spares
}

// busFor adds a run to the best of some days that can take it, or gives nil. A bus in use comes
// before an idle one, and among those a bus with room for all who wait at any one bell before a smaller.
func (w *mender) busFor(run *plan.Run, days []*plan.Day) (best *plan.Day) {
	var least []int64
	wanted, partingCost := int32(0), w.partingCosts(run)
	for _, sixths := range w.wanted {
		wanted = max(wanted, sixths)
	}
	for _, was := range days {
		if !was.MayFit(run) {
			continue
		}
		day, lacking := was.Adding(run), int64(-1)
		if len(was.Runs) == 0 {
			lacking = int64(max(0, wanted-was.Spec.Room.Sixths))
		}
		if rank := []int64{lacking, day.Timed().Cost - was.Timed().Cost + partingCost(was)}; keepsRules(day, was) && (best == nil || slices.Compare(rank, least) < 0) {
			best, least = day, rank
		}
	}
	return best
}

// BestBus adds a run to the bus that suits it best: one in use if it has the time and the seats, else a
// spare one, else the one on which it breaks the rules least. It reports whether there is any bus.
func (r *Repairer) BestBus(p *plan.Plan, run *plan.Run) bool {
	w := r.begin(p)
	days := slices.Concat(w.busyDays(), w.spareDays())
	best := w.busFor(run, days)
	if best == nil {
		for _, was := range days {
			if day := was.Adding(run); day.Beats(best) {
				best = day
			}
		}
	}
	if best != nil {
		p.Put(best)
	}
	return best != nil
}
