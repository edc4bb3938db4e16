package flow

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/queue"
)

// Edge joins two vertices of a graph to be matched. Its cost is not negative.
type Edge struct {
	A, B int32
	Cost int64
}

// PerfectMatching gives the indexes of the edges of a cheapest set that touches each vertex once,
// or false if there is none. It is the primal-dual blossom method (Edmonds 1965; Galil 1986), growing
// one tree at a time, so that on a sparse graph the work stays near the vertex being matched.
func PerfectMatching(vertices int, edges []Edge) (chosen []int32, ok bool) {
	m := newMatcher(vertices, edges)
	for vertex := range int32(vertices) {
		if root := m.top(vertex); m.blossoms[root].mate == none && !m.augmentFrom(root) {
			return nil, false
		}
	}
	// Opening a blossom settles the matching inside it. Parents are made after their children.
	for id := int32(len(m.blossoms)) - 1; id >= int32(vertices); id-- {
		if m.blossoms[id].children != nil {
			m.open(id)
		}
	}
	for vertex := range vertices {
		if half := m.blossoms[vertex].mate; half%2 == 0 {
			chosen = append(chosen, half/2)
		}
	}
	return chosen, true
}

// The side of the growing tree that a blossom is on, which is also the rate at which its dual rises.
const (
	inner = -1
	free  = 0
	outer = 1
)

// dual is a value that changes at a steady rate as the tree's clock runs.
type dual struct{ offset, rate int64 }

func (d dual) at(now int64) int64 { return d.offset + d.rate*now }

func (d *dual) setRate(rate, now int64) { d.offset, d.rate = d.offset+(d.rate-rate)*now, rate }

// blossom is a vertex, or an odd cycle of blossoms. Edges are held as halves: 2e leads from A to B,
// and 2e+1 back.
type blossom struct {
	// links[i] leads from children[i] to the next child.
	children, links []int32
	// mate leads out of the blossom, and via into an inner one from its parent in the tree.
	mate, via int32
	// Its vertices are a list from first to last. Those of an outermost blossom all bear its badge.
	first, last, size, badge int32
	own                      dual
	seen                     int32
}

type matcher struct {
	edges    []Edge
	exits    [][]int32
	blossoms []blossom
	// A blossom takes over the badge of its largest child, so that deep nests are not relabelled.
	nextVertex, badgeOf, bearer []int32
	// total is, for each vertex, the sum of the duals of all blossoms that hold it.
	total []dual

	now     int64
	stamp   int32
	touched []int32
	// events holds half edges by when they become tight and, as ^id, inner blossoms by when they open.
	events queue.Queue[int32]
}

func newMatcher(vertices int, edges []Edge) *matcher {
	m := &matcher{edges: edges, exits: make([][]int32, vertices), nextVertex: make([]int32, vertices), total: make([]dual, vertices)}
	for vertex := range int32(vertices) {
		m.blossoms = append(m.blossoms, blossom{mate: none, first: vertex, last: vertex, size: 1, badge: vertex})
		m.badgeOf, m.bearer = append(m.badgeOf, vertex), append(m.bearer, vertex)
	}
	for i, edge := range edges {
		half := 2 * int32(i)
		m.exits[edge.A], m.exits[edge.B] = append(m.exits[edge.A], half), append(m.exits[edge.B], half+1)
		if a, b := &m.blossoms[edge.A], &m.blossoms[edge.B]; edge.Cost == 0 && a != b && a.mate == none && b.mate == none {
			a.mate, b.mate = half, half+1
		}
	}
	return m
}

func (m *matcher) from(half int32) int32 {
	if half%2 == 0 {
		return m.edges[half/2].A
	}
	return m.edges[half/2].B
}

// top gives the outermost blossom that holds a vertex.
func (m *matcher) top(vertex int32) int32 { return m.bearer[m.badgeOf[vertex]] }

func (m *matcher) topFrom(half int32) int32 { return m.top(m.from(half)) }
func (m *matcher) topTo(half int32) int32   { return m.topFrom(half ^ 1) }
func (m *matcher) side(id int32) int64      { return m.blossoms[id].own.rate }

func (m *matcher) eachVertex(id int32, visit func(vertex int32)) {
	for vertex, left := m.blossoms[id].first, m.blossoms[id].size; left > 0; vertex, left = m.nextVertex[vertex], left-1 {
		visit(vertex)
	}
}

// wear gives a badge to a blossom's vertices, unless they have it.
func (m *matcher) wear(id, badge int32) {
	if m.badgeOf[m.blossoms[id].first] != badge {
		m.eachVertex(id, func(vertex int32) { m.badgeOf[vertex] = badge })
	}
}

// tightAt gives when a half edge that leaves an outer blossom will have no slack, if it ever will.
// Costs are doubled, which keeps every time whole.
func (m *matcher) tightAt(half int32) (int64, bool) {
	a, b := m.from(half), m.from(half^1)
	rate := m.total[a].rate + m.total[b].rate
	if m.total[a].rate != outer || rate == 0 || m.badgeOf[a] == m.badgeOf[b] {
		return 0, false
	}
	return m.now + (2*m.edges[half/2].Cost-m.total[a].at(m.now)-m.total[b].at(m.now))/rate, true
}

// setSide puts an outermost blossom on a side, and queues what may then happen.
func (m *matcher) setSide(id int32, side int64) {
	b := &m.blossoms[id]
	b.own.setRate(side, m.now)
	m.touched = append(m.touched, id)
	if m.total[b.first].rate != side {
		m.eachVertex(id, func(vertex int32) { m.total[vertex].setRate(side, m.now) })
	}
	if side == inner {
		if b.children != nil {
			m.events.Push(m.now+b.own.at(m.now), ^id)
		}
		return
	}
	m.eachVertex(id, func(vertex int32) {
		for _, half := range m.exits[vertex] {
			if side == free {
				half ^= 1
			}
			if at, will := m.tightAt(half); will {
				m.events.Push(at, half)
			}
		}
	})
}

// augmentFrom grows a tree until it reaches another unmatched blossom.
func (m *matcher) augmentFrom(root int32) bool {
	m.events.Clear()
	m.setSide(root, outer)
	for m.events.Len() > 0 {
		at, half := m.events.Pop()
		if half < 0 {
			if b := &m.blossoms[^half]; b.own.rate == inner && b.own.at(at) == 0 {
				m.now = at
				m.openInner(^half)
			}
			continue
		}
		if due, will := m.tightAt(half); !will || due != at {
			continue
		}
		m.now = at
		switch reached := m.topTo(half); {
		case m.side(reached) == outer:
			m.shrink(half)
		case m.blossoms[reached].mate != none:
			m.blossoms[reached].via = half
			m.setSide(reached, inner)
			m.setSide(m.topTo(m.blossoms[reached].mate), outer)
		default:
			m.augment(half)
			return true
		}
	}
	return false
}

func (m *matcher) match(half int32) {
	m.blossoms[m.topFrom(half)].mate, m.blossoms[m.topTo(half)].mate = half, half^1
}

// augment swaps the matched and unmatched edges from a half edge up to the root, and ends the tree.
func (m *matcher) augment(half int32) {
	for {
		old := m.blossoms[m.topFrom(half)].mate
		if m.match(half); old == none {
			break
		}
		half = m.blossoms[m.topTo(old)].via
	}
	for _, id := range m.touched {
		if m.side(id) != free {
			m.blossoms[id].own.setRate(free, m.now)
			m.eachVertex(id, func(vertex int32) { m.total[vertex].setRate(free, m.now) })
		}
	}
	m.touched = m.touched[:0]
}

// up gives the half edge from a blossom to its parent in the tree, or none at the root.
func (m *matcher) up(id int32) int32 {
	if m.side(id) == outer {
		return m.blossoms[id].mate
	}
	return m.blossoms[id].via ^ 1
}

// commonAncestor climbs from two blossoms in turn, so that the work is in line with their cycle.
func (m *matcher) commonAncestor(a, b int32) int32 {
	for m.stamp++; ; a, b = b, a {
		if a == none {
			continue
		}
		if m.blossoms[a].seen == m.stamp {
			return a
		}
		m.blossoms[a].seen = m.stamp
		if half := m.up(a); half == none {
			a = none
		} else {
			a = m.topTo(half)
		}
	}
}

// shrink makes one outer blossom of the odd cycle that a half edge closes.
func (m *matcher) shrink(closing int32) {
	base := m.commonAncestor(m.topFrom(closing), m.topTo(closing))
	var links []int32
	for at := m.topFrom(closing); at != base; at = m.topTo(m.up(at)) {
		links = append(links, m.up(at)^1)
	}
	slices.Reverse(links)
	links = append(links, closing)
	for at := m.topTo(closing); at != base; at = m.topTo(m.up(at)) {
		links = append(links, m.up(at))
	}
	made, id := blossom{links: links, mate: m.blossoms[base].mate}, int32(len(m.blossoms))
	for _, link := range links {
		made.children = append(made.children, m.topFrom(link))
	}
	largest := int32(0)
	for i, child := range made.children {
		if m.side(child) == inner {
			m.setSide(child, outer)
		}
		b := &m.blossoms[child]
		if b.own.setRate(free, m.now); i == 0 {
			made.first = b.first
		} else {
			m.nextVertex[made.last] = b.first
		}
		if made.last, made.size = b.last, made.size+b.size; b.size > largest {
			largest, made.badge = b.size, b.badge
		}
	}
	for _, child := range made.children {
		m.wear(child, made.badge)
	}
	made.own.setRate(outer, m.now)
	m.blossoms, m.touched = append(m.blossoms, made), append(m.touched, id)
	m.bearer[made.badge] = id
}

// open makes a blossom's children outermost, and matches them. It gives the cycle from the child
// that is matched to the outside.
func (m *matcher) open(id int32) (children, links []int32) {
	b := m.blossoms[id]
	m.blossoms[id] = blossom{}
	for _, child := range b.children {
		m.wear(child, m.blossoms[child].badge)
		m.bearer[m.blossoms[child].badge] = child
	}
	first := slices.Index(b.children, m.topFrom(b.mate))
	children, links = slices.Concat(b.children[first:], b.children[:first]), slices.Concat(b.links[first:], b.links[:first])
	m.blossoms[children[0]].mate = b.mate
	for i := 1; i < len(links); i += 2 {
		m.match(links[i])
	}
	return children, links
}

// openInner opens an inner blossom whose dual has run out. The way round it that has an even number
// of edges stays in the tree.
func (m *matcher) openInner(id int32) {
	via := m.blossoms[id].via
	children, links := m.open(id)
	sides := make([]int64, len(children))
	at := slices.Index(children, m.topTo(via))
	for forward := at%2 == 1; ; {
		sides[at], m.blossoms[children[at]].via = inner, via
		if at == 0 {
			break
		}
		if forward {
			sides[at+1], via, at = outer, links[at+1], (at+2)%len(children)
		} else {
			sides[at-1], via, at = outer, links[at-2]^1, at-2
		}
	}
	for i, child := range children {
		m.setSide(child, sides[i])
	}
}
