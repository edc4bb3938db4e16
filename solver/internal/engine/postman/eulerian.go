package postman

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/flow"
)

// evenOut gives the cheapest of the allowed links that leave an even number of duties at every
// vertex, directions aside. Each end of a link is a vertex to be matched: with the other end if the
// link is added, and else, for nothing, with another end at its junction. That needs no distances
// between all odd junctions, so it stays sparse.
func (g *graph) evenOut(duties []duty, allowed func(*Link) bool) (added []duty) {
	isOdd := make([]bool, g.Vertices)
	for _, d := range duties {
		from, to := g.ends(d.Step)
		isOdd[from] = !isOdd[from]
		isOdd[to] = !isOdd[to]
	}
	var edges []flow.Edge
	var links []int32
	endsAt, count := make([][]int32, g.Vertices), int32(0)
	for i := range g.Links {
		if link := &g.Links[i]; g.usable[i] && link.From != link.To && allowed(link) {
			edges, links = append(edges, flow.Edge{A: count, B: count + 1, Cost: link.Cost}), append(links, int32(i))
			endsAt[link.From], endsAt[link.To] = append(endsAt[link.From], count), append(endsAt[link.To], count+1)
			count += 2
		}
	}
	for vertex, ends := range endsAt {
		if isOdd[vertex] != (len(ends)%2 == 1) {
			ends, count = append(ends, count), count+1
		}
		for i, end := range ends {
			for _, other := range ends[:i] {
				edges = append(edges, flow.Edge{A: other, B: end})
			}
		}
	}
	// There is a matching, as the duties are themselves links that would do.
	chosen, _ := flow.PerfectMatching(int(count), edges)
	for _, edge := range chosen {
		if int(edge) < len(links) {
			added = append(added, g.duty(links[edge], false))
		}
	}
	return added
}

// balance directs duties and adds the cheapest steps, so that as many enter each vertex as leave
// it. With a unit of 1, some duties may stay undecided. A unit of 2 is for duties that are even at
// every vertex: steps are added in pairs, which costs no more, and every duty gets a direction.
func (g *graph) balance(duties []duty, unit int) []duty {
	// An undecided duty is a node that sends its supply to whichever end it is to be driven to.
	nodes, dutyOf, hubCost := make([]flow.Node, g.Vertices), []int{}, int64(1)
	for i, d := range duties {
		from, to := g.ends(d.Step)
		if nodes[from].Supply--; d.undecided {
			nodes[to].Supply--
			nodes, dutyOf = append(nodes, flow.Node{Supply: 2}), append(dutyOf, i)
		} else {
			nodes[to].Supply++
		}
	}
	for _, link := range g.Links {
		hubCost += link.Cost
	}
	for i := range nodes {
		nodes[i] = flow.Node{Supply: nodes[i].Supply / unit, HubCost: hubCost}
	}
	network := flow.New(nodes)
	for i, d := range dutyOf {
		from, to := g.ends(duties[d].Step)
		network.AddArc(g.Vertices+i, int(from), 0)
		network.AddArc(g.Vertices+i, int(to), 0)
	}
	for i, link := range g.Links {
		if g.usable[i] {
			if network.AddArc(int(link.From), int(link.To), link.Cost); link.TwoWay {
				network.AddArc(int(link.To), int(link.From), link.Cost)
			}
		}
	}
	network.Solve()
	balanced := slices.Clone(duties)
	network.Flows(func(from, to, amount int) {
		if from < g.Vertices {
			balanced = append(balanced, slices.Repeat([]duty{{Step: g.cheapestStep(int32(from), int32(to))}}, amount*unit)...)
		} else if d := &balanced[dutyOf[from-g.Vertices]]; amount*unit == 2 {
			d.undecided, d.Backward = false, int32(to) != g.Links[d.Link].To
		}
	})
	return balanced
}

func (g *graph) cheapestStep(from, to int32) Step {
	best := Step{Link: -1}
	for _, i := range g.incident[from] {
		link := &g.Links[i]
		if g.other(i, from) == to && (link.TwoWay || link.From == from) && (best.Link < 0 || link.Cost < g.Links[best.Link].Cost) {
			best = Step{Link: i, Backward: link.From != from}
		}
	}
	return best
}
