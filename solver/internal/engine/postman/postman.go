// Package postman finds a short closed walk along every required link of a graph: the Chinese
// postman problem. It is exact where all links are two-way, by matching, and where the required ones
// are one-way, by flow (Edmonds and Johnson 1973). Mixed graphs get the better of Frederickson's
// (1979) two methods, improved. Required links that lie apart from each other or from the start are
// first joined by shortest paths, which may not be the best way to join them.
package postman

import (
	"errors"
	"slices"
)

// Link joins two vertices. Its cost is positive.
type Link struct {
	From, To         int32
	Cost             int64
	TwoWay, Required bool
}

// Step drives a link.
type Step struct {
	Link     int32
	Backward bool
	// Serves is set on one step along each required link.
	Serves bool
}

// Method is a way to make the graph Eulerian.
type Method int

// The methods.
const (
	// Best takes the better of the other two, and drives the links again as cheaply as their directions allow.
	Best Method = iota
	// EvenFirst is Frederickson's first method: make degrees even, then balance the directions.
	EvenFirst
	// BalanceFirst is his second: balance the directions, then make the rest even.
	BalanceFirst
)

// Problem is a graph, and where its tour starts and ends.
type Problem struct {
	Vertices int
	Links    []Link
	Start    int32
	// TurnCost, if not nil, prices going from one step to the next. It chooses among tours of equal length.
	TurnCost func(from, to Step) int64
}

// Tour is a closed walk from the start.
type Tour struct {
	Steps []Step
	Cost  int64
	// Exact says that no shorter tour exists.
	Exact bool
}

// ErrCutOff says that a required link cannot be reached from the start, or has no way back.
var ErrCutOff = errors.New("postman: a required link is cut off from the start")

// Solve gives a tour by the method.
func Solve(p Problem, method Method) (Tour, error) {
	g := newGraph(p)
	var duties []duty
	for link := range int32(len(p.Links)) {
		if p.Links[link].Required {
			if !g.usable[link] {
				return Tour{}, ErrCutOff
			}
			duties = append(duties, g.duty(link, true))
		}
	}
	joins := g.joins(duties)
	duties = append(duties, joins...)
	var best []duty
	var bound int64
	for _, m := range []Method{EvenFirst, BalanceFirst} {
		if method != m && (method != Best || best != nil && g.cost(best) == bound) {
			continue
		}
		walk, relaxed := g.complete(duties, m)
		if method == Best {
			walk = g.balance(walk[:len(duties)], 1)
		}
		if bound = max(bound, relaxed); best == nil || g.cost(walk) < g.cost(best) {
			best = walk
		}
	}
	return Tour{g.circuit(best), g.cost(best), len(joins) == 0 && g.cost(best) == bound}, nil
}

// duty is a step that the tour must make, in a direction that may still be open.
type duty struct {
	Step
	undecided bool
}

// complete adds to the duties, and directs them, so that as many enter each vertex as leave it. The
// cost after its first half is a lower bound, as that half alone is a relaxation.
func (g *graph) complete(duties []duty, method Method) (walk []duty, bound int64) {
	if method == EvenFirst {
		walk = slices.Concat(duties, g.evenOut(duties, func(*Link) bool { return true }))
		bound = g.cost(walk)
	} else {
		walk = g.balance(duties, 1)
		bound = g.cost(walk)
		open := slices.DeleteFunc(slices.Clone(walk), func(d duty) bool { return !d.undecided })
		walk = append(walk, g.evenOut(open, func(link *Link) bool { return link.TwoWay })...)
	}
	walk = g.balance(walk, 2)
	return walk, bound
}
