package flow

import (
	"testing"

	"pgregory.net/rapid"
)

// A flow is the cheapest if it is feasible and costs what feasible duals say is the least.
func TestFlowMeetsItsDualBoundAfterEachBatchOfArcs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes := make([]Node, rapid.IntRange(2, 12).Draw(t, "nodes"))
		for i := range nodes {
			nodes[i] = Node{rapid.IntRange(-4, 4).Draw(t, "supply"), rapid.Int64Range(100, 200).Draw(t, "hub")}
			// Supplies and demands take turns, so arcs from even to odd nodes suit both.
			if (nodes[i].Supply < 0) != (i%2 == 1) {
				nodes[i].Supply = -nodes[i].Supply - i%2
			}
		}
		network, costs := New(nodes), map[[2]int]int64{}
		for range 3 {
			for range rapid.IntRange(0, 15).Draw(t, "arcs") {
				pair := [2]int{2 * rapid.IntRange(0, (len(nodes)-1)/2).Draw(t, "from"), 2*rapid.IntRange(0, len(nodes)/2-1).Draw(t, "to") + 1}
				if _, known := costs[pair]; !known {
					costs[pair] = rapid.Int64Range(-5, 20).Draw(t, "cost")
					network.AddArc(pair[0], pair[1], costs[pair])
				}
			}
			network.Solve()
			expectOptimal(t, network, nodes, costs)
		}
	})
}

func expectOptimal(t *rapid.T, network *Network, nodes []Node, costs map[[2]int]int64) {
	var total, bound int64
	carried := make([]int, len(nodes))
	network.Flows(func(from, to, amount int) {
		cost, known := costs[[2]int{from, to}]
		if !known || amount <= 0 {
			t.Fatalf("%d flows from %d to %d", amount, from, to)
		}
		total, carried[from], carried[to] = total+cost*int64(amount), carried[from]+amount, carried[to]+amount
	})
	for i, node := range nodes {
		rest, worth := node.Supply-carried[i], -network.potential[i]
		if node.Supply < 0 {
			rest, worth = -node.Supply-carried[i], -worth
		}
		if rest < 0 || worth > node.HubCost {
			t.Fatalf("node %d has %d left for the hub, and the dual %d", i, rest, worth)
		}
		total, bound = total+int64(rest)*node.HubCost, bound-int64(node.Supply)*network.potential[i]
	}
	for pair, cost := range costs {
		if cost < network.potential[pair[1]]-network.potential[pair[0]] {
			t.Fatalf("the arc %v would still pay", pair)
		}
	}
	if total != bound {
		t.Fatalf("the flow costs %d, and the bound is %d", total, bound)
	}
}
