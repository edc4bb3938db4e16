package fleet

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/model"
)

// chooseWorking picks from the vehicles that are fit to work, and keeps their order. Where limits conflict, hours on
// end hold first, then pins, the areas, the reserve's size, the load, and last who usually does what.
func (p *planner) chooseWorking() []*Entry {
	var verdict *Roster
	var working []*Entry
	for _, settled := range p.settlements() {
		own := &Roster{Unit: p.Unit, Vehicles: p.roster.Vehicles, Feasible: true}
		chosen, meetsLoad := p.chooseAround(own, settled)
		if verdict == nil || meetsLoad {
			verdict, working = own, chosen
		}
		if meetsLoad {
			break
		}
	}
	r := p.roster
	r.Feasible, r.Exact, r.Bound, r.Warnings = verdict.Feasible, verdict.Exact, verdict.Bound, append(r.Warnings, verdict.Warnings...)
	return working
}

func (p *planner) chooseAround(r *Roster, settled pairs) (working []*Entry, meetsLoad bool) {
	items, parts := p.items(p.fit)
	c := &chooser{items: items, cover: p.newCover(settled), effort: new(effort(mostEffort))}
	c.settled = mapped(p.fit, func(e *Entry) ruling { return map[bool]ruling{true: mustWork}[settled.isTaken[e]] })
	c.needed = len(c.cover.basis(indexes.Of[int](len(p.fit))))
	want := p.countsWanted(r, len(p.fit), c.needed)
	want.load = span{scaled(p.Limits.MinLoad, thousandths), unbounded}
	if !math.IsInf(p.Limits.MaxLoad, 1) {
		want.load.most = scaled(p.Limits.MaxLoad, thousandths)
	}
	best := p.chooseNearest(r, c, want)
	r.Exact, r.Bound = best.exact, float64(best.bound)/parts
	if !best.exact {
		r.warn("roster_not_proved", model.Values{"found": float64(best.cost) / parts, "bound": r.Bound})
	}
	for i, works := range c.takingTurns(p.fit, best.taken) {
		if works {
			working = append(working, p.fit[i])
		}
	}
	return working, want.load.has(best.size)
}

// items gives the vehicles in integers, and the parts of a unit in which their costs are.
func (d *Day) items(fit []*Entry) (items []item, parts float64) {
	parts = cents
	if d.Limits.PerCapacity && slices.ContainsFunc(fit, func(e *Entry) bool { return e.Capacity >= 1000 }) {
		// A cent is too coarse for the cost of a kilogram.
		parts *= 1000
	}
	for _, entry := range fit {
		cost := entry.Cost
		if d.Limits.PerCapacity {
			cost /= entry.Capacity
		}
		items = append(items, item{size: scaled(entry.Capacity, thousandths), cost: scaled(cost, parts), overdue: entry.Overdue})
	}
	return items, parts
}

// countsWanted gives how many of the fit vehicles may work. The areas need so many of them.
func (d *Day) countsWanted(r *Roster, fit, needed int) demand {
	var resting []string
	held := 0
	for _, entry := range r.Vehicles {
		switch {
		case entry.Away:
		case entry.Pin == Reserve:
			held++
		case entry.MustRest:
			resting = append(resting, entry.ID)
		}
	}
	standing := len(resting) + held
	present := fit + standing
	least, most := d.Limits.reserve(present)
	if held > 0 && !d.Limits.MaxReserve.Given {
		most = max(most, standing)
	}
	if least > most {
		r.fail("roster_reserve_crossed", model.Values{"least": least, "most": most})
		most = least
	}
	if asked := max(d.Limits.MinWorking, len(d.Areas)); asked > fit {
		code := "roster_too_few"
		if len(resting) > 0 {
			code = "roster_too_few_rested"
		}
		r.fail(code, model.Values{"needed": asked, "fit": fit, "names": listed(resting)})
	}
	needed = max(needed, min(d.Limits.MinWorking, fit))
	if len(resting) > most {
		r.fail("roster_reserve_too_small", model.Values{
			"count": len(resting), "most": most, "hours": d.Limits.MaxHoursOnEnd, "names": listed(resting),
		})
		most = len(resting)
	}
	if standing > most {
		r.fail("roster_reserve_pinned", model.Values{"count": standing, "most": most})
		most = standing
	}
	if least > present-needed {
		r.fail("roster_reserve_too_large", model.Values{"least": least, "needed": needed, "present": present, "spare": present - needed})
		least = present - needed
	}
	return demand{count: span{int64(max(needed, present-most)), int64(min(fit, present-least))}}
}

// chooseNearest meets the limits on load if it can, and else comes as near as it can.
func (d *Day) chooseNearest(r *Roster, c *chooser, want demand) choice {
	largest, smallest := c.extreme(want.count.most, -1), c.extreme(want.count.least, 1)
	values := model.Values{"least": d.Limits.MinLoad, "most": d.Limits.MaxLoad}
	var nearest choice
	switch {
	case largest.size < want.load.least:
		r.fail("roster_load_short", model.Values{"least": d.Limits.MinLoad, "load": float64(largest.size) / thousandths})
		nearest, want.load = largest, span{largest.size, unbounded}
	case smallest.size > want.load.most:
		r.fail("roster_load_over", model.Values{"most": d.Limits.MaxLoad, "load": float64(smallest.size) / thousandths})
		nearest, want.load = smallest, span{0, smallest.size}
	default:
		best := c.choose(want)
		if best.found() {
			return best
		}
		if best.exact {
			r.fail("roster_load_between", values)
		} else {
			r.fail("roster_load_not_found", values)
		}
		// Too much room does less harm than too little.
		*c.effort = max(*c.effort, mostEffort/4)
		nearest, want.load.most = largest, unbounded
	}
	if best := c.choose(want); best.found() {
		return best
	}
	nearest.bound = cheapest(c.items, int(want.count.least))
	return nearest
}

// takingTurns moves the work among vehicles that are alike to the earliest of them.
func (c *chooser) takingTurns(fit []*Entry, taken []bool) []bool {
	type kind struct {
		item
		perDay, perKm float64
		wheelchairs   int
		areas         string
	}
	kinds, wanted := make([]kind, len(fit)), map[kind]int{}
	for i, entry := range fit {
		if kinds[i] = (kind{c.items[i], entry.CostPerDay, entry.CostPerKm, entry.Wheelchairs, fmt.Sprint(c.cover.areasOf[i])}); taken[i] {
			wanted[kinds[i]]++
		}
	}
	return mapped(kinds, func(own kind) bool {
		wanted[own]--
		return wanted[own] >= 0
	})
}

// chooser picks vehicles that meet a demand and can also serve the areas. The knapsack knows
// nothing of areas, so where its choice leaves one without a vehicle, the chooser branches.
type chooser struct {
	items []item
	cover *cover
	// settled are the rulings that hold in every branch.
	settled []ruling
	// needed is the number of areas that the whole fleet can serve at once.
	needed int
	effort *effort
}

// ruling is what a branch has settled about a vehicle.
type ruling int8

const (
	open ruling = iota
	mustWork
	mustRest
)

// extreme gives the so many vehicles that serve the areas with the least capacity, or with a way
// of -1 the most.
func (c *chooser) extreme(count, way int64) choice {
	return c.greedy(count, func(a, b item) int { return cmp.Compare(way*a.size, way*b.size) })
}

// greedy gives the best so many vehicles by an order, among the sets that serve the areas. It is
// exact because those sets span a transversal matroid.
func (c *chooser) greedy(count int64, compare func(a, b item) int) choice {
	order := indexes.Of[int](len(c.items))
	slices.SortStableFunc(order, func(a, b int) int { return compare(c.items[a], c.items[b]) })
	taken := make([]bool, len(c.items))
	for _, i := range append(c.cover.basis(order), order...) {
		if count > 0 && !taken[i] {
			taken[i] = true
			count--
		}
	}
	return choiceOf(c.items, taken)
}

func (c *chooser) choose(want demand) choice {
	best := c.greedy(want.count.least, byMerit)
	if want.load.has(best.size) {
		best.exact, best.bound = true, best.cost
		return best
	}
	rulings := slices.Clone(c.settled)
	relaxed := c.solve(want, rulings)
	if !relaxed.found() || c.missing(relaxed, rulings) == none {
		return relaxed
	}
	// A first answer to prune by: the best vehicles for the areas work, and the rest make up the load.
	var greedy []int
	for i, works := range best.taken {
		if works {
			greedy = append(greedy, i)
		}
	}
	for _, i := range c.cover.basis(greedy) {
		rulings[i] = mustWork
	}
	best = c.solve(want, rulings)
	copy(rulings, c.settled)
	best.exact = c.branch(want, rulings, relaxed, &best)
	switch {
	case best.exact:
		best.bound = best.cost
	case best.overdue == relaxed.overdue:
		best.bound = relaxed.bound
	default:
		best.bound = cheapest(c.items, int(want.count.least))
	}
	return best
}

// branch improves best under the rulings, whose knapsack has been solved. It reports whether it
// has left nothing untried.
func (c *chooser) branch(want demand, rulings []ruling, relaxed choice, best *choice) bool {
	if !relaxed.found() || !relaxed.beats(*best) {
		return relaxed.exact
	}
	missing := c.missing(relaxed, rulings)
	switch {
	case missing == none:
		*best = relaxed
		return relaxed.exact
	case missing == hopeless:
		return true
	case *c.effort <= 0:
		return false
	}
	rulings[missing] = mustWork
	whole := c.branch(want, rulings, c.solve(want, rulings), best)
	rulings[missing] = mustRest
	whole = c.branch(want, rulings, relaxed, best) && whole
	rulings[missing] = open
	return whole
}

const (
	none     = -1
	hopeless = -2
)

// missing gives a vehicle with which the choice would serve one more area. It gives none if the
// choice serves all that can be served, and hopeless if no choice under the rulings does.
func (c *chooser) missing(chosen choice, rulings []ruling) int {
	var order, others []int
	for i, works := range chosen.taken {
		if works {
			order = append(order, i)
		} else if rulings[i] == open {
			others = append(others, i)
		}
	}
	slices.SortStableFunc(others, func(a, b int) int { return byMerit(c.items[a], c.items[b]) })
	basis := c.cover.basis(append(order, others...))
	c.effort.spend(len(c.items) * c.needed)
	if len(basis) < c.needed {
		return hopeless
	}
	if at := slices.IndexFunc(basis, func(i int) bool { return !chosen.taken[i] }); at >= 0 {
		return basis[at]
	}
	return none
}

// solve solves the knapsack of the vehicles that the rulings leave open.
func (c *chooser) solve(want demand, rulings []ruling) choice {
	var free []item
	var places []int
	taken := make([]bool, len(c.items))
	for i, ruled := range rulings {
		switch ruled {
		case open:
			free, places = append(free, c.items[i]), append(places, i)
		case mustWork:
			taken[i] = true
			want = demand{want.count.less(1), want.load.less(c.items[i].size)}
		}
	}
	part := solveKnapsack(free, want, c.effort)
	if !part.found() {
		return part
	}
	for at, i := range places {
		taken[i] = part.taken[at]
	}
	whole := choiceOf(c.items, taken)
	whole.exact, whole.bound = part.exact, whole.cost-part.cost+part.bound
	return whole
}
