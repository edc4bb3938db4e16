package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// WithoutHazards gives the town as it would be with no hazard, to tell whether one is to blame.
func (t *Town) WithoutHazards() *Town {
	if len(t.Hazards) == 0 {
		return t
	}
	if t.withoutHazards == nil {
		twin := *t
		twin.Network, twin.memory = t.Network.WithoutHazards(), newMemory(len(t.Journeys))
		t.withoutHazards = &twin
	}
	return t.withoutHazards
}

// HazardsOn names the hazards that a walk meets.
func (t *Town) HazardsOn(walk orb.LineString) string {
	var names []string
	for _, hazard := range t.Hazards {
		if t.Network.Meets(walk, hazard) {
			names = append(names, cmp.Or(hazard.Name, hazard.ID))
		}
	}
	return strings.Join(names, ", ")
}

func isClosure(street locality.Street) bool {
	return street.Edited && (!street.Forward || !street.Backward)
}

// Reopened gives the town as it would be if the streets that the user closed, one way or both, were
// open. It has the same journeys, and the same network if there are none.
func (t *Town) Reopened() *Town {
	if t.reopened != nil {
		return t.reopened
	}
	if t.reopened = t; slices.ContainsFunc(t.Streets, isClosure) {
		district := *t.District
		district.Streets = slices.Clone(t.Streets)
		for i := range district.Streets {
			if street := &district.Streets[i]; isClosure(*street) {
				street.Forward, street.Backward = true, true
			}
		}
		t.reopened = New(&district, streets.Build(&district))
	}
	return t.reopened
}

// ClosuresBetween names the user's closures that a bus would otherwise drive along, on a round trip
// by some points. The nearest street that is usable now is on the trip too, as it is what they are cut off from.
func (t *Town) ClosuresBetween(points ...orb.Point) string {
	const anywhereM, onStreetDegrees = 20_000, 5e-6
	open := t.Reopened()
	if open.Network == t.Network {
		return ""
	}
	if usable, found := t.Network.Snap(points[0], anywhereM); found {
		points = append(points, t.Network.Point(usable.Spot))
	}
	var stands []streets.Position
	for _, point := range points {
		if snapped, found := open.Network.Snap(point, SnapWithinM); found {
			stands = append(stands, streets.Position{Spot: snapped.Spot, Heading: streets.Either})
		}
	}
	var driven []orb.Point
	for _, stand := range stands {
		for _, line := range []orb.LineString{open.Leg(0, stands[0], stand).Line, open.Leg(0, stand, stands[0]).Line} {
			for i := 1; i < len(line); i++ {
				driven = append(driven, line[i-1:i+1].Bound().Center())
			}
		}
	}
	var names []string
	for _, street := range t.Streets {
		if isClosure(street) && slices.ContainsFunc(driven, func(p orb.Point) bool { return planar.DistanceFrom(street.Line, p) < onStreetDegrees }) {
			middle := street.Line.Bound().Center()
			if name := cmp.Or(street.Name, "("+locality.PositionText(middle)+")"); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return strings.Join(names, ", ")
}

// IsCutOff reports whether a street that is open to buses lies near a point, and only does not join the rest.
func (t *Town) IsCutOff(point orb.Point) bool {
	return t.Network.IsBesidePatch(point, streets.ForecourtM)
}
