package postman

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
)

// circuit orders balanced duties into one walk. It pairs the ways in and out of each junction so
// that the turns cost little, which makes several loops, and then splices the loops where that
// costs least.
func (g *graph) circuit(duties []duty) []Step {
	c := splicer{graph: g, duties: duties, next: make([]int, len(duties))}
	arriving, leaving := make([][]int, g.Vertices), make([][]int, g.Vertices)
	for i, d := range duties {
		from, to := g.ends(d.Step)
		leaving[from], arriving[to] = append(leaving[from], i), append(arriving[to], i)
	}
	var swaps [][2]int
	for vertex, in := range arriving {
		first := len(swaps)
		for i, a := range in {
			c.next[a] = leaving[vertex][i]
			for _, b := range in[:i] {
				swaps = append(swaps, [2]int{a, b})
			}
		}
		c.descend(swaps[first:])
	}
	loops := indexes.NewGroups(len(duties))
	for i, next := range c.next {
		loops.Join(int32(i), int32(next))
	}
	slices.SortStableFunc(swaps, func(a, b [2]int) int { return cmp.Compare(c.swapCost(a), c.swapCost(b)) })
	for _, pair := range swaps {
		if a, b := int32(pair[0]), int32(pair[1]); loops.Find(a) != loops.Find(b) {
			loops.Join(a, b)
			c.swap(pair)
		}
	}
	steps := make([]Step, len(duties))
	for i, at := 0, append(leaving[g.Start], 0)[0]; i < len(steps); i, at = i+1, c.next[at] {
		steps[i] = duties[at].Step
	}
	return steps
}

type splicer struct {
	*graph
	duties []duty
	// next is the duty after each.
	next []int
}

// swapCost is the change in the cost of turns if two duties that end at one junction swap successors.
func (c *splicer) swapCost(pair [2]int) int64 {
	if c.TurnCost == nil {
		return 0
	}
	turn := func(from, before int) int64 { return c.TurnCost(c.duties[from].Step, c.duties[c.next[before]].Step) }
	a, b := pair[0], pair[1]
	return turn(a, b) + turn(b, a) - turn(a, a) - turn(b, b)
}

func (c *splicer) swap(pair [2]int) {
	c.next[pair[0]], c.next[pair[1]] = c.next[pair[1]], c.next[pair[0]]
}

func (c *splicer) descend(swaps [][2]int) {
	for improved := true; improved; {
		improved = false
		for _, pair := range swaps {
			if c.swapCost(pair) < 0 {
				c.swap(pair)
				improved = true
			}
		}
	}
}
