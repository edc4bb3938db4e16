package draft

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
)

// displacementsTried is how many of the nearest smaller stops a stop tries to take the place of.
const displacementsTried = 30

// Draft is a solution in the making. It keeps every rule, though it may not serve everyone.
type Draft struct {
	*Frame
	// Routes are changed through Add and Set. One that loses its last stop stays, empty.
	Routes []Route
	// Free counts the unused vehicles of each pool.
	Free []int
}

// Empty gives a draft without routes.
func (f *Frame) Empty() *Draft { return &Draft{Frame: f, Free: slices.Clone(f.Pools)} }

// Add takes in a route, whose vehicle must be free.
func (d *Draft) Add(route Route) {
	d.Routes = append(d.Routes, Route{})
	d.Set(len(d.Routes)-1, route)
}

// Set replaces a route.
func (d *Draft) Set(index int, route Route) {
	if old := &d.Routes[index]; len(old.Stops) > 0 {
		d.Free[d.Vehicles[old.Vehicle].Pool]++
	}
	if d.Routes[index] = route; len(route.Stops) > 0 {
		d.Free[d.Vehicles[route.Vehicle].Pool]--
	}
}

// FreeFor counts the vehicles that a route may change to: the free ones and its own.
func (d *Draft) FreeFor(index int) []int {
	free := slices.Clone(d.Free)
	free[d.Vehicles[d.Routes[index].Vehicle].Pool]++
	return free
}

// Open starts a route with one stop, if a free vehicle can serve it.
func (d *Draft) Open(stop Stop) bool {
	route, ok := d.Cheapest([]Stop{stop}, d.Free)
	if ok {
		d.Add(route)
	}
	return ok
}

// Offer hands the draft to the run, and gives it as a solution.
func (d *Draft) Offer() *search.Solution {
	solution := &search.Solution{}
	for _, route := range d.Routes {
		calls := make([]search.Call, len(route.Stops))
		for i, stop := range route.Stops {
			calls[i] = stop.Call
		}
		solution.Routes = append(solution.Routes, search.Route{Vehicle: route.Vehicle, Calls: calls})
	}
	d.Work(workPerPricedStop * len(d.Riders))
	d.Run.Offer(solution)
	return solution
}

// LargestFirst orders stops so that the hardest to place come while there is most room.
func LargestFirst(stops []Stop) []Stop {
	return SortedBy(stops, func(s Stop) int64 { return -s.Load.Bulk() })
}

// Complete finds room for the stops, in the order given: on the nearest route that can take one, or
// in place of a smaller stop, or by a change of vehicle, or on a new route. Then it does what it can
// for each rider who is still not served.
func (d *Draft) Complete(stops []Stop) {
	for _, stop := range stops {
		d.place(stop)
	}
	served := make([]bool, len(d.Riders))
	for _, route := range d.Routes {
		for _, stop := range route.Stops {
			for _, rider := range stop.Riders {
				served[rider] = true
			}
		}
	}
	for rider := range int32(len(served)) {
		for i := 0; !served[rider] && i < len(d.Riders[rider].Options); i++ {
			served[rider] = d.board(rider, d.Riders[rider].Options[i].Site)
		}
	}
}

func (d *Draft) place(stop Stop) {
	if d.insert(stop, false) {
		return
	}
	if smaller, ok := d.displace(stop); ok {
		d.place(smaller)
	} else if !d.insert(stop, true) {
		d.Open(stop)
	}
}

// insert puts a stop on the nearest route that can take it.
func (d *Draft) insert(stop Stop, mayChangeVehicle bool) bool {
	var roomy []int
	for index, route := range d.Routes {
		if len(route.Stops) > 0 && (mayChangeVehicle || d.Holds(route.Vehicle, route.Load.Plus(stop.Load))) {
			roomy = append(roomy, index)
		}
	}
	for _, index := range SortedBy(roomy, func(index int) int64 {
		_, detour := d.LeastDetour(d.Routes[index].Path, &stop)
		return detour
	}) {
		var free []int
		if mayChangeVehicle {
			free = d.FreeFor(index)
		}
		if longer, ok := d.With(d.Routes[index], stop, free); ok {
			d.Set(index, longer)
			return true
		}
	}
	return false
}

// displace puts a stop in the place of a smaller one, which it gives back.
func (d *Draft) displace(stop Stop) (smaller Stop, ok bool) {
	type place struct{ route, at int }
	var places []place
	for index, route := range d.Routes {
		for at, other := range route.Stops {
			if other.Load.Bulk() < stop.Load.Bulk() && d.Holds(route.Vehicle, route.Load.Minus(other.Load).Plus(stop.Load)) {
				places = append(places, place{index, at})
			}
		}
		d.Work(len(route.Stops))
	}
	places = SortedBy(places, func(p place) int64 {
		path := d.Routes[p.route].Path
		return d.Via(path[p.at], &stop, path[p.at+2]) - d.Gap(path[p.at], path[p.at+1]) - d.Gap(path[p.at+1], path[p.at+2])
	})
	for _, p := range places[:min(len(places), displacementsTried)] {
		route := d.Routes[p.route]
		if changed, ok := d.Price(route.Vehicle, Replaced(route.Stops, p.at, stop)); ok {
			d.Set(p.route, changed)
			return route.Stops[p.at], true
		}
	}
	return smaller, false
}

// board serves one rider at a site, on the route that calls there if one does.
func (d *Draft) board(rider, site int32) bool {
	for index, route := range d.Routes {
		d.Work(len(route.Stops))
		if at := slices.IndexFunc(route.Stops, func(s Stop) bool { return s.Site == site }); at >= 0 {
			joined := d.stopAt(site, append(slices.Clip(route.Stops[at].Riders), rider)...)
			changed, ok := d.Fit(route.Vehicle, Replaced(route.Stops, at, joined), d.FreeFor(index))
			if ok {
				d.Set(index, changed)
			}
			return ok
		}
	}
	stop := d.stopAt(site, rider)
	return d.CanDrive([]Stop{stop}) && (d.insert(stop, false) || d.insert(stop, true) || d.Open(stop))
}
