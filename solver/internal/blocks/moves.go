package blocks

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

const (
	squeezeRounds = 12
	// resumeStepS is the auction's step after the first round, when it need not be exact.
	resumeStepS = 8
)

// squeeze gives the market's pieces, moved so that the buses can run them, and the chains that do.
//
// Links may now be late, and the auction finds the chains with the least lateness in all. It cannot see
// that a trip which leaves late also ends late. So the late trips are delayed and the auction goes on,
// which passes each delay to a bus with slack, and the round that moves least is kept.
func (m *market) squeeze(pieces []piece, buses int) (moved []piece, chains [][]int) {
	a := m.newAuction(weights{late: 1}, buses)
	a.solve()
	delayed := slices.Clone(pieces)
	leastS, boundS := math.MaxInt, 0
	for round := 1; ; round++ {
		candidate := a.result()
		if fitted, totalS := m.fit(pieces, candidate); totalS < leastS {
			moved, chains, leastS = fitted, candidate, totalS
		}
		lateS := m.delay(delayed, candidate)
		if round == 1 {
			boundS = lateS
		}
		if lateS == 0 || leastS <= boundS || round == squeezeRounds {
			return moved, chains
		}
		a.resume(delayed)
	}
}

// resume goes on after some pieces were delayed. Each one's price rises by the lateness that its bus
// is spared, so that only the delayed need to bid again.
func (a *auction) resume(delayed []piece) {
	old, oldPrice, oldHolder := a.market, slices.Clone(a.price), slices.Clone(a.holder)
	a.market = a.newMarket(delayed)
	count, rankOf := len(delayed), make([]int32, len(delayed))
	for rank, index := range a.order {
		rankOf[index] = int32(rank)
	}
	// renumber gives the new number of a bidder or a lot.
	renumber := func(number int32) (renumbered int32, delayS int64) {
		if int(number) >= count {
			return number, 0
		}
		return rankOf[old.order[number]], int64(delayed[old.order[number]].Depart - old.ranked[number].Depart)
	}
	var waiting []int32
	for oldLot, price := range oldPrice {
		lot, sparedS := renumber(int32(oldLot))
		rank, delayS := renumber(oldHolder[oldLot])
		a.price[lot], a.holder[lot] = price+a.weights.late*sparedS, rank
		if delayS > 0 || int(rank) < count && lot <= rank {
			waiting, a.holder[lot] = append(waiting, rank), nobody
		}
	}
	a.stock()
	a.bidRoughly(waiting, resumeStepS*a.weights.late)
}

// delay moves each trip that its bus is late for, but not yet those after it, and gives the sum.
func (l *linker) delay(pieces []piece, chains [][]int) (totalS int) {
	for _, chain := range chains {
		for k := len(chain) - 1; k > 0; k-- {
			lateS := max(0, l.lateS(&pieces[chain[k-1]].Trip, &pieces[chain[k]].Trip))
			shift(&pieces[chain[k]].Trip, lateS)
			totalS += lateS
		}
	}
	return totalS
}

func shift(trip *model.Trip, seconds int) {
	trip.Depart += model.Clock(seconds)
	trip.Arrive += model.Clock(seconds)
}

// fit moves pieces, earlier or later, by the least sum that makes the chains work.
func (l *linker) fit(pieces []piece, chains [][]int) (moved []piece, totalS int) {
	moved = slices.Clone(pieces)
	for _, chain := range chains {
		// Each trip would have a bus that never idles set out at a certain time. The chain works if
		// these times never decrease.
		setOutS := []int{int(pieces[chain[0]].Depart)}
		for k := 1; k < len(chain); k++ {
			setOutS = append(setOutS, setOutS[k-1]-l.lateS(&pieces[chain[k-1]].Trip, &pieces[chain[k]].Trip))
		}
		for k, fittedS := range nearestRising(setOutS) {
			byS := max(fittedS, 0) - setOutS[k]
			shift(&moved[chain[k]].Trip, byS)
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
