package zamboni

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/queue"
)

// chain is a route in the making, from a depot and back, that has no bus yet.
type chain struct {
	depot
	stops []draft.Stop
	load  draft.Load
	// either is the chain as it is, and reversed.
	either [2]stretch
	length int64
	joined bool
}

// link is a way to join two chains, each of which may be reversed.
type link struct {
	saving   int64
	depot    depot
	chains   [2]*chain
	reversed [2]int
}

type joiner struct {
	*draft.Frame
	fleet     fleet
	mostSeats int32
	chains    []*chain
	refused   map[[2]*chain]bool
}

// joinBySavings starts with a chain for each stop, and makes the link that saves most for as long as
// one keeps the rules (Clarke and Wright). A stop on its own may change depot to join a chain, and a
// longer chain may not (Tillman and Cain).
func joinBySavings(f *draft.Frame, clusters []cluster, buses fleet) (groups [][]draft.Stop) {
	j := joiner{Frame: f, fleet: buses, refused: map[[2]*chain]bool{}}
	for _, k := range buses {
		j.mostSeats = max(j.mostSeats, k.seats)
	}
	for _, c := range clusters {
		for _, stop := range c.stops {
			j.add(c.depot, []draft.Stop{stop})
		}
	}
	// Each chain waits under its best saving, which is looked for again when its turn comes. That
	// keeps the order of the full list of savings without its memory.
	var waiting queue.Queue[*chain]
	for _, c := range j.chains {
		waiting.Push(-j.bestLink(c).saving, c)
	}
	for waiting.Len() > 0 {
		key, c := waiting.Pop()
		if c.joined {
			continue
		}
		best := j.bestLink(c)
		if best.saving < 0 {
			continue
		}
		if best.saving >= -key {
			if longer := j.join(best); longer != nil {
				c, best = longer, j.bestLink(longer)
			}
		}
		waiting.Push(-best.saving, c)
	}
	for _, c := range j.chains {
		groups = append(groups, c.stops)
	}
	return groups
}

func (j *joiner) add(d depot, stops []draft.Stop) *chain {
	c := &chain{depot: d, stops: stops, load: draft.LoadOf(stops), either: measure(j.Frame, stops).between(0, len(stops))}
	c.length = min(lengthOf(j.Frame, d, c.either[0]), lengthOf(j.Frame, d, c.either[1]))
	j.chains = append(j.chains, c)
	return c
}

// bestLink gives a saving below zero if the chain can gain by no link.
func (j *joiner) bestLink(c *chain) link {
	best := link{saving: -1}
	j.Work(8 * len(j.chains))
	for _, other := range j.chains {
		if other == c || c.load.Plus(other.load).Seats() > j.mostSeats {
			continue
		}
		for _, pair := range [...][2]*chain{{c, other}, {other, c}} {
			first, second, d := pair[0], pair[1], pair[0].depot
			if second.depot != d && len(second.stops) > 1 {
				if d = second.depot; len(first.stops) > 1 {
					continue
				}
			}
			for turn := range 4 {
				saving := first.length + second.length - lengthOf(j.Frame, d, first.either[turn/2], second.either[turn%2])
				if saving > best.saving && !j.refused[pair] {
					best = link{saving, d, pair, [2]int{turn / 2, turn % 2}}
				}
			}
		}
	}
	return best
}

// join makes a link and gives the new chain, or nil if no bus could serve it.
func (j *joiner) join(l link) *chain {
	stops := slices.Concat(facing(j.Frame, l.chains[0].stops, l.reversed[0]), facing(j.Frame, l.chains[1].stops, l.reversed[1]))
	if j.fleetHolds(l.chains, draft.LoadOf(stops).Seats()) {
		for reversed := range 2 {
			if turned := facing(j.Frame, stops, reversed); j.CanDrive(turned) {
				l.chains[0].joined, l.chains[1].joined = true, true
				j.chains = slices.DeleteFunc(j.chains, func(c *chain) bool { return c.joined })
				return j.add(l.depot, turned)
			}
		}
	}
	j.refused[l.chains] = true
	return nil
}

// fleetHolds says whether, once two chains are one of so many seats, each chain that is too large
// for some bus can have a larger bus to itself. The smaller chains may be more than the buses.
func (j *joiner) fleetHolds(pair [2]*chain, seats int32) bool {
	for _, small := range j.fleet {
		if seats <= small.seats {
			continue
		}
		spare := -1
		for _, k := range j.fleet {
			if k.seats > small.seats {
				spare += k.count
			}
		}
		for _, c := range j.chains {
			if c != pair[0] && c != pair[1] && c.load.Seats() > small.seats {
				spare--
			}
		}
		if spare < 0 {
			return false
		}
	}
	return true
}
