package santos

import (
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
)

type dice struct{ *rand.Rand }

func (d dice) between(least, most int32) int32 { return least + d.Int32N(most-least+1) }
func (d dice) oneIn(n int) bool                { return d.IntN(n) == 0 }

// table breaks the triangle inequality. Coarse ones make many ties.
func (d dice) table(nodes int, coarse bool) []int32 {
	table := make([]int32, nodes*nodes)
	for cell := range table {
		if table[cell] = d.between(1, 50); coarse {
			table[cell] = 20 * d.between(1, 2)
		}
	}
	return table
}

// randomProblem mixes every rule, with tight limits. One in four is of riders who are all alike.
func randomProblem(seed uint64) *classic.Problem {
	d, p := dice{rand.New(rand.NewPCG(seed, 1))}, &search.Problem{Nodes: 2}
	alike := seed%4 == 0
	timed, choice, coarse := !alike && !d.oneIn(5), alike || d.oneIn(2), d.oneIn(3)
	sites, riders := int(d.between(3, 5)), 5
	if alike {
		sites, riders = 4, 6
	} else if !choice {
		riders = sites
	} else if d.oneIn(3) {
		p.Places = []search.Place{{MaxHeads: d.between(2, 4), Rivals: []int32{1}}, {MaxHeads: d.between(1, 3), Rivals: []int32{0}}}
	}
	for range sites {
		site := search.Site{ServiceTime: d.between(0, 10), Place: d.between(0, int32(len(p.Places)))}
		for range d.between(1, 2) {
			site.Ways, p.Nodes = append(site.Ways, int32(p.Nodes)), p.Nodes+1
		}
		p.Sites = append(p.Sites, site)
	}
	for range d.between(1, 2) {
		table := search.Table{Distance: d.table(p.Nodes, coarse)}
		if timed {
			table.Time = d.table(p.Nodes, false)
		}
		p.Tables = append(p.Tables, table)
	}
	if timed && !coarse {
		p.RideCost = int64(d.between(0, 2))
	}
	midday := d.oneIn(2)
	for i := range riders {
		rider, reach := search.Rider{Heads: 1, Seats: 1}, []int{i}
		if choice {
			reach = d.Perm(sites)[:d.between(1, 2)]
		}
		if !alike {
			rider = d.rider(midday)
		}
		for _, site := range reach {
			option := search.Option{Site: int32(site), MaxRide: search.Unlimited}
			if timed {
				option.MaxRide = d.between(30, 140)
			}
			if !alike && !coarse {
				option.Cost = int64(d.between(0, 200))
			}
			rider.Options = append(rider.Options, option)
		}
		p.Riders = append(p.Riders, rider)
	}
	if !alike && choice && d.oneIn(2) {
		addTwinOfFirstSite(p)
	}
	d.addVehicles(p, timed, coarse)
	points := make([]orb.Point, p.Nodes)
	for i := range points {
		points[i] = orb.Point{d.Float64(), d.Float64()}
	}
	return &classic.Problem{Problem: p, Points: points}
}

func (d dice) rider(midday bool) search.Rider {
	rider := search.Rider{
		Heads: d.between(1, 2), Seats: d.between(1, 2), Outbound: midday && d.oneIn(2),
		ServiceTime: d.between(0, 12), LoadingTime: 10 * d.between(0, 1), Class: d.between(0, 1),
	}
	if d.oneIn(4) {
		rider.Seats, rider.Chairs = d.between(0, 1), 1
	}
	return rider
}

func addTwinOfFirstSite(p *search.Problem) {
	for i := range p.Riders {
		options := p.Riders[i].Options
		if at := slices.IndexFunc(options, func(o search.Option) bool { return o.Site == 0 }); at != none {
			p.Riders[i].Options = append(options, search.Option{Site: int32(len(p.Sites)), MaxRide: options[at].MaxRide, Cost: options[at].Cost})
		}
	}
	p.Sites = append(p.Sites, p.Sites[0])
}

func (d dice) addVehicles(p *search.Problem, timed, coarse bool) {
	for range d.between(1, 2) {
		p.Pools = append(p.Pools, int(d.between(1, 3)))
	}
	for i := range int(d.between(1, 3)) {
		vehicle := search.Vehicle{
			Start: d.between(0, 1), End: d.between(0, 1), Table: d.Int32N(int32(len(p.Tables))), Pool: int32(i % len(p.Pools)),
			Seats: d.between(2, 7), Chairs: d.between(0, 2), SeatsPerChair: d.between(0, 2), MaxDuration: search.Unlimited,
			FixedCost: 200 * int64(d.between(0, 3)), DistanceCost: 10 * int64(d.between(1, 2)),
		}
		if timed {
			vehicle.MaxDuration, vehicle.Lags = d.between(100, 260), []int32{0, d.between(0, 20)}
			if d.oneIn(5) {
				vehicle.Lags[1] = search.Barred
			}
		}
		if timed && !coarse {
			vehicle.TimeCost = int64(d.between(0, 5))
		}
		p.Vehicles = append(p.Vehicles, vehicle)
	}
}

// outcome ranks solutions: by heads left out, then cost, then the longest route.
type outcome [3]int64

func (a outcome) least(b outcome) outcome {
	if slices.Compare(b[:], a[:]) < 0 {
		return b
	}
	return a
}

// lengthOf gives a route's duration or, without times, its cost.
func lengthOf(p *search.Problem, route search.Route, cost int64) int64 {
	vehicle := p.Vehicles[route.Vehicle]
	times, at, total := p.Tables[vehicle.Table].Time, vehicle.Start, int32(0)
	if times == nil {
		return cost
	}
	for _, call := range route.Calls {
		total, at = total+times[int(at)*p.Nodes+int(call.Node)]+p.Sites[call.Site].ServiceTime, call.Node
		for _, rider := range call.Riders {
			total += p.Riders[rider].ServiceTime + p.Riders[rider].LoadingTime
		}
	}
	return int64(total + times[int(at)*p.Nodes+int(vehicle.End)])
}

// bruteForce tries every solution, and knows the rules only through the appraiser.
type bruteForce struct {
	*search.Problem
	appraiser *search.Appraiser
	boarding  [][]int32
	known     map[[8]byte]bestRoute
	best      outcome
	// once keeps a route from calling at two sites that are twins.
	once bool
}

func callsTwice(p *search.Problem, routes ...search.Route) bool {
	for _, route := range routes {
		for i, call := range route.Calls {
			if slices.ContainsFunc(route.Calls[:i], func(other search.Call) bool { return p.Sites[other.Site].Ways[0] == p.Sites[call.Site].Ways[0] }) {
				return true
			}
		}
	}
	return false
}

type bestRoute struct {
	search.Route
	outcome
}

func optimumOf(p *search.Problem, once bool) outcome {
	b := bruteForce{p, search.NewAppraiser(p), make([][]int32, len(p.Sites)), map[[8]byte]bestRoute{}, outcome{never}, once}
	b.assign(0)
	return b.best
}

func (b *bruteForce) assign(rider int32) {
	if int(rider) == len(b.Riders) {
		var called set
		unserved := int64(0)
		for _, who := range b.Riders {
			unserved += int64(who.Heads)
		}
		for site, riders := range b.boarding {
			for _, served := range riders {
				called, unserved = called|1<<site, unserved-int64(b.Riders[served].Heads)
			}
		}
		if unserved <= b.best[0] {
			b.partition(called, nil, 0)
		}
		return
	}
	for _, option := range b.Riders[rider].Options {
		before := b.boarding[option.Site]
		b.boarding[option.Site] = append(slices.Clone(before), rider)
		b.assign(rider + 1)
		b.boarding[option.Site] = before
	}
	b.assign(rider + 1)
}

func (b *bruteForce) partition(sites set, routes []search.Route, longest int64) {
	if solution := (search.Solution{Routes: routes}); !b.appraiser.Solution(&solution) {
		return
	} else if sites == 0 {
		b.best = b.best.least(outcome{solution.UnservedHeads, solution.Cost, longest})
	}
	for part := sites; part != 0; part = (part - 1) & sites {
		for vehicle := 0; vehicle < len(b.Vehicles) && part.first() == sites.first(); vehicle++ {
			if best := b.bestRoute(vehicle, part); best.Calls != nil {
				b.partition(sites^part, append(slices.Clone(routes), best.Route), max(longest, best.outcome[2]))
			}
		}
	}
}

func (b *bruteForce) bestRoute(vehicle int, sites set) bestRoute {
	id := [8]byte{7: byte(vehicle)}
	for left := sites; left != 0; left &= left - 1 {
		for _, rider := range b.boarding[left.first()] {
			id[rider] = 1 + byte(left.first())
		}
	}
	best, known := b.known[id]
	if known {
		return best
	}
	best.outcome = outcome{never}
	var extend func(calls []search.Call, left set)
	extend = func(calls []search.Call, left set) {
		if b.once && callsTwice(b.Problem, search.Route{Calls: calls}) {
			return
		}
		if left == 0 {
			route := search.Route{Vehicle: int32(vehicle), Calls: slices.Clone(calls)}
			cost, ok := b.appraiser.Route(route)
			if found := (outcome{0, cost, lengthOf(b.Problem, route, cost)}); ok && best.least(found) != best.outcome {
				best = bestRoute{route, found}
			}
		}
		for next := left; next != 0; next &= next - 1 {
			for _, node := range b.Sites[next.first()].Ways {
				extend(append(calls, search.Call{Site: next.first(), Node: node, Riders: b.boarding[next.first()]}), left^(next&-next))
			}
		}
	}
	extend(nil, sites)
	b.known[id] = best
	return best
}
