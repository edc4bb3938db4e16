package plan

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/rules"
)

// measure prices the rides and walks, narrows the run's window to its riders' times, and finds what else it breaks.
func (m timer) measure(t *Timing) {
	t.Excess[Overload] = t.Overload(m.bus)
	t.Excess[LongRide] = max(0, t.Halts[len(t.Halts)-1].ArriveS-m.MaxRunS)
	for i, bell := range t.Bells {
		if slices.ContainsFunc(t.Bells[:i], func(other rules.Bell) bool { return !m.MayShare(bell, other) }) {
			t.Excess[Mixed] += m.fewestForABell(t)
		}
	}
	for i, at := range t.Calls {
		if t.PupilCost += m.Prices.Stop; !m.MayServe(m.bus.Profile, at.Spot) {
			t.Excess[Barred]++
		}
		arriveS := t.Halts[t.FirstStop+i].ArriveS
		for _, r := range at.Riders {
			j := &m.Journeys[r.Journey]
			rideS := t.rideS(i, j.Bell)
			t.Excess[LongRide] += max(0, rideS-m.RideLimitS(&j.Need, j.Bell, rules.Access{Kerbside: at.Kerbside, WalkM: r.WalkM}, m.drive))
			t.PupilCost += m.AboardCost*int64(rideS) + m.WalkCost(r.WalkM)
			// The bell comes first, so a time that cannot be kept counts as a ride that is too long.
			if j.NotBeforeS > 0 || j.NotAfterS < rules.Unlimited {
				fromS, toS := j.NotBeforeS-arriveS, j.NotAfterS-arriveS
				t.Excess[LongRide] += max(0, fromS-t.LatestS, t.EarliestS-toS)
				t.EarliestS, t.LatestS = max(t.EarliestS, min(fromS, t.LatestS)), min(t.LatestS, max(toS, t.EarliestS))
			}
			if len(j.Apart) > 0 && t.Carries(func(other Rider) bool { return slices.Contains(j.Apart, m.Journeys[other.Journey].Pupil) }) {
				t.Excess[Mixed]++
			}
		}
	}
	t.PriceUnfairness(m.Town, func(at *Call, bell rules.Bell) int32 { return m.RoughDirectS(m.Network.Point(at.Spot), bell.School) })
}

// rideS is the time aboard between a call and a bell's school.
func (t *Timing) rideS(call int, bell rules.Bell) int32 {
	on, off := t.FirstStop+call, t.haltFor(bell)
	if bell.Outbound {
		on, off = off, on
	}
	return t.Halts[off].ArriveS - t.Halts[on].DepartS
}

// PriceUnfairness sets UnfairCost, from the direct drives between calls and schools.
func (t *Timing) PriceUnfairness(town *rules.Town, directS func(*Call, rules.Bell) int32) {
	if t.UnfairCost = 0; town.Prices.Steepness == 0 {
		return
	}
	for i := range t.Calls {
		last, cost := rules.Bell{School: none}, int64(0)
		for _, r := range t.Calls[i].Riders {
			if bell := town.Journeys[r.Journey].Bell; bell != last {
				last, cost = bell, town.UnfairCost(t.rideS(i, bell), directS(&t.Calls[i], bell))
			}
			t.UnfairCost += cost
		}
	}
}

// fewestForABell counts the riders of the bell that has fewest, so that each who leaves a mixed run mends it a little.
func (m timer) fewestForABell(t *Timing) int32 {
	counts := make([]int32, len(t.Bells))
	for _, r := range t.Riders {
		counts[slices.Index(t.Bells, m.Journeys[r.Journey].Bell)]++
	}
	return slices.Min(counts)
}
