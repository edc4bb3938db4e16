package rules

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// Survey warns of what the streets make of the town's places: schools and garages that no bus
// can reach, and doors or stops that had to move to a street that a bus can enter and leave.
func (t *Town) Survey() (problems []model.Problem) {
	warn := func(source model.Source, code string, values model.Values) {
		problems = append(problems, model.Problem{Source: source, Message: model.Message{Code: code, Values: values}})
	}
	unreachable := func(source model.Source, code, id string, at orb.Point, withinM int) {
		if closures := t.ClosuresBetween(at); closures != "" {
			warn(source, "place_behind_closure", model.Values{"id": id, "streets": closures})
		} else if t.IsCutOff(at) {
			warn(source, "place_cut_off", model.Values{"id": id})
		} else {
			warn(source, code, model.Values{"id": id, "metres": withinM})
		}
	}
	for i, school := range t.Schools {
		if t.SchoolYard[i] == None {
			unreachable(school.Source, "school_unreachable", school.ID, school.At, streets.ForecourtM)
		}
	}
	for i, bus := range t.Buses {
		if t.Specs[i].Yard == None && !bus.Standard && (i == 0 || bus.Fleet != t.Buses[i-1].Fleet) {
			unreachable(bus.Source, "garage_unreachable", bus.Fleet, bus.At, streets.ForecourtM)
		}
	}
	for _, stop := range t.Stops {
		if snapped, found := t.Network.Snap(stop.At, SnapWithinM); !found {
			unreachable(stop.Source, "stop_unreachable", stop.ID, stop.At, SnapWithinM)
		} else if snapped.Moved {
			warn(stop.Source, "place_moved", model.Values{"id": stop.ID, "metres": math.Round(snapped.DistanceM)})
		}
	}
	for i, j := range t.Journeys {
		if pupil := &t.Pupils[j.Pupil]; j.Stop == None && j.WalkM <= 0 && (i == 0 || t.Journeys[i-1].Pupil != j.Pupil) {
			if snapped, found := t.Network.Snap(j.Home, SnapWithinM); found && snapped.Moved {
				warn(pupil.Source, "place_moved", model.Values{"id": pupil.ID, "metres": math.Round(snapped.DistanceM)})
			}
		}
	}
	return problems
}
