package blocks

import (
	"example.com/schoolrun/solver/internal/engine/flow"
	"example.com/schoolrun/solver/model"
)

// assignment is the flow problem. The end of each trip supplies a bus, the start of each needs
// one, and the network's hub is the garage at night.
type assignment struct {
	*linker
	weights weights
	busCost int64
	// order has the index of the trip of each rank, and ranked has the trips by rank.
	order   []int
	ranked  []model.Trip
	network *flow.Network
}

func endNode(rank int) int   { return 2 * rank }
func startNode(rank int) int { return 2*rank + 1 }

// cheapest gives the chains of trips with the fewest buses, and of those the cheapest.
func (l *linker) cheapest(trips []model.Trip) [][]int {
	return l.newAssignment(trips, l.costWeights(), 0).solve()
}

// newAssignment sets up the problem in which each bus beyond the free ones costs more than all
// links together.
func (l *linker) newAssignment(trips []model.Trip, w weights, freeBuses int) *assignment {
	a := &assignment{linker: l, weights: w, order: workingOrder(trips)}
	for _, trip := range a.order {
		a.ranked = append(a.ranked, trips[trip])
	}
	a.busCost = int64(len(trips)+1) * a.linkCostRange()
	nodes := make([]flow.Node, 2*len(trips), 2*len(trips)+1)
	for rank, trip := range a.ranked {
		nodes[endNode(rank)] = flow.Node{Supply: 1, HubCost: w.empty * int64(l.pullInS(trip.To))}
		nodes[startNode(rank)] = flow.Node{Supply: -1, HubCost: a.busCost + w.empty*int64(l.pullOutS(trip.From))}
	}
	fleet := len(nodes)
	a.network = flow.New(append(nodes, flow.Node{Supply: freeBuses}))
	if freeBuses > 0 {
		for rank, trip := range a.ranked {
			a.network.AddArc(fleet, startNode(rank), w.empty*int64(l.pullOutS(trip.From)))
		}
	}
	return a
}

// linkCostRange exceeds the difference between any two ways of getting from a trip to the next.
func (a *assignment) linkCostRange() int64 {
	var inS, outS, lastS int
	var bonus int64
	for _, trip := range a.ranked {
		inS, outS, lastS = max(inS, a.pullInS(trip.To)), max(outS, a.pullOutS(trip.From)), max(lastS, int(trip.Arrive))
		for _, b := range a.bonus[a.groupOf[trip.Line]] {
			bonus = max(bonus, b)
		}
	}
	longS := int64(inS + a.stayS + outS)
	return 1 + bonus + (a.weights.empty+a.weights.wait)*longS + a.weights.late*(longS+int64(lastS))
}

// solve generates arcs until none would improve the flow, and gives the chains by first departure.
func (a *assignment) solve() [][]int {
	if len(a.ranked) == 0 {
		return nil
	}
	p := newPricer(a)
	p.addLinks(true)
	for a.network.Solve(); p.addLinks(false); {
		a.network.Solve()
	}

	next := make([]int, len(a.ranked))
	a.network.Flows(func(from, to, _ int) {
		if from/2 < len(next) {
			next[from/2] = to / 2
		}
	})
	return a.chains(next)
}

// chains follows each rank to the next. No trip is followed by rank 0, which therefore stands for none.
func (a *assignment) chains(next []int) (chains [][]int) {
	follows := make([]bool, len(next))
	for first := range a.ranked {
		if follows[first] {
			continue
		}
		chain := []int{a.order[first]}
		for rank := next[first]; rank != 0; rank = next[rank] {
			chain, follows[rank] = append(chain, a.order[rank]), true
		}
		chains = append(chains, chain)
	}
	return chains
}
