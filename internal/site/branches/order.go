package branches

import "slices"

// region is one segment, or a loop that begins with it.
type region struct {
	first int
	parts []region // of a loop
}

// order sorts the segments so that every jump goes forward, or to the first segment of a loop
// around it: a weak topological order (Bourdoncle 1993). Jumps to head are ignored, which opens
// the loop that the members form. Loops within are the strongly connected components (Tarjan 1972).
func (f *function) order(members []int, head int) []region {
	const unseen, placed = 0, 1 << 30
	rank := make(map[int]int, len(members))
	for _, i := range members {
		rank[i] = unseen
	}
	var regions []region
	var stack []int
	var visit func(i int) int
	visit = func(i int) int {
		stack = append(stack, i)
		own := len(stack)
		rank[i] = own
		lowest := placed
		for _, next := range f.segments[i].next {
			reached, member := rank[next]
			if !member || next == head {
				continue
			}
			if reached == unseen {
				reached = visit(next)
			}
			lowest = min(lowest, reached)
		}
		if lowest < own {
			return lowest
		}
		component := stack[own-1:]
		stack = stack[:own-1]
		for _, member := range component {
			rank[member] = placed
		}
		found := region{first: i}
		if lowest == own {
			found.parts = f.order(component, i)
		}
		regions = append(regions, found)
		return placed
	}
	for _, i := range members {
		if rank[i] == unseen {
			visit(i)
		}
	}
	slices.Reverse(regions)
	return regions
}
