package streets

import "example.com/schoolrun/solver/internal/streets/hierarchy"

// arcsFrom lists the indexes of the arcs that leave each node.
func arcsFrom(nodes int, arcs []hierarchy.Arc) lists {
	return newLists(nodes, func(add func(node, arc int32)) {
		for i := range arcs {
			add(arcs[i].From, int32(i))
		}
	})
}

// mainComponent marks the nodes of the strongly connected component whose arcs weigh most.
func mainComponent(nodes int, arcs []hierarchy.Arc) []bool {
	component := strongComponents(nodes, arcs)
	weights := make([]float64, nodes)
	heaviest := none
	for _, a := range arcs {
		if c := component[a.From]; c == component[a.To] {
			weights[c] += float64(a.Weight)
			if heaviest == none || weights[c] > weights[heaviest] {
				heaviest = c
			}
		}
	}
	marked := make([]bool, nodes)
	for v, c := range component {
		marked[v] = c == heaviest
	}
	return marked
}

// strongComponents names each node's component by one of its nodes (Tarjan 1972, without recursion).
func strongComponents(nodes int, arcs []hierarchy.Arc) []int32 {
	out := arcsFrom(nodes, arcs)
	component, order, low, tried := make([]int32, nodes), make([]int32, nodes), make([]int32, nodes), make([]int32, nodes)
	var path, waiting []int32
	var count int32
	enter := func(v int32) {
		count++
		order[v], low[v], component[v] = count, count, none
		path, waiting = append(path, v), append(waiting, v)
	}
	for root := range int32(nodes) {
		if order[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			if ways := out.of(v); int(tried[v]) < len(ways) {
				next := arcs[ways[tried[v]]].To
				if order[next] == 0 {
					enter(next)
					continue
				}
				if component[next] == none {
					low[v] = min(low[v], low[next])
				}
				tried[v]++
				continue
			}
			path = path[:len(path)-1]
			for low[v] == order[v] && component[v] == none {
				component[waiting[len(waiting)-1]] = v
				waiting = waiting[:len(waiting)-1]
			}
		}
	}
	return component
}
