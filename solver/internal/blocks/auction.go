package blocks

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/ints"
)

const (
	// firstStepS, at the dearest weight, is the step of the first round. Each later one is finer.
	firstStepS, finer = 300, 5
	// slackSteps is how far a bidder may miss its best lot rather than look at every terminal again.
	slackSteps = 8
	// A first round doubles its step after this many bids for each bidder, as costs may be of any size.
	firstPatience = 32
	// mostRaiseSteps, of the first round, bounds the bid of one who has no second choice.
	mostRaiseSteps = 20
	// A proof is tried when a grain has provableSteps, and given up after proofRaises for each lot.
	provableSteps, proofRaises = 20, 4
)

const nobody = -1

// auction solves the assignment by Bertsekas's auction algorithm. The bidders are the end of each
// piece, by rank, and then each bus as it leaves the garage. The lots are the start of each piece, and
// then a place at home for each bus. A bidder takes its cheapest lot, and raises the price until it
// would as soon have its second, and a step more. The holder then bids again. Rounds with ever finer
// steps end in the optimum.
//
// The shelves are the market's, so that has one auction at a time.
type auction struct {
	*market
	weights weights
	// grain divides every cost. It exceeds what all bidders together can lose at a step of 1.
	grain     int64
	mostRaise int64
	bidders   []bidder
	homeLots  []int32
	home      shelf
	// price and holder are by lot.
	price  []int64
	holder []int32
	// bids counts the work done.
	bids int
}

func (m *market) newAuction(w weights, buses int) *auction {
	size := len(m.ranked) + buses
	grain := m.grainOf(w)
	scale := int64(size)*(slackSteps+1)/grain + 1
	return &auction{
		market: m, weights: weights{w.empty * scale, w.wait * scale, w.late * scale, w.bonus * scale}, grain: grain * scale,
		bidders: make([]bidder, size), homeLots: indexes.Of[int32](size)[len(m.ranked):], price: make([]int64, size), holder: make([]int32, size),
	}
}

// grainOf gives a number that divides the cost of every link.
func (m *market) grainOf(w weights) int64 {
	tickS := ints.GCD(int64(m.stayS), int64(m.rules.LayoverS))
	for _, driveS := range m.DriveS {
		tickS = ints.GCD(tickS, int64(max(0, driveS)))
	}
	for i := range m.ranked {
		tickS = ints.GCD(ints.GCD(tickS, int64(m.ranked[i].Depart)), int64(m.ranked[i].Arrive))
	}
	grain := tickS * ints.GCD(ints.GCD(w.empty, w.wait), w.late)
	for _, bonus := range slices.Concat(m.bonus...) {
		grain = ints.GCD(grain, w.bonus*bonus)
	}
	return max(1, grain)
}

// solve finds the cheapest assignment. There must be one.
func (a *auction) solve() {
	if len(a.ranked) == 0 {
		return
	}
	a.stock()
	step := max(a.grain, firstStepS*max(a.weights.empty, a.weights.wait, a.weights.late)/2)
	for first := true; ; first, step = false, max(1, step/finer) {
		for lot := range a.holder {
			a.holder[lot] = nobody
		}
		if waiting := indexes.Of[int32](len(a.holder)); first {
			step = a.bidRoughly(waiting, step)
		} else {
			a.bid(waiting, step, math.MaxInt)
		}
		if step == 1 || step <= a.grain/provableSteps && a.prove() {
			return
		}
	}
}

// bidRoughly gives every waiting bidder a lot, and returns the step with which that ended.
func (a *auction) bidRoughly(waiting []int32, step int64) int64 {
	// A timetable with no slack needs many bids at any step, so patience must grow too, or there would be no end.
	for patience := firstPatience; ; step, patience = 2*step, 2*patience {
		a.mostRaise = max(a.mostRaise, mostRaiseSteps*step)
		if waiting = a.bid(waiting, step, a.bids+patience*len(a.holder)); len(waiting) == 0 {
			return step
		}
	}
}

// bid goes on until the count of bids reaches a limit, and gives those who are still waiting. The latest
// pieces have the fewest choices, so they bid first.
func (a *auction) bid(waiting []int32, step int64, untilBids int) []int32 {
	for ; a.bids < untilBids && len(waiting) > 0; a.bids++ {
		top := len(waiting) - 1
		best := a.bestOffer(waiting[top], slackSteps*step)
		a.raise(best.lot, min(best.second-best.least, a.mostRaise)+step)
		if waiting[top], a.holder[best.lot] = a.holder[best.lot], waiting[top]; waiting[top] == nobody {
			waiting = waiting[:top]
		}
	}
	return waiting
}

// prove spares the finest rounds, which seldom change anything. It looks for prices, in whole grains, at
// which nobody would rather have another lot: if there are any, the assignment is the cheapest.
func (a *auction) prove() bool {
	prices := slices.Clone(a.price)
	for lot, price := range prices {
		a.raise(int32(lot), a.grain-1-(price+a.grain-1)%a.grain)
	}
	doubted, left := indexes.Of[int32](len(prices)), proofRaises*len(prices)
	isDoubted := slices.Repeat([]bool{true}, len(prices))
	for ; len(doubted) > 0; doubted = doubted[1:] {
		lot := doubted[0]
		rank := a.holder[lot]
		isDoubted[lot] = false
		paid := a.cost(int(rank), int(lot)) + a.price[lot]
		for best := a.bestOffer(rank, 0); best.least < paid; best = a.bestOffer(rank, 0) {
			if left--; left < 0 {
				a.price = prices
				a.stock()
				return false
			}
			a.raise(best.lot, paid-best.least)
			if !isDoubted[best.lot] {
				doubted, isDoubted[best.lot] = append(doubted, best.lot), true
			}
		}
	}
	return true
}

// result gives the chains of pieces.
func (a *auction) result() [][]int {
	next := make([]int, len(a.ranked))
	for lot, rank := range a.holder[:len(next)] {
		if int(rank) < len(next) {
			next[rank] = lot
		}
	}
	return a.chains(next)
}
