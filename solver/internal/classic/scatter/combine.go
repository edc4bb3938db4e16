package scatter

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
)

// match pairs the routes of two members, those with most stops in common first. It gives for each
// route of a its partner as in b.routeAt, or -1, and counts the stops of a that the partners lack.
func match(a, b *member) (partners []int32, unshared int) {
	type overlap struct {
		route   int
		partner int32
		stops   int
	}
	var overlaps []overlap
	counts := make([]int, len(b.Routes)+1)
	for index, route := range a.Routes {
		for i := range route.Stops {
			counts[b.routeAt[route.Stops[i].Site]]++
		}
		for partner, stops := range counts {
			if partner > 0 && stops > 0 {
				overlaps = append(overlaps, overlap{index, int32(partner), stops})
			}
		}
		clear(counts)
		unshared += len(route.Stops)
	}
	a.Work(unshared + 10*len(overlaps))
	slices.SortStableFunc(overlaps, func(x, y overlap) int { return y.stops - x.stops })
	partners = slices.Repeat([]int32{-1}, len(a.Routes))
	for _, o := range overlaps {
		if partners[o.route] < 0 && !slices.Contains(partners, o.partner) {
			partners[o.route], unshared = o.partner, unshared-o.stops
		}
	}
	return partners, unshared
}

// difference counts the stops that two members serve on different routes.
func difference(a, b *member) int {
	_, unshared := match(a, b)
	return unshared
}

// combine keeps of each route of a the stops that its partner in b has too. The others go back in,
// those first that cost the least distance for each seat.
func combine(a, b *member) *draft.Draft {
	d := a.Empty()
	partners, _ := match(a, b)
	var loose []draft.Stop
	for index, route := range a.Routes {
		var shared []draft.Stop
		for _, stop := range route.Stops {
			if b.routeAt[stop.Site] == partners[index] {
				shared = append(shared, stop)
			} else {
				loose = append(loose, stop)
			}
		}
		if kept, ok := d.Price(route.Vehicle, shared); ok && len(shared) > 0 {
			d.Add(kept)
		} else {
			loose = append(loose, shared...)
		}
	}
	d.Complete(draft.SortedBy(loose, func(stop draft.Stop) float64 {
		var least int64
		for i, route := range d.Routes {
			if onward := d.Via(route.Path[len(route.Stops)], &stop, route.Path[len(route.Stops)+1]); i == 0 || onward < least {
				least = onward
			}
		}
		return float64(least) / float64(max(1, stop.Load.Bulk()))
	}))
	return d
}
