package postman

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/queue"
)

// graph is a problem, with the links that a tour from the start can use.
type graph struct {
	Problem
	usable []bool
	// incident lists the links at each vertex, whatever their direction. A loop is there twice.
	incident [][]int32
}

func newGraph(p Problem) *graph {
	g := &graph{Problem: p, usable: make([]bool, len(p.Links)), incident: make([][]int32, p.Vertices)}
	for i, link := range p.Links {
		g.incident[link.From] = append(g.incident[link.From], int32(i))
		g.incident[link.To] = append(g.incident[link.To], int32(i))
	}
	out, back := g.reach(false), g.reach(true)
	for i, link := range p.Links {
		g.usable[i] = out[link.From] && out[link.To] && back[link.From] && back[link.To]
	}
	return g
}

// reach marks the vertices that can be driven to from the start or, backwards, that lead to it.
func (g *graph) reach(backwards bool) []bool {
	reached := make([]bool, g.Vertices)
	reached[g.Start] = true
	for pending := []int32{g.Start}; len(pending) > 0; pending = pending[1:] {
		for _, i := range g.incident[pending[0]] {
			link, next := &g.Links[i], g.other(i, pending[0])
			if !reached[next] && (link.TwoWay || (link.To == next) != backwards) {
				reached[next], pending = true, append(pending, next)
			}
		}
	}
	return reached
}

func (g *graph) other(link, vertex int32) int32 {
	return g.Links[link].From + g.Links[link].To - vertex
}

func (g *graph) duty(link int32, serves bool) duty {
	return duty{Step{Link: link, Serves: serves}, g.Links[link].TwoWay}
}

func (g *graph) ends(step Step) (from, to int32) {
	link := &g.Links[step.Link]
	if step.Backward {
		return link.To, link.From
	}
	return link.From, link.To
}

func (g *graph) cost(duties []duty) (total int64) {
	for _, d := range duties {
		total += g.Links[d.Link].Cost
	}
	return total
}

// joins gives links that connect the duties to the start. As in Prim's method, the part nearest
// to those already connected comes next.
func (g *graph) joins(duties []duty) (joins []duty) {
	const none = -1
	isDuty, isJoined := make([]bool, len(g.Links)), make([]bool, g.Vertices)
	hasDuty, distance, via := make([]bool, g.Vertices), make([]int64, g.Vertices), make([]int32, g.Vertices)
	for _, d := range duties {
		from, to := g.ends(d.Step)
		isDuty[d.Link], hasDuty[from], hasDuty[to] = true, true, true
	}
	for vertex := range distance {
		distance[vertex] = math.MaxInt64
	}
	var pending queue.Queue[int32]
	offer := func(vertex, link int32, at int64) {
		if at < distance[vertex] {
			distance[vertex], via[vertex] = at, link
			pending.Push(at, vertex)
		}
	}
	for offer(g.Start, none, 0); pending.Len() > 0; {
		at, vertex := pending.Pop()
		switch {
		case at > distance[vertex]:
		case at > 0 && hasDuty[vertex]:
			for !isJoined[vertex] {
				link := via[vertex]
				joins, isJoined[vertex] = append(joins, g.duty(link, false)), true
				offer(vertex, none, 0)
				vertex = g.other(link, vertex)
			}
		default:
			isJoined[vertex] = at == 0
			for _, link := range g.incident[vertex] {
				if isDuty[link] {
					offer(g.other(link, vertex), none, 0)
				} else if g.usable[link] {
					offer(g.other(link, vertex), link, at+g.Links[link].Cost)
				}
			}
		}
	}
	return joins
}
