package blocks

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

const squeezeRounds = 12

// squeeze gives the trips, moved so that the buses can run them, and the chains that do.
//
// Links may now be late, and the flow finds the chains with the least lateness in all. It cannot see
// that a trip which leaves late also ends late. So the late trips are delayed and the flow is solved
// again, which passes each delay to a bus with slack, and the round that moves least is kept.
func (l *linker) squeeze(buses int) (moved []model.Trip, chains [][]int) {
	plain := l.rules
	plain.Preferred = nil
	l = newLinker(l.Timetable, plain)
	delayed := slices.Clone(l.Trips)
	leastS, boundS := math.MaxInt, 0
	for round := 0; round < squeezeRounds && leastS > boundS; round++ {
		candidate := l.newAssignment(delayed, weights{late: 1}, buses).solve()
		if fitted, totalS := l.fit(candidate); totalS < leastS {
			moved, chains, leastS = fitted, candidate, totalS
		}
		lateS := l.delay(delayed, candidate)
		if lateS == 0 {
			break
		}
		if round == 0 {
			boundS = lateS
		}
	}
	return moved, chains
}

// delay moves each trip that its bus is late for, but not yet those after it, and gives the sum.
func (l *linker) delay(trips []model.Trip, chains [][]int) (totalS int) {
	for _, chain := range chains {
		for k := len(chain) - 1; k > 0; k-- {
			lateS := max(0, l.lateS(&trips[chain[k-1]], &trips[chain[k]]))
			shift(&trips[chain[k]], lateS)
			totalS += lateS
		}
	}
	return totalS
}

func shift(trip *model.Trip, seconds int) {
	trip.Depart += model.Clock(seconds)
	trip.Arrive += model.Clock(seconds)
}

// fit moves the timetable's trips, earlier or later, by the least sum that makes the chains work.
func (l *linker) fit(chains [][]int) (moved []model.Trip, totalS int) {
	moved = slices.Clone(l.Trips)
	for _, chain := range chains {
		// Each trip would have a bus that never idles set out at a certain time. The chain works if
		// these times never decrease.
		setOutS := []int{int(l.Trips[chain[0]].Depart)}
		for k := 1; k < len(chain); k++ {
			setOutS = append(setOutS, setOutS[k-1]-l.lateS(&l.Trips[chain[k-1]], &l.Trips[chain[k]]))
		}
		for k, fittedS := range nearestRising(setOutS) {
			byS := max(fittedS, 0) - setOutS[k]
			shift(&moved[chain[k]], byS)
			totalS += max(byS, -byS)
		}
	}
	return moved, totalS
}

// nearestRising gives a sequence that never decreases and has the least sum of distances from the
// values: isotonic regression, by the breakpoints of the cost so far.
func nearestRising(values []int) []int {
	var breakpoints []int
	fitted := make([]int, len(values))
	for k, value := range values {
		place, _ := slices.BinarySearch(breakpoints, value)
		breakpoints = slices.Insert(breakpoints, place, value, value)
		breakpoints = breakpoints[:len(breakpoints)-1]
		fitted[k] = breakpoints[len(breakpoints)-1]
	}
	for k := len(fitted) - 2; k >= 0; k-- {
		fitted[k] = min(fitted[k], fitted[k+1])
	}
	return fitted
}
