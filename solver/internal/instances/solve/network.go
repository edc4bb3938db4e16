package solve

import (
	"cmp"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/instances/instance"
)

// translateNetwork states arc routing as the engine's problem. A table node is a way of serving a
// task, a dump, or the depot. Legs run from the middle of one step to the middle of the next, at
// twice their cost so as to stay whole: that gives the engine a true sense of nearness and scale,
// although most drives between tasks cost nothing.
func translateNetwork(in *instance.Instance) translation {
	n, kind := in.Network, in.Fleet[0]
	p := &search.Problem{Symmetric: len(n.Dumps) == 0, Pools: []int{cmp.Or(kind.Count, len(n.Tasks))}}
	t := translation{problem: p, scale: 2}
	addNodes := func(steps ...int) (nodes []int32) {
		for _, step := range steps {
			nodes, t.nodeOf = append(nodes, int32(len(t.nodeOf))), append(t.nodeOf, step)
		}
		return nodes
	}
	for index, task := range n.Tasks {
		p.Sites = append(p.Sites, search.Site{Ways: addNodes(n.Ways(index)...)})
		p.Riders = append(p.Riders, search.Rider{Options: []search.Option{{Site: int32(index), MaxRide: search.Unlimited}}, Heads: 1, Seats: int32(task.Demand)})
	}
	if len(n.Dumps) > 0 {
		p.Dump = &search.Site{}
		for step := 2 * len(n.Tasks); step < n.Steps(); step++ {
			p.Dump.Ways = append(p.Dump.Ways, addNodes(step)...)
		}
	}
	depot := int32(len(t.nodeOf))
	p.Nodes = len(t.nodeOf) + 1
	t.fillLegs(in)
	vehicle := search.Vehicle{Start: depot, End: depot, Seats: int32(kind.Capacity), MaxDuration: search.Unlimited, DistanceCost: costUnits}
	if kind.MaxDuration > 0 {
		vehicle.MaxDuration, p.Tables[0].Time = int32(min(2*kind.MaxDuration, search.Unlimited)), p.Tables[0].Distance
	}
	p.Vehicles = []search.Vehicle{vehicle}
	return t
}

func (t *translation) fillLegs(in *instance.Instance) {
	n, p, depot := in.Network, t.problem, in.Depots[0]
	starts, ends, costs := make([]int, p.Nodes), make([]int, p.Nodes), make([]int, p.Nodes)
	starts[p.Nodes-1], ends[p.Nodes-1] = depot, depot
	for node, step := range t.nodeOf {
		starts[node], ends[node], costs[node] = n.Step(step)
	}
	legs := make([]int32, p.Nodes*p.Nodes)
	for a := range p.Nodes {
		row := n.DistancesFrom(ends[a])
		for b, start := range starts {
			drive := int(row[start])
			if b == p.Nodes-1 {
				_, drive = in.WayHome(ends[a])
			}
			legs[a*p.Nodes+b] = int32(min(costs[a]+2*drive+costs[b], search.Unlimited))
			p.Symmetric = p.Symmetric && row[start] == n.DistancesFrom(start)[ends[a]]
		}
	}
	for _, task := range n.Tasks {
		p.Symmetric = p.Symmetric && (task.TwoWay || task.From == task.To)
	}
	p.Tables = []search.Table{{Distance: legs}}
}
