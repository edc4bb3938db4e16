package hierarchy

import "slices"

// Lanes is the number of rows of a table that are worked out in one sweep.
const Lanes = 8

// Rows works out the weights from each of from to each of to, by sweeping up and down the part of
// the hierarchy that they touch (restricted PHAST; Delling, Goldberg and Werneck 2011). It calls emit for
// each Lanes rows: columns[j][k] is the weight from from[first+k] to to[j], and is emit's to change.
func (h *Hierarchy) Rows(from, to [][]End, emit func(first int, columns [][Lanes]int64)) {
	rising, falling := h.up.reach(from), h.down.reach(to)
	h.local = slices.Grow(h.local[:0], len(h.parent))
	local := h.local[:len(h.parent)]
	var nodes []int32
	for x := range local {
		if rising[x] || falling[x] {
			local[x] = int32(len(nodes))
			nodes = append(nodes, int32(x))
		}
	}
	up, down := &h.upPart, &h.downPart
	up.restrict(&h.up, nodes, rising, local)
	down.restrict(&h.down, nodes, falling, local)
	for _, ends := range to { // each column is one more node, below all others
		for _, end := range ends {
			down.all = append(down.all, step{weight: end.Weight, head: local[end.Node]})
		}
		down.first = append(down.first, int32(len(down.all)))
	}
	h.cells = slices.Grow(h.cells[:0], len(nodes)+len(to))
	cells, reached := h.cells[:len(nodes)+len(to)], make([]bool, len(nodes))
	blank := [Lanes]int64(slices.Repeat([]int64{Infinite}, Lanes))
	for first := 0; first < len(from); first += Lanes {
		for x := range cells {
			cells[x] = blank
		}
		clear(reached)
		for lane, ends := range from[first:min(first+Lanes, len(from))] {
			for _, end := range ends {
				x := local[end.Node]
				cells[x][lane], reached[x] = min(cells[x][lane], end.Weight), true
			}
		}
		up.push(cells, reached)
		down.pull(cells, len(nodes)-1, -1, -1)
		down.pull(cells, len(nodes), len(cells), 1)
		emit(first, cells[len(nodes):])
	}
}

// reach marks the nodes to which the steps lead from the ends.
func (s *steps) reach(all [][]End) []bool {
	marked := make([]bool, len(s.first)-1)
	for _, ends := range all {
		for _, end := range ends {
			marked[end.Node] = true
		}
	}
	for x := range marked {
		if marked[x] {
			for _, next := range s.of(int32(x)) {
				marked[next.head] = true
			}
		}
	}
	return marked
}

// restrict makes s a copy of the steps of the wanted nodes, under their local numbers.
func (s *steps) restrict(whole *steps, nodes []int32, wanted []bool, local []int32) {
	s.first, s.all = append(s.first[:0], 0), s.all[:0]
	for _, x := range nodes {
		if wanted[x] {
			for _, next := range whole.of(x) {
				s.all = append(s.all, step{weight: next.weight, head: local[next.head]})
			}
		}
		s.first = append(s.first, int32(len(s.all)))
	}
}

// push carries weights upwards. Lanes are written out, as the compiler does not unroll loops.
func (s *steps) push(cells [][Lanes]int64, reached []bool) {
	for x := range reached {
		if !reached[x] {
			continue
		}
		c := &cells[x]
		c0, c1, c2, c3, c4, c5, c6, c7 := c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]
		for _, next := range s.of(int32(x)) {
			o, w := &cells[next.head], next.weight
			reached[next.head] = true
			o[0], o[1], o[2], o[3] = min(o[0], c0+w), min(o[1], c1+w), min(o[2], c2+w), min(o[3], c3+w)
			o[4], o[5], o[6], o[7] = min(o[4], c4+w), min(o[5], c5+w), min(o[6], c6+w), min(o[7], c7+w)
		}
	}
}

// pull carries weights downwards into the nodes from start to just before stop.
func (s *steps) pull(cells [][Lanes]int64, start, stop, stride int) {
	for x := start; x != stop; x += stride {
		c := &cells[x]
		c0, c1, c2, c3, c4, c5, c6, c7 := c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]
		for _, next := range s.of(int32(x)) {
			o, w := &cells[next.head], next.weight
			c0, c1, c2, c3 = min(c0, o[0]+w), min(c1, o[1]+w), min(c2, o[2]+w), min(c3, o[3]+w)
			c4, c5, c6, c7 = min(c4, o[4]+w), min(c5, o[5]+w), min(c6, o[6]+w), min(c7, o[7]+w)
		}
		c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7] = c0, c1, c2, c3, c4, c5, c6, c7
	}
}
