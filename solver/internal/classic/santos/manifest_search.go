package santos

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic/simplex"
	"example.com/schoolrun/solver/internal/engine/search"
)

// search offers the best seating of the ordered tours, if it is within the limit.
func (m *manifest) search() {
	for i := range m.halts {
		h, c := &m.halts[i], m.courses[m.halts[i].tour]
		var fewest, most int64
		h.quickest = math.Inf(1)
		for _, berths := range m.berths {
			for _, at := range berths {
				if at.tour != h.tour || at.stop != h.stop {
					continue
				}
				pace, heads := float64(int64(at.ServiceTime)/m.grain)/float64(at.Heads), at.count()*int64(at.Heads)
				if h.quickest, h.slowest, most = min(h.quickest, pace), max(h.slowest, pace), most+heads; len(berths) == 1 {
					fewest += heads
				}
			}
		}
		if most == 0 {
			return
		}
		h.headsID = m.require(m.lp, where(h.tour, 1<<h.stop, headsOf), max(1, fewest), most)
		wait := where(h.tour, h.nearer, func(at *berth) int64 { return int64(at.ServiceTime) / m.grain })
		h.waitID = m.require(m.lp, wait, 0, m.grains(c.longest[h.stop]-m.rides[h.tour][h.stop]))
	}
	m.branch(m.lp)
}

// span is the whole numbers that a quantity may still be.
type span struct{ low, high float64 }

// spans gives the ranges of a halt's heads and wait. The halts nearer the school are those just before it.
func (m *manifest) spans(index int, values []simplex.Variable) (heads, wait span) {
	h := &m.halts[index]
	for _, nearer := range m.halts[index-h.nearer.size() : index] {
		v := values[nearer.headsID]
		wait.low, wait.high = wait.low+float64(v.Low*nearer.quickest), wait.high+float64(v.High*nearer.slowest)
	}
	v, w := values[h.headsID], values[h.waitID]
	return span{v.Low, v.High}, span{max(w.Low, math.Ceil(wait.low-simplex.Tolerance)), min(w.High, math.Floor(wait.high+simplex.Tolerance))}
}

// cutWaiting bounds each halt's heads times its wait by the planes through the corners of their ranges (McCormick 1976).
func (m *manifest) cutWaiting(lp *simplex.Program, values []simplex.Variable) (added bool) {
	for i := 0; i < len(m.halts) && m.RideCost > 0; i++ {
		h, waitingID := &m.halts[i], len(m.moves)+i
		heads, wait := m.spans(i, values)
		for _, corner := range [][2]float64{{heads.low, wait.low}, {heads.high, wait.high}} {
			plane := float64(corner[0]*values[h.waitID].Value) + float64(corner[1]*values[h.headsID].Value) - float64(corner[0]*corner[1])
			if values[waitingID].Value < plane-100*simplex.Tolerance {
				added = true
				lp.Require(simplex.Cut, func(id int) float64 {
					switch id {
					case waitingID:
						return 1
					case h.waitID:
						return -corner[0]
					case h.headsID:
						return -corner[1]
					}
					return 0
				}, -corner[0]*corner[1], math.Inf(1))
			}
		}
	}
	return added
}

func (m *manifest) branch(lp *simplex.Program) {
	for {
		for i := 0; i < len(m.quotas) && m.longest < never; i++ {
			lp.Narrow(m.quotas[i].id, 0, float64(m.quotas[i].most()))
		}
		values, ok := m.solve(lp)
		if !ok {
			return
		}
		lp.Shrink(m.cutoff(m.driving + m.base))
		if h, limit := m.tooLongARide(values); h != nil {
			// Either the ride is shorter, or those who cannot bear it are served elsewhere.
			most := float64(m.grains(limit - m.rides[h.tour][h.stop]))
			m.branch(narrowed(lp, h.waitID, 0, most))
			lp.Narrow(h.waitID, most+1, math.Inf(1))
			m.require(lp, where(h.tour, 1<<h.stop, func(at *berth) int64 {
				return min(1, max(0, limit+1-m.chosen[h.tour].rideLimit(at.cohort, at.stop)))
			}), 0, 0)
			continue
		}
		v, isSettled := m.leastSettled(values)
		if isSettled {
			if !m.offer(values) {
				return
			}
			continue
		}
		// The side that holds the solution comes first.
		split := min(math.Floor(v.Value+simplex.Tolerance), v.High-1)
		sides := [2]span{{v.Low, split}, {split + 1, v.High}}
		if v.Value > split+0.5 {
			slices.Reverse(sides[:])
		}
		m.branch(narrowed(lp, v.ID, sides[0].low, sides[0].high))
		lp.Narrow(v.ID, sides[1].low, sides[1].high)
	}
}

// seated calls visit for each berth that has riders, with their number.
func (m *manifest) seated(values []simplex.Variable, visit func(at *berth, riders float64)) {
	next := 0
	for from, usual := range m.usual {
		left := float64(usual.count())
		for ; next < len(m.moves) && m.moves[next].from == from; next++ {
			if riders := values[next].Value; riders > 100*simplex.Tolerance {
				left -= riders
				visit(m.moves[next].berth, riders)
			}
		}
		if left > 1000*simplex.Tolerance {
			visit(usual, left)
		}
	}
}

func (m *manifest) haltOf(at *berth) *halt {
	return &m.halts[slices.IndexFunc(m.halts, func(h halt) bool { return h.tour == at.tour && h.stop == at.stop })]
}

// tooLongARide gives a halt at which the solution breaks someone's limit, and that limit.
func (m *manifest) tooLongARide(values []simplex.Variable) (where *halt, limit int64) {
	m.seated(values, func(at *berth, _ float64) {
		if at.tour == none || where != nil {
			return
		}
		if own := m.chosen[at.tour].rideLimit(at.cohort, at.stop); own < m.courses[at.tour].longest[at.stop] {
			if h := m.haltOf(at); values[h.waitID].Value > float64(m.grains(own-m.rides[at.tour][at.stop]))+100*simplex.Tolerance {
				where, limit = h, own
			}
		}
	})
	return where, limit
}

// leastSettled gives the variable to branch on: of the halt whose waiting is most understated, or else a split rider's.
func (m *manifest) leastSettled(values []simplex.Variable) (v simplex.Variable, isSettled bool) {
	worst := 0.01
	for i := 0; i < len(m.halts) && m.RideCost > 0; i++ {
		h := &m.halts[i]
		if lack := float64(values[h.headsID].Value*values[h.waitID].Value) - values[len(m.moves)+i].Value; lack > worst {
			heads, wait := m.spans(i, values)
			if worst, v = lack, values[h.headsID]; wait.high-wait.low > (heads.high-heads.low)*max(1, h.quickest) {
				v = values[h.waitID]
				v.Low, v.High = wait.low, wait.high
			}
		}
	}
	if v.Low < v.High {
		return v, false
	}
	worst, isSettled = 100*simplex.Tolerance, true
	for id, at := range m.moves {
		// Large riders first: they are the hardest to make room for.
		if split := values[id].Fraction(); split > 100*simplex.Tolerance && split*float64(1+at.Seats+at.ServiceTime) > worst {
			worst, v, isSettled = split*float64(1+at.Seats+at.ServiceTime), values[id], false
		}
	}
	return v, isSettled
}

// offer passes on a solution in whole riders, and says whether that has narrowed the search.
func (m *manifest) offer(values []simplex.Variable) bool {
	riders, placed := make([][mostStops][]int32, len(m.chosen)), map[*cohort]int{}
	m.seated(values, func(at *berth, count float64) {
		from := placed[at.cohort]
		if placed[at.cohort] += int(math.Round(count)); at.tour != none {
			riders[at.tour][at.stop] = append(riders[at.tour][at.stop], at.riders[from:placed[at.cohort]]...)
		}
	})
	solution := &search.Solution{Routes: m.routes(riders)}
	longest := longestRoute(m.Problem, solution)
	if m.spend(100 * len(m.Riders)); !m.run.Offer(solution) || solution.Cost > m.limit {
		return false
	}
	m.keep(solution.Cost, longest)
	return true
}
