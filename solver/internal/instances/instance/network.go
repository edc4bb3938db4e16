package instance

import (
	"fmt"
	"math"

	"example.com/schoolrun/solver/internal/engine/queue"
)

// NoPath is the distance between vertices that no path joins.
const NoPath = math.MaxInt32

// Network is the graph of an ArcRouting instance, whose vertices are Instance.Nodes. A route's
// Nodes are steps: see [Network.Step].
type Network struct {
	Tasks []Task
	// With Dumps, a vehicle unloads at one as often as it needs to, and before it goes home.
	Dumps    []int
	DumpCost int

	exits [][]exit
	rows  [][]int32
}

// Task is a link to be served, or a vertex if From and To are the same and it costs nothing.
type Task struct {
	From, To     int
	Cost, Demand int
	TwoWay       bool
	isVertex     bool
}

type exit struct{ to, cost int }

// Steps gives how many steps there are. Step 2t serves task t as listed, and 2t+1 in reverse.
// After those come the dumps.
func (n *Network) Steps() int { return 2*len(n.Tasks) + len(n.Dumps) }

// Step gives where a step starts and ends, and what it costs.
func (n *Network) Step(step int) (from, to, cost int) {
	if dump := step - 2*len(n.Tasks); dump >= 0 {
		return n.Dumps[dump], n.Dumps[dump], n.DumpCost
	}
	task := &n.Tasks[step/2]
	if step%2 == 1 {
		return task.To, task.From, task.Cost
	}
	return task.From, task.To, task.Cost
}

// Ways lists the steps that serve a task.
func (n *Network) Ways(task int) []int {
	if t := &n.Tasks[task]; t.TwoWay && t.From != t.To {
		return []int{2 * task, 2*task + 1}
	}
	return []int{2 * task}
}

// DistancesFrom gives the shortest drives from a vertex to every other, and keeps them.
func (n *Network) DistancesFrom(source int) []int32 {
	if n.rows == nil {
		n.rows = make([][]int32, len(n.exits))
	}
	if n.rows[source] != nil {
		return n.rows[source]
	}
	row := make([]int32, len(n.exits))
	for vertex := range row {
		row[vertex] = NoPath
	}
	row[source], n.rows[source] = 0, row
	var pending queue.Queue[int]
	for pending.Push(0, source); pending.Len() > 0; {
		reached, at := pending.Pop()
		if reached > int64(row[at]) {
			continue
		}
		for _, next := range n.exits[at] {
			if cost := reached + int64(next.cost); cost < int64(row[next.to]) {
				row[next.to] = int32(cost)
				pending.Push(cost, next.to)
			}
		}
	}
	return row
}

// stepLabels gives what a solution's text calls each step. Of tasks with the same ends, those that
// differ in cost or demand from the first are told apart as 1-2/2, 1-2/3 and so on.
func (in *Instance) stepLabels() []string {
	n := in.Network
	labels := make([]string, n.Steps())
	type size struct{ cost, demand int }
	twins := map[string][]size{}
	for index, task := range n.Tasks {
		for _, step := range n.Ways(index) {
			from, to, _ := n.Step(step)
			label := in.Nodes[from].ID
			if !task.isVertex {
				label += "-" + in.Nodes[to].ID
			}
			rank := 0
			for rank < len(twins[label]) && twins[label][rank] != (size{task.Cost, task.Demand}) {
				rank++
			}
			if rank == len(twins[label]) {
				twins[label] = append(twins[label], size{task.Cost, task.Demand})
			}
			if labels[step] = label; rank > 0 {
				labels[step] = fmt.Sprintf("%s/%d", label, rank+1)
			}
		}
	}
	for i, dump := range n.Dumps {
		labels[2*len(n.Tasks)+i] = "[" + in.Nodes[dump].ID + "]"
	}
	return labels
}

// WayHome gives the least cost from a vertex to the depot, arriving empty. If there are dumps, it
// also gives the step at which to unload on the way.
func (in *Instance) WayHome(vertex int) (step, cost int) {
	n, depot := in.Network, in.Depots[0]
	row := n.DistancesFrom(vertex)
	cost = int(row[depot])
	for i, dump := range n.Dumps {
		if via := int(row[dump]) + n.DumpCost + int(n.DistancesFrom(dump)[depot]); i == 0 || via < cost {
			step, cost = 2*len(n.Tasks)+i, via
		}
	}
	return step, cost
}
