package branches

import "slices"

// region is one segment, or a loop that begins with it.
type region struct {
	first int
	parts []region // of a loop
}

// successors gives the segments that may follow one.
func (f *function) successors(i int) (next []int) {
	for _, p := range f.segments[i].pieces {
		if p.op != 0 && p.target != unwind && p.target < len(f.segments) {
			next = append(next, p.target)
		}
	}
	return next
}

// simplify joins each segment to the one before where that is its only way in, and gives those that can then be reached.
func (f *function) simplify() (reached []int) {
	waysIn := make([]int, len(f.segments))
	var arrive func(i int)
	arrive = func(i int) {
		if waysIn[i]++; waysIn[i] == 1 {
			for _, next := range f.successors(i) {
				arrive(next)
			}
		}
	}
	for i, s := range f.segments {
		if s.resumes {
			arrive(i)
		}
	}
	for i, s := range f.segments {
		if waysIn[i] == 0 {
			continue
		}
		if i > 0 && waysIn[i] == 1 && !s.resumes {
			before := &f.segments[reached[len(reached)-1]]
			if last := &before.pieces[len(before.pieces)-1]; last.op == opBr && last.target == i {
				last.op = 0
				before.pieces = append(before.pieces, s.pieces...)
				continue
			}
		}
		reached = append(reached, i)
	}
	return reached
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
		for _, next := range f.successors(i) {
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
