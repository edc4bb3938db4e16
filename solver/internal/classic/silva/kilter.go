package silva

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/queue"
)

// circulation is a least-cost flow with bounds and no supplies, solved by the out-of-kilter algorithm
// (Fulkerson 1961). It may start from any flow and duals, so arcs can be added to a solved one.
type circulation struct {
	// An arc is two edges, one at each of its nodes: to raise its flow, and to lower it.
	edges     [][]edge
	potential []int64

	// These belong to the latest labelling.
	distance []int64
	via      []*edge
	labelled []int32
	pending  queue.Queue[int32]
}

type edge struct {
	cost int64
	// twin is the index of the opposite edge, among those of the node that this one leads to.
	to, twin int32
	// room is the flow that may be added within the bounds, and owed is what must be.
	room, owed int32
	lowers     bool
}

const unlabelled = math.MaxInt64

func newCirculation(nodes int) *circulation {
	c := &circulation{edges: make([][]edge, nodes), potential: make([]int64, nodes), distance: make([]int64, nodes), via: make([]*edge, nodes)}
	for node := range c.distance {
		c.distance[node] = unlabelled
	}
	return c
}

// addArc adds an arc with no flow, between two different nodes.
func (c *circulation) addArc(from, to, lower, upper int, cost int64) {
	c.edges[from] = append(c.edges[from], edge{cost: cost, to: int32(to), twin: int32(len(c.edges[to])), room: int32(upper), owed: int32(lower)})
	c.edges[to] = append(c.edges[to], edge{cost: -cost, to: int32(from), twin: int32(len(c.edges[from]) - 1), room: int32(-lower), lowers: true})
}

func (c *circulation) reduced(from, to int, cost int64) int64 {
	return cost + c.potential[from] - c.potential[to]
}

// solve brings each arc into kilter in turn, which takes none out of it. A feasible flow must exist.
func (c *circulation) solve() {
	for from := range c.edges {
		for i := range c.edges[from] {
			for e := &c.edges[from][i]; e.owed > 0 || e.room > 0 && c.reduced(from, int(e.to), e.cost) < 0; {
				c.improve(int32(from), e)
			}
		}
	}
}

// improve sends one unit round a cycle through an edge that is out of kilter, unless a change of the
// duals puts it in kilter first.
func (c *circulation) improve(from int32, e *edge) {
	limit := int64(unlabelled)
	if e.owed == 0 {
		limit = -c.reduced(int(from), int(e.to), e.cost)
	}
	reach := c.label(e.to, from, limit)
	for _, node := range c.labelled {
		c.potential[node] += min(0, c.distance[node]-reach)
		c.distance[node] = unlabelled
	}
	if reach < limit {
		for node := from; node != e.to; {
			node = c.push(c.via[node])
		}
		c.push(e)
	}
}

// label gives the distance from source to sink, up to a limit. Fulkerson labels what can be reached at
// no cost, changes the duals, and labels again: Dijkstra's method does all those steps in one.
func (c *circulation) label(source, sink int32, limit int64) int64 {
	c.pending.Clear()
	c.distance[source], c.labelled = 0, append(c.labelled[:0], source)
	for c.pending.Push(0, source); c.pending.Len() > 0; {
		at, node := c.pending.Pop()
		if at >= limit {
			break
		}
		if at > c.distance[node] {
			continue
		}
		for i := range c.edges[node] {
			e, further := &c.edges[node][i], at
			if e.room <= 0 {
				continue
			}
			if e.owed == 0 {
				further += max(0, c.reduced(int(node), int(e.to), e.cost))
			}
			if further < min(limit, c.distance[e.to]) {
				c.distance[e.to], c.via[e.to], c.labelled = further, e, append(c.labelled, e.to)
				c.pending.Push(further, e.to)
				if e.to == sink {
					limit = further
				}
			}
		}
	}
	return limit
}

// push sends one unit along an edge, and gives the node that it leaves.
func (c *circulation) push(e *edge) int32 {
	twin := &c.edges[e.to][e.twin]
	e.room, e.owed, twin.room = e.room-1, max(0, e.owed-1), twin.room+1
	return twin.to
}

// successor gives where a node sends flow beyond a lower bound, or -1.
func (c *circulation) successor(node int) int {
	for _, e := range c.edges[node] {
		if !e.lowers && c.edges[e.to][e.twin].room > 0 {
			return int(e.to)
		}
	}
	return -1
}
