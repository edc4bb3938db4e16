package rules

import (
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
	open, placeOf := t.prospects(reaches, spots, certain, towards)
	kept, choice := make([]bool, len(spots)), make([]int, len(reaches))
	for stop := range certain {
		kept[stop] = true
	}
	for wanted := 1; wanted <= stopsPerHome; wanted++ {
		gain := func(p *prospect) (homes int) {
			for _, home := range p.homes {
				if choice[home] < wanted {
					homes++
				}
			}
			return homes
		}
		isOut := func(p *prospect) bool { return kept[p.stop] || p.isCrowded && wanted > 1 }
		// Gains only fall, so a stop waits in the bucket of its last known gain.
		buckets := make([][]int32, len(reaches)+1)
		for place := range int32(len(open)) {
			if p := &open[place]; !isOut(p) {
				size := gain(p)
				buckets[size] = append(buckets[size], place)
			}
		}
		for size := len(reaches); size > 0; size-- {
			slices.Sort(buckets[size])
			for _, place := range buckets[size] {
				p := &open[place]
				if isOut(p) {
					continue
				}
				if now := gain(p); now < size {
					buckets[now] = append(buckets[now], place)
					continue
				}
				kept[p.stop] = true
				for _, home := range p.homes {
					choice[home]++
				}
				for _, reach := range reaches[p.homes[0]] {
					if reach.Stop >= certain {
						near := &open[placeOf[reach.Stop]]
						near.isCrowded = near.isCrowded || MetresApart(p.at, near.at) < varietyM
					}
				}
			}
		}
	}
	return kept
}

// prospect is a stop that some homes can reach.
type prospect struct {
	stop      int
	at        orb.Point
	homes     []int32
	isCrowded bool
}

// prospects lists the stops in reach but for the certain ones, the nearest to a point first, and gives each one's place in that list.
func (t *Town) prospects(reaches [][]streets.Reach, spots []streets.Spot, certain int, towards orb.Point) (open []prospect, placeOf []int32) {
	const stopBits = 28
	var keys []int64
	users, total := make([]int32, len(spots)), 0
	for _, inReach := range reaches {
		for _, reach := range inReach {
			if users[reach.Stop]++; users[reach.Stop] == 1 && reach.Stop >= certain {
				millimetres := int64(1000 * MetresApart(t.Network.Point(spots[reach.Stop]), towards))
				keys = append(keys, millimetres<<stopBits|int64(reach.Stop))
			}
		}
		total += len(inReach)
	}
	slices.Sort(keys)
	open, placeOf = make([]prospect, len(keys)), make([]int32, len(spots))
	room := make([]int32, total)
	for place, key := range keys {
		stop := int(key & (1<<stopBits - 1))
		open[place], placeOf[stop], room = prospect{stop: stop, at: t.Network.Point(spots[stop]), homes: room[:0]}, int32(place), room[users[stop]:]
	}
	for home := range int32(len(reaches)) {
		for _, reach := range reaches[home] {
			if reach.Stop < certain {
				continue
			}
			if p := &open[placeOf[reach.Stop]]; len(p.homes) == 0 || p.homes[len(p.homes)-1] != home {
				p.homes = append(p.homes, home)
			}
		}
	}
	return open, placeOf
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
