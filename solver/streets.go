package solver

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// streetMap gives a district that has at least the session's streets.
func (s *Session) streetMap() *locality.District {
	switch work := s.task().(type) {
	case *schoolTask:
		return work.district
	case *collectionTask:
		return work.district
	case *timetableTask:
		return &locality.District{Streets: work.streets, Rules: model.DefaultRules()}
	}
	return &locality.District{Rules: model.DefaultRules()}
}

func (s *Session) streets(requests.None, []byte) (requests.StreetsHeader, error) {
	district := s.streetMap()
	return requests.Streets(district.Streets, district.Scenery...), nil
}

func (s *Session) streetAt(request requests.StreetAtRequest, _ []byte) (requests.StreetAtReply, error) {
	reply := request.In(s.streetMap())
	if work, isSchool := s.task().(*schoolTask); isSchool && reply.Block != nil {
		reply.Block.OnFoot = new(work.network().SafetyOf(reply.Block.Line, work.district.Barriers))
	}
	return reply, nil
}

func (s *Session) streetSafety(requests.None, []byte) (streets.Safety, error) {
	if work, isSchool := s.task().(*schoolTask); isSchool {
		return work.network().Safety(), nil
	}
	return streets.Build(s.streetMap()).Safety(), nil
}

func (s *Session) streetHealth(requests.None, []byte) (requests.StreetHealth, error) {
	if work, isSchool := s.task().(*schoolTask); isSchool {
		return requests.Health(work.district, work.network()), nil
	}
	district := s.streetMap()
	return requests.Health(district, streets.Build(district)), nil
}

// streetWarnings lists the gaps that were joined and the turn rules that are not obeyed.
func streetWarnings(district *locality.District, network *streets.Network) []model.Problem {
	var warnings []model.Problem
	if len(district.Joins) > 0 {
		warnings = append(warnings, joinWarning(district.Joins))
	}
	for _, rule := range network.UnobeyedRules() {
		values := model.Values{"at": locality.PositionText(rule.Path[min(1, len(rule.Path)-1)])}
		warnings = append(warnings, model.Problem{Source: rule.Source, Message: model.Message{Code: "turn_rule_unusable", Values: values}})
	}
	for _, at := range network.LostTurningPlaces() {
		warnings = append(warnings, model.Problem{Message: model.Message{Code: "turning_place_lost", Values: model.Values{"at": locality.PositionText(at)}}})
	}
	return intake.Abridge(warnings)
}

// joinWarning names only the widest gaps, as a town's file may have hundreds. street_health lists all.
func joinWarning(joins []locality.Join) model.Problem {
	const mostNamed = 5
	joins = slices.Clone(joins)
	indexes.SortStable(joins, func(a, b locality.Join) int { return cmp.Compare(b.GapM, a.GapM) })
	var places []string
	for _, join := range joins[:min(len(joins), mostNamed)] {
		places = append(places, locality.PositionText(join.At))
	}
	values := model.Values{"count": len(joins), "cm": max(1, math.Round(joins[0].GapM*100)), "at": strings.Join(places, "; ")}
	return model.Problem{Message: model.Message{Code: "street_gap_joined", Values: values}}
}
