package draft

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/search"
)

// hubOf gives the nearest node at which a stop's riders may begin or end their ride: the school or depot.
func (f *Frame) hubOf(stop Stop) int32 {
	hub := func(v search.Vehicle) int32 {
		if f.Riders[stop.Riders[0]].Outbound {
			return v.Start
		}
		return v.End
	}
	return hub(f.Vehicles[Least(f.Vehicles, func(v search.Vehicle) int64 { return f.Via(hub(v), &stop, hub(v)) })])
}

// Sweep builds routes as a ray turns about the school or depot, from the stop of the given index on.
// Each stop joins the latest route if it can, and else starts the next (Gillett and Miller).
func (f *Frame) Sweep(stops []Stop, first int) *Draft {
	bearing := func(stop Stop) float64 {
		at, hub := f.Points[stop.Node], f.Points[f.hubOf(stop)]
		return math.Atan2(at[1]-hub[1], at[0]-hub[0])
	}
	swept := SortedBy(SortedBy(stops, func(stop Stop) float64 {
		turned := bearing(stop) - bearing(stops[first])
		if turned < 0 {
			turned += 2 * math.Pi
		}
		return turned
	}), f.hubOf)

	d := f.Empty()
	var left []Stop
	for i, stop := range swept {
		if last := len(d.Routes) - 1; last >= 0 && f.hubOf(stop) == f.hubOf(swept[i-1]) {
			if longer, ok := d.With(d.Routes[last], stop, d.FreeFor(last)); ok {
				d.Set(last, longer)
				continue
			}
		}
		if !d.Open(stop) {
			left = append(left, stop)
		}
	}
	d.Complete(LargestFirst(left))
	d.Refit()
	return d
}
