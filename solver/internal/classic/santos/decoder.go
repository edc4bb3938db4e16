package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/flow"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/search"
)

const (
	// holds is how many kinds of room a route has: seats and chair spaces, inbound and outbound.
	holds = 4
	// mostRemembered limits the memory of routes that were decoded before.
	mostRemembered = 1 << 18
)

// decoder turns chromosomes into solutions: keys give the routes, and a maximum flow their riders.
type decoder struct {
	*classic.Run
	pacer
	users                   [][]user
	needed                  []bool  // of each site: some rider has no other
	riderOrder              []int32 // those with little choice first
	leastRoutes, mostRoutes int
	// penalty is the fitness lost for each head that is not served.
	penalty int64
	seen    map[uint64]bool
	// preference lists the vehicles in the order in which keys name them.
	preference []int32

	// Working memory.
	routes     []search.Route
	sorted     []uint64
	routeOf    []int32   // of each site
	boarding   [][]int32 // at each site
	free       []int
	assignment flow.Assignment
}

func newDecoder(run *classic.Run) *decoder {
	p, sites := run.Problem.Problem, len(run.Sites)
	d := &decoder{
		Run: run, pacer: pacer{run: run}, users: usersOf(p), needed: make([]bool, sites), seen: map[uint64]bool{},
		routeOf: make([]int32, sites), boarding: make([][]int32, sites),
		preference: indexes.Of[int32](len(p.Vehicles)),
		riderOrder: ranked(len(p.Riders), func(rider int32) int { return len(p.Riders[rider].Options) }),
	}
	var inbound, outbound, mostSeats int32
	var dearestOption int64
	for _, rider := range p.Riders {
		if rider.Outbound {
			outbound += rider.Seats
		} else {
			inbound += rider.Seats
		}
		for _, option := range rider.Options {
			d.needed[option.Site] = d.needed[option.Site] || len(rider.Options) == 1
			dearestOption = max(dearestOption, option.Cost)
		}
	}
	for i := range p.Vehicles {
		vehicle := p.Vehicles[i]
		vehicle.TimeCost += p.RideCost
		mostSeats, d.mostRoutes = max(mostSeats, vehicle.Seats), min(sites, d.mostRoutes+p.Pools[vehicle.Pool])
		for _, site := range p.Sites {
			alone := vehicle.FixedCost + classic.LegCost(p, &vehicle, vehicle.Start, site.Ways[0]) + classic.LegCost(p, &vehicle, site.Ways[0], vehicle.End)
			d.penalty = max(d.penalty, 2*(alone+dearestOption)+1)
		}
	}
	d.leastRoutes = min(d.mostRoutes, 1+int((max(inbound, outbound)-1)/max(1, mostSeats)))
	d.routes = make([]search.Route, d.mostRoutes)
	return d
}

func (d *decoder) forget() { clear(d.seen) }

func (d *decoder) routesOf(c *chromosome) int {
	return d.leastRoutes + c.routes.pick(d.mostRoutes-d.leastRoutes+1)
}

// decode sets a chromosome's fitness, and offers its solution. It gives up on one that was met
// before, and as soon as the fitness looks no better than the cutoff.
func (d *decoder) decode(c *chromosome, cutoff int64) {
	if c.fitness = never; !d.spend(20 * len(d.Sites)) {
		return
	}
	routes, driving, fingerprint := d.lay(c)
	if driving >= cutoff || d.seen[fingerprint] {
		return
	}
	if len(d.seen) == mostRemembered {
		d.forget()
	}
	if d.seen[fingerprint] = true; !d.assign(routes, cutoff-driving) {
		return
	}
	solution, ok := d.offer(routes)
	if !ok {
		return
	}
	c.fitness = solution.Cost + d.penalty*solution.UnservedHeads
	if solution.UnservedHeads == 0 {
		for site := range c.sites {
			c.sites[site].skipped = len(d.boarding[site]) == 0
		}
	}
}

// offer boards the riders who are assigned, less any with whom a route would break a rule.
func (d *decoder) offer(routes []search.Route) (solution search.Solution, ok bool) {
	if solution.Routes = d.board(routes); d.Offer(&solution) {
		return solution, true
	}
	for i := range solution.Routes {
		d.lighten(&solution.Routes[i])
	}
	ok = d.Offer(&solution)
	return solution, ok
}

// lay gives the routes that the keys spell, without riders, and roughly the cost of driving them.
func (d *decoder) lay(c *chromosome) (routes []search.Route, driving int64, fingerprint uint64) {
	routes, d.sorted, d.free = d.routes[:d.routesOf(c)], d.sorted[:0], append(d.free[:0], d.Pools...)
	for i := range routes {
		routes[i].Calls = routes[i].Calls[:0]
	}
	for site, g := range c.sites {
		if d.routeOf[site] = none; !g.skipped || d.needed[site] {
			d.sorted = append(d.sorted, uint64(g.key)<<32|uint64(site))
		}
	}
	slices.Sort(d.sorted)
	for _, entry := range d.sorted {
		site, index := int32(uint32(entry)), key(entry>>32).pick(len(routes))
		route := &routes[index]
		if len(route.Calls) == 0 {
			if route.Vehicle = d.hire(c.vehicles[index]); route.Vehicle == none {
				break
			}
		}
		route.Calls, d.routeOf[site] = append(route.Calls, search.Call{Site: site, Node: d.Sites[site].Ways[0]}), int32(index)
		fingerprint = (fingerprint ^ fingerprint>>29 ^ uint64(site+1) ^ uint64(index)<<24 ^ uint64(route.Vehicle)<<48) * 0x9e3779b97f4a7c15
	}
	for _, route := range routes {
		if len(route.Calls) > 0 {
			driving += d.leastDriving(route)
		}
	}
	return routes, driving, fingerprint
}

// hire takes the vehicle that a key names, or the next one that is free.
func (d *decoder) hire(choice key) int32 {
	for i := range d.Vehicles {
		index := d.preference[(choice.pick(len(d.Vehicles))+i)%len(d.Vehicles)]
		if pool := d.Vehicles[index].Pool; d.free[pool] > 0 {
			d.free[pool]--
			return index
		}
	}
	return none
}

// leastDriving takes the cheapest ways for each leg on its own.
func (d *decoder) leastDriving(route search.Route) int64 {
	vehicle := &d.Vehicles[route.Vehicle]
	cost, from := vehicle.FixedCost, []int32{vehicle.Start}
	for i := range len(route.Calls) + 1 {
		to, least := []int32{vehicle.End}, never
		if i < len(route.Calls) {
			to = d.Sites[route.Calls[i].Site].Ways
		}
		for _, a := range from {
			for _, b := range to {
				least = min(least, classic.LegCost(d.Problem.Problem, vehicle, a, b))
			}
		}
		cost, from = cost+least, to
	}
	return cost
}

// holdOf gives the kind of room that a rider takes, and how much.
func holdOf(rider *search.Rider) (hold, size int32) {
	if size = rider.Seats; rider.Chairs > 0 {
		hold, size = 1, rider.Chairs
	}
	if rider.Outbound {
		hold += 2
	}
	return hold, size
}

// assign shares the riders among the routes that have a site in their reach. It says whether the
// penalty for the others is below the allowance.
func (d *decoder) assign(routes []search.Route, allowance int64) bool {
	d.assignment.Reset(len(d.Riders), holds*len(routes))
	for index, route := range routes {
		if len(route.Calls) == 0 {
			continue
		}
		vehicle, first := &d.Vehicles[route.Vehicle], int32(holds*index)
		for hold, room := range [holds]int32{vehicle.Seats, vehicle.Chairs, vehicle.Seats, vehicle.Chairs} {
			d.assignment.Widen(first+int32(hold), room)
		}
		for _, call := range route.Calls {
			d.spend(8 * len(d.users[call.Site]))
			for _, u := range d.users[call.Site] {
				if rider := &d.Riders[u.rider]; rideLimit(vehicle, rider, u.Option) >= 0 {
					hold, _ := holdOf(rider)
					d.assignment.Link(u.rider, first+hold)
				}
			}
		}
	}
	for _, rider := range d.riderOrder {
		if _, size := holdOf(&d.Riders[rider]); !d.assignment.Place(rider, size) {
			if allowance -= d.penalty * int64(d.Riders[rider].Heads); allowance <= 0 {
				return false
			}
		}
	}
	return true
}

// board puts each rider at the cheapest site of its route, and drops the calls that serve nobody.
func (d *decoder) board(routes []search.Route) []search.Route {
	for site := range d.boarding {
		d.boarding[site] = d.boarding[site][:0]
	}
	crowds := make(crowds, len(d.Places)+1)
	for _, rider := range d.riderOrder {
		who, bin, best := &d.Riders[rider], d.assignment.Bin(rider), search.Option{Cost: never}
		for _, option := range who.Options {
			if bin >= 0 && d.routeOf[option.Site] == bin/holds && option.Cost < best.Cost && crowds.admit(d.Problem.Problem, option.Site, crowding(d.Problem.Problem, option.Site, who)) {
				best = option
			}
		}
		if best.Cost < never {
			d.boarding[best.Site] = append(d.boarding[best.Site], rider)
			crowds[d.Sites[best.Site].Place] += crowding(d.Problem.Problem, best.Site, who)
		}
	}
	for i := range routes {
		for j, call := range routes[i].Calls {
			routes[i].Calls[j].Riders = d.boarding[call.Site]
		}
		routes[i].Calls = slices.DeleteFunc(routes[i].Calls, func(call search.Call) bool { return len(call.Riders) == 0 })
	}
	return routes
}

// lighten leaves out of a route the riders with whom it would break a rule that the flow does not know.
func (d *decoder) lighten(route *search.Route) {
	keepsRules := func() bool {
		d.spend(100 * len(route.Calls))
		_, ok := d.Appraiser.Route(*route)
		return ok
	}
	if keepsRules() {
		return
	}
	wanted := slices.Clone(route.Calls)
	route.Calls = route.Calls[:0]
	for _, call := range wanted {
		before, kept := route.Calls, call.Riders[:0]
		for _, rider := range call.Riders {
			// The rider and the call are on trial, and the next overwrite them if they fail.
			call.Riders = append(kept, rider)
			if route.Calls = append(before, call); keepsRules() {
				kept = call.Riders
			}
		}
		if route.Calls = before; len(kept) > 0 {
			call.Riders = kept
			route.Calls = append(route.Calls, call)
		}
	}
}
