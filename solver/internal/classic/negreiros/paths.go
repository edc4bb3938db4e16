package negreiros

import (
	"iter"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/queue"
)

// exit is a link as it leaves a vertex.
type exit struct {
	link, to int32
	cost     int64
}

// paths finds shortest paths by Dijkstra's method.
type paths struct {
	exits [][]exit
	// costs and previous are those of the latest search.
	costs    []int64
	previous []int32
	touched  []int32
	pending  queue.Queue[int32]
}

func newPaths(streets *postman.Problem) *paths {
	p := &paths{
		exits: make([][]exit, streets.Vertices), previous: make([]int32, streets.Vertices),
		costs: slices.Repeat([]int64{math.MaxInt64}, streets.Vertices),
	}
	for i, link := range streets.Links {
		p.exits[link.From] = append(p.exits[link.From], exit{int32(i), link.To, link.Cost})
		if link.TwoWay && link.From != link.To {
			p.exits[link.To] = append(p.exits[link.To], exit{int32(i), link.From, link.Cost})
		}
	}
	return p
}

// outwards gives the vertices that can be reached from one, nearest first.
func (p *paths) outwards(source int32) iter.Seq[int32] {
	reach := func(vertex, from int32, cost int64) {
		if cost < p.costs[vertex] {
			p.costs[vertex], p.previous[vertex], p.touched = cost, from, append(p.touched, vertex)
			p.pending.Push(cost, vertex)
		}
	}
	return func(yield func(int32) bool) {
		for _, vertex := range p.touched {
			p.costs[vertex] = math.MaxInt64
		}
		p.touched = p.touched[:0]
		p.pending.Clear()
		for reach(source, source, 0); p.pending.Len() > 0; {
			cost, vertex := p.pending.Pop()
			if cost > p.costs[vertex] {
				continue
			}
			if !yield(vertex) {
				return
			}
			for _, e := range p.exits[vertex] {
				reach(e.to, vertex, cost+e.cost)
			}
		}
	}
}

// towards gives the vertices of a shortest path to either end of a link that it may be entered by,
// or nil if there is none.
func (p *paths) towards(source int32, link *postman.Link) []int32 {
	for vertex := range p.outwards(source) {
		if vertex == link.From || link.TwoWay && vertex == link.To {
			path := []int32{vertex}
			for ; vertex != source; vertex = p.previous[vertex] {
				path = append(path, p.previous[vertex])
			}
			slices.Reverse(path)
			return path
		}
	}
	return nil
}
