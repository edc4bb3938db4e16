// Package zamboni has the methods of Zamboni (1997), who routed the buses of a school in Curitiba:
// her whole pipeline, the plain savings, sweep and nearest-neighbour constructions, and the exact
// single tour by branch and bound on the assignment problem.
package zamboni

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/draft"
)

const (
	// The study kept 9 seeds for 22 buses, as further ones fell close to those that it had.
	seedsKept, seedsTried = 9, 22
	// One seat in so many is kept empty while groups form, for the stops of the groups that get no
	// bus. The study kept 3 on buses of about 48.
	seatsPerReserve = 16
)

// Pipeline is the study's whole method.
func Pipeline() classic.Method {
	return classic.Method{Name: "zamboni", Refusal: draft.Refusal, Solve: solvePipeline}
}

func solvePipeline(run *classic.Run) {
	f := draft.NewFrame(run)
	d := f.Empty()
	var fictitious []draft.Stop
	for _, g := range splitByGarage(f, f.Stops()) {
		fleet := leastFleet(g.fleet, draft.LoadOf(g.stops).Seats(), draft.LoadOf(g.stops).Chairs())
		seeds := chooseSeeds(f, g, (seedsKept*fleet.size()+seedsTried-1)/seedsTried)
		groups := joinBySavings(f, clusterByRatio(f, g.stops, seeds), fleet.withReserve())
		fictitious = append(fictitious, giveBuses(d, groups, fleet.counts(f))...)
	}
	for index, route := range d.Routes {
		if sequenced, ok := f.Price(route.Vehicle, cheapestInsertion(f, route)); ok {
			d.Set(index, sequenced)
		}
	}
	d.Complete(draft.LargestFirst(fictitious))
	d.Offer()
	d.Descend(untangle(d), d.Exchange)
	d.Refit()
	d.Complete(nil) // shorter routes may have time for those left out
	d.Offer()
}

// giveBuses makes routes of the fullest groups while buses are free, and gives the others' stops.
func giveBuses(d *draft.Draft, groups [][]draft.Stop, free []int) (left []draft.Stop) {
	for _, stops := range draft.SortedBy(groups, func(stops []draft.Stop) int64 { return -draft.LoadOf(stops).Bulk() }) {
		if route, ok := d.Cheapest(stops, free); ok {
			free[d.Vehicles[route.Vehicle].Pool]--
			d.Add(route)
		} else {
			left = append(left, stops...)
		}
	}
	return left
}

// cheapestInsertion orders a route's stops afresh: each step adds the stop that lengthens it least.
func cheapestInsertion(f *draft.Frame, route draft.Route) (ordered []draft.Stop) {
	path := []int32{route.Path[0], route.Path[len(route.Path)-1]}
	for waiting := route.Stops; len(waiting) > 0; {
		if f.Spent() {
			return route.Stops
		}
		next := draft.Least(waiting, func(stop draft.Stop) int64 {
			_, detour := f.LeastDetour(path, &stop)
			return detour
		})
		stop := waiting[next]
		at, _ := f.LeastDetour(path, &stop)
		ways := f.Sites[stop.Site].Ways
		stop.Node = ways[draft.Least(ways, func(way int32) int64 { return f.Gap(path[at], way) + f.Gap(way, path[at+1]) })]
		ordered, path, waiting = slices.Insert(ordered, at, stop), slices.Insert(path, at+1, stop.Node), draft.Without(waiting, next)
	}
	return ordered
}
