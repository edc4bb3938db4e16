package santos

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/simplex"
	"example.com/schoolrun/solver/internal/engine/search"
)

// coverPasses is how many times the search doubles its reach on the way from its bound to the best cost.
const coverPasses = 3

// cover is the master of the proof by stops, for many riders at few stops. It chooses tours by branch and cut, on
// costs that are never too high. Each choice within the limit goes to the subproblem, which orders the stops and
// seats the riders.
type cover struct {
	*roll
	*pacer
	coaches  []*coach
	fares    [][]int64
	patience [][mostStops]int64

	// The search is for solutions that leave out at most spared heads, cost at most the limit, and have no route longer than longest.
	spared, limit, longest int64
	// keep is told the cost and the longest route of each, and moves those on.
	keep func(cost, longest int64)

	anchors []*cohort
	// anchored are the districts with an anchor, and bound those where any route that calls must take it.
	anchored, bound set
	tours           []tour
	needs           []need
}

func proveByStops(run *classic.Run, r *roll) {
	pace := &pacer{run: run}
	base := cover{roll: r, pacer: pace, longest: never}
	for index, vehicle := range r.Vehicles {
		if r.Pools[vehicle.Pool] > 0 {
			base.coaches = append(base.coaches, newCoach(r, int32(index), pace))
		}
	}
	if pace.stopped {
		return
	}
	base.findFares()
	begin := func(spared, limit int64) (*cover, float64) {
		c := base
		c.spared, c.limit = spared, limit
		return &c, c.prepare()
	}
	// The bound is given first, as it may take long to learn that no more can be served.
	c, bound := begin(run.Best().UnservedHeads, run.Best().Cost-1)
	run.Prove(min(int64(bound), run.Best().Cost-1))
	for spared := c.spared; spared > 0 && !pace.stopped; spared = run.Best().UnservedHeads {
		more, _ := begin(spared-1, never)
		more.keep = func(_, _ int64) { more.limit = none }
		if more.search(); run.Best().UnservedHeads == spared {
			break
		}
	}
	if run.Best().UnservedHeads < c.spared {
		c, bound = begin(run.Best().UnservedHeads, run.Best().Cost-1)
	}
	c.keep = func(cost, _ int64) { c.limit = cost - 1 }
	for pass, cleared := coverPasses, min(int64(bound), run.Best().Cost); !pace.stopped; pass-- {
		if run.Prove(cleared); cleared >= run.Best().Cost {
			break
		}
		c.limit = max(cleared, int64(bound)+(run.Best().Cost-1-int64(bound))>>max(0, pass))
		c.search()
		cleared = c.limit + 1
	}
	// Where rides have a price, ties are too rare to be worth a second search.
	if run.Tables[0].Time != nil && r.RideCost == 0 && len(run.Best().Routes) > 0 && !pace.stopped {
		base.longest = longestRoute(r.Problem, run.Best()) - 1
		c, _ = begin(run.Best().UnservedHeads, run.Best().Cost)
		c.keep = func(_, longest int64) { c.longest = longest - 1 }
		c.search()
	}
}

func longestRoute(p *search.Problem, solution *search.Solution) (longest int64) {
	for _, route := range solution.Routes {
		vehicle := &p.Vehicles[route.Vehicle]
		times, at, total := p.Tables[vehicle.Table].Time, vehicle.Start, int32(0)
		for _, call := range route.Calls {
			total, at = total+times[int(at)*p.Nodes+int(call.Node)]+p.Sites[call.Site].ServiceTime, call.Node
			for _, rider := range call.Riders {
				total += p.Riders[rider].ServiceTime + p.Riders[rider].LoadingTime
			}
		}
		longest = max(longest, int64(total+times[int(at)*p.Nodes+int(vehicle.End)]))
	}
	return longest
}

func (c *cover) duration(bus *coach) int64 { return min(int64(bus.MaxDuration), c.longest) }

// cutoff is the limit for a programme that leaves out some of the cost. It allows for the error of floating point.
func (c *cover) cutoff(leftOut int64) float64 {
	const relativeError = 1e-9
	return float64(c.limit-leftOut) + 0.5 + float64(relativeError*float64(c.limit))
}

// prepare lists and prices the tours that can be within the limit. It gives a lower bound on the cost, or 0 if time ran out.
func (c *cover) prepare() (bound float64) {
	c.findAnchors()
	c.listTours()
	for range 2 {
		c.listNeeds()
		lp, fares := c.program(), c.leastFares(0)
		if !c.solve(lp, fares) {
			if c.tours = nil; c.stopped {
				return bound
			}
			return float64(c.limit + 1)
		}
		bound = min(float64(c.limit+1), lp.Objective+float64(fares)-(c.cutoff(0)-float64(c.limit)))
		lp.Shrink(c.cutoff(fares))
		var kept []tour
		for v := range lp.All() {
			if v.ID < len(c.tours) && !c.tours[v.ID].priced {
				c.price(&c.tours[v.ID])
			}
			if v.ID < len(c.tours) && c.tours[v.ID].cost < never {
				kept = append(kept, c.tours[v.ID])
			}
		}
		c.tours = kept
	}
	c.listNeeds()
	return bound
}

// After the tours, the master's variables count all routes, those of each pool, and those that call in each district.
func (c *cover) routesID() int            { return len(c.tours) }
func (c *cover) callsID(district int) int { return c.routesID() + 1 + len(c.Pools) + district }

func (c *cover) program() *simplex.Program {
	costs, highs := make([]float64, len(c.tours)), make([]float64, len(c.tours))
	for i, t := range c.tours {
		most := c.Pools[t.Pool]
		for d := range t.calls.all() {
			most = min(most, c.mostCalls(d))
		}
		costs[i], highs[i] = float64(t.cost), float64(most)
	}
	lp, next := simplex.New(costs, highs, c.spend), c.routesID()
	count := func(low, high int, counts func(*tour) bool) {
		lp.Require(next, func(id int) float64 {
			if id < len(c.tours) && counts(&c.tours[id]) {
				return 1
			}
			return 0
		}, float64(low), float64(high))
		next++
	}
	count(0, len(c.Sites), func(*tour) bool { return true })
	for pool, size := range c.Pools {
		count(0, size, func(t *tour) bool { return int(t.Pool) == pool })
	}
	for d := range c.districts {
		count(0, c.mostCalls(d), func(t *tour) bool { return t.calls.has(d) })
	}
	for d := range c.anchored.all() {
		count(int(min(1, max(0, int64(c.anchors[d].Heads)-c.spared))), 1, func(t *tour) bool { return t.anchors.has(d) })
	}
	return lp
}

// solve says whether a programme has a solution within the limit that keeps every cut.
func (c *cover) solve(lp *simplex.Program, fares int64) bool {
	for fares < never && lp.Solve(c.cutoff(fares)) {
		if lp.Shrink(c.cutoff(fares)); !c.cut(lp) {
			return true
		}
	}
	return false
}

func (c *cover) search() { c.choose(c.program(), 0, 0) }

// choose tries every choice of tours within the limit that calls in the open districts and in none of the closed.
func (c *cover) choose(lp *simplex.Program, open, closed set) {
	for fares := c.leastFares(closed); c.solve(lp, fares); {
		var count, most simplex.Variable
		var taken []*tour
		for v := range lp.All() {
			if v.ID >= c.routesID() && v.ID < c.callsID(0) && v.Fraction() > max(count.Fraction(), 100*simplex.Tolerance) {
				count = v
			}
			if v.ID < c.routesID() {
				taken = append(taken, slices.Repeat([]*tour{&c.tours[v.ID]}, int(v.Low))...)
				if v.Value-v.Low > max(most.Value-most.Low, 100*simplex.Tolerance) {
					most = v
				}
			}
		}
		if count.ID > 0 {
			c.choose(narrowed(lp, count.ID, math.Ceil(count.Value), count.High), open, closed)
			lp.Narrow(count.ID, 0, math.Floor(count.Value))
		} else if d := c.weightiest(open, closed, fares); d != none {
			c.choose(c.without(lp.Clone(), 1<<d), open, closed|1<<d)
			open, closed = open|1<<d, closed|c.ruledOut(1<<d)
			c.without(lp, c.ruledOut(1<<d)).Narrow(c.callsID(d), 1, math.Inf(1))
			fares = c.leastFares(closed)
		} else if open = c.allDistricts() &^ closed; most.High > 0 {
			c.choose(narrowed(lp, most.ID, most.Low+1, most.High), open, closed)
			lp.Narrow(most.ID, 0, most.Low)
		} else {
			c.seat(taken)
			lp.Narrow(c.routesID(), float64(len(taken)+1), math.Inf(1))
		}
	}
}

func narrowed(lp *simplex.Program, id int, low, high float64) *simplex.Program {
	twin := lp.Clone()
	twin.Narrow(id, low, high)
	return twin
}

// weightiest gives the undecided district whose closing would cost the riders most, or none if no decision matters.
func (c *cover) weightiest(open, closed set, fares int64) int {
	best, most := none, fares
	for d := range (c.allDistricts() &^ open &^ closed).all() {
		if without := c.leastFares(closed | 1<<d); without > most || best == none && c.ruledOut(1<<d) != 0 {
			best, most = d, without
		}
	}
	return best
}

func (c *cover) without(lp *simplex.Program, districts set) *simplex.Program {
	lp.NarrowAll(func(v simplex.Variable) (low, high float64) {
		if v.ID < len(c.tours) && c.tours[v.ID].calls&districts != 0 {
			return 0, 0
		}
		return v.Low, v.High
	})
	return lp
}
