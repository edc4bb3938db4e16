package hierarchy

import "slices"

// End is a node at which a path may start or finish, with the weight that this adds.
type End struct {
	Node   int32
	Weight int64
}

// climb is a search towards ever more important nodes.
type climb struct {
	weight  []int64
	from    []int32
	visited []int32
}

func newClimb(nodes int) climb {
	return climb{weight: slices.Repeat([]int64{Infinite}, nodes), from: make([]int32, nodes)}
}

// run needs no heap: all that a node can reach lies on its chain of parents.
func (c *climb) run(ends []End, parent []int32, along *steps) {
	weight := c.weight
	for _, x := range c.visited {
		weight[x] = Infinite
	}
	c.visited = c.visited[:0]
	for _, end := range ends {
		if end.Weight < weight[end.Node] {
			weight[end.Node], c.from[end.Node] = end.Weight, none
		}
	}
	chains := make([]int32, 0, 8)
	for _, end := range ends {
		chains = append(chains, end.Node)
	}
	for len(chains) > 0 {
		if len(chains) > 1 {
			slices.Sort(chains)
			chains = slices.Compact(chains)
		}
		x := chains[0]
		c.visited = append(c.visited, x)
		if here := weight[x]; here < Infinite {
			for _, s := range along.of(x) {
				if w := here + s.weight; w < weight[s.head] {
					weight[s.head], c.from[s.head] = w, x
				}
			}
		}
		if chains[0] = parent[x]; chains[0] == none {
			chains = chains[1:]
		}
	}
}

// Path gives the nodes and weight of a lightest path from any of from to any of to, or Infinite.
func (h *Hierarchy) Path(from, to []End) ([]int32, int64) {
	h.forward.run(from, h.parent, &h.up)
	h.backward.run(to, h.parent, &h.down)
	top, best := none, Infinite
	for _, x := range h.forward.visited {
		if w := h.forward.weight[x] + h.backward.weight[x]; w < best {
			top, best = x, w
		}
	}
	if top == none {
		return nil, Infinite
	}
	var corners []int32
	for x := top; x != none; x = h.forward.from[x] {
		corners = append(corners, x)
	}
	slices.Reverse(corners)
	for x := h.backward.from[top]; x != none; x = h.backward.from[x] {
		corners = append(corners, x)
	}
	nodes := []int32{corners[0]}
	for i, x := range corners[1:] {
		nodes = h.unpack(nodes, corners[i], x)
	}
	return nodes, best
}

// unpack appends the nodes that follow a on the step from a to b.
func (h *Hierarchy) unpack(nodes []int32, a, b int32) []int32 {
	list := h.up.of(a)
	if b < a {
		list = h.down.of(b)
	}
	i := 0
	for list[i].head != max(a, b) {
		i++
	}
	if middle := list[i].middle; middle != none {
		return h.unpack(h.unpack(nodes, a, middle), middle, b)
	}
	return append(nodes, b)
}
