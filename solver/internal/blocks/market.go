package blocks

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
)

// market has the starts of pieces in rows, so that all that a bus can go on to is a few spans of them.
type market struct {
	*ranking
	depots []*depot
	seats  []seat
}

// depot has the pieces of one kind of vehicle, by the time of leaving the garage for them.
type depot struct {
	row
	gates []*gate
	long  shelf
}

// gate has the pieces that leave one terminal and are alike for preferences, by departure.
type gate struct {
	row
	terminal, group int
	// number counts the gates of all depots.
	number      int
	short, late shelf
}

// seat says where a piece's start is found.
type seat struct {
	depot                 *depot
	gate                  *gate
	depotPlace, gatePlace int32
}

func (l *linker) newMarket(pieces []piece) *market {
	m := &market{ranking: l.rank(pieces), seats: make([]seat, len(pieces))}
	type gateKey struct {
		depot           *depot
		terminal, group int
	}
	depots, gates, leaveS := map[string]*depot{}, map[gateKey]*gate{}, make([]int, len(pieces))
	for rank := range m.ranked {
		p := &m.ranked[rank]
		if depots[p.Vehicle] == nil {
			depots[p.Vehicle] = &depot{}
			m.depots = append(m.depots, depots[p.Vehicle])
		}
		key := gateKey{depots[p.Vehicle], p.From, p.firstGroup}
		if gates[key] == nil {
			gates[key] = &gate{terminal: key.terminal, group: key.group, number: len(gates)}
			key.depot.gates = append(key.depot.gates, gates[key])
		}
		m.seats[rank] = seat{depot: key.depot, gate: gates[key], gatePlace: gates[key].put(rank, int(p.Depart))}
		leaveS[rank] = int(p.Depart) - l.pullOutS(p.From)
	}
	byLeaving := indexes.Of[int](len(pieces))
	slices.SortFunc(byLeaving, func(i, j int) int { return cmp.Or(leaveS[i]-leaveS[j], i-j) })
	for _, rank := range byLeaving {
		m.seats[rank].depotPlace = m.seats[rank].depot.put(rank, leaveS[rank])
	}
	for _, d := range m.depots {
		d.seal()
		for _, g := range d.gates {
			g.seal()
		}
	}
	return m
}
