// Package draft holds what the methods of Zamboni and of scatter search have in common: riders fixed
// at stops, routes of stops that always keep the rules, and the ways to build and change them.
// A change is first sifted by distance and seats, which is cheap, and then priced by the engine.
package draft

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const (
	// mostStops bounds the first plan's work, which grows with the square of the stops and cannot be cut short.
	mostStops = 3000
	// Work is counted in comparisons of distances. An iteration takes about a millisecond.
	workPerIteration, workPerPricedStop = 100_000, 15
	// positionsTried is how many of the shortest places for a stop in a route are priced.
	positionsTried = 4
)

// Refusal names what no method built on this package can honour.
func Refusal(p *classic.Problem) *model.Message {
	switch {
	case p.Dump != nil:
		return &model.Message{Code: "method_cannot_unload"}
	case len(p.Places) > 0:
		return &model.Message{Code: "method_cannot_limit_stops"}
	}
	return RefusalOfSize(p, mostStops)
}

// RefusalOfSize refuses a problem that may need more than so many stops.
func RefusalOfSize(p *classic.Problem, most int) *model.Message {
	if min(len(p.Sites), len(p.Riders)) > most {
		return &model.Message{Code: "method_stop_count", Values: model.Values{"most": most}}
	}
	return nil
}

// Frame measures and prices routes for a run, and paces it.
type Frame struct {
	*classic.Run
	distance []int32
	calls    []search.Call
	work     int
	spent    bool
}

// NewFrame prepares to work on a run's problem.
func NewFrame(run *classic.Run) *Frame { return &Frame{Run: run, distance: run.Tables[0].Distance} }

// Work counts work done, ends an iteration when there is enough, and says whether budget is left.
// The steps that build a first plan go on whatever it says.
func (f *Frame) Work(amount int) bool {
	if f.work += amount; f.work >= workPerIteration {
		f.work, f.spent = 0, !f.Next()
	}
	return !f.spent
}

// Spent says that the budget has run out.
func (f *Frame) Spent() bool { return f.spent }

// Route is a vehicle's stops, priced. It keeps every rule, and is never changed in place.
type Route struct {
	Vehicle int32
	Stops   []Stop
	// Path is the nodes driven through: the start, one for each stop, and the end.
	Path []int32
	Load Load
	Cost int64
}

// Gap is the distance from one node to another.
func (f *Frame) Gap(from, to int32) int64 { return int64(f.distance[int(from)*f.Nodes+int(to)]) }

// Via is the distance between two nodes by way of a stop, passed in the best of its ways.
func (f *Frame) Via(from int32, stop *Stop, to int32) int64 {
	ways := f.Sites[stop.Site].Ways
	least := f.Gap(from, ways[0]) + f.Gap(ways[0], to)
	for _, way := range ways[1:] {
		least = min(least, f.Gap(from, way)+f.Gap(way, to))
	}
	return least
}

// detour is what a stop adds to a path when it follows the node at the given position.
func (f *Frame) detour(path []int32, position int, stop *Stop) int64 {
	return f.Via(path[position], stop, path[position+1]) - f.Gap(path[position], path[position+1])
}

// LeastDetour finds the position in a path after which a stop adds the least.
func (f *Frame) LeastDetour(path []int32, stop *Stop) (position int, detour int64) {
	f.Work(len(path))
	for at := range len(path) - 1 {
		if added := f.detour(path, at, stop); at == 0 || added < detour {
			position, detour = at, added
		}
	}
	return position, detour
}

// Holds is false if a load cannot fit in a vehicle.
func (f *Frame) Holds(vehicle int32, load Load) bool {
	return load.Seats() <= f.Vehicles[vehicle].Seats
}

// Price makes a route of the stops in this order, if that keeps the rules.
func (f *Frame) Price(vehicle int32, stops []Stop) (route Route, ok bool) {
	route = Route{Vehicle: vehicle, Load: LoadOf(stops)}
	if !f.Holds(vehicle, route.Load) {
		return route, false
	}
	f.Work(workPerPricedStop * len(stops))
	f.calls = f.calls[:0]
	for i := range stops {
		f.calls = append(f.calls, stops[i].Call)
	}
	if route.Cost, ok = f.Appraiser.Route(search.Route{Vehicle: vehicle, Calls: f.calls}); !ok {
		return route, false
	}
	route.Stops, route.Path = slices.Clone(stops), make([]int32, len(stops)+2)
	route.Path[0], route.Path[len(stops)+1] = f.Vehicles[vehicle].Start, f.Vehicles[vehicle].End
	for i, call := range f.calls {
		route.Stops[i].Node, route.Path[i+1] = call.Node, call.Node
	}
	return route, true
}

// Cheapest prices the stops on the best vehicle of the pools that have one free: the cheapest, then
// the smallest.
func (f *Frame) Cheapest(stops []Stop, free []int) (best Route, found bool) {
	for i := range f.Vehicles {
		vehicle := &f.Vehicles[i]
		if free[vehicle.Pool] <= 0 {
			continue
		}
		route, ok := f.Price(int32(i), stops)
		held := &f.Vehicles[best.Vehicle]
		if ok && (!found || cmp.Or(cmp.Compare(route.Cost, best.Cost), cmp.Compare(vehicle.Chairs, held.Chairs), cmp.Compare(vehicle.Seats, held.Seats)) < 0) {
			best, found = route, true
		}
	}
	return best, found
}

// Fit prices the stops on a vehicle or, failing that, on a free one. Free may be nil.
func (f *Frame) Fit(vehicle int32, stops []Stop, free []int) (Route, bool) {
	if route, ok := f.Price(vehicle, stops); ok || free == nil {
		return route, ok
	}
	return f.Cheapest(stops, free)
}

// With fits a route with one more stop, where that adds the least distance and keeps the rules.
func (f *Frame) With(route Route, stop Stop, free []int) (Route, bool) {
	var tried []int
	for range min(positionsTried, len(route.Path)-1) {
		best, least := -1, int64(0)
		for at := range len(route.Path) - 1 {
			if added := f.detour(route.Path, at, &stop); (best < 0 || added < least) && !slices.Contains(tried, at) {
				best, least = at, added
			}
		}
		f.Work(len(route.Path))
		if longer, ok := f.Fit(route.Vehicle, Inserted(route.Stops, best, stop), free); ok {
			return longer, true
		}
		tried = append(tried, best)
	}
	return route, false
}

// Least gives the index of the first item with the least key, or -1 if there are none.
func Least[T any](items []T, key func(T) int64) int {
	best, least := -1, int64(0)
	for i, item := range items {
		if k := key(item); i == 0 || k < least {
			best, least = i, k
		}
	}
	return best
}

// SortedBy gives a copy of the items by rising key, with each key worked out once.
func SortedBy[T any, K cmp.Ordered](items []T, key func(T) K) []T {
	keys, order := make([]K, len(items)), make([]int, len(items))
	for i, item := range items {
		keys[i], order[i] = key(item), i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
	sorted := make([]T, len(items))
	for i, at := range order {
		sorted[i] = items[at]
	}
	return sorted
}
