package fleet

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/flow"
)

// offer is what a candidate for an area has against it. Fewer of an earlier flaw, over all areas, outweigh
// any number of a later one, and all outweigh the cost.
type offer struct {
	suits bool
	flaws [3]bool
	cost  int64
}

// match gives each area a candidate of its own, or none. It serves as many as can be served, and then goes by the offers.
func match(areas, candidates int, offerOf func(area, candidate int) offer) []int {
	offers := make([][]offer, areas)
	var mostCost int64
	var mostFlaws [3]int64
	for a := range offers {
		var worst offer
		offers[a] = make([]offer, candidates)
		for c := range candidates {
			if own := offerOf(a, c); own.suits {
				offers[a][c], worst.cost = own, max(worst.cost, own.cost)
				for i, has := range own.flaws {
					if has && !worst.flaws[i] {
						worst.flaws[i], mostFlaws[i] = true, mostFlaws[i]+1
					}
				}
			}
		}
		mostCost += worst.cost
	}
	// Only a thousand areas that cost tens of millions a day leave no room for every cent.
	const mostWeight = 1 << 60
	coarse := 1 + mostCost/(mostWeight/((mostFlaws[0]+1)*(mostFlaws[1]+1)*(mostFlaws[2]+1)))
	var weights [3]int64
	unserved := mostCost/coarse + 1
	for i, count := range slices.Backward(mostFlaws[:]) {
		weights[i], unserved = unserved, unserved*(count+1)
	}
	costs := make([][]int64, areas)
	for a := range costs {
		costs[a] = slices.Repeat([]int64{unserved}, max(candidates, areas))
		for c, own := range offers[a] {
			if own.suits {
				costs[a][c] = own.cost / coarse
				for i, has := range own.flaws {
					if has {
						costs[a][c] += weights[i]
					}
				}
			}
		}
	}
	chosen := flow.Assign(costs)
	for a, c := range chosen {
		if costs[a][c] == unserved {
			chosen[a] = none
		}
	}
	return chosen
}
