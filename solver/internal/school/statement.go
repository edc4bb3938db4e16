package school

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// Statement is a district as problems for the published methods: one for each stage of each group,
// with the whole fleet on offer.
type Statement struct {
	town   *town
	ends   *terminals
	groups []*group
	// problems are the stages as they stand before any is routed.
	problems []*classic.Problem
}

// State prepares every group of a district that has no fatal problem.
func State(district *model.District, network *streets.Network) *Statement {
	t := newTown(district, network)
	s := &Statement{town: t, ends: newTerminals(t), groups: groupsOf(t)}
	for _, g := range s.groups {
		g.prepare()
		for index := range g.stages {
			s.problems = append(s.problems, g.stated(index, g.wholeFleet(), s.ends, false).forMethods())
		}
	}
	return s
}

// Refusal names a rule in force that the method cannot honour, or gives nil.
func (s *Statement) Refusal(method classic.Method) *model.Message {
	for _, problem := range s.problems {
		if reason := method.Refusal(problem); reason != nil {
			return reason
		}
	}
	return nil
}

// Problems gives each stage as a problem of its own, free of the stops that earlier stages choose.
func (s *Statement) Problems() []*classic.Problem { return s.problems }

// forMethods adds the position of each table node, in metres east and north of the first.
func (a *attempt) forMethods() *classic.Problem {
	g, problem := a.group, &classic.Problem{Problem: a.problem}
	origin := g.network.Point(g.positions[0].Spot)
	for _, position := range g.positions {
		at := g.network.Point(position.Spot)
		east, north := metresApart(origin, orb.Point{at[0], origin[1]}), metresApart(origin, orb.Point{origin[0], at[1]})
		problem.Points = append(problem.Points, orb.Point{math.Copysign(east, at[0]-origin[0]), math.Copysign(north, at[1]-origin[1])})
	}
	return problem
}
