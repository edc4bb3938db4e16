package scatter

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
)

// improve applies the study's four moves until none gains.
func improve(d *draft.Draft) {
	d.Descend(
		func(index int) bool { return swap(d, index) },
		func(a, b int) bool {
			gained := relocate(d, a, b)
			return relocate(d, b, a) || gained
		},
		d.Exchange,
		func(a, b int) bool { return cross(d, a, b) },
	)
	d.Refit()
	d.Complete(nil) // the moves may have made room for those left out
}

// swap changes over two stops of one route wherever that gains. The study calls this 2-opt.
func swap(d *draft.Draft, index int) (gained bool) {
	route := &d.Routes[index]
	for i := 0; i < len(route.Stops) && d.Work(len(route.Stops)); i++ {
		for j := i + 1; j < len(route.Stops); j++ {
			x, y, p, q := &route.Stops[i], &route.Stops[j], route.Path[i:], route.Path[j:]
			before := d.Gap(p[0], p[1]) + d.Gap(p[1], p[2]) + d.Gap(q[1], q[2])
			var after int64
			if j == i+1 {
				after = d.Via(p[0], y, x.Node) + d.Gap(x.Node, q[2])
			} else {
				before, after = before+d.Gap(q[0], q[1]), d.Via(p[0], y, p[2])+d.Via(q[0], x, q[2])
			}
			if after < before && d.Reorder(index, draft.Replaced(draft.Replaced(route.Stops, i, *y), j, *x)) {
				gained = true
			}
		}
	}
	return gained
}

// relocate moves stops from one route to their best place in another, wherever that gains.
func relocate(d *draft.Draft, from, to int) (gained bool) {
	giver, taker := &d.Routes[from], &d.Routes[to]
	for i := len(giver.Stops) - 1; i >= 0 && len(taker.Stops) > 0; i-- {
		stop, p := &giver.Stops[i], giver.Path[i:]
		if !d.Holds(taker.Vehicle, taker.Load.Plus(stop.Load)) {
			continue
		}
		at, detour := d.LeastDetour(taker.Path, stop)
		freesVehicle := len(giver.Stops) == 1
		if (freesVehicle || detour < d.Gap(p[0], p[1])+d.Gap(p[1], p[2])-d.Gap(p[0], p[2])) &&
			d.Trade(from, draft.Without(giver.Stops, i), to, draft.Inserted(taker.Stops, at, *stop)) {
			gained = true
		}
	}
	return gained
}

// cross cuts two routes and changes over their ends, at the first pair of cuts that gains.
func cross(d *draft.Draft, a, b int) bool {
	first, second := d.Routes[a], d.Routes[b]
	// onward is the drive from a cut in one route into the other's tail, and from that to its own end.
	onward := func(own *draft.Route, cut int, other *draft.Route, tail int) int64 {
		end := own.Path[len(own.Path)-1]
		if tail == len(other.Stops) {
			return d.Gap(own.Path[cut], end)
		}
		return d.Gap(own.Path[cut], other.Path[tail+1]) + d.Gap(other.Path[len(other.Stops)], end)
	}
	for i := range len(first.Stops) + 1 {
		d.Work(len(second.Stops))
		// The first route keeps its head and takes the second's tail, which shrinks as j grows.
		load := draft.LoadOf(first.Stops[:i]).Plus(second.Load)
		for j := range len(second.Stops) + 1 {
			if j > 0 {
				load = load.Minus(second.Stops[j-1].Load)
			}
			if !d.Holds(first.Vehicle, load) || !d.Holds(second.Vehicle, first.Load.Plus(second.Load).Minus(load)) {
				continue
			}
			freesVehicle := i == 0 && j == len(second.Stops) || j == 0 && i == len(first.Stops)
			if (freesVehicle || onward(&first, i, &second, j)+onward(&second, j, &first, i) < onward(&first, i, &first, i)+onward(&second, j, &second, j)) &&
				d.Trade(a, slices.Concat(first.Stops[:i], second.Stops[j:]), b, slices.Concat(second.Stops[:j], first.Stops[i:])) {
				return true
			}
		}
	}
	return false
}
