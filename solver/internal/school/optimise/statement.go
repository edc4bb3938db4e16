package optimise

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// Statement is a district as problems for the published methods: one for each stage of each group,
// with the whole fleet on offer.
type Statement struct {
	setup  *setup
	ends   *terminals
	groups []*group
	parts  []Part
}

// Part is a stage as it stands before any is routed, so free of the stops that earlier ones choose.
type Part struct {
	*classic.Problem
	// Schools has their ids.
	Schools []string
	Period  model.Period
}

// State prepares every group of a town.
func State(town *rules.Town) *Statement {
	t := newSetup(town.Unpriced(), locks{}, known{})
	s := &Statement{setup: t, ends: newTerminals(town), groups: groupsOf(t)}
	for _, g := range s.groups {
		g.prepare()
		for index, stage := range g.stages {
			part := Part{Problem: g.stated(index, plainSupply(g.wholeFleet()), s.ends, false).forMethods(), Period: stage.bells[0].Period()}
			for _, j := range stage.bells {
				if part.Schools = append(part.Schools, t.Schools[j.School].ID); j.Period() != part.Period {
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
	if t := s.setup; t.KeepsToOneBus() || t.KeepsOrder() || t.MaxRunS < rules.Unlimited || slices.ContainsFunc(t.Journeys, func(j rules.Journey) bool {
		return j.NotBeforeS > 0 || j.NotAfterS < rules.Unlimited || len(j.Apart) > 0
	}) {
		return &model.Message{Code: "method_cannot_keep_rules"}
	}
	for _, part := range s.parts {
		if reason := method.Refusal(part.Problem); reason != nil {
			return reason
		}
	}
	return nil
}

// Parts gives the stages of all groups.
func (s *Statement) Parts() []Part { return s.parts }

// forMethods adds the buses that must be used, and the position of each table node, in metres east and north of the first.
func (a *attempt) forMethods() *classic.Problem {
	g, problem := a.group, &classic.Problem{Problem: a.problem}
	problem.Required = make([]int, len(g.kinds))
	for i, k := range g.kinds {
		if k.MustWork {
			problem.Required[i] = len(k.buses)
		}
	}
	origin := g.Network.Point(g.positions[0].Spot)
	for _, position := range g.positions {
		at := g.Network.Point(position.Spot)
		east, north := rules.MetresApart(origin, orb.Point{at[0], origin[1]}), rules.MetresApart(origin, orb.Point{origin[0], at[1]})
		problem.Points = append(problem.Points, orb.Point{math.Copysign(east, at[0]-origin[0]), math.Copysign(north, at[1]-origin[1])})
	}
	return problem
}
