package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const (
	// The master shares out items: riders, or the sites where riders are all alike. Its tables have
	// an entry for every set of items, and these limits keep them within a browser's memory.
	mostItems     = 20
	mostEstimates = 1 << 24
	mostLabels    = 1 << 26
	// Above quickItems riders the proof by stops is the quicker, if they are at few stops.
	quickItems = 15

	// engineBatches is how long the engine looks for a first solution.
	engineBatches = 100
	// passes is how many times the master doubles its reach on the way from its bound to the best cost.
	passes = 6
)

// Exact proves a solution optimal by logic-based Benders decomposition (Hooker and Ottosson 2003).
// The master shares the work among vehicles by estimates that are never too high. The subproblem
// seats the riders and routes each vehicle, and what it finds goes back as cuts. Of the cheapest
// solutions it gives one whose longest route is shortest. Many riders at few stops are proved by stops.
func Exact() classic.Method {
	return classic.Method{Name: "exact", Proves: true, Refusal: refuseEitherProof, Solve: func(run *classic.Run) {
		if !startFromEngine(run, engineBatches) {
			return
		}
		r := newRoll(run.Problem)
		hasFewStops := len(run.Riders) > quickItems && !ridersAreAlike(run.Problem.Problem) && r.isProvable()
		if hasFewStops || refuseProof(run.Problem) != nil {
			proveByStops(run, r.divide(r.mostDistricts()))
		} else {
			newMaster(run, false).prove()
		}
	}}
}

// ExactBasic shares out riders as Exact does, with the estimates and the cut of section 4.1: each item costs
// its cheapest leg, and a cut speaks only of the one choice that was tried.
func ExactBasic() classic.Method { return benders("exact-basic", true, engineBatches) }

func benders(name string, basic bool, batches int) classic.Method {
	return classic.Method{Name: name, Proves: true, Refusal: refuseProof, Solve: func(run *classic.Run) {
		if startFromEngine(run, batches) {
			newMaster(run, basic).prove()
		}
	}}
}

// startFromEngine offers the engine's solution and a first bound, and says whether there is budget for more.
func startFromEngine(run *classic.Run, batches int) bool {
	defer func() { run.Prove(plainBound(run.Problem.Problem, run.Best().UnservedHeads)) }()
	engine := search.New(run.Problem.Problem, run.Random.Uint64(), nil)
	run.Offer(&search.Solution{})
	for batch := 0; ; batch++ {
		if run.Offer(engine.Best()); batch == batches {
			return true
		}
		if !run.Next() {
			return false
		}
		engine.Advance(float64(batch) / float64(batches))
	}
}

// plainBound is a lower bound that takes no search: the fewest routes that seat the riders, each with its cheapest
// first and last legs.
func plainBound(p *search.Problem, spared int64) int64 {
	var inbound, outbound, heads, perHead int64
	for _, rider := range p.Riders {
		seats := &inbound
		if rider.Outbound {
			seats = &outbound
		}
		*seats, heads, perHead = *seats+int64(rider.Seats), heads+int64(rider.Heads), max(perHead, divideUp(int64(rider.Seats), int64(rider.Heads)))
	}
	cheapest, mostSeats := never, int64(1)
	for i := range p.Vehicles {
		vehicle, first, last := &p.Vehicles[i], never, never
		for _, site := range p.Sites {
			for _, node := range site.Ways {
				first, last = min(first, classic.LegCost(p, vehicle, vehicle.Start, node)), min(last, classic.LegCost(p, vehicle, node, vehicle.End))
			}
		}
		cheapest, mostSeats = min(cheapest, vehicle.FixedCost+first+last), max(mostSeats, int64(vehicle.Seats))
	}
	if spared >= heads {
		return 0
	}
	return cheapest * max(1, divideUp(max(inbound, outbound)-spared*perHead, mostSeats))
}

func refuseEitherProof(p *classic.Problem) *model.Message {
	refusal := refuseProof(p)
	if refusal == nil || p.Dump != nil || ridersAreAlike(p.Problem) {
		return refusal
	}
	switch r := newRoll(p); {
	case r.isProvable():
		return nil
	case !r.hasFewSpots() || r.goesBothWays():
		return refusal
	}
	return &model.Message{Code: "santos_too_many_kinds"}
}

func refuseProof(p *classic.Problem) *model.Message {
	if refusal := refuseDump(p); refusal != nil {
		return refusal
	}
	items, code := p.Problem, "santos_too_many_pupils"
	if ridersAreAlike(items) {
		items, code = sitesAsRiders(items), "santos_too_many_stops"
	}
	count := len(items.Riders)
	if count > mostItems {
		return &model.Message{Code: code, Values: model.Values{"count": count, "most": mostItems}}
	}
	if len(p.Vehicles) > mostEstimates>>count {
		return &model.Message{Code: "santos_too_many_kinds"}
	}
	if visits := slices.Concat(newRouter(items, nil).visits...); len(visits) > mostLabels>>count {
		return &model.Message{Code: "santos_too_many_choices"}
	}
	return nil
}

// score is a cost, in which each head left out counts for more than any plan, and then the length of
// the longest route: its duration, or its cost in a problem without times.
type score struct{ cost, longest int64 }

func (a score) plus(b score) score { return score{a.cost + b.cost, max(a.longest, b.longest)} }

func (a score) beats(b score) bool {
	return a.cost < b.cost || a.cost == b.cost && a.longest < b.longest
}

// prove searches the master's choices up to a limit that it raises until it meets the best cost.
func (m *master) prove() {
	if m.seating == nil {
		m.report(m.router.sum(m.all).entry)
	}
	if m.estimate(); !m.relax() {
		return
	}
	bound := m.rest[m.all]
	m.report(bound)
	for pass := passes; pass >= 0 && m.cleared < m.best.cost; pass-- {
		m.limit = bound + (m.best.cost-bound)>>pass
		if m.choose(m.all); m.stopped {
			return
		}
		m.cleared = m.limit
		m.report(m.cleared + 1)
	}
}

// report passes on that no solution scores less than the bound, unless it is the best.
func (m *master) report(bound int64) {
	m.run.Prove(min(bound, m.best.cost) - m.headCost*m.run.Best().UnservedHeads)
}

// check is the subproblem: it finds the best solution with the loads that the master has chosen.
func (m *master) check() {
	penalty, total := m.leftOut, m.spent()
	if m.basic && total <= m.cleared {
		return // cut off in an earlier pass
	}
	if m.seating != nil {
		m.spend(m.seating.steps)
		unserved, ok := m.seating.seat(m.chosen, m.run.Best().UnservedHeads, !m.basic)
		if !ok {
			return
		}
		penalty = m.headCost * unserved
		total += penalty - m.leftOut
	}
	floors := make([]score, len(m.chosen))
	for i, l := range m.chosen {
		total -= m.estimates[l.vehicle][l.items]
		floors[i] = m.price(l, m.best.cost-total)
		if total += floors[i].cost; m.stopped || total > m.best.cost || !m.basic && total-penalty+m.leftOut > m.limit {
			return
		}
	}
	// Routes that are best on their own may want the same site, so they are settled together.
	routes, found, ok := m.router.route(m.chosen, floors, score{m.best.cost - penalty, m.best.longest})
	if !ok {
		return
	}
	if m.seating != nil {
		m.seating.board(routes)
	}
	if solution := (search.Solution{Routes: routes}); m.run.Offer(&solution) {
		m.best = score{solution.Cost + penalty, found.longest}
		m.limit = min(m.limit, m.best.cost)
	}
}

// price gives the score of a load's best route, or a cost just above the limit. Either is an
// optimality cut: it becomes the load's estimate, whatever the other vehicles do.
func (m *master) price(l load, limit int64) score {
	if known, ok := m.priced[l]; ok {
		return known
	}
	_, found, ok := m.router.route([]load{l}, []score{{}}, score{limit + 1, 0})
	if !m.basic {
		m.estimates[l.vehicle][l.items] = max(m.estimates[l.vehicle][l.items], found.cost)
		if ok {
			m.priced[l] = found
		}
	}
	return found
}
