// Package scatter is a scatter search for capacitated routing, after a study that follows Sosa, Galvão
// and Gandelman (2007). Sweeps from different stops are improved by four moves. A reference set holds
// the best solutions and the most different ones, and each pair in it gives a new solution that keeps
// what the two agree on. The search ends when the set has no new pair.
package scatter

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/search"
)

// Search is the study's method.
func Search() classic.Method {
	return classic.Method{Name: "scatter", Refusal: draft.Refusal, Solve: studysSizes.solve, Tune: tune}
}

// member is a solution of the population.
type member struct {
	*draft.Draft
	solution *search.Solution
	// routeAt gives for each site 1 + the index of the route that calls there, or 0.
	routeAt []int32
}

// newMember also offers the draft to the run.
func newMember(d *draft.Draft) *member {
	m := &member{Draft: d, solution: d.Offer(), routeAt: make([]int32, len(d.Sites))}
	for index, route := range d.Routes {
		for _, stop := range route.Stops {
			m.routeAt[stop.Site] = int32(index + 1)
		}
	}
	return m
}

type population []*member

func (s sizes) solve(run *classic.Run) {
	f := draft.NewFrame(run)
	stops := f.Stops()
	if len(stops) == 0 {
		f.Empty().Offer()
		return
	}
	var all population
	for _, first := range f.Random.Perm(len(stops))[:min(s.starts, len(stops))] {
		d := f.Sweep(stops, first)
		d.Offer() // there is a plan to show while it is improved
		if all.admit(d); f.Spent() {
			return
		}
	}
	combined := map[[2]*member]bool{}
	for before := -1; len(combined) > before; {
		before = len(combined)
		reference := all.referenceSet(s)
		for i, a := range reference {
			for _, b := range reference[i+1:] {
				if f.Spent() {
					return
				}
				if !combined[[2]*member{a, b}] {
					combined[[2]*member{a, b}], combined[[2]*member{b, a}] = true, true
					all.admit(combine(a, b))
				}
			}
		}
	}
}

// admit improves a draft, and takes it in by order of cost unless its like is there already.
func (p *population) admit(d *draft.Draft) {
	improve(d)
	m := newMember(d)
	at := 0
	for ; at < len(*p) && !m.solution.Beats((*p)[at].solution); at++ {
		if other := (*p)[at]; !other.solution.Beats(m.solution) && difference(m, other) == 0 {
			return
		}
	}
	*p = slices.Insert(*p, at, m)
}

// referenceSet takes the best members, and then each time the one that differs most from its
// nearest in the set.
func (p population) referenceSet(s sizes) (set []*member) {
	nearest := slices.Repeat([]int{search.Unlimited}, len(p))
	for len(set) < s.best+s.diverse {
		// Members in the set, and those that differ from them only in order, are at no distance.
		next := slices.IndexFunc(nearest, func(distance int) bool { return distance > 0 })
		if next < 0 {
			break
		}
		if len(set) >= s.best {
			next = slices.Index(nearest, slices.Max(nearest))
		}
		set = append(set, p[next])
		for i, m := range p {
			nearest[i] = min(nearest[i], difference(m, p[next]))
		}
	}
	return set
}
