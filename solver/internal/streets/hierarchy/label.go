package hierarchy

// Label is a finished climb: the nodes that it reached, in rising order, with their weights. Keeping
// labels makes the weight between two ends a merge of two lists.
type Label struct {
	nodes   []int32
	weights []int64
}

// From gives the label for paths that start at the ends.
func (h *Hierarchy) From(ends []End) Label { return h.forward.label(ends, h.parent, &h.up) }

// To gives the label for paths that finish at the ends.
func (h *Hierarchy) To(ends []End) Label { return h.backward.label(ends, h.parent, &h.down) }

func (c *climb) label(ends []End, parent []int32, along *steps) Label {
	c.run(ends, parent, along)
	l := Label{make([]int32, 0, len(c.visited)), make([]int64, 0, len(c.visited))}
	for _, x := range c.visited {
		if c.weight[x] < Infinite {
			l.nodes, l.weights = append(l.nodes, x), append(l.weights, c.weight[x])
		}
	}
	return l
}

// Between gives the weight of a lightest path, or Infinite.
func Between(from, to Label) int64 {
	best := Infinite
	for i, j := 0, 0; i < len(from.nodes) && j < len(to.nodes); {
		switch {
		case from.nodes[i] < to.nodes[j]:
			i++
		case from.nodes[i] > to.nodes[j]:
			j++
		default:
			best, i, j = min(best, from.weights[i]+to.weights[j]), i+1, j+1
		}
	}
	return best
}
