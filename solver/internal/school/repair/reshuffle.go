package repair

import (
	"math/rand/v2"
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

const (
	// Reshuffling is for the last few pupils, and ends once it has moved so many others or tried so often.
	mostWaitingToReshuffle, mostReshuffled, mostReshuffles = 3, 600, 24
	mostRunsReshuffled                                     = 3
)

// Finish is Fit for a plan that no family knows yet. If a few pupils are left over, it also empties some
// runs for their bells and seats those pupils first, which finds ways to fill tight days that the search does not see.
// Once there is no more time, the try in hand is given up.
func (r *Repairer) Finish(p *plan.Plan, hasTime func() bool) *plan.Plan {
	defer r.town.Explore()()
	w := r.begin(p)
	w.mend()
	w.seatWaiting(w.Waiting())
	best, waiting, random := w, w.servable(), rand.New(rand.NewPCG(0, 0))
	for tries, moved := 0, 0; len(waiting) > 0 && len(waiting) <= mostWaitingToReshuffle && tries < mostReshuffles && moved < mostReshuffled && hasTime(); tries++ {
		trial, first := r.begin(w.Plan), waiting[random.IntN(len(waiting))]
		trial.hasTime = hasTime
		lifted := trial.emptyRunsFor(first, random)
		trial.seatAll([]int32{first}, nearestFirst)
		trial.seatAll(lifted, [...]order{nearestFirst, furthestFirst}[tries%2])
		trial.mend()
		trial.seatWaiting(trial.Waiting())
		if !hasTime() {
			break
		}
		trial.hasTime, moved = nil, moved+len(lifted)
		// One that serves as many is gone on from, but not kept.
		if left := trial.servable(); len(left) < len(waiting) {
			best, w, waiting = trial, trial, left
		} else if len(left) == len(waiting) {
			w, waiting = trial, left
		}
	}
	best.employ()
	best.explain(best.Waiting())
	return best.Plan
}

// emptyRunsFor lifts, with all their journeys, the pupils of a few runs that are driven when a pupil must be. Locks hold.
func (w *mender) emptyRunsFor(pupil int32, random *rand.Rand) (lifted []int32) {
	ids := w.JourneysOf(pupil)
	bell := w.Journeys[ids[random.IntN(len(ids))]].Bell
	runs := slices.DeleteFunc(slices.Collect(w.Slots), func(s plan.Slot) bool { return !w.Window(s.Run().Bells[0]).Overlaps(w.Window(bell)) })
	random.Shuffle(len(runs), func(i, j int) { runs[i], runs[j] = runs[j], runs[i] })
	for _, s := range runs[:min(len(runs), 1+random.IntN(mostRunsReshuffled))] {
		for _, r := range s.Run().Riders {
			lifted = append(lifted, w.Journeys[r.Journey].Pupil)
		}
	}
	lifted = slices.DeleteFunc(lifted, func(other int32) bool {
		return slices.ContainsFunc(w.JourneysOf(other), func(id rules.JourneyID) bool {
			s, at := w.SeatOf(id)
			return at != nil && !w.IsOpenCall(s, at)
		})
	})
	slices.Sort(lifted)
	lifted = slices.Compact(lifted)
	for _, other := range lifted {
		w.Lift(w.JourneysOf(other)...)
	}
	return lifted
}
