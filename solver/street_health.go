package solver

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/internal/streets/mend"
	"example.com/schoolrun/solver/model"
)

type streetHealth struct {
	Km       float64         `json:"km"`
	UsableKm float64         `json:"usable_km"`
	Islands  []streets.Patch `json:"islands"`
	Traps    []streets.Patch `json:"traps"`
	Joins    []locality.Join `json:"joins"`
}

func (s *Session) streetHealth(struct{}, []byte) (answer, error) {
	if work, isSchool := s.task().(*schoolTask); isSchool {
		return answer{body: healthOf(work.district, work.network())}, nil
	}
	district := s.streetMap()
	return answer{body: healthOf(district, streets.Build(district))}, nil
}

func healthOf(district *locality.District, network *streets.Network) streetHealth {
	km, _ := network.Stats()
	health := streetHealth{Km: toTheMetre(km), Islands: []streets.Patch{}, Traps: []streets.Patch{}, Joins: orEmpty(district.Joins)}
	for _, patch := range network.Patches() {
		if km -= patch.Km; patch.Cause == streets.Island {
			health.Islands = append(health.Islands, patch)
		} else {
			health.Traps = append(health.Traps, patch)
		}
	}
	health.UsableKm = toTheMetre(max(0, km))
	return health
}

// streetWarnings lists the gaps that were joined and the turn rules that are not obeyed.
func streetWarnings(district *locality.District, network *streets.Network) []model.Problem {
	var warnings []model.Problem
	if len(district.Joins) > 0 {
		warnings = append(warnings, joinWarning(district.Joins))
	}
	for _, rule := range network.UnobeyedRules() {
		values := model.Values{"at": mend.Position(rule.Path[min(1, len(rule.Path)-1)])}
		warnings = append(warnings, model.Problem{Source: rule.Source, Message: model.Message{Code: "turn_rule_unusable", Values: values}})
	}
	return intake.Abridge(warnings)
}

// joinWarning names only the widest gaps, as a town's file may have hundreds. street_health lists all.
func joinWarning(joins []locality.Join) model.Problem {
	const mostNamed = 5
	joins = slices.SortedStableFunc(slices.Values(joins), func(a, b locality.Join) int { return cmp.Compare(b.GapM, a.GapM) })
	var places []string
	for _, join := range joins[:min(len(joins), mostNamed)] {
		places = append(places, mend.Position(join.At))
	}
	values := model.Values{"count": len(joins), "cm": max(1, math.Round(joins[0].GapM*100)), "at": strings.Join(places, "; ")}
	return model.Problem{Message: model.Message{Code: "street_gap_joined", Values: values}}
}

// patchWarnings sums up the streets that are of no use to a bus.
func patchWarnings(district *locality.District, network *streets.Network) (warnings []model.Problem) {
	sumUp := func(code string, patches []streets.Patch) {
		if len(patches) == 0 {
			return
		}
		km := 0.0
		for _, patch := range patches {
			km += patch.Km
		}
		values := model.Values{"count": len(patches), "km": math.Ceil(km*10) / 10, "at": mend.Position(patches[0].Lines[0][0])}
		warnings = append(warnings, model.Problem{Message: model.Message{Code: code, Values: values}})
	}
	health := healthOf(district, network)
	sumUp("street_islands", health.Islands)
	sumUp("street_traps", health.Traps)
	return warnings
}
