package zamboni

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/draft"
)

// neighboursTried is how many of the nearest stops a route tries to go on to before it ends.
const neighboursTried = 20

// Savings is the construction of Clarke and Wright, with no improvement after it.
func Savings() classic.Method { return construction("savings", bySavings) }

// Sweep is the construction of Gillett and Miller, from a stop drawn at random.
func Sweep() classic.Method {
	return construction("sweep", func(f *draft.Frame, stops []draft.Stop) *draft.Draft {
		return f.Sweep(stops, f.Random.IntN(max(1, len(stops))))
	})
}

// Nearest builds one route after another, each time going on to the nearest stop that fits.
func Nearest() classic.Method { return construction("nearest", byNearestNeighbour) }

func construction(name string, build func(*draft.Frame, []draft.Stop) *draft.Draft) classic.Method {
	return classic.Method{Name: name, Refusal: draft.Refusal, Solve: func(run *classic.Run) {
		f := draft.NewFrame(run)
		build(f, f.Stops()).Offer()
	}}
}

func bySavings(f *draft.Frame, stops []draft.Stop) *draft.Draft {
	var clusters []cluster
	var buses fleet
	for _, g := range splitByGarage(f, stops) {
		clusters, buses = append(clusters, g.cluster), append(buses, g.fleet...)
	}
	d := f.Empty()
	d.Complete(draft.LargestFirst(giveBuses(d, joinBySavings(f, clusters, buses), slices.Clone(f.Pools))))
	d.Refit()
	return d
}

func byNearestNeighbour(f *draft.Frame, waiting []draft.Stop) *draft.Draft {
	d, garages := f.Empty(), garagesOf(f)
	var left []draft.Stop
	for len(waiting) > 0 {
		f.Work(len(waiting) * len(garages))
		first := draft.Least(waiting, func(stop draft.Stop) int64 {
			from := func(g *garage) int64 { return distanceTo(f, g.start, stop) }
			return from(garages[draft.Least(garages, from)])
		})
		stop := waiting[first]
		if waiting = draft.Without(waiting, first); d.Open(stop) {
			waiting = extendByNearest(d, len(d.Routes)-1, waiting)
		} else {
			left = append(left, stop)
		}
	}
	d.Complete(draft.LargestFirst(left))
	d.Refit()
	return d
}

// extendByNearest adds stops at a route's end while any near one fits, and gives those that are left.
func extendByNearest(d *draft.Draft, index int, waiting []draft.Stop) []draft.Stop {
	for {
		route, free := d.Routes[index], d.FreeFor(index)
		d.Work(10 * len(waiting))
		waiting = draft.SortedBy(waiting, func(stop draft.Stop) int64 { return distanceTo(d.Frame, route.Path[len(route.Stops)], stop) })
		next := slices.IndexFunc(waiting[:min(len(waiting), neighboursTried)], func(stop draft.Stop) bool {
			longer, ok := d.Fit(route.Vehicle, append(slices.Clip(route.Stops), stop), free)
			if ok {
				d.Set(index, longer)
			}
			return ok
		})
		if next < 0 {
			return waiting
		}
		waiting = slices.Delete(waiting, next, next+1)
	}
}

func distanceTo(f *draft.Frame, from int32, stop draft.Stop) int64 {
	return min(f.Gap(from, stop.Node), f.Gap(from, otherWay(f, stop)))
}
