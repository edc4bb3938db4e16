package repair

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// mend follows the violations until only locked ones are left. Those whom it takes off are seated
// again before anyone new, and nobody is left with half a day's transport unless the rules allow it.
func (w *mender) mend() {
	for again := true; again; {
		var lifted []rules.JourneyID
		for _, v := range w.Violations() {
			if len(v.Family.Riders) > 0 && w.IsOpenCall(v.Slot, &v.Family) {
				lifted = append(lifted, w.lift(v.Family.Journeys())...)
			}
		}
		for index := range w.Days {
			if w.excessOf(index) > 0 {
				w.mendDay(index)
			}
		}
		w.reseat(lifted)
		// Whoever leaves a run may leave it a slower way, so the days are looked at again.
		again = w.endHalfDays()
	}
}

func (w *mender) excessOf(day int) int64 { return w.Days[day].Timed().Excess.Size() }

// lift takes journeys off their runs, and remembers their seats.
func (w *mender) lift(ids []rules.JourneyID) []rules.JourneyID {
	w.remember(ids)
	w.Lift(ids...)
	return ids
}

func (w *mender) remember(ids []rules.JourneyID) {
	for _, id := range ids {
		if s, at := w.SeatOf(id); at != nil {
			w.former[id] = seat{s.Day.Index, at.Spot}
		}
	}
}

func (w *mender) reseat(ids []rules.JourneyID) {
	if w.onlyLifts || len(ids) == 0 {
		return
	}
	var pupils []int32
	for _, id := range ids {
		pupils = append(pupils, w.Journeys[id].Pupil)
	}
	slices.Sort(pupils)
	w.seatAll(slices.Compact(pupils), nearestFirst)
}

// endHalfDays gives those who ride one way their other journey, or else takes that one away. It
// reports whether it took any away.
func (w *mender) endHalfDays() (hasLifted bool) {
	halves := func() (ridden []rules.JourneyID) {
		roll := w.Roll()
		for id := range rules.JourneyID(len(roll)) {
			if mate, rides := w.Mate(id); rides && roll[id] && !roll[mate] {
				ridden = append(ridden, id)
			}
		}
		return ridden
	}
	if w.reseat(halves()); w.Rules.OneWayRides {
		return false
	}
	for _, id := range halves() {
		if s, at := w.SeatOf(id); w.IsOpenCall(s, at) {
			w.lift([]rules.JourneyID{id})
			hasLifted = true
		}
	}
	return hasLifted
}

// mendDay tries each way to mend a bus's day, and takes the one that upsets least.
func (w *mender) mendDay(index int) {
	if w.reorder(index); w.excessOf(index) == 0 {
		return
	}
	var best *mender
	var least []int64
	for _, way := range []func(*mender, int) bool{(*mender).giveDayToSpare, (*mender).giveRunsAway, func(*mender, int) bool { return true }} {
		trial := w.trial()
		if !way(trial, index) {
			continue
		}
		trial.reseat(trial.shed(index))
		if upset := append([]int64{trial.excessOf(index)}, upsetBetween(w.Plan, trial.Plan)...); best == nil || slices.Compare(upset, least) < 0 {
			best, least = trial, upset
		}
	}
	*w = *best
}

// upsetBetween gives, gravest first, the journeys that lose their seat, the families that get another
// bus or stop, and the cost.
func upsetBetween(before, after *plan.Plan) []int64 {
	seats := func(p, other *plan.Plan) map[rules.JourneyID]seat {
		found := map[rules.JourneyID]seat{}
		for s := range p.Slots {
			if s.Day != other.Days[s.Day.Index] {
				for at, r := range s.Run().Riders {
					found[r.Journey] = seat{s.Day.Index, at.Spot}
				}
			}
		}
		return found
	}
	was, now := seats(before, after), seats(after, before)
	lost, moved := int64(0), map[int32]bool{}
	for id, old := range was {
		if present, rides := now[id]; !rides {
			lost++
		} else if present != old {
			moved[before.Journeys[id].Family] = true
		}
	}
	return []int64{lost, int64(len(moved)), after.Cost()}
}

func (w *mender) giveDayToSpare(index int) bool {
	day := w.Days[index]
	for i := range day.Runs {
		if !w.MayChangeBus(plan.Slot{Day: day, Index: i}) {
			return false
		}
	}
	var best *plan.Day
	for _, spare := range w.spareDays() {
		if taken := spare.Driving(day.Runs...); taken.Timed().Excess.Size() == 0 && taken.Beats(best) {
			best = taken
		}
	}
	if best != nil {
		w.Put(day.Driving())
		w.Put(best)
	}
	return best != nil
}

// giveRunsAway moves whole runs to other buses, for as long as that mends the day.
func (w *mender) giveRunsAway(index int) (hasMoved bool) {
	for w.excessOf(index) > 0 && !w.KeepsToOneBus() {
		var rest, taker *plan.Day
		for i, run := range w.Days[index].Runs {
			s := plan.Slot{Day: w.Days[index], Index: i}
			without := s.With(&plan.Run{})
			if !w.MayChangeBus(s) || without.Timed().Excess.Size() >= w.excessOf(index) || !without.Beats(rest) {
				continue
			}
			if day := w.busFor(run, slices.DeleteFunc(slices.Concat(w.busyDays(), w.spareDays()), func(d *plan.Day) bool { return d == s.Day })); day != nil {
				rest, taker = without, day
			}
		}
		if rest == nil {
			break
		}
		w.Put(rest)
		w.Put(taker)
		hasMoved = true
	}
	return hasMoved
}

// shed takes families off a day until it keeps the rules, each time those who mend most for their number.
func (w *mender) shed(index int) (lifted []rules.JourneyID) {
	for w.excessOf(index) > 0 {
		var best *plan.Day
		var bestIDs []rules.JourneyID
		var mostGain int64
		consider := func(day *plan.Day, families int, ids []rules.JourneyID) {
			gain := (w.excessOf(index) - day.Timed().Excess.Size()) << 10 / int64(max(1, families))
			if gain > mostGain || gain == mostGain && gain > 0 && day.Timed().Cost < best.Timed().Cost {
				best, bestIDs, mostGain = day, ids, gain
			}
		}
		for _, s := range w.suspects(index) {
			var all []rules.JourneyID
			count, isAllOpen := 0, true
			for i, at := range s.Run().Calls {
				if !w.IsOpenCall(s, &at) || slices.ContainsFunc(at.Riders, func(r plan.Rider) bool { return slices.Contains(w.staying, r.Journey) }) {
					isAllOpen = false
					continue
				}
				families := at.Families(w.Town)
				consider(s.With(s.Run().WithoutCall(i)), len(families), at.Journeys())
				for _, family := range families {
					if len(families) > 1 {
						consider(s.Without(family.Journeys()...), 1, family.Journeys())
					}
				}
				all, count = append(all, at.Journeys()...), count+len(families)
			}
			if isAllOpen {
				consider(s.With(&plan.Run{}), count, all)
			}
		}
		if best == nil {
			break
		}
		w.remember(bestIDs)
		w.Put(best)
		lifted = append(lifted, bestIDs...)
	}
	return lifted
}

// suspects gives the runs that may be to blame for a day's excess: any, unless all of it lies within runs.
func (w *mender) suspects(index int) (slots []plan.Slot) {
	day, within := w.Days[index], plan.Excess{}
	for _, run := range day.Timed().Runs {
		within = within.Plus(run.Excess)
	}
	for i, run := range day.Timed().Runs {
		if run.Excess.Size() > 0 || within != day.Timed().Excess {
			slots = append(slots, plan.Slot{Day: day, Index: i})
		}
	}
	return slots
}
