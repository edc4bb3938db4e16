package santos

import (
	"cmp"
	"encoding/binary"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/flow"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const (
	// mostDemands keeps a subproblem to a fraction of a second.
	mostDemands = 16
	// mostTried limits the memory of assignments that were tried.
	mostTried = 1 << 18
)

// Benders1 is the decomposition of section 4.1. The master assigns the riders to stops, and pays for each stop's
// cheapest leg. The subproblem routes those demands, and the cut (4.31) gives that one assignment its true cost.
func Benders1() classic.Method { return classical("benders-1", false) }

// Benders2 is that of section 4.2, whose master also has the routing, with legs that may be driven in part.
func Benders2() classic.Method { return classical("benders-2", true) }

func classical(name string, routes bool) classic.Method {
	return classic.Method{Name: name, Proves: true, Refusal: refuseClassical, Solve: func(run *classic.Run) {
		run.Offer(&search.Solution{})
		if len(run.Riders) > 0 && len(run.Vehicles) > 0 {
			newAssigner(run, routes).solve()
		}
	}}
}

// demand is the riders at one site who go the same way and have the same class, as one rider.
type demand struct {
	search.Rider
	search.Option
	riders []int32
}

// demandsOf lists the empty demands, and gives the one for each of each rider's options.
func demandsOf(p *search.Problem) (demands []demand, demandOf [][]int) {
	for _, rider := range p.Riders {
		var own []int
		for _, option := range rider.Options {
			at := slices.IndexFunc(demands, func(d demand) bool {
				return d.Site == option.Site && d.Outbound == rider.Outbound && d.Class == rider.Class
			})
			if at == none {
				at, demands = len(demands), append(demands, demand{
					Rider: search.Rider{Outbound: rider.Outbound, Class: rider.Class}, Option: search.Option{Site: option.Site, MaxRide: search.Unlimited},
				})
			}
			if own = append(own, at); len(demands) > mostDemands {
				return demands, nil
			}
		}
		demandOf = append(demandOf, own)
	}
	return demands, demandOf
}

func (d demand) with(index int32, rider *search.Rider, option search.Option) demand {
	d.Heads, d.Seats, d.Chairs = d.Heads+rider.Heads, d.Seats+rider.Seats, d.Chairs+rider.Chairs
	d.ServiceTime, d.LoadingTime = d.ServiceTime+rider.ServiceTime, d.LoadingTime+rider.LoadingTime
	d.MaxRide, d.Cost, d.riders = min(d.MaxRide, option.MaxRide), d.Cost+option.Cost, append(d.riders, index)
	return d
}

func refuseClassical(p *classic.Problem) *model.Message {
	if refusal := refuseDump(p); refusal != nil {
		return refusal
	}
	if demands, _ := demandsOf(p.Problem); max(len(demands), len(p.Sites)) > mostDemands {
		return &model.Message{Code: "santos_too_many_calls", Values: model.Values{"most": mostDemands}}
	}
	if len(p.Vehicles) > mostEstimates>>mostDemands {
		return &model.Message{Code: "santos_too_many_kinds"}
	}
	return nil
}

// assigner is the study's master. A cut lifts one assignment alone, so solving the master again and again comes
// to trying the assignments in the order of their estimates, until those reach the best cost.
type assigner struct {
	*classic.Run
	pacer
	relaxation *relaxation
	routes     bool
	order      []int32 // of the riders: those with little choice first
	demands    []demand
	demandOf   [][]int
	// tried has the least cost of options with which some riders have made each list of demands. The rest follows from the demands.
	tried map[string]int64
}

// opening is a choice of the sites to use, with a lower bound on its cost.
type opening struct {
	sites    set
	estimate int64
	isRouted bool
}

func newAssigner(run *classic.Run, routes bool) *assigner {
	p := run.Problem.Problem
	a := &assigner{Run: run, pacer: pacer{run: run}, routes: routes, order: ranked(len(p.Riders), func(rider int32) int { return len(p.Riders[rider].Options) })}
	a.relaxation = newRelaxation(withClock(p), &a.pacer)
	a.demands, a.demandOf = demandsOf(p)
	return a
}

// ceiling is what an assignment's estimate must be below. The study serves everyone.
func (a *assigner) ceiling() int64 {
	if a.Best().UnservedHeads > 0 {
		return never
	}
	return a.Best().Cost
}

func (a *assigner) solve() {
	a.routeAnyAssignment()
	a.Prove(plainBound(a.Problem.Problem, a.Best().UnservedHeads))
	byEstimate := func(x, y opening) int { return cmp.Compare(x.estimate, y.estimate) }
	openings := a.openings()
	for slices.SortStableFunc(openings, byEstimate); len(openings) > 0 && openings[0].estimate < a.ceiling(); {
		o := openings[0]
		if a.ceiling() < never {
			a.Prove(o.estimate)
		}
		switch {
		case a.stopped:
			return
		case a.routes && !o.isRouted:
			o.estimate, o.isRouted = max(o.estimate, a.relaxation.cost(o.sites, nil)), true
			at, _ := slices.BinarySearchFunc(openings[1:], o, byEstimate)
			copy(openings, openings[1:at+1])
			openings[at] = o
			continue
		case a.seatAll(o.sites) != nil:
			a.tried = map[string]int64{}
			if a.assign(o, 0, o.sites); a.stopped {
				continue
			}
		}
		openings = openings[1:]
	}
	if a.ceiling() < never {
		a.Prove(a.Best().Cost)
	}
}

// openings lists the sets of sites that every rider can reach.
func (a *assigner) openings() (openings []opening) {
	var reaches []set
	for _, rider := range a.Riders {
		var reach set
		for _, option := range rider.Options {
			reach |= 1 << option.Site
		}
		if !slices.Contains(reaches, reach) {
			reaches = append(reaches, reach)
		}
	}
	for sites := set(1); sites < 1<<len(a.Sites); sites++ {
		if !slices.ContainsFunc(reaches, func(reach set) bool { return reach&sites == 0 }) {
			openings = append(openings, opening{sites: sites, estimate: a.relaxation.cheapestLegs(sites)})
		}
	}
	return openings
}

// seatAll gives some assignment to the sites in which none has more than a bus holds (4.3, 4.4), or nil if there is none.
// Riders of several seats count as one, so it may find one too many.
func (a *assigner) seatAll(sites set) *flow.Assignment {
	seats := &flow.Assignment{}
	seats.Reset(len(a.Riders), len(a.demands))
	for at := range a.demands {
		seats.Widen(int32(at), a.relaxation.mostSeats+a.relaxation.mostChairs)
	}
	a.spend(100 * len(a.Riders))
	for rider := range int32(len(a.Riders)) {
		for _, at := range a.demandOf[rider] {
			if sites.has(int(a.demands[at].Site)) {
				seats.Link(rider, int32(at))
			}
		}
		if !seats.Place(rider, min(1, a.Riders[rider].Seats)) {
			return nil
		}
	}
	return seats
}

// routeAnyAssignment gives the run a solution whatever the budget.
func (a *assigner) routeAnyAssignment() {
	demands, seats := slices.Clone(a.demands), a.seatAll(1<<len(a.Sites)-1)
	for rider := range int32(len(a.Riders)) {
		for i, at := range a.demandOf[rider] {
			if seats == nil && i == 0 || seats != nil && int(seats.Bin(rider)) == at {
				demands[at] = demands[at].with(rider, &a.Riders[rider], a.Riders[rider].Options[i])
				break
			}
		}
	}
	a.route(demands, func() bool { return a.spend(stepsPerIteration) || true })
}

// assign tries every way to give the riders from one on a site, so that the idle sites get someone too.
func (a *assigner) assign(o opening, next int, idle set) {
	if idle.size() > len(a.order)-next || o.estimate >= a.ceiling() || !a.spend(300) || !a.isNew() {
		return
	}
	if next == len(a.order) {
		if !a.routes || a.relaxation.cost(o.sites, a.demands) < a.ceiling() {
			a.route(a.demands, func() bool { return a.spend(stepsPerIteration) })
		}
		return
	}
	rider := a.order[next]
	for i, option := range a.Riders[rider].Options {
		at := a.demandOf[rider][i]
		before := a.demands[at]
		if a.demands[at] = before.with(rider, &a.Riders[rider], option); o.sites.has(int(option.Site)) && a.demands[at].Seats <= a.relaxation.mostSeats {
			a.assign(o, next+1, idle&^(1<<option.Site))
		}
		a.demands[at] = before
	}
}

func (a *assigner) isNew() bool {
	var key []byte
	var cost int64
	for _, d := range a.demands {
		for _, value := range [...]int32{d.Heads, d.Seats, d.Chairs, d.ServiceTime, d.LoadingTime, search.Unlimited - d.MaxRide} {
			key = binary.AppendVarint(key, int64(value))
		}
		cost += d.Cost
	}
	if least, known := a.tried[string(key)]; known && least <= cost {
		return false
	}
	if len(a.tried) == mostTried {
		clear(a.tried)
	}
	a.tried[string(key)] = cost
	return true
}

// route is the subproblem: it offers the best routes for fixed demands.
func (a *assigner) route(demands []demand, next func() bool) {
	demands = slices.DeleteFunc(slices.Clone(demands), func(d demand) bool { return d.Heads == 0 })
	fixed := *a.Problem.Problem
	fixed.Riders, fixed.Neighbours = nil, nil
	for _, d := range demands {
		d.Options = []search.Option{d.Option}
		fixed.Riders = append(fixed.Riders, d.Rider)
	}
	sub := a.Within(&fixed, next)
	sub.Offer(&search.Solution{})
	m := newMaster(sub, false)
	m.prove()
	a.spend(m.steps + stepsPerIteration/10)
	solution := sub.Best()
	for _, route := range solution.Routes {
		for i, call := range route.Calls {
			route.Calls[i].Riders = nil
			for _, at := range call.Riders {
				route.Calls[i].Riders = append(route.Calls[i].Riders, demands[at].riders...)
			}
		}
	}
	a.Offer(solution)
}
