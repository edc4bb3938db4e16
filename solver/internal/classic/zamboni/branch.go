package zamboni

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/flow"
	"example.com/schoolrun/solver/internal/engine/queue"
)

// mostBranches bounds the memory of a search with a long budget.
const mostBranches = 1 << 20

// decision bars or fixes one leg, on top of earlier decisions.
type decision struct {
	from, to int32
	fixed    bool
	earlier  *decision
}

// branch is an assignment problem, with the undecided legs of its solution's shortest circuit.
type branch struct {
	decided *decision
	legs    [][2]int32
}

// branching searches for circuits through all nodes. An assignment of a successor to each node is
// a lower bound; where it falls into several circuits, each leg of the shortest is barred in turn.
type branching struct {
	*draft.Frame
	costs [][]int64
	// offer is given each circuit through all nodes, as the successor of each.
	offer func(next []int)
	// prove is given lower bounds on the cost of such circuits.
	prove func(bound int64)

	open queue.Queue[branch]
	// leastWhole is the cost of the cheapest such circuit so far.
	leastWhole int64
}

// search takes the branch of least bound first. A whole circuit is branched on too, as its true
// price may be higher, or it may break a rule.
func (b *branching) search() {
	b.leastWhole = math.MaxInt64
	b.explore(nil)
	for b.open.Len() > 0 {
		bound, parent := b.open.Pop()
		if bound >= b.Best().Cost {
			break
		}
		if b.prove(min(bound, b.leastWhole)); b.open.Len() > mostBranches {
			return
		}
		// Fixing the legs before the barred one keeps the branches apart.
		decided := parent.decided
		for _, leg := range parent.legs {
			if b.Spent() {
				return
			}
			b.explore(&decision{leg[0], leg[1], false, decided})
			decided = &decision{leg[0], leg[1], true, decided}
		}
	}
	b.prove(min(b.Best().Cost, b.leastWhole))
}

func (b *branching) explore(decided *decision) {
	n := len(b.costs)
	fixed := make([]bool, n)
	for d := decided; d != nil; d = d.earlier {
		fixed[d.from] = fixed[d.from] || d.fixed
	}
	next, cost, ok := b.assign(decided)
	if !ok || cost >= b.Best().Cost {
		return
	}
	var shortest [][2]int32
	circuits, seen := 0, make([]bool, n)
	for start := range n {
		if seen[start] {
			continue
		}
		var legs [][2]int32
		for at := start; !seen[at]; at = next[at] {
			if seen[at] = true; !fixed[at] {
				legs = append(legs, [2]int32{int32(at), int32(next[at])})
			}
		}
		if circuits++; circuits == 1 || len(legs) < len(shortest) {
			shortest = legs
		}
	}
	if circuits == 1 {
		b.leastWhole = min(b.leastWhole, cost)
		b.offer(next)
	}
	b.open.Push(cost, branch{decided, shortest})
}

// assign gives each node a successor of its own at least cost, if the decisions allow one.
func (b *branching) assign(decided *decision) (next []int, cost int64, ok bool) {
	b.Work(10 * len(b.costs) * len(b.costs))
	// A barred leg is dearer than any assignment without one.
	costs, barred := make([][]int64, len(b.costs)), int64(1)
	for from, row := range b.costs {
		costs[from], barred = slices.Clone(row), barred+slices.Max(row)
	}
	for node := range costs {
		costs[node][node] = barred
	}
	for d := decided; d != nil; d = d.earlier {
		for to := range costs {
			if (to == int(d.to)) != d.fixed {
				costs[d.from][to] = barred
			}
		}
	}
	next = flow.Assign(costs)
	for from, to := range next {
		cost += costs[from][to]
	}
	return next, cost, cost < barred
}
