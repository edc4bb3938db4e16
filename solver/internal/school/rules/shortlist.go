package rules

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
)

const (
	// stopsPerHome is the choice that the shortlist tries to leave each home.
	stopsPerHome = 6
	// mostAccesses bounds the stops that the search weighs for one party.
	mostAccesses = 24
	// varietyM keeps shortlisted stops apart, so that the choice is a real one.
	varietyM = 110
)

// shortlist marks the stops that go into the travel table. A table of every candidate would be
// too large for a city. It covers the homes several times over, greedily, so that the search can
// still choose; the first `certain` stops are always kept.
func (t *Town) shortlist(reaches [][]streets.Reach, spots []streets.Spot, certain int, towards orb.Point) []bool {
	homesAt := make([][]int, len(spots))
	for home, inReach := range reaches {
		for _, reach := range inReach {
			if homes := homesAt[reach.Stop]; len(homes) == 0 || homes[len(homes)-1] != home {
				homesAt[reach.Stop] = append(homes, home)
			}
		}
	}
	kept, crowded := make([]bool, len(spots)), make([]bool, len(spots))
	points, toSchoolM := make([]orb.Point, len(spots)), make([]float64, len(spots))
	var open []int
	for stop := range spots {
		if kept[stop] = stop < certain; !kept[stop] && len(homesAt[stop]) > 0 {
			points[stop] = t.Network.Point(spots[stop])
			toSchoolM[stop] = MetresApart(points[stop], towards)
			open = append(open, stop)
		}
	}
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(toSchoolM[a], toSchoolM[b]) })

	choice := make([]int, len(reaches))
	for wanted := 1; wanted <= stopsPerHome; wanted++ {
		gain := func(stop int) (homes int) {
			for _, home := range homesAt[stop] {
				if choice[home] < wanted {
					homes++
				}
			}
			return homes
		}
		// Gains only fall, so a stop waits in the bucket of its last known gain.
		buckets := make([][]int, len(reaches)+1)
		for _, stop := range open {
			buckets[gain(stop)] = append(buckets[gain(stop)], stop)
		}
		for size := len(reaches); size > 0; size-- {
			slices.SortStableFunc(buckets[size], func(a, b int) int { return cmp.Compare(toSchoolM[a], toSchoolM[b]) })
			for _, stop := range buckets[size] {
				if kept[stop] || crowded[stop] && wanted > 1 {
					continue
				}
				if now := gain(stop); now < size {
					buckets[now] = append(buckets[now], stop)
					continue
				}
				kept[stop] = true
				for _, home := range homesAt[stop] {
					choice[home]++
				}
				for _, near := range reaches[homesAt[stop][0]] {
					crowded[near.Stop] = crowded[near.Stop] || MetresApart(points[stop], points[near.Stop]) < varietyM
				}
			}
		}
	}
	return kept
}

// keepNearest adds a home's nearest stop to the shortlist if the others are all a long walk further, or if
// the pupils of other schools who live there could then share it.
func (t *Town) keepNearest(homes []orb.Point, reaches [][]streets.Reach, kept []bool) {
	const furtherM = 150
	for home, inReach := range reaches {
		nearestKept := slices.IndexFunc(inReach, func(r streets.Reach) bool { return kept[r.Stop] })
		if nearestKept > 0 && (t.HasKinElsewhere(homes[home]) || inReach[nearestKept].Metres > inReach[0].Metres+furtherM) {
			kept[inReach[0].Stop] = true
		}
	}
}

// spreadOut keeps each home's nearest stop, and those that are not beside a nearer one.
func (t *Town) spreadOut(_ []orb.Point, reaches [][]streets.Reach, spots []streets.Spot, certain int) {
	for home, inReach := range reaches {
		var kept []streets.Reach
		for _, reach := range inReach {
			point := t.Network.Point(spots[reach.Stop])
			isBeside := func(nearer streets.Reach) bool {
				return nearer.Kerb == reach.Kerb && MetresApart(point, t.Network.Point(spots[nearer.Stop])) < varietyM
			}
			if reach.Stop < certain || !slices.ContainsFunc(kept, isBeside) {
				kept = append(kept, reach)
			}
		}
		reaches[home] = kept
	}
}
