package zamboni

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
)

// doubtfulRatio is the ratio of a stop's distances to its two nearest seeds above which nearness
// alone does not decide.
const doubtfulRatio = 0.7

// chooseSeeds takes as artificial depots the stop that is furthest from the garage, and then each
// time the one that is furthest in sum from the seeds so far.
func chooseSeeds(f *draft.Frame, g *garage, count int) (seeds []depot) {
	from := []depot{g.depot}
	for left := g.stops; len(seeds) < count && len(left) > 0; from = seeds {
		f.Work(len(left) * len(from))
		furthest := draft.Least(left, func(stop draft.Stop) (nearness int64) {
			for _, d := range from {
				nearness -= d.roundTrip(f, stop)
			}
			return nearness
		})
		seeds, left = append(seeds, depot{left[furthest].Node, left[furthest].Node}), draft.Without(left, furthest)
	}
	return seeds
}

// clusterByRatio gives the stops to seeds, the clearest cases first and without regard to seats. A
// doubtful stop goes to the one of its two nearest seeds whose ring of stops it lengthens least.
func clusterByRatio(f *draft.Frame, stops []draft.Stop, seeds []depot) []cluster {
	clusters, rings, all := make([]cluster, len(seeds)), make([][]int32, len(seeds)), make([]int, len(seeds))
	for i, seed := range seeds {
		clusters[i].depot, rings[i], all[i] = seed, []int32{seed.start, seed.end}, i
	}
	nearestTwo := func(stop draft.Stop) (first, second int, ratio float64) {
		f.Work(len(seeds))
		near := draft.SortedBy(all, func(i int) int64 { return seeds[i].roundTrip(f, stop) })
		first, second = near[0], near[min(1, len(near)-1)]
		return first, second, float64(seeds[first].roundTrip(f, stop)) / float64(max(1, seeds[second].roundTrip(f, stop)))
	}
	for _, stop := range draft.SortedBy(stops, func(stop draft.Stop) float64 {
		_, _, ratio := nearestTwo(stop)
		return ratio
	}) {
		chosen, second, ratio := nearestTwo(stop)
		at, detour := f.LeastDetour(rings[chosen], &stop)
		if ratio > doubtfulRatio {
			if otherAt, other := f.LeastDetour(rings[second], &stop); other < detour {
				chosen, at = second, otherAt
			}
		}
		clusters[chosen].stops, rings[chosen] = append(clusters[chosen].stops, stop), slices.Insert(rings[chosen], at+1, stop.Node)
	}
	return clusters
}
