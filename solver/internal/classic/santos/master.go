package santos

import (
	"math/bits"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
)

// mostLearned limits the memory of bounds that the search has learned.
const mostLearned = 1 << 20

// set has a bit for each item.
type set uint32

func (s set) first() int32 { return int32(bits.TrailingZeros32(uint32(s))) }
func (s set) size() int    { return bits.OnesCount32(uint32(s)) }

// load is the items that one vehicle serves.
type load struct {
	vehicle int32
	items   set
}

// remainder is what is left to decide: the items, and the routes left in each pool.
type remainder struct {
	items set
	free  string
}

// master partitions the items into loads by branch and bound. Each whole choice within the limit goes
// to the subproblem, and the search goes on under the new cuts (branch and check, Thorsteinsson 2001).
type master struct {
	pacer
	basic  bool
	router *router
	// seating is nil if the items are riders.
	seating *seating
	all     set
	// headCost is the score of leaving out one head.
	headCost int64

	// estimates has a lower bound for each vehicle and set, and cheapest the first of them for any vehicle.
	estimates [][]int64
	cheapest  []int64
	// rest bounds the cost of a set on any number of vehicles, and learned on those that are free.
	rest    []int64
	learned map[remainder]int64
	priced  map[load]score

	chosen  []load
	leftOut int64
	free    []byte
	// Choices are searched up to limit, and were up to cleared.
	limit, cleared int64
	best           score
}

func newMaster(run *classic.Run, basic bool) *master {
	m := &master{pacer: pacer{run: run}, basic: basic, learned: map[remainder]int64{}, priced: map[load]score{}, cleared: none}
	items, heads := run.Problem.Problem, int64(1)
	for _, rider := range run.Riders {
		heads += int64(rider.Heads)
	}
	if ridersAreAlike(items) {
		m.seating, items = newSeating(items), sitesAsRiders(items)
		for site, captives := range m.seating.captives {
			items.Riders[site].Seats = max(1, captives-int32(run.Best().UnservedHeads))
		}
	}
	m.router, m.all, m.headCost = newRouter(items, &m.pacer), 1<<len(items.Riders)-1, never/2/heads
	for _, count := range run.Pools {
		m.free = append(m.free, byte(min(count, len(items.Riders))))
	}
	m.best = score{run.Best().Cost + m.headCost*run.Best().UnservedHeads, never}
	return m
}

// omission is the score of leaving an item out. For a site it is a bound, which the seating corrects.
func (m *master) omission(item set) int64 {
	if m.seating != nil {
		return m.headCost * int64(m.seating.captives[item.first()])
	}
	return m.headCost * int64(m.run.Riders[item.first()].Heads)
}

// estimate bounds the cost of every load.
func (m *master) estimate() {
	m.cheapest = slices.Repeat([]int64{never}, int(m.all)+1)
	owed := m.all
	if m.seating != nil {
		owed = 0
	}
	for index := range m.run.Vehicles {
		b, estimates := m.router.busOf(int32(index)), slices.Repeat([]int64{never}, int(m.all)+1)
		switch {
		case m.free[b.Pool] == 0:
		case m.basic:
			for items := m.all; items > 0 && m.spend(mostItems); items-- {
				if sum := m.router.sum(items); b.holds(sum.inbound) && b.holds(sum.outbound) {
					estimates[items] = b.FixedCost + sum.entry
				}
			}
		default:
			b.estimate(m.all, owed, m.best.cost, estimates)
		}
		for items, cost := range estimates {
			m.cheapest[items] = min(m.cheapest[items], cost)
		}
		m.estimates = append(m.estimates, estimates)
	}
}

// relax solves the master without its pools and cuts, for each set that the search can be left with.
// It says whether the budget lasted.
func (m *master) relax() bool {
	m.rest = make([]int64, m.all+1)
	for items := set(1); items <= m.all && !m.stopped; items++ {
		first := items & -items
		others := items ^ first
		least := m.omission(first) + m.rest[others]
		if least == 0 || first == 1 && items != m.all {
			continue
		}
		for left := others; ; left = (left - 1) & others {
			if least = min(least, m.cheapest[items^left]+m.rest[left]); left == 0 {
				break
			}
		}
		m.rest[items] = least
		m.spend(1 << others.size())
	}
	return !m.stopped
}

// spent is the estimate for the choices made so far. Cuts raise it.
func (m *master) spent() int64 {
	total := m.leftOut
	for _, l := range m.chosen {
		total += m.estimates[l.vehicle][l.items]
	}
	return total
}

// choose tries every way within the limit to serve the items, and gives a lower bound on doing so.
func (m *master) choose(items set) (bound int64) {
	if m.seating != nil && !m.seating.allows(m.chosen, items) {
		return 0
	}
	if items == 0 {
		m.check()
		return 0
	}
	state, spent := remainder{items, string(m.free)}, m.spent()
	if bound = max(m.rest[items], m.learned[state]); spent+bound > m.limit {
		return bound
	}
	first := items & -items
	others := items ^ first
	m.leftOut += m.omission(first)
	bound = m.omission(first) + m.descend(others)
	m.leftOut -= m.omission(first)
	for left := others; m.spend(1); left = (left - 1) & others {
		if least := m.cheapest[items^left] + m.rest[left]; spent+least > m.limit {
			bound = min(bound, least)
		} else {
			bound = min(bound, m.carry(items^left, left))
			spent = m.spent()
		}
		if left == 0 {
			break
		}
	}
	if bound > m.rest[items] && len(m.learned) < mostLearned {
		m.learned[state] = bound
	}
	return bound
}

// carry tries each free vehicle for a load, and gives a lower bound on serving it and the items left.
func (m *master) carry(items, left set) int64 {
	bound := never
	for vehicle, estimates := range m.estimates {
		if pool := m.run.Vehicles[vehicle].Pool; m.free[pool] > 0 && estimates[items] < never {
			m.free[pool]--
			m.chosen = append(m.chosen, load{int32(vehicle), items})
			rest := m.descend(left)
			bound, m.chosen = min(bound, estimates[items]+rest), m.chosen[:len(m.chosen)-1]
			m.free[pool]++
		}
	}
	return bound
}

// descend is choose, unless the choices so far are too dear already.
func (m *master) descend(left set) int64 {
	if !m.spend(40) || m.spent()+m.rest[left] > m.limit {
		return m.rest[left]
	}
	return m.choose(left)
}
