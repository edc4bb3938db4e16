package santos

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic/simplex"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/engine/search"
)

// manifest gives each rider a berth, as an integer programme. Each cohort starts at its cheapest berth, and a variable
// counts those who move to another. After the moves come a variable for each halt's waiting, one that is always 1, and the rows' sums.
type manifest struct {
	*boarding
	driving int64
	// berths leaves out the stops that the tours pass by.
	berths [][]berth
	// usual is the cheapest berth of each cohort, and base what those cost.
	usual []*berth
	base  int64
	moves []move
	halts []halt
	// rides has for each tour and stop the ride without anyone's boarding, and times each tour's duration without it.
	rides [][mostStops]int64
	times []int64
	// grain divides every rider's times, so that a limit on them can be rounded down.
	grain  int64
	quotas []quota
	lp     *simplex.Program
	nextID int
}

type move struct {
	*berth
	from int // indexes usual
}

// quota is a row that limits what the riders of some berths take up.
type quota struct {
	id    int
	takes func(*berth) int64
	most  func() int64
}

// halt is a call of an ordered tour. Its riders sit through the boarding of those nearer the school, which costs
// their heads times that wait.
type halt struct {
	tour, stop      int
	nearer          set
	headsID, waitID int
	// A head here takes between so many grains of time to board.
	quickest, slowest float64
}

func newManifest(b *boarding, driving int64, ordered bool) *manifest {
	m := &manifest{boarding: b, driving: driving}
	for index, c := range b.courses {
		m.rides, m.times = append(m.rides, c.rides), append(m.times, c.homeward[c.cell(c.calls, c.school)])
		if ordered {
			m.lay(index)
		}
	}
	var costs, highs []float64
	for i, berths := range b.berths {
		isPassedBy := func(at berth) bool { return at.tour != none && m.rides[at.tour][at.stop] == never }
		if slices.ContainsFunc(berths, isPassedBy) {
			berths = slices.DeleteFunc(slices.Clone(berths), isPassedBy)
		}
		m.berths = append(m.berths, berths)
		usual := &berths[0]
		for j := range berths {
			if m.cost(&berths[j]) < m.cost(usual) {
				usual = &berths[j]
			}
		}
		for j := range berths {
			if at := &berths[j]; at != usual {
				m.moves, costs, highs = append(m.moves, move{at, i}), append(costs, float64(m.cost(at)-m.cost(usual))), append(highs, float64(at.count()))
			}
		}
		m.usual, m.base = append(m.usual, usual), m.base+usual.count()*m.cost(usual)
		m.grain = ints.GCD(ints.GCD(m.grain, int64(usual.ServiceTime)), int64(usual.LoadingTime))
	}
	m.grain = max(1, m.grain)
	for range m.halts {
		costs, highs = append(costs, float64(m.RideCost*m.grain)), append(highs, search.Unlimited)
	}
	m.lp, m.nextID = simplex.New(append(costs, 0), append(highs, 1), m.spend), len(costs)+1
	m.lp.Narrow(len(costs), 1, 1)
	m.addQuotas()
	return m
}

// lay times a tour in its order.
func (m *manifest) lay(index int) {
	c := m.courses[index]
	from, time, nearer := c.school, int64(0), set(0)
	for _, at := range c.path {
		s := c.ways[at].stop
		m.halts, m.rides[index][s] = append(m.halts, halt{tour: index, stop: s, nearer: nearer}), time+c.time[from][at]
		from, time, nearer = at, m.rides[index][s]+int64(m.stops[s].ServiceTime), nearer|1<<s
	}
	m.times[index] = time + c.time[from][c.garage]
}

func (m *manifest) cost(at *berth) int64 {
	if at.tour == none {
		return 0
	}
	return m.chosen[at.tour].fare(at.cohort, at.stop, m.rides[at.tour][at.stop])
}

// require keeps a sum over the riders between bounds, and gives the ID of its variable.
func (m *manifest) require(lp *simplex.Program, takes func(*berth) int64, low, high int64) int {
	var start int64
	for _, at := range m.usual {
		start += at.count() * takes(at)
	}
	lp.Require(m.nextID, func(id int) float64 {
		switch {
		case id < len(m.moves):
			return float64(takes(m.moves[id].berth) - takes(m.usual[m.moves[id].from]))
		case id == len(m.moves)+len(m.halts):
			return float64(start)
		}
		return 0
	}, float64(low), float64(high))
	m.spend(2 * len(m.usual))
	m.nextID++
	return m.nextID - 1
}

// where gives a quantity for the berths at some stops of a tour, and 0 for the others.
func where(tour int, stops set, quantity func(*berth) int64) func(*berth) int64 {
	return func(at *berth) int64 {
		if at.tour != tour || tour != none && !stops.has(at.stop) {
			return 0
		}
		return quantity(at)
	}
}

func headsOf(at *berth) int64 { return int64(at.Heads) }

// grains rounds a time down to whole grains. No negative time is enough for anything.
func (m *manifest) grains(time int64) int64 {
	if time < 0 {
		return none
	}
	return time / m.grain
}

func (m *manifest) addQuotas() {
	add := func(takes func(*berth) int64, most func() int64) {
		var all int64
		for _, berths := range m.berths {
			var largest int64
			for i := range berths {
				largest = max(largest, takes(&berths[i]))
			}
			all += largest * berths[0].count()
		}
		// The limit on time falls while ties are broken.
		if m.spend(4 * len(m.berths)); all > most() || m.longest < never {
			m.quotas = append(m.quotas, quota{m.require(m.lp, takes, 0, most()), takes, most})
		}
	}
	just := func(most int64) func() int64 { return func() int64 { return most } }
	add(where(none, 0, headsOf), just(m.spared))
	for index, t := range m.courses {
		add(where(index, t.allowed, func(at *berth) int64 { return t.seatsFor(at.cohort) }), just(int64(t.Seats)))
		add(where(index, t.allowed, func(at *berth) int64 { return int64(at.Chairs) }), just(int64(t.Chairs)))
		add(where(index, t.allowed, func(at *berth) int64 { return int64(at.ServiceTime+at.LoadingTime) / m.grain }),
			func() int64 { return m.grains(m.duration(t.coach) - m.times[index]) })
	}
	for index, place := range m.Places {
		add(func(at *berth) int64 {
			if at.tour == none || int(m.stops[at.stop].Place) != index+1 {
				return 0
			}
			return int64(min(at.Heads, place.MaxHeads))
		}, just(int64(place.MaxHeads)))
	}
}

// solve says whether a programme has a solution within the limit, and gives how many make each move in it.
func (m *manifest) solve(lp *simplex.Program) (values []simplex.Variable, ok bool) {
	for lp.Solve(m.cutoff(m.driving + m.base)) {
		values = make([]simplex.Variable, m.nextID)
		moved := make([]float64, len(m.usual))
		for v := range lp.All() {
			if values[v.ID] = v; v.ID < len(m.moves) {
				moved[m.moves[v.ID].from] += v.Value
			}
		}
		isCut := false
		for from, at := range m.usual {
			if count := float64(at.count()); moved[from] > count+10*simplex.Tolerance {
				isCut = true
				lp.Require(simplex.Cut, func(id int) float64 {
					if id < len(m.moves) && m.moves[id].from == from {
						return 1
					}
					return 0
				}, 0, count)
			}
		}
		if m.spend(4 * len(values)); !isCut && !m.cutWaiting(lp, values) {
			return values, true
		}
	}
	return nil, false
}

// findTolls says whether the riders fit within the limit if they may be split, and prices the room by the duals.
func (m *manifest) findTolls() bool {
	if _, ok := m.solve(m.lp); !ok {
		return false
	}
	for _, q := range m.quotas {
		if price := int64(math.Floor(m.lp.Price(q.id))); price > 0 {
			m.refund += price * q.most()
			for _, berths := range m.berths {
				for i := range berths {
					berths[i].toll += price * q.takes(&berths[i])
				}
			}
		}
	}
	return true
}
