package fleet

import "slices"

// cover knows which areas each vehicle can serve at their mean loads.
type cover struct {
	areasOf [][]int
	areas   int
}

func (p *planner) newCover(settled pairs) *cover {
	c := &cover{areasOf: make([][]int, len(p.fit)), areas: len(p.Areas)}
	for v, entry := range p.fit {
		for a := range p.Areas {
			if p.suits(settled, a, entry, meanLoad) {
				c.areasOf[v] = append(c.areasOf[v], a)
			}
		}
	}
	return c
}

// basis goes through vehicles, and gives those with which one more area can be served at once.
func (c *cover) basis(order []int) (needed []int) {
	holder := slices.Repeat([]int{none}, c.areas)
	tried := make([]bool, c.areas)
	var place func(vehicle int) bool
	place = func(vehicle int) bool {
		for _, a := range c.areasOf[vehicle] {
			if holder[a] == none {
				holder[a] = vehicle
				return true
			}
		}
		for _, a := range c.areasOf[vehicle] {
			if !tried[a] {
				if tried[a] = true; place(holder[a]) {
					holder[a] = vehicle
					return true
				}
			}
		}
		return false
	}
	for _, vehicle := range order {
		// After a failure nothing has moved, so the areas tried are still of no use.
		if len(needed) < c.areas && place(vehicle) {
			needed = append(needed, vehicle)
			clear(tried)
		}
	}
	return needed
}
