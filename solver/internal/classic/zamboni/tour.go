package zamboni

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// mostTourStops keeps one assignment problem to about an iteration.
const mostTourStops = 200

// Tour finds the cheapest order in which one bus serves every stop, by branch and bound.
func Tour() classic.Method {
	return classic.Method{Name: "tour", Refusal: refuseTour, Solve: solveTour}
}

func refuseTour(p *classic.Problem) *model.Message {
	if refusal := draft.Refusal(p); refusal != nil {
		return refusal
	}
	seats := map[bool]int64{}
	for _, rider := range p.Riders {
		seats[rider.Outbound] += int64(rider.Seats)
	}
	switch {
	case !slices.ContainsFunc(p.Vehicles, func(v search.Vehicle) bool { return int64(v.Seats) >= max(seats[false], seats[true]) }):
		return &model.Message{Code: "tour_lacks_seats"}
	case slices.ContainsFunc(p.Riders, func(r search.Rider) bool { return len(r.Options) > 1 }):
		return &model.Message{Code: "tour_cannot_choose_stops"}
	}
	if refusal := draft.RefusalOfSize(p, mostTourStops); refusal != nil {
		return refusal
	}
	trial := classic.Method{Solve: func(run *classic.Run) {
		f := draft.NewFrame(run)
		firstTour(f, f.Stops()).Offer()
	}}
	if classic.Complete(trial, p, 0, math.MaxInt64).Best().UnservedHeads > 0 {
		return &model.Message{Code: "tour_breaks_limits"}
	}
	return nil
}

// firstTour puts as many of the stops as it can on one route.
func firstTour(f *draft.Frame, stops []draft.Stop) *draft.Draft {
	d := f.Empty()
	for _, stop := range stops {
		if len(d.Routes) == 0 {
			d.Open(stop)
			continue
		}
		longer, ok := d.With(d.Routes[0], stop, f.Pools)
		if !ok {
			d.Descend(untangle(d))
			if longer, ok = d.With(d.Routes[0], stop, f.Pools); !ok {
				break
			}
		}
		d.Set(0, longer)
	}
	d.Refit()
	return d
}

func solveTour(run *classic.Run) {
	f := draft.NewFrame(run)
	stops := f.Stops()
	d := firstTour(f, stops)
	if d.Offer().UnservedHeads > 0 || len(stops) == 0 {
		// The budget ran out before one route took everyone.
		d.Complete(nil)
		d.Offer()
		return
	}
	d.Descend(untangle(d))
	d.Offer()

	costs := leastCosts(f, stops)
	allowance := gainOfMoreBuses(f, costs)
	tree := branching{Frame: f, costs: costs, prove: func(bound int64) { f.Prove(bound - allowance) }}
	tree.offer = func(next []int) {
		var ordered []draft.Stop
		for at := next[0]; at != 0; at = next[at] {
			ordered = append(ordered, stops[at-1])
		}
		if route, ok := f.Cheapest(ordered, f.Pools); ok && route.Cost < f.Best().Cost {
			d.Set(0, route)
			d.Offer()
		}
	}
	tree.search()
}

// leastCosts gives for each leg a cost that no vehicle undercuts. Node 0 is the route's start and
// end, and node i the stop i-1, whose own costs are in the legs to it. Time aboard is not counted.
func leastCosts(f *draft.Frame, stops []draft.Stop) [][]int64 {
	costs := make([][]int64, len(stops)+1)
	for from := range costs {
		costs[from] = slices.Repeat([]int64{math.MaxInt64}, len(costs))
	}
	for _, v := range f.Vehicles {
		if f.Pools[v.Pool] == 0 {
			continue
		}
		leaving, reaching, own := [][]int32{{v.Start}}, [][]int32{{v.End}}, []int64{v.FixedCost}
		for _, stop := range stops {
			ways := f.Sites[stop.Site].Ways
			leaving, reaching, own = append(leaving, ways), append(reaching, ways), append(own, costOfCall(f, &v, stop))
		}
		for from := range costs {
			f.Work(len(costs))
			for to := range costs {
				costs[from][to] = min(costs[from][to], costOfLeg(f, &v, leaving[from], reaching[to])+own[to])
			}
		}
	}
	return costs
}

func costOfCall(f *draft.Frame, v *search.Vehicle, stop draft.Stop) (cost int64) {
	time := f.Sites[stop.Site].ServiceTime
	for _, rider := range stop.Riders {
		cost, time = cost+f.Riders[rider].Options[0].Cost, time+f.Riders[rider].ServiceTime
	}
	if f.Tables[v.Table].Time != nil {
		cost += v.TimeCost * int64(time)
	}
	return cost
}

func costOfLeg(f *draft.Frame, v *search.Vehicle, froms, tos []int32) int64 {
	least := int64(math.MaxInt64)
	for _, from := range froms {
		for _, to := range tos {
			least = min(least, classic.LegCost(f.Problem.Problem, v, from, to))
		}
	}
	return least
}

// gainOfMoreBuses is the most by which several routes can undercut the tour that strings them
// together. Taken off a bound on tours, it gives a bound on all solutions.
func gainOfMoreBuses(f *draft.Frame, costs [][]int64) int64 {
	gain, buses := int64(0), 0
	for from := 1; from < len(costs); from++ {
		for to := 1; to < len(costs); to++ {
			if from != to {
				gain = max(gain, costs[from][to]-costs[from][0]-costs[0][to])
			}
		}
	}
	for _, count := range f.Pools {
		buses = min(buses+count, len(costs)-1)
	}
	return gain * int64(buses-1)
}
