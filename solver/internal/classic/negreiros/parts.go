package negreiros

import (
	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/search"
)

// Ulusoy gives the cheapest routes into which the best postman tour of the area can be cut.
func Ulusoy(a *Area) []search.Route { return split(a, a.tour(postman.Best)) }

// Longest gives the route that follows a tour as far as it can within a duration, and unloads where
// that costs least. It has no calls if none fits. It needs no streets.
func Longest(a *Area, vehicle int32, tour []search.Call, duration int32) search.Route {
	c, limited, longest := newCutter(a, vehicle, tour), a.Vehicles[vehicle], 0
	limited.MaxDuration, c.Vehicle = duration, &limited
	c.extend(0, func(end int, _ int64) { longest = end })
	return c.route(0, longest)
}
