// Package hierarchy finds shortest paths, one at a time or a table at once, with a customizable
// contraction hierarchy (Dibbelt, Strasser and Wagner 2016). Its shortcuts follow from the shape of
// the map alone, so it is built without witness searches, and closing streets only weighs it again.
// Nodes are numbered from least to most important, in the order that Dissect gives.
package hierarchy

import "slices"

// Infinite is the weight of no path. Two of them add up without overflow.
const Infinite int64 = 1 << 61

// Arc is a directed step with a weight above zero.
type Arc struct {
	From, To int32
	Weight   int64
}

// Shape lists each node's more important neighbours, shortcuts included, in rising order.
type Shape struct {
	first, head []int32
	parent      []int32 // the least important of those neighbours, or none
}

const (
	none int32 = -1
	// beaten marks a step that is on no shortest path.
	beaten int32 = -2
)

// NewShape contracts the nodes in the order of their numbers.
func NewShape(nodes int, arcs []Arc) *Shape {
	s := &Shape{first: make([]int32, nodes+1), parent: make([]int32, nodes)}
	firstArc, nextArc := slices.Repeat([]int32{none}, nodes), make([]int32, len(arcs))
	for i, a := range arcs {
		low := min(a.From, a.To)
		nextArc[i], firstArc[low] = firstArc[low], int32(i)
	}
	firstChild, nextChild, listedBy := slices.Repeat([]int32{none}, nodes), make([]int32, nodes), slices.Repeat([]int32{none}, nodes)
	for x := range int32(nodes) {
		listedBy[x] = x
		for i := firstArc[x]; i != none; i = nextArc[i] {
			if y := max(arcs[i].From, arcs[i].To); listedBy[y] != x {
				listedBy[y] = x
				s.head = append(s.head, y)
			}
		}
		for child := firstChild[x]; child != none; child = nextChild[child] {
			for _, y := range s.head[s.first[child]:s.first[child+1]] {
				if listedBy[y] != x {
					listedBy[y] = x
					s.head = append(s.head, y)
				}
			}
		}
		s.first[x+1], s.parent[x] = int32(len(s.head)), none
		if above := s.head[s.first[x]:]; len(above) > 0 {
			slices.Sort(above)
			s.parent[x] = above[0]
			nextChild[x], firstChild[above[0]] = firstChild[above[0]], x
		}
	}
	return s
}

// step joins a node to a more important one. A shortcut passes through middle.
type step struct {
	weight       int64
	head, middle int32
}

// steps holds each node's steps in one direction.
type steps struct {
	first []int32
	all   []step
}

func (s *steps) of(x int32) []step { return s.all[s.first[x]:s.first[x+1]] }

// Hierarchy answers queries for one set of weights. It is not safe for concurrent use.
type Hierarchy struct {
	parent            []int32
	up, down          steps // down runs from a step's head to its node
	forward, backward climb
	// The rest is working memory for tables.
	cells            [][Lanes]int64
	upPart, downPart steps
	local            []int32
}

// pair is the two directions between a node and a more important one.
type pair struct {
	up, down             int64
	upMiddle, downMiddle int32
}

func (p *pair) goesUp() bool   { return p.up < Infinite && p.upMiddle != beaten }
func (p *pair) goesDown() bool { return p.down < Infinite && p.downMiddle != beaten }

// Weigh gives the hierarchy of some or all of the arcs that the shape was made from.
func (s *Shape) Weigh(arcs []Arc) *Hierarchy {
	pairs := slices.Repeat([]pair{{Infinite, Infinite, none, none}}, len(s.head))
	for _, a := range arcs {
		if a.From == a.To {
			continue
		}
		low := min(a.From, a.To)
		i, _ := slices.BinarySearch(s.head[s.first[low]:s.first[low+1]], max(a.From, a.To))
		if p := &pairs[int(s.first[low])+i]; a.From == low {
			p.up = min(p.up, a.Weight)
		} else {
			p.down = min(p.down, a.Weight)
		}
	}
	nodes := len(s.parent)
	for x := range int32(nodes) {
		s.weighShortcutsOver(x, pairs)
	}
	h := &Hierarchy{parent: s.parent, forward: newClimb(nodes), backward: newClimb(nodes)}
	for x := int32(nodes) - 1; x >= 0; x-- {
		s.markBeaten(x, pairs)
	}
	var ups, downs int
	for i := range pairs {
		if pairs[i].goesUp() {
			ups++
		}
		if pairs[i].goesDown() {
			downs++
		}
	}
	h.up, h.down = steps{make([]int32, nodes+1), make([]step, 0, ups)}, steps{make([]int32, nodes+1), make([]step, 0, downs)}
	for x := range nodes {
		for i := s.first[x]; i < s.first[x+1]; i++ {
			p := &pairs[i]
			if p.goesUp() {
				h.up.all = append(h.up.all, step{p.up, s.head[i], p.upMiddle})
			}
			if p.goesDown() {
				h.down.all = append(h.down.all, step{p.down, s.head[i], p.downMiddle})
			}
		}
		h.up.first[x+1], h.down.first[x+1] = int32(len(h.up.all)), int32(len(h.down.all))
	}
	return h
}

// weighShortcutsOver offers the way through x to every two of its neighbours y and z.
func (s *Shape) weighShortcutsOver(x int32, pairs []pair) {
	head, end := s.head, int(s.first[x+1])
	for i := int(s.first[x]); i < end; i++ {
		xy := pairs[i]
		if xy.up == Infinite && xy.down == Infinite {
			continue
		}
		k := int(s.first[head[i]])
		for j := i + 1; j < end; j++ {
			for z := head[j]; head[k] != z; {
				k++
			}
			xz, yz := &pairs[j], &pairs[k]
			k++
			if w := xy.down + xz.up; w < yz.up {
				yz.up, yz.upMiddle = w, x
			}
			if w := xz.down + xy.up; w < yz.down {
				yz.down, yz.downMiddle = w, x
			}
		}
	}
}

// markBeaten lowers the steps of x to true distances, given that those above it are, and marks
// each that a way over more important nodes beats. Leaving these out makes queries much faster.
func (s *Shape) markBeaten(x int32, pairs []pair) {
	head, end := s.head, int(s.first[x+1])
	for i := int(s.first[x]); i < end; i++ {
		xy := &pairs[i]
		up, down := xy.up, xy.down
		k := int(s.first[head[i]])
		for j := i + 1; j < end; j++ {
			for z := head[j]; head[k] != z; {
				k++
			}
			xz, yz := &pairs[j], &pairs[k]
			k++
			up, down = min(up, xz.up+yz.down), min(down, yz.up+xz.down)
			if w := up + yz.up; w < xz.up {
				xz.up, xz.upMiddle = w, beaten
			}
			if w := yz.down + down; w < xz.down {
				xz.down, xz.downMiddle = w, beaten
			}
		}
		if up < xy.up {
			xy.up, xy.upMiddle = up, beaten
		}
		if down < xy.down {
			xy.down, xy.downMiddle = down, beaten
		}
	}
}
