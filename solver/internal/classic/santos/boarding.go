package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
)

// berth is a way to serve a cohort: at a stop of one of the chosen tours or, with none, not at all.
type berth struct {
	*cohort
	tour, stop int
	// toll is the price of the room that a rider takes there.
	toll int64
}

// boarding is the subproblem of the proof by stops. It tries the orders of the chosen tours, one tour after another.
// For a bound each rider takes the cheapest berth, with tolls in place of the limits on room (Lagrangian relaxation).
type boarding struct {
	*cover
	chosen  []*tour
	courses []*course
	berths  [][]berth // of each cohort
	// refund is the tolls on all the room that there is.
	refund int64
}

// seat offers the solutions within the limit that drive just these tours.
func (c *cover) seat(tours []*tour) {
	b := &boarding{cover: c, chosen: tours, berths: make([][]berth, len(c.cohorts))}
	var driving int64
	for _, t := range tours {
		b.courses, driving = append(b.courses, newCourse(t, c.pacer, c.duration(t.coach))), driving+t.leastDriving()
	}
	if b.listBerths() && driving+b.leastFares() <= c.limit && newManifest(b, driving, false).findTolls() {
		b.order(0, driving)
	}
}

// listBerths also tells the courses of the riders who have only one. It is false if some have none.
func (b *boarding) listBerths() bool {
	var pool []berth
	for i := range b.cohorts {
		who, isAnchor, first := &b.cohorts[i], b.isAnchor(&b.cohorts[i]), len(pool)
		for index, t := range b.chosen {
			for s := range (b.courses[index].allowed & who.reach).all() {
				if t.takes(who, s) && (!isAnchor || t.anchors&who.districts != 0) {
					pool = append(pool, berth{cohort: who, tour: index, stop: s})
					b.courses[index].longest[s] = max(b.courses[index].longest[s], t.rideLimit(who, s))
				}
			}
		}
		if int64(who.Heads) <= b.spared && (!isAnchor || len(pool) == first) {
			pool = append(pool, berth{cohort: who, tour: none, stop: none})
		}
		if b.berths[i] = pool[first:]; len(pool) == first {
			return false
		}
	}
	for _, berths := range b.berths {
		if only := berths[0]; len(berths) == 1 && only.tour != none {
			b.courses[only.tour].carry(only.cohort, only.stop)
		}
	}
	return b.spend(10 * len(pool))
}

func (b *boarding) leastFares() int64 {
	total := -b.refund
	b.spend(10 * len(b.berths))
	for _, berths := range b.berths {
		least := never
		for i := range berths {
			at := &berths[i]
			if at.tour == none {
				least = min(least, at.toll)
			} else if c := b.courses[at.tour]; c.rides[at.stop] < never {
				least = min(least, at.toll+c.fare(at.cohort, at.stop, c.rides[at.stop]))
			}
		}
		if least == never {
			return never
		}
		total += least * berths[0].count()
	}
	return total
}

// order tries the orders of the tours from an index on. Driving is the cost of all, at least.
func (b *boarding) order(index int, driving int64) {
	if index == len(b.chosen) {
		newManifest(b, driving, true).search()
		return
	}
	c, others := b.courses[index], driving-b.chosen[index].leastDriving()
	c.fares, c.limit = b.leastFares, func() int64 { return b.limit - others }
	c.found = func(own, _ int64) { b.order(index+1, others+own) }
	var calls [mostStops]int
	var barred set
	for _, earlier := range b.courses[:index] {
		for _, at := range earlier.path {
			s := earlier.ways[at].stop
			if calls[s]++; calls[s] == len(b.stops[s].sites) {
				barred |= 1 << s
			}
			barred |= b.stops[s].rivals
		}
	}
	c.search(barred)
}

// routes lays the ordered tours, with the riders of each call.
func (b *boarding) routes(riders [][mostStops][]int32) (routes []search.Route) {
	var called [mostStops]int
	for index, c := range b.courses {
		route := search.Route{Vehicle: c.index}
		for _, at := range c.path {
			w := c.ways[at]
			route.Calls = append(route.Calls, search.Call{Site: b.stops[w.stop].sites[called[w.stop]], Node: w.node, Riders: riders[index][w.stop]})
			called[w.stop]++
		}
		if !b.cohorts[0].Outbound {
			slices.Reverse(route.Calls)
		}
		routes = append(routes, route)
	}
	return routes
}
