package school

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Statement is a district as problems for the published methods: one for each stage of each group,
// with the whole fleet on offer.
type Statement struct {
	town   *town
	ends   *terminals
	groups []*group
	parts  []Part
}

// UnitsPerCost is what one of the user's currency comes to in a statement's problems.
const UnitsPerCost = costUnits

// Part is a stage as it stands before any is routed, so free of the stops that earlier ones choose.
type Part struct {
	*classic.Problem
	// Schools has their ids.
	Schools []string
	Period  model.Period
}

// State prepares every group of a district that has no fatal problem.
func State(district *locality.District, network *streets.Network) *Statement {
	t := newTown(district, network)
	s := &Statement{town: t, ends: newTerminals(t), groups: groupsOf(t)}
	for _, g := range s.groups {
		g.prepare()
		for index, stage := range g.stages {
			part := Part{Problem: g.stated(index, g.wholeFleet(), s.ends, false).forMethods(), Period: stage.journeys[0].period()}
			for _, j := range stage.journeys {
				if part.Schools = append(part.Schools, t.Schools[j.School].ID); j.period() != part.Period {
					part.Period = model.Midday
				}
			}
			s.parts = append(s.parts, part)
		}
	}
	return s
}

// Refusal names a rule in force that the method cannot honour, or gives nil.
func (s *Statement) Refusal(method classic.Method) *model.Message {
	for _, part := range s.parts {
		if reason := method.Refusal(part.Problem); reason != nil {
			return reason
		}
	}
	return nil
}

// Parts gives the stages of all groups.
func (s *Statement) Parts() []Part { return s.parts }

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
