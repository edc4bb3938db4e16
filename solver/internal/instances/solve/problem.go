package solve

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/instances/instance"
)

// translation is an instance as the engine's problem. Table nodes are renumbered along a
// space-filling curve, so that near places are near in memory.
type translation struct {
	problem *search.Problem
	// nodeOf gives the instance's node, or step, for each table node.
	nodeOf []int
	// scale is the length in the tables of one of the instance's units.
	scale float64
}

// longestUnits is the length, in the engine's integers, of the longest distance that is not a
// whole number. It leaves room to add up a route in 32 bits.
const longestUnits = 1 << 21

// costUnits makes costs finer than distances, so that temperatures and prices of overload can be too.
const costUnits = 1000

func translate(in *instance.Instance) translation {
	if in.Kind == instance.ArcRouting {
		return translateNetwork(in)
	}
	t := translation{problem: &search.Problem{Nodes: len(in.Nodes)}, nodeOf: curveOrder(in)}
	tableNode := make([]int32, len(in.Nodes))
	for i, node := range t.nodeOf {
		tableNode[node] = int32(i)
	}
	timed := in.Boarding != nil || slices.ContainsFunc(in.Fleet, func(v instance.VehicleType) bool { return v.MaxDuration > 0 })
	scale := unitsPerDistance(in, timed)
	t.scale = scale
	t.fillTables(in, scale, timed)
	t.addFleet(in, tableNode, scale)

	p := t.problem
	for i, node := range t.nodeOf {
		if slices.Contains(in.Depots, node) {
			continue
		}
		site, demand := int32(len(p.Sites)), int32(in.Nodes[node].Demand)
		p.Sites = append(p.Sites, search.Site{Ways: []int32{int32(i)}, ServiceTime: int32(min(math.Ceil(in.Nodes[node].Service*scale), search.Unlimited))})
		if in.Kind == instance.Capacitated {
			p.Riders = append(p.Riders, search.Rider{Options: []search.Option{{Site: site, MaxRide: search.Unlimited}}, Heads: 1, Seats: demand})
		}
	}
	for pupil := range in.Pupils {
		rider := search.Rider{Heads: 1, Seats: 1}
		if in.Boarding != nil {
			rider.ServiceTime = int32(math.Ceil(in.Boarding[pupil] * scale))
		}
		for site := range p.Sites {
			if in.Reaches(pupil, t.nodeOf[p.Sites[site].Ways[0]]) {
				rider.Options = append(rider.Options, search.Option{Site: int32(site), MaxRide: search.Unlimited})
			}
		}
		p.Riders = append(p.Riders, rider)
	}
	return t
}

// unitsPerDistance gives a power of two, so that whole distances and limits stay exact.
func unitsPerDistance(in *instance.Instance, timed bool) float64 {
	longest := 1e-9
	for node := range in.Nodes {
		longest = max(longest, 2*in.Distance(0, node))
	}
	if in.Matrix != nil {
		longest = max(longest, slices.Max(in.Matrix))
	}
	for _, vehicle := range in.Fleet {
		if timed {
			longest = max(longest, vehicle.MaxDuration/64)
		}
	}
	boarding := 0.0
	for _, time := range in.Boarding {
		boarding += time
	}
	longest = max(longest, boarding/64)
	if in.Rounded && !timed && longest < 1<<28 {
		return 1
	}
	_, exponent := math.Frexp(longestUnits / longest)
	return math.Ldexp(1, exponent-1)
}

// fillTables rounds times up, so that a route within the limit here is within it in real numbers.
func (t *translation) fillTables(in *instance.Instance, scale float64, timed bool) {
	n := len(t.nodeOf)
	table := search.Table{Distance: make([]int32, n*n)}
	if timed {
		table.Time = make([]int32, n*n)
	}
	t.problem.Symmetric = true
	for i, from := range t.nodeOf {
		for j, to := range t.nodeOf {
			units := float64(in.Distance(from, to) * scale)
			table.Distance[i*n+j] = int32(units + 0.5)
			if timed {
				table.Time[i*n+j] = int32(math.Ceil(units))
			}
			if in.Matrix != nil && j < i && table.Distance[i*n+j] != table.Distance[j*n+i] {
				t.problem.Symmetric = false
			}
		}
	}
	t.problem.Tables = []search.Table{table}
}

func (t *translation) addFleet(in *instance.Instance, tableNode []int32, scale float64) {
	p := t.problem
	for i, kind := range in.Fleet {
		vehicle := search.Vehicle{
			Start: tableNode[kind.Depot], End: tableNode[kind.Depot], Pool: int32(i), Seats: int32(kind.Capacity),
			MaxDuration: search.Unlimited,
			FixedCost:   int64(math.Round(kind.FixedCost * scale * costUnits)), DistanceCost: int64(math.Round(kind.UnitCost * costUnits)),
		}
		if kind.MaxDuration > 0 {
			vehicle.MaxDuration = int32(kind.MaxDuration * scale)
		}
		p.Vehicles, p.Pools = append(p.Vehicles, vehicle), append(p.Pools, cmp.Or(kind.Count, len(in.Nodes)))
	}
}

// curveOrder sorts the nodes along a Z-order curve.
func curveOrder(in *instance.Instance) []int {
	bound := in.Nodes[0].At.Bound()
	for _, node := range in.Nodes {
		bound = bound.Extend(node.At)
	}
	side := max(bound.Max[0]-bound.Min[0], bound.Max[1]-bound.Min[1], 1e-9)
	order, keys := make([]int, len(in.Nodes)), make([]uint32, len(in.Nodes))
	for i, node := range in.Nodes {
		order[i] = i
		x, y := uint32((node.At[0]-bound.Min[0])/side*4095), uint32((node.At[1]-bound.Min[1])/side*4095)
		for bit := range 12 {
			keys[i] |= (x>>bit&1 | y>>bit&1<<1) << (2 * bit)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}

func (t *translation) solution(in *instance.Instance, found *search.Solution) *instance.Solution {
	solution := &instance.Solution{}
	if in.Kind == instance.StopSelection {
		solution.StopOf = make([]int, len(in.Pupils))
	}
	for _, route := range found.Routes {
		trip := instance.Route{Type: int(route.Vehicle)}
		for _, call := range route.Calls {
			trip.Nodes = append(trip.Nodes, t.nodeOf[call.Node])
			for _, rider := range call.Riders {
				if solution.StopOf != nil {
					solution.StopOf[rider] = t.nodeOf[call.Node]
				}
			}
		}
		if in.Network != nil && len(in.Network.Dumps) > 0 {
			_, end, _ := in.Network.Step(trip.Nodes[len(trip.Nodes)-1])
			unloading, _ := in.WayHome(end)
			trip.Nodes = append(trip.Nodes, unloading)
		}
		solution.Routes = append(solution.Routes, trip)
	}
	return solution
}
