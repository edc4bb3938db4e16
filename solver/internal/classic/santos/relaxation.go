package santos

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/simplex"
	"example.com/schoolrun/solver/internal/engine/search"
)

// relaxation is what the study's masters know of routing. It has one kind of vehicle and one way to pass a site,
// so each leg takes the least of any. The routes' ends are the point after the sites.
type relaxation struct {
	*search.Problem
	*pacer
	costs, times                       [][]int64
	mostSeats, mostChairs, mostLasting int32
}

func newRelaxation(p *search.Problem, pacer *pacer) *relaxation {
	r, ends := &relaxation{Problem: p, pacer: pacer}, len(p.Sites)
	for range ends + 1 {
		r.costs, r.times = append(r.costs, slices.Repeat([]int64{never}, ends+1)), append(r.times, slices.Repeat([]int64{never}, ends+1))
	}
	for i := range p.Vehicles {
		vehicle := &p.Vehicles[i]
		r.mostSeats, r.mostChairs, r.mostLasting = max(r.mostSeats, vehicle.Seats), max(r.mostChairs, vehicle.Chairs), max(r.mostLasting, vehicle.MaxDuration)
		for from, a := range append(slices.Clone(p.Sites), search.Site{Ways: []int32{vehicle.Start}}) {
			for to, b := range append(slices.Clone(p.Sites), search.Site{Ways: []int32{vehicle.End}}) {
				for way := 0; way < len(a.Ways)*len(b.Ways) && from != to; way++ {
					tail, head := a.Ways[way/len(b.Ways)], b.Ways[way%len(b.Ways)]
					cost := classic.LegCost(p, vehicle, tail, head)
					if from == ends {
						cost += vehicle.FixedCost
					}
					r.costs[from][to], r.times[from][to] = min(r.costs[from][to], cost), min(r.times[from][to], int64(p.Tables[vehicle.Table].Time[int(tail)*p.Nodes+int(head)]))
				}
			}
		}
	}
	return r
}

// cheapestLegs is the objective (4.1) before any cut.
func (r *relaxation) cheapestLegs(sites set) (total int64) {
	for site := range sites.all() {
		total += slices.Min(r.costs[site])
	}
	return total
}

// cost is the objective (4.32) for the sites that are used and their demands. Without demands, it is a bound for any.
// After the legs, the variables are each site's load and time, as parts of their limits.
func (r *relaxation) cost(sites set, demands []demand) int64 {
	var legs [][2]int
	var costs []float64
	points, count := sites|1<<len(r.Sites), len(r.Sites)
	for from := range points.all() {
		for to := range (points &^ (1 << from)).all() {
			legs, costs = append(legs, [2]int{from, to}), append(costs, float64(r.costs[from][to]))
		}
	}
	costs = append(costs, make([]float64, 2*count)...)
	lp := simplex.New(costs, slices.Repeat([]float64{1}, len(costs)), r.spend)
	for site := range sites.all() {
		for end := range 2 {
			lp.Require(simplex.Cut, func(id int) float64 {
				if id < len(legs) && legs[id][end] == site {
					return 1
				}
				return 0
			}, 1, 1)
		}
	}
	loads, dwells := make([]int64, count), make([]int64, count)
	for _, d := range demands {
		if dwells[d.Site] += int64(d.ServiceTime); !d.Outbound {
			loads[d.Site] += int64(d.Seats)
		}
	}
	// broken adds the row (4.44) or (4.46) for a leg, if the solution breaks it.
	broken := func(values []float64, leg, first int, gain, most int64) bool {
		from, to, part := first+legs[leg][0], first+legs[leg][1], min(1, float64(gain)/float64(max(1, most)))
		if values[to]-values[from]-float64(2*values[leg]) > part-2-100*simplex.Tolerance {
			return false
		}
		factors := map[int]float64{to: 1, from: -1, leg: -2}
		lp.Require(simplex.Cut, func(id int) float64 { return factors[id] }, part-2, math.Inf(1))
		return true
	}
	for isCut := true; isCut; {
		if !lp.Solve(math.Inf(1)) && !r.stopped {
			return never
		}
		values := make([]float64, len(costs))
		for v := range lp.All() {
			values[v.ID] = v.Value
		}
		isCut = false
		for leg, ends := range legs {
			if from, to := ends[0], ends[1]; max(from, to) < count && !r.stopped {
				isCut = broken(values, leg, len(legs), loads[to], int64(r.mostSeats)) || isCut
				isCut = r.mostLasting < search.Unlimited && broken(values, leg, len(legs)+count, r.times[from][to]+dwells[to], int64(r.mostLasting)) || isCut
			}
		}
	}
	return int64(lp.Objective)
}
