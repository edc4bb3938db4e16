package blocks

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/model"
)

// piece is what is chained, and moved, as a whole: a trip, or some that the timetable links.
type piece struct {
	// Trip runs from the start of the first trip to the end of the last.
	model.Trip
	trips []int
	// firstGroup and lastGroup are those of the lines at its two ends.
	firstGroup, lastGroup int
}

func (l *linker) pieces() (pieces []piece) {
	follower := map[string]int{}
	for _, trip := range l.Trips {
		if trip.Next != "" {
			follower[trip.Next] = 0
		}
	}
	for index, trip := range l.Trips {
		if _, follows := follower[trip.ID]; follows {
			follower[trip.ID] = index
		}
	}
	for index, trip := range l.Trips {
		if _, follows := follower[trip.ID]; follows {
			continue
		}
		p := piece{Trip: trip, trips: []int{index}, firstGroup: l.groupOf[trip.Line]}
		for trip.Next != "" {
			p.trips, trip = append(p.trips, follower[trip.Next]), l.Trips[follower[trip.Next]]
		}
		p.To, p.Arrive, p.lastGroup = trip.To, trip.Arrive, l.groupOf[trip.Line]
		pieces = append(pieces, p)
	}
	return pieces
}

// scheduleOf lays out chains of pieces, with the moves of those that no longer leave on time.
func (l *linker) scheduleOf(pieces []piece, chains [][]int) *model.Schedule {
	trips, tripChains := slices.Clone(l.Trips), make([][]int, len(chains))
	for bus, chain := range chains {
		for _, index := range chain {
			p := &pieces[index]
			for _, trip := range p.trips {
				shift(&trips[trip], int(p.Depart-l.Trips[p.trips[0]].Depart))
			}
			tripChains[bus] = append(tripChains[bus], p.trips...)
		}
	}
	schedule := l.layOut(trips, tripChains)
	for i, trip := range trips {
		if by := int(trip.Depart - l.Trips[i].Depart); by != 0 {
			schedule.Moves = append(schedule.Moves, model.Move{Trip: i, ByS: by})
		}
	}
	return schedule
}

// workingOrder sorts indexes by the times of their trips. Links only lead forward in this order, so
// that trips which take no time cannot form a ring.
func workingOrder(count int, trip func(index int) *model.Trip) []int {
	order := indexes.Of[int](count)
	slices.SortFunc(order, func(i, j int) int {
		a, b := trip(i), trip(j)
		return cmp.Or(cmp.Compare(a.Depart, b.Depart), cmp.Compare(a.Arrive, b.Arrive), i-j)
	})
	return order
}

// ranking is pieces in working order. A piece's place in it is its rank.
type ranking struct {
	*linker
	ranked []piece
	// order has the index of the piece of each rank.
	order []int
}

func (l *linker) rank(pieces []piece) *ranking {
	r := &ranking{linker: l, ranked: make([]piece, len(pieces))}
	r.order = workingOrder(len(pieces), func(index int) *model.Trip { return &pieces[index].Trip })
	for rank, index := range r.order {
		r.ranked[rank] = pieces[index]
	}
	return r
}

// chains follows each rank to the next, and gives the pieces' indexes by first departure. Nothing is
// followed by rank 0, which therefore stands for none.
func (r *ranking) chains(next []int) (chains [][]int) {
	follows := make([]bool, len(next))
	for first := range r.ranked {
		if follows[first] {
			continue
		}
		chain := []int{r.order[first]}
		for rank := next[first]; rank != 0; rank = next[rank] {
			chain, follows[rank] = append(chain, r.order[rank]), true
		}
		chains = append(chains, chain)
	}
	return chains
}
