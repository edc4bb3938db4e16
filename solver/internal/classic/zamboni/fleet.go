package zamboni

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/search"
)

// kind is a number of buses of one pool.
type kind struct {
	pool, seats, chairs int32
	// Required of the count must be used.
	count, required int
}

type fleet []kind

func (fl fleet) size() (buses int) {
	for _, k := range fl {
		buses += k.count
	}
	return buses
}

func (fl fleet) seats() (seats int64) {
	for _, k := range fl {
		seats += int64(k.seats) * int64(k.count)
	}
	return seats
}

// counts gives the buses of each of the problem's pools.
func (fl fleet) counts(f *draft.Frame) []int {
	counts := make([]int, len(f.Pools))
	for _, k := range fl {
		counts[k.pool] += k.count
	}
	return counts
}

func (fl fleet) withReserve() fleet {
	fl = slices.Clone(fl)
	for i := range fl {
		fl[i].seats -= fl[i].seats / seatsPerReserve
	}
	return fl
}

// leastFleet solves the integer programme: the required buses and the fewest others that have the seats and the
// wheelchair places, and of those the ones with most seats. It gives the whole fleet if that is too small.
func leastFleet(whole fleet, seats, chairs int32) fleet {
	required := 0
	for _, k := range whole {
		required, seats, chairs = required+k.required, max(0, seats-int32(k.required)*k.seats), max(0, chairs-int32(k.required)*k.chairs)
	}
	// choice is a bus added to an earlier choice.
	type choice struct {
		kind    int
		seats   int64
		earlier *choice
	}
	// best[n][c] has the most seats of all choices of n buses that have c of the places needed.
	best := [][]*choice{make([]*choice, chairs+1)}
	best[0][0] = &choice{}
	for index, k := range whole {
		for range min(k.count-k.required, int(seats/max(1, k.seats)+chairs+1)) {
			best = append(best, make([]*choice, chairs+1))
			for n := len(best) - 2; n >= 0; n-- {
				for c, from := range best[n] {
					to := &best[n+1][min(int32(c)+k.chairs, chairs)]
					if from != nil && (*to == nil || (*to).seats < from.seats+int64(k.seats)) {
						*to = &choice{index, from.seats + int64(k.seats), from}
					}
				}
			}
		}
	}
	for _, row := range best[max(0, 1-required):] {
		if last := row[chairs]; last != nil && last.seats >= int64(seats) {
			chosen := slices.Clone(whole)
			for i := range chosen {
				chosen[i].count = chosen[i].required
			}
			for ; last.earlier != nil; last = last.earlier {
				chosen[last.kind].count++
			}
			return slices.DeleteFunc(chosen, func(k kind) bool { return k.count == 0 })
		}
	}
	return whole
}

// depot is where routes start and end: a garage and the school, or a seed.
type depot struct{ start, end int32 }

// cluster is the stops that are served from one depot.
type cluster struct {
	depot
	stops []draft.Stop
}

// garage is a cluster with buses of its own.
type garage struct {
	cluster
	fleet fleet
}

func (d depot) roundTrip(f *draft.Frame, stop draft.Stop) int64 { return f.Via(d.start, &stop, d.end) }

// garagesOf groups the pools by where their routes start and end.
func garagesOf(f *draft.Frame) (garages []*garage) {
	for pool, count := range f.Pools {
		first := slices.IndexFunc(f.Vehicles, func(v search.Vehicle) bool { return int(v.Pool) == pool })
		if first < 0 || count == 0 {
			continue
		}
		v := &f.Vehicles[first]
		at := slices.IndexFunc(garages, func(g *garage) bool { return g.depot == depot{v.Start, v.End} })
		if at < 0 {
			at, garages = len(garages), append(garages, &garage{cluster: cluster{depot: depot{v.Start, v.End}}})
		}
		k := kind{pool: v.Pool, seats: v.Seats, chairs: v.Chairs, count: count}
		if f.Required != nil {
			k.required = f.Required[pool]
		}
		garages[at].fleet = append(garages[at].fleet, k)
	}
	return garages
}

// splitByGarage gives each stop to the nearest garage that has seats left, those that would lose most
// by the second nearest first. It leaves out garages without stops.
func splitByGarage(f *draft.Frame, stops []draft.Stop) []*garage {
	garages, loads := garagesOf(f), map[*garage]draft.Load{}
	byNearness := func(stop draft.Stop) []*garage {
		return draft.SortedBy(garages, func(g *garage) int64 { return g.roundTrip(f, stop) })
	}
	for _, stop := range draft.SortedBy(stops, func(stop draft.Stop) int64 {
		near := byNearness(stop)
		return near[0].roundTrip(f, stop) - near[min(1, len(near)-1)].roundTrip(f, stop)
	}) {
		near := byNearness(stop)
		g := near[max(0, slices.IndexFunc(near, func(g *garage) bool { return int64(loads[g].Plus(stop.Load).Seats()) <= g.fleet.seats() }))]
		g.stops, loads[g] = append(g.stops, stop), loads[g].Plus(stop.Load)
	}
	return slices.DeleteFunc(garages, func(g *garage) bool { return len(g.stops) == 0 })
}
