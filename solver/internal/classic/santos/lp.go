package santos

import (
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// Objective is one of the study's two forms of the same cost.
type Objective int

const (
	// ByLegs puts all the cost of driving on the legs (3.1).
	ByLegs Objective = iota
	// ByStops moves the cheapest leg out of each stop onto the stop (3.31).
	ByStops
)

// mostLegs keeps the file to some tens of megabytes.
const mostLegs = 60_000

const lpLegend = `\ School bus routing with a choice of stops, after Santos (2023). Every pupil must be served.
\ Costs are in the planner's own whole units. Everything is numbered from 0.
\ x_V_A_B: a bus of kind V drives from A to B, each the start, the end, or STOPwWAY.
\ y_P_S: pupil P is served at stop S. z_S: stop S is called at. w_V_S: by a bus of kind V.
`

// WriteLP gives the problem as a mixed-integer model in the LP file format, or the reason why not.
// The model's optimum is the cost of the best solution that serves every rider.
func WriteLP(p *classic.Problem, objective Objective) ([]byte, *model.Message) {
	if refusal := refuseDump(p); refusal != nil {
		return nil, refusal
	}
	ways := 1
	for _, site := range p.Sites {
		ways += len(site.Ways)
	}
	if ways*ways > mostLegs/max(1, len(p.Vehicles)) {
		return nil, &model.Message{Code: "santos_model_too_large"}
	}
	f := &formulation{Problem: withClock(p.Problem), users: usersOf(p.Problem)}
	f.addLegs(objective)
	f.addRiders()
	f.addPlaces()
	// Numbering the calls of a route rules out loops that miss its ends.
	f.accumulate("rank", forwards, int64(len(p.Sites)), func(site int) linear { return linear{{1, name("z", site)}} }, nil)
	f.addLoads()
	if p.Tables[0].Time != nil {
		f.addTimes()
	}
	return f.file(lpLegend), nil
}

// leg is the binary variable of a drive. A site of none is the route's start or end.
type leg struct {
	variable          string
	vehicle, from, to int
	cost, time        int64
}

type formulation struct {
	program
	*search.Problem
	users [][]user
	legs  []leg
}

// point is a way of a site, or an end of a route.
type point struct {
	name string
	site int
	node int32
}

func (f *formulation) addLegs(objective Objective) {
	var points []point
	for site := range f.Sites {
		for way, node := range f.Sites[site].Ways {
			points = append(points, point{fmt.Sprintf("%dw%d", site, way), site, node})
		}
	}
	starts, visits := make([]linear, len(f.Pools)), make([]linear, len(f.Sites))
	for v := range f.Vehicles {
		vehicle, entries, balances := &f.Vehicles[v], make([]linear, len(f.Sites)), map[point]linear{}
		for _, from := range slices.Concat(points, []point{{"start", none, vehicle.Start}}) {
			for _, to := range slices.Concat(points, []point{{"end", none, vehicle.End}}) {
				if from.site == to.site {
					continue
				}
				l := leg{
					f.binary(name("x", v, from.name, to.name)), v, from.site, to.site, classic.LegCost(f.Problem, vehicle, from.node, to.node),
					int64(f.Tables[vehicle.Table].Time[int(from.node)*f.Nodes+int(to.node)]),
				}
				if from.site == none {
					l.cost += vehicle.FixedCost
					starts[vehicle.Pool].add(1, l.variable)
				}
				if to.site != none {
					entries[to.site].add(1, l.variable)
				}
				balances[from], balances[to] = append(balances[from], term{-1, l.variable}), append(balances[to], term{1, l.variable})
				f.legs = append(f.legs, l)
			}
		}
		for _, at := range points {
			f.require(balances[at], "=", 0)
		}
		for site := range f.Sites {
			f.require(entries[site].with(-1, name("w", v, site)), "=", 0)
			visits[site].add(1, name("w", v, site))
		}
	}
	for pool, count := range f.Pools {
		f.require(starts[pool], "<=", int64(count))
	}
	for site := range f.Sites {
		f.require(visits[site].with(-1, f.binary(name("z", site))), "=", 0)
	}
	f.priceLegs(objective)
}

func (f *formulation) priceLegs(objective Objective) {
	cheapest := map[int]int64{}
	for _, l := range f.legs {
		if least, known := cheapest[l.from]; objective == ByStops && l.from != none && (!known || l.cost < least) {
			cheapest[l.from] = l.cost
		}
	}
	for site := range f.Sites {
		f.objective.add(cheapest[site], name("z", site))
	}
	for _, l := range f.legs {
		f.objective.add(l.cost-cheapest[l.from], l.variable)
	}
}

// addRiders serves each rider at one site that is called at, and calls at none for nothing.
func (f *formulation) addRiders() {
	choices := make([]linear, len(f.Riders))
	for site, users := range f.users {
		for _, u := range users {
			y := f.binary(name("y", u.rider, site))
			f.objective.add(u.Cost, y)
			f.require(linear{{1, y}, {-1, name("z", site)}}, "<=", 0)
			choices[u.rider].add(1, y)
		}
		f.require(f.served(site, func(*search.Rider) int32 { return 1 }).with(-1, name("z", site)), ">=", 0)
	}
	for _, choice := range choices {
		f.require(choice, "=", 1)
	}
}

// served adds up a quantity over the riders who are served at a site.
func (f *formulation) served(site int, quantity func(*search.Rider) int32) (total linear) {
	for _, u := range f.users[site] {
		total.add(int64(quantity(&f.Riders[u.rider])), name("y", u.rider, site))
	}
	return total
}

func (f *formulation) total(quantity func(*search.Rider) int32) (total int64) {
	for i := range f.Riders {
		total += int64(quantity(&f.Riders[i]))
	}
	return total
}

func (f *formulation) addPlaces() {
	for index, place := range f.Places {
		// A rider who is too many alone just fills the place.
		headsOf := func(rider *search.Rider) int32 { return min(rider.Heads, place.MaxHeads) }
		var heads linear
		for site := range f.Sites {
			if int(f.Sites[site].Place) == index+1 {
				heads = append(heads, f.served(site, headsOf)...)
			}
		}
		f.require(heads.with(-min(int64(place.MaxHeads), f.total(headsOf)), f.binary(name("used", index))), "<=", 0)
		for _, rival := range place.Rivals {
			f.require(linear{{1, name("used", index)}, {1, name("used", rival)}}, "<=", 1)
		}
	}
}

const forwards, backwards = true, false

// accumulate gives each site a variable, up to the most, that is at least the sum of what is gained at the
// sites and on the legs from one end of its route up to and including the site (Miller, Tucker and Zemlin 1960).
func (f *formulation) accumulate(what string, fromStart bool, most int64, atSite func(site int) linear, onLeg func(leg) int64) {
	// between[site][1+previous] has the legs by which the sum comes to the site.
	between, gains := make([][]linear, len(f.Sites)), make([]linear, len(f.Sites))
	for site := range f.Sites {
		between[site], gains[site] = make([]linear, 1+len(f.Sites)), atSite(site)
	}
	for _, l := range f.legs {
		previous, site := l.from, l.to
		if !fromStart {
			previous, site = site, previous
		}
		if site == none {
			continue
		}
		gain := int64(0)
		if onLeg != nil {
			gain = min(onLeg(l), most+1)
		}
		if between[site][0].add(-gain, l.variable); previous != none {
			between[site][1+previous].add(-most, l.variable)
		}
	}
	for site := range f.Sites {
		// The gain has a variable of its own, to keep the many rows below short.
		gain, sum := name(what+"_gain", site), name(what, site)
		f.require(between[site][0].plus(-1, gains[site]).with(1, gain), "=", 0)
		f.require(linear{{1, sum}, {-1, gain}}, ">=", 0)
		f.require(linear{{1, sum}}, "<=", most)
		for previous, legs := range between[site][1:] {
			if len(legs) > 0 {
				f.require(legs.with(1, sum).with(-1, gain).with(-1, name(what, previous)), ">=", -most)
			}
		}
	}
}

// aboard gives what riders take up on reaching each site, outbound riders alone, and on leaving it.
func (f *formulation) aboard(what string, quantity func(*search.Rider) int32) (reaching, leaving []linear) {
	reaching, leaving = make([]linear, len(f.Sites)), make([]linear, len(f.Sites))
	for _, outbound := range []bool{false, true} {
		oneWay := func(rider *search.Rider) int32 {
			if rider.Outbound != outbound {
				return 0
			}
			return quantity(rider)
		}
		sum := what + "_in"
		if outbound {
			sum = what + "_out"
		}
		if f.total(oneWay) == 0 {
			continue
		}
		f.accumulate(sum, !outbound, f.total(oneWay), func(site int) linear { return f.served(site, oneWay) }, nil)
		for site := range f.Sites {
			if leaving[site].add(1, name(sum, site)); outbound {
				reaching[site].add(1, name(sum, site))
				leaving[site].add(-1, name(sum+"_gain", site))
			}
		}
	}
	return reaching, leaving
}

func (f *formulation) addLoads() {
	seatsOf, chairsOf := func(r *search.Rider) int32 { return r.Seats }, func(r *search.Rider) int32 { return r.Chairs }
	seatsReaching, seatsLeaving := f.aboard("seats", seatsOf)
	chairsReaching, chairsLeaving := f.aboard("chairs", chairsOf)
	allSeats, allChairs := f.total(seatsOf), f.total(chairsOf)
	for v, vehicle := range f.Vehicles {
		for site := range f.Sites {
			w, perChair := name("w", v, site), int64(vehicle.SeatsPerChair)
			for _, load := range [][2]linear{{seatsReaching[site], chairsReaching[site]}, {seatsLeaving[site], chairsLeaving[site]}} {
				f.limitIf(load[0].plus(perChair, load[1]), int64(vehicle.Seats), allSeats+perChair*allChairs, w)
				f.limitIf(load[1], int64(vehicle.Chairs), allChairs, w)
			}
		}
	}
}

// horizon is a time that no route exceeds.
func (f *formulation) horizon() int64 {
	longestLeg, allowed := int64(0), int64(0)
	for _, l := range f.legs {
		longestLeg, allowed = max(longestLeg, l.time), max(allowed, int64(f.Vehicles[l.vehicle].MaxDuration))
	}
	possible := longestLeg + f.total(func(rider *search.Rider) int32 { return rider.ServiceTime })
	for _, site := range f.Sites {
		possible += longestLeg + int64(site.ServiceTime)
	}
	return min(possible, allowed)
}

func (f *formulation) addTimes() {
	horizon, legTime := f.horizon(), func(l leg) int64 { return l.time }
	loadingOf := func(rider *search.Rider) int32 { return rider.LoadingTime }
	dwell := func(site int) linear {
		return f.served(site, func(rider *search.Rider) int32 { return rider.ServiceTime }).with(int64(f.Sites[site].ServiceTime), name("z", site))
	}
	f.accumulate("elapsed", forwards, horizon, dwell, legTime)
	f.accumulate("remaining", backwards, horizon, dwell, legTime)
	f.accumulate("loading", forwards, f.total(loadingOf), func(site int) linear { return f.served(site, loadingOf) }, nil)
	for site, users := range f.users {
		f.require(dwell(site).with(-1, name("dwell", site)), "=", 0)
		outRide := linear{{1, name("elapsed", site)}, {-1, name("dwell", site)}}
		inRide := linear{{1, name("remaining", site)}, {-1, name("dwell", site)}}
		duration := inRide.with(1, name("elapsed", site)).with(1, name("loading", site))
		for v, vehicle := range f.Vehicles {
			f.limitIf(duration, int64(vehicle.MaxDuration), 2*horizon+f.total(loadingOf), name("w", v, site))
			f.payIf(vehicle.TimeCost, name("standing", v, site), linear{{1, name("dwell", site)}}, horizon, name("w", v, site))
		}
		for _, u := range users {
			rider, ride, y := &f.Riders[u.rider], inRide, name("y", u.rider, site)
			if rider.Outbound {
				ride = outRide
			}
			f.payIf(f.RideCost*int64(rider.Heads), name("ride", u.rider, site), ride, horizon, y)
			for v := range f.Vehicles {
				f.limitIf(ride, max(none, int64(rideLimit(&f.Vehicles[v], rider, u.Option))), horizon, y, name("w", v, site))
			}
		}
	}
}
