package rules

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const (
	// SnapWithinM is the longest private drive between a home or a stop and its street.
	SnapWithinM = 500
	// SameSpotM covers the rounding of a plan file's coordinates.
	SameSpotM = 0.5
	// nearDoorM is how far from the street in front of a home a stop still counts as its door.
	nearDoorM = 30
	// nearTurnM is how far from a bus that turns round a child at a stop could be in its way.
	nearTurnM = 300
)

// Kerbside is a place to stop, with the heading in which the door must open there, or Either.
type Kerbside struct {
	streets.Position
	// Stop indexes the user's stops, or is None.
	Stop int `json:"stop"`
}

// Serves reports whether a bus that calls at the other kerbside, in its heading, serves this one.
func (k Kerbside) Serves(call Kerbside) bool {
	return k.Spot == call.Spot && k.Stop == call.Stop && (k.Heading == streets.Either || k.Heading == call.Heading)
}

// WaysOf gives the directions in which a bus may call at a kerbside.
func (t *Town) WaysOf(k Kerbside) []streets.Position {
	return slices.DeleteFunc(t.Network.Positions(k.Spot), func(p streets.Position) bool {
		return k.Heading != streets.Either && p.Heading != k.Heading
	})
}

// WaysFor is WaysOf for a call on the way in or home. Near a dead end a careful bus loads before it turns
// round, and turns round before it unloads, so that no child is outside it meanwhile.
func (t *Town) WaysFor(k Kerbside, outbound bool) []streets.Position {
	ways := t.WaysOf(k)
	if !t.IsCareful() || len(ways) < 2 {
		return ways
	}
	if first := t.Network.TurnsRoundAhead(ways[0], nearTurnM); first == t.Network.TurnsRoundAhead(ways[1], nearTurnM) {
		return ways
	} else if first == outbound {
		return ways[1:]
	}
	return ways[:1]
}

// IsForTheDoor reports whether those who could walk are to be served at the door all the same.
func (t *Town) IsForTheDoor(d Doorstep) bool {
	if !d.PrefersDoor {
		return false
	}
	_, obstacle := t.Door(d)
	return obstacle == nil
}

// IsSided reports whether the door must open on the pupil's side, for one who may not cross or for any.
func (t *Town) IsSided(kerb bool, spot streets.Spot) bool { return kerb || t.Network.Major(spot) }

// Door gives the street in front of a home, or of the stop that is always used. The message says why
// it will not do; the kerbside is then empty, unless only its side is wrong.
func (t *Town) Door(d Doorstep) (Kerbside, *model.Message) {
	point, snap := d.Home, t.Network.SnapHome
	if d.Stop != None {
		point, snap = t.Stops[d.Stop].At, t.Network.Snap
	}
	snapped, found := snap(point, SnapWithinM)
	if !found {
		return Kerbside{}, &model.Message{Code: "unserved_far_from_street", Values: model.Values{"metres": SnapWithinM}}
	}
	door := Kerbside{streets.Position{Spot: snapped.Spot, Heading: streets.Either}, d.Stop}
	if !t.IsSided(d.Kerb, door.Spot) {
		return door, nil
	}
	switch door.Heading = t.Network.KerbHeading(door.Spot, point); {
	case len(t.WaysOf(door)) > 0:
	case d.Stop == None || d.Kerb:
		return door, &model.Message{Code: "unserved_kerb_side", Values: model.Values{"street": t.Network.StreetName(door.Spot)}}
	default:
		// The user chose this stop, and a bus can pass it in one direction only.
		door.Heading = streets.Either
	}
	return door, nil
}

// MayWalkTo is a quick test of whether a point could be within a doorstep's walk.
func (d Doorstep) MayWalkTo(point orb.Point) bool {
	return d.WalkM > 0 && d.Stop == None && MetresApart(d.Home, point) <= d.WalkM+2*streets.ForecourtM
}

// AccessAt says how a doorstep is served by a bus at a position, and whether the rules allow it. One
// who walked to a stop at their own door is still said to.
func (t *Town) AccessAt(d Doorstep, at Kerbside, walked bool) (a Access, allowed bool) {
	point, fromDoorM := t.Network.Point(at.Spot), math.Inf(1)
	if door, obstacle := t.Door(d); obstacle == nil {
		side := door.Heading
		if door.Spot != at.Spot {
			if side = streets.Either; t.IsSided(d.Kerb, at.Spot) {
				side = t.Network.KerbHeading(at.Spot, d.Home)
			}
		}
		if side == streets.Either || side == at.Heading {
			fromDoorM = MetresApart(point, t.Network.Point(door.Spot))
		}
	}
	if d.MayWalkTo(point) && (fromDoorM > SameSpotM || walked) {
		if walk := t.Walk(d, at.Position); walk.Line != nil {
			return Access{Kerbside: at, Walks: true, WalkM: walk.Metres}, true
		}
	}
	return Access{Kerbside: at}, fromDoorM <= nearDoorM
}

// UnruledWalk gives the walk to a position that the rules do not allow, drawn so that it shows what is
// wrong: that it is too long, crosses the street or meets a hazard.
func (t *Town) UnruledWalk(d Doorstep, to streets.Position) Walk {
	const longestTracedM = 2500
	point := t.Network.Point(to.Spot)
	metres := MetresApart(d.Home, point)
	d.WalkM = min(max(d.WalkM, 2*metres+500), longestTracedM)
	crossing, eitherSide := Doorstep{Home: d.Home, WalkM: d.WalkM}, streets.Position{Spot: to.Spot, Heading: streets.Either}
	for _, trace := range []func() Walk{
		func() Walk { return t.Walk(d, to) },
		func() Walk { return t.Walk(crossing, eitherSide) },
		func() Walk { return t.WithoutHazards().Walk(crossing, eitherSide) },
	} {
		if walk := trace(); walk.Line != nil {
			return walk
		}
	}
	return Walk{orb.LineString{d.Home, point}, math.Floor(metres)}
}

// MayWalkToStop reports whether pupils may be sent to one of the user's stops, or for None to one of the planner's.
func (t *Town) MayWalkToStop(stop int) bool {
	if stop == None {
		return t.Rules.Stops != model.StopsApproved
	}
	return t.Rules.Stops != model.StopsGenerated
}

// HasStopLimits reports whether the size or the spacing of the stops that pupils walk to is limited.
func (t *Town) HasStopLimits() bool {
	return t.Rules.MaxPupilsPerStop > 0 || t.Rules.MinStopSpacingM > 0
}

// MostAtStop is the most pupils of one school who may walk to a stop, unless they are one family.
func (t *Town) MostAtStop() int32 {
	if t.Rules.MaxPupilsPerStop <= 0 {
		return Unlimited
	}
	return int32(t.Rules.MaxPupilsPerStop)
}

// AreTooClose reports whether pupils of one school may not walk to both of two different stops.
func (t *Town) AreTooClose(a, b orb.Point) bool {
	// The extra metre covers other ways of measuring.
	return t.Rules.MinStopSpacingM > 0 && MetresApart(a, b) < t.Rules.MinStopSpacingM+1
}
