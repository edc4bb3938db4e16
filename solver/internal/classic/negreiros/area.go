package negreiros

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/search"
)

// Area is a problem whose sites are streets. Leg takes the place of its tables.
type Area struct {
	*search.Problem
	Streets *classic.Streets
	Leg     func(from, to int32) (distance, time int32)
	// Balance asks for equal loads in the trips of a vehicle.
	Balance bool
	// Next hands control to the host, and says whether there is budget left.
	Next func() bool
}

// effort is what some legs take.
type effort struct{ cost, time int64 }

func (e effort) plus(other effort) effort  { return effort{e.cost + other.cost, e.time + other.time} }
func (e effort) minus(other effort) effort { return effort{e.cost - other.cost, e.time - other.time} }

func (a *Area) drive(v *search.Vehicle, from, to int32) effort {
	distance, time := a.Leg(from, to)
	return effort{v.DistanceCost*int64(distance) + v.TimeCost*int64(time), int64(time)}
}

// cheapest gives the node, of those given, that costs least to go on to.
func (a *Area) cheapest(v *search.Vehicle, from int32, nodes []int32) int32 {
	return slices.MinFunc(nodes, func(x, y int32) int { return cmp.Compare(a.drive(v, from, x).cost, a.drive(v, from, y).cost) })
}

// waysFrom gives the ways of a site that begin at a vertex. A point may be passed with either heading.
func (a *Area) waysFrom(site, vertex int32) []int32 {
	return slices.DeleteFunc(slices.Clone(a.Sites[site].Ways), func(node int32) bool { return a.Streets.Ends[node][0] != vertex })
}

// canServe says whether a vehicle that did nothing else could serve a site by that way.
func (a *Area) canServe(v *search.Vehicle, site, node int32) bool {
	return a.Riders[site].Seats <= v.Seats && a.drive(v, v.Start, node).time+a.drive(v, node, v.End).time <= int64(v.MaxDuration)
}

func serving(site, node int32) search.Call {
	return search.Call{Site: site, Node: node, Riders: []int32{site}}
}

// tour gives the sites in the order of a postman's tour, or none if a site is cut off.
func (a *Area) tour(method postman.Method) (calls []search.Call) {
	found, err := postman.Solve(a.Streets.Problem, method)
	if err != nil {
		return nil
	}
	v := &a.Vehicles[0]
	at := v.Start
	for _, step := range found.Steps {
		if step.Serves {
			link := &a.Streets.Links[step.Link]
			from := link.From
			if step.Backward {
				from = link.To
			}
			at = a.cheapest(v, at, a.waysFrom(step.Link, from))
			calls = append(calls, serving(step.Link, at))
		}
	}
	return calls
}
