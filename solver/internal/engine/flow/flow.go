// Package flow finds least-cost flows by the network simplex method, on arcs without capacities.
// It also finds least-cost assignments and perfect matchings, and puts items in bins by maximum flow.
package flow

import "math"

// Node is a place where flow enters or leaves.
type Node struct {
	// Supply is negative for a demand.
	Supply int
	// HubCost is the cost of each unit that the node sends to the hub or, if it has a demand, draws
	// from it. The hub takes and gives without limit, so every network has a feasible flow.
	HubCost int64
}

type arc struct {
	from, to int32
	cost     int64
}

const none = -1

// branch is a node's place in the spanning tree. Only tree arcs carry flow, so a node keeps the
// flow on the arc to its parent.
type branch struct {
	parent, depth              int32
	firstChild, next, previous int32
	flow                       int32
	// upward says that the arc points from the node to its parent.
	upward bool
}

// Network is a flow problem and its present solution. It must have no cycle of negative cost.
type Network struct {
	arcs      []arc
	tree      []branch
	potential []int64
	// cursor is where the search for an entering arc goes on.
	cursor int
}

// New makes a network in which all flow passes through the hub.
func New(nodes []Node) *Network {
	hub := int32(len(nodes))
	n := &Network{tree: make([]branch, hub+1), potential: make([]int64, hub+1)}
	n.tree[hub] = branch{parent: none, firstChild: none}
	for i, node := range nodes {
		n.tree[i] = branch{depth: 1, firstChild: none, flow: int32(max(node.Supply, -node.Supply)), upward: node.Supply >= 0}
		n.attach(int32(i), hub)
		if node.Supply >= 0 {
			n.AddArc(i, int(hub), node.HubCost)
			n.potential[i] = -node.HubCost
		} else {
			n.AddArc(int(hub), i, node.HubCost)
			n.potential[i] = node.HubCost
		}
	}
	return n
}

// AddArc adds an arc, which carries nothing until the next Solve.
func (n *Network) AddArc(from, to int, cost int64) {
	n.arcs = append(n.arcs, arc{int32(from), int32(to), cost})
}

// Flows calls visit for each arc that carries flow, but for those of the hub.
func (n *Network) Flows(visit func(from, to, amount int)) {
	hub := len(n.tree) - 1
	for node, b := range n.tree[:hub] {
		switch {
		case b.flow == 0 || int(b.parent) == hub:
		case b.upward:
			visit(node, int(b.parent), int(b.flow))
		default:
			visit(int(b.parent), node, int(b.flow))
		}
	}
}

// Solve improves the flow until it is the cheapest on the arcs added so far.
func (n *Network) Solve() {
	blockSize := max(16, int(math.Sqrt(float64(len(n.arcs)))))
	for {
		entering, reduced := n.findEntering(blockSize)
		if reduced == 0 {
			return
		}
		n.pivot(entering, reduced)
	}
}

// findEntering gives the best arc of the next block that has a negative reduced cost.
func (n *Network) findEntering(blockSize int) (best arc, reduced int64) {
	potential := n.potential
	for seen := 0; seen < len(n.arcs) && reduced == 0; {
		block := n.arcs[n.cursor:min(n.cursor+blockSize, len(n.arcs))]
		for _, a := range block {
			if r := a.cost + potential[a.from] - potential[a.to]; r < reduced {
				best, reduced = a, r
			}
		}
		seen += len(block)
		n.cursor = (n.cursor + len(block)) % len(n.arcs)
	}
	return best, reduced
}

// pivot sends flow round the cycle that the arc closes. Of the arcs that run dry, the last one
// after the cycle's apex leaves the tree, which rules out cycling (Cunningham 1976).
func (n *Network) pivot(entering arc, reduced int64) {
	tree := n.tree
	var tailLeaves, headLeaves int32
	tailRoom, headRoom := int32(math.MaxInt32), int32(math.MaxInt32)
	tail, head := entering.from, entering.to
	for tail != head {
		if t, h := &tree[tail], &tree[head]; t.depth > h.depth {
			if t.upward && t.flow < tailRoom {
				tailLeaves, tailRoom = tail, t.flow
			}
			tail = t.parent
		} else {
			if !h.upward && h.flow <= headRoom {
				headLeaves, headRoom = head, h.flow
			}
			head = h.parent
		}
	}
	amount := min(tailRoom, headRoom)
	if amount > 0 {
		n.sendUp(entering.from, tail, -amount)
		n.sendUp(entering.to, tail, amount)
	}
	if headRoom <= tailRoom {
		n.rehang(entering.to, headLeaves, entering.from, amount, false)
		n.refresh(entering.to, reduced)
	} else {
		n.rehang(entering.from, tailLeaves, entering.to, amount, true)
		n.refresh(entering.from, -reduced)
	}
}

func (n *Network) sendUp(node, apex, amount int32) {
	for ; node != apex; node = n.tree[node].parent {
		if b := &n.tree[node]; b.upward {
			b.flow += amount
		} else {
			b.flow -= amount
		}
	}
}

// rehang cuts off the subtree of top, and hangs it from parent by one of its nodes.
func (n *Network) rehang(node, top, parent, flow int32, upward bool) {
	for {
		old := n.tree[node]
		n.detach(node)
		n.attach(node, parent)
		n.tree[node].flow, n.tree[node].upward = flow, upward
		if node == top {
			return
		}
		node, parent, flow, upward = old.parent, node, old.flow, !old.upward
	}
}

func (n *Network) detach(node int32) {
	b := &n.tree[node]
	if b.previous == none {
		n.tree[b.parent].firstChild = b.next
	} else {
		n.tree[b.previous].next = b.next
	}
	if b.next != none {
		n.tree[b.next].previous = b.previous
	}
}

func (n *Network) attach(node, parent int32) {
	b := &n.tree[node]
	b.parent, b.previous, b.next = parent, none, n.tree[parent].firstChild
	if b.next != none {
		n.tree[b.next].previous = node
	}
	n.tree[parent].firstChild = node
}

// refresh shifts the potentials of a subtree, and renews its depths.
func (n *Network) refresh(top int32, shift int64) {
	tree, potential := n.tree, n.potential
	for node := top; ; {
		b := &tree[node]
		potential[node] += shift
		b.depth = tree[b.parent].depth + 1
		if b.firstChild != none {
			node = b.firstChild
			continue
		}
		for node != top && tree[node].next == none {
			node = tree[node].parent
		}
		if node == top {
			return
		}
		node = tree[node].next
	}
}
