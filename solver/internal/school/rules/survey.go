package rules

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const (
	// besideStreetM is how far a stop may lie from its street, and still be where the user put it.
	besideStreetM = 60
	// longDriveM is the longest way from a home to the street that nobody need be told of.
	longDriveM = 100
)

// Survey warns of what the streets make of the town's places: schools and garages that no bus
// can reach, and homes and stops that are far from where a bus can stand.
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
		} else if snapped.DistanceM > besideStreetM {
			warn(stop.Source, "stop_far_from_street", model.Values{"id": stop.ID, "metres": math.Round(snapped.DistanceM)})
		}
	}
	for i, j := range t.Journeys {
		isRepeated := i > 0 && t.Journeys[i-1].Pupil == j.Pupil && t.Journeys[i-1].Home == j.Home
		if j.Stop != None || isRepeated {
			continue
		}
		if code, metres := t.doorWarning(j.Doorstep); code != "" {
			pupil := &t.Pupils[j.Pupil]
			warn(pupil.Source, code, model.Values{"id": pupil.ID, "metres": math.Round(metres)})
		}
	}
	return problems
}

// doorWarning says what is amiss with the way from a home to the nearest place for a bus. A long way needs no
// warning if it is an ordinary walk: on public ways, and within the limit.
func (t *Town) doorWarning(d Doorstep) (code string, metres float64) {
	if d.WalkM > 0 && t.Network.HasStreetWithin(d.Home, longDriveM) {
		return "", 0
	}
	door, found := t.Network.SnapHome(d.Home, SnapWithinM)
	switch {
	case !found:
	case t.Network.IsCutOffFrom(d.Home, door.Spot):
		code = "home_behind_obstacle"
	case door.Moved && d.WalkM <= 0:
		code = "place_moved"
	case door.DistanceM > longDriveM:
		walk := t.Walk(d, streets.Position{Spot: door.Spot, Heading: streets.Either}).Line
		if d.WalkM <= 0 || t.IsForTheDoor(d) || len(walk) < 2 || MetresApart(walk[0], walk[1]) > longDriveM {
			code = "home_far_from_bus"
		}
	}
	return code, door.DistanceM
}
