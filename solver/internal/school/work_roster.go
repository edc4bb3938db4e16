package school

import (
	"slices"
)

// Roster states a retimed plan as trips, so that bells can be advised on. It knows nothing of locks.
func (w *Working) Roster() *Roster {
	groups := groupsOf(w.town)
	roster := &Roster{drafter: drafter{town: w.town, plan: w.plan, chosen: make([]routing, len(groups))}, ends: newTerminals(w.town), seed: 1}
	groupOf := map[int32]*routing{}
	for i, g := range groups {
		r := &roster.chosen[i]
		r.Group = i
		for _, pupil := range g.pupils {
			groupOf[pupil] = r
			if metres, walks := w.walkers[pupil]; walks {
				r.Walkers = append(r.Walkers, walkingPupil{pupil, metres})
			} else if reason, known := w.reasons[pupil]; known {
				r.Missed = append(r.Missed, missedPupil{pupil, reason})
			}
		}
	}
	for s := range w.slots {
		timed := w.timed(s.course(), w.specOf(s.day.bus))
		t := timed.trip
		t.Halts = slices.Clone(t.Halts)
		for i, at := range timed.calls {
			t.Halts[len(timed.before)+i].Walks = w.walksAt(at)
		}
		w.weigh(&t)
		r := groupOf[firstRide(&t).pupil]
		r.Trips = append(r.Trips, t)
	}
	return roster
}

// walksAt lets the drafter trace the walks to a call.
func (t *town) walksAt(at call) (walks []walk) {
	for _, r := range at.riders {
		if pupil := &t.Pupils[r.pupil]; r.walk != nil {
			walks = append(walks, walk{[]int32{r.pupil}, r.outbound, t.Rules.WalkLimitM(pupil), pupil.Kerb, at.Heading})
		}
	}
	return walks
}
