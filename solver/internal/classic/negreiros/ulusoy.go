package negreiros

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
)

// split cuts a tour into the cheapest routes, each on the type of vehicle that suits it. If the
// vehicles then run out, it cuts again into the fewest routes.
func split(a *Area, tour []search.Call) []search.Route {
	const aboveAnyRoute = 1 << 44
	routes, served := splitWithin(a, tour, 0)
	if served < len(tour) {
		if fewest, more := splitWithin(a, tour, aboveAnyRoute); more > served {
			return fewest
		}
	}
	return routes
}

// splitWithin keeps to the numbers of vehicles, of which the shortest path knows nothing: it takes
// the path's routes while their vehicles last, and cuts the rest of the tour anew for those left.
func splitWithin(a *Area, tour []search.Call, surcharge int64) (routes []search.Route, served int) {
	spare := slices.Clone(a.Pools)
	for len(tour) > 0 {
		var types []int32
		for i, v := range a.Vehicles {
			if spare[v.Pool] > 0 {
				types = append(types, int32(i))
			}
		}
		tour = slices.DeleteFunc(slices.Clone(tour), func(c search.Call) bool {
			return !slices.ContainsFunc(types, func(i int32) bool { return a.canServe(&a.Vehicles[i], c.Site, c.Node) })
		})
		var cutters []*cutter
		for _, vehicle := range types {
			cutters = append(cutters, newCutter(a, vehicle, tour))
		}
		first := 0
		for path := shortestPath(a, cutters, len(tour), surcharge); first < len(tour); first = path[first].end {
			c := path[first].cutter
			if spare[c.Pool] == 0 {
				break
			}
			spare[c.Pool]--
			routes = append(routes, c.route(first, path[first].end))
		}
		tour, served = tour[first:], served+first
	}
	return routes, served
}

// cut is the first route of the cheapest way to serve the tour from some call on.
type cut struct {
	cutter *cutter
	end    int
	cost   int64
}

// shortestPath works on Ulusoy's network, whose nodes are the places in the tour and whose arcs are routes.
func shortestPath(a *Area, cutters []*cutter, calls int, surcharge int64) []cut {
	const callsPerIteration = 256
	path := make([]cut, calls+1)
	for first := calls - 1; first >= 0; first-- {
		path[first].cost = math.MaxInt64
		for _, c := range cutters {
			c.extend(first, func(end int, cost int64) {
				if cost += surcharge + path[end].cost; cost <= path[first].cost {
					path[first] = cut{c, end, cost}
				}
			})
		}
		if first%callsPerIteration == 0 {
			a.Next()
		}
	}
	return path
}

// cutter prices the stretches of a tour for one type of vehicle.
type cutter struct {
	*search.Vehicle
	vehicle int32
	unloads bool
	places  []place
	// openings is a queue of the places at which the present trip may have begun, cheapest first.
	openings []int
}

// place is a call of the tour.
type place struct {
	search.Call
	// along sums the legs from the first call, and the loads sum the seats before and with this one.
	along                 effort
	loadBefore, loadAfter int64
	out, home             effort
	// detour is what it adds to unload at dump just before this call.
	detour effort
	dump   int32

	// extend sets these. detours is the least sum of them in a route with a trip that opens here, and
	// opening is where the trip opens in the cheapest route that ends here.
	detours effort
	opening int
}

func newCutter(a *Area, vehicle int32, tour []search.Call) *cutter {
	v := &a.Vehicles[vehicle]
	c := &cutter{Vehicle: v, vehicle: vehicle, unloads: a.Dump != nil, places: make([]place, len(tour))}
	for i, call := range tour {
		p := &c.places[i]
		p.Call, p.out, p.home = call, a.drive(v, v.Start, call.Node), a.drive(v, call.Node, v.End)
		if i > 0 {
			before := &c.places[i-1]
			leg := a.drive(v, before.Node, call.Node)
			p.along, p.loadBefore = before.along.plus(leg), before.loadAfter
			if c.unloads {
				via := func(dump int32) effort { return a.drive(v, before.Node, dump).plus(a.drive(v, dump, call.Node)) }
				p.dump = slices.MinFunc(a.Dump.Ways, func(x, y int32) int { return cmp.Compare(via(x).cost, via(y).cost) })
				p.detour = via(p.dump).minus(leg)
			}
		}
		p.loadAfter = p.loadBefore + int64(a.Riders[call.Site].Seats)
	}
	return c
}

// extend reports each route that begins with the call first and keeps the rules. Where there is a
// dump, a route is itself split into trips, by a shortest path of its own.
func (c *cutter) extend(first int, report func(end int, cost int64)) {
	places := c.places
	places[first].detours = effort{}
	open, head := append(c.openings[:0], first), 0
	for last := first; last < len(places); last++ {
		p := &places[last]
		if c.unloads && last > first {
			p.detours = places[open[head]].detours.plus(p.detour)
			for len(open) > head && places[open[len(open)-1]].detours.cost > p.detours.cost {
				open = open[:len(open)-1]
			}
			open = append(open, last)
		}
		for head < len(open) && p.loadAfter-places[open[head]].loadBefore > int64(c.Seats) {
			head++
		}
		if head == len(open) {
			break
		}
		p.opening = open[head]
		sofar := places[first].out.plus(p.along.minus(places[first].along)).plus(places[p.opening].detours)
		if whole := sofar.plus(p.home); whole.time <= int64(c.MaxDuration) {
			report(last+1, c.FixedCost+whole.cost)
		} else if sofar.time > int64(c.MaxDuration) {
			break
		}
	}
	c.openings = open
}

func (c *cutter) route(first, end int) search.Route {
	c.extend(first, func(int, int64) {})
	var calls []search.Call
	for end > first {
		opening := c.places[end-1].opening
		for _, p := range slices.Backward(c.places[opening:end]) {
			calls = append(calls, p.Call)
		}
		if end = opening; end > first {
			calls = append(calls, search.Call{Site: search.DumpSite, Node: c.places[end].dump})
		}
	}
	slices.Reverse(calls)
	return search.Route{Vehicle: c.vehicle, Calls: calls}
}
