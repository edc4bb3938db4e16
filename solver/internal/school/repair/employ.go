package repair

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// nearRuns is how many runs, the nearest to its garage, are asked for work for an idle bus. More are if none has any.
const nearRuns = 12

// handover is some days as they would be once an idle bus has got work.
type handover struct {
	days []*plan.Day
	cost int64
}

// employ gives each idle bus that must be used the work that adds least to the cost, if it can do any.
func (w *mender) employ() {
	for index := range w.Days {
		if idle := w.Days[index]; idle.Spec.MustWork && len(idle.Runs) == 0 && w.IsOpenDay(idle) {
			for _, day := range w.workFor(idle).days {
				w.Put(day)
			}
		}
	}
}

func (w *mender) workFor(idle *plan.Day) (best handover) {
	consider := func(journeys []rules.JourneyID) {
		var mates []rules.JourneyID
		for _, id := range journeys {
			if mate, rides := w.Mate(id); rides && !slices.Contains(journeys, mate) {
				mates = append(mates, mate)
			}
		}
		offers := []handover{w.handOver(idle, slices.Concat(journeys, mates))}
		if len(mates) > 0 && !w.KeepsToOneBus() {
			offers = append(offers, w.handOver(idle, journeys))
			offers[1].cost += w.Prices.OtherBus * int64(len(mates))
		}
		for _, offer := range offers {
			if offer.days != nil && (best.days == nil || offer.cost < best.cost) {
				best = offer
			}
		}
	}
	for rank, s := range w.slotsNear(idle) {
		if rank >= nearRuns && best.days != nil {
			break
		}
		calls := s.Run().Calls
		consider(journeysOf(s.Day.Runs...))
		for i := range calls {
			consider(journeysOf(&plan.Run{Calls: calls[i:]}))
			consider(journeysOf(&plan.Run{Calls: calls[:i]}))
			consider(calls[i].Journeys())
		}
		// A small bus may hold no whole call.
		for i := 0; i < len(calls) && best.days == nil; i++ {
			for _, family := range calls[i].Families(w.Town) {
				consider(family.Journeys())
			}
		}
	}
	return best
}

func journeysOf(runs ...*plan.Run) (ids []rules.JourneyID) {
	for _, run := range runs {
		for _, r := range run.Riders {
			ids = append(ids, r.Journey)
		}
	}
	return ids
}

// slotsNear lists the runs by how near they come to a bus's garage.
func (w *mender) slotsNear(day *plan.Day) []plan.Slot {
	slots, metres := slices.Collect(w.Slots), map[plan.Slot]float64{}
	for _, s := range slots {
		metres[s] = rules.Unlimited
		for _, at := range s.Run().Calls {
			metres[s] = min(metres[s], rules.MetresApart(w.Network.Point(w.Yards[day.Spec.Yard].Spot), w.Network.Point(at.Spot)))
		}
	}
	indexes.SortStable(slots, func(a, b plan.Slot) int { return cmp.Compare(metres[a], metres[b]) })
	return slots
}

// handOver moves journeys to an idle bus, in runs that follow their own. It has no days if that breaks a rule or a lock.
func (w *mender) handOver(idle *plan.Day, journeys []rules.JourneyID) (h handover) {
	moving := make(plan.Roll, len(w.Journeys))
	for _, id := range journeys {
		moving[id] = true
	}
	moves, taker := func(r plan.Rider) bool { return moving[r.Journey] }, idle
	for _, was := range w.Days {
		if !slices.ContainsFunc(was.Runs, func(run *plan.Run) bool { return run.Carries(moves) }) {
			continue
		}
		var kept []*plan.Run
		for i, run := range was.Runs {
			if slices.ContainsFunc(run.Calls, func(at plan.Call) bool {
				return slices.ContainsFunc(at.Riders, moves) && !w.IsOpenCall(plan.Slot{Day: was, Index: i}, &at)
			}) {
				return handover{}
			}
			if !run.Carries(moves) {
				kept = append(kept, run)
				continue
			}
			part := run.Without(func(r plan.Rider) bool { return !moves(r) }).Untimed()
			if rest := run.Without(moves); !rest.IsEmpty() {
				kept, part = append(kept, rest), &plan.Run{Calls: part.Calls, Bells: part.Bells}
			}
			taker = taker.Adding(part)
		}
		day := was.Driving(kept...)
		if !keepsRules(day, was) || len(kept) == 0 && was.Spec.MustWork {
			return handover{}
		}
		h.days, h.cost = append(h.days, day), h.cost+day.Timed().Cost-was.Timed().Cost
	}
	if len(taker.Runs) == 0 || !keepsRules(taker, idle) {
		return handover{}
	}
	return handover{append(h.days, taker), h.cost + taker.Timed().Cost}
}
