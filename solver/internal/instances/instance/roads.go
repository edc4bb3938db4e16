package instance

import "slices"

// Roads lists the links that can be driven without serving them. Two opposite ones of the same cost
// are one two-way link.
func (n *Network) Roads() (roads []Task) {
	for from, exits := range n.exits {
		for _, e := range exits {
			if twoWay := slices.Contains(n.exits[e.to], exit{from, e.cost}); !twoWay || from < e.to {
				roads = append(roads, Task{From: from, To: e.to, Cost: e.cost, TwoWay: twoWay})
			}
		}
	}
	return roads
}
