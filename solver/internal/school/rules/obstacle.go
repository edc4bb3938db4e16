package rules

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// Obstacle says why no bus could serve a party even alone, or gives nil. Its accesses must have been sought.
func (t *Town) Obstacle(p *Party, drive Drives) *model.Message {
	switch {
	case t.SchoolYard[p.School] == None:
		return &model.Message{Code: "unserved_school_off_streets", Values: model.Values{"school": t.SchoolName(p.School)}}
	case len(p.Accesses) == 0:
		return p.Obstacle
	case len(t.Kinds) == 0:
		return &model.Message{Code: "unserved_no_usable_bus", Values: model.Values{"metres": streets.ForecourtM, "spare": t.Rules.SpareSeats}}
	case p.Chairs > 0 && !slices.ContainsFunc(t.Kinds, func(k Kind) bool { return k.Room.Chairs > 0 }):
		return &model.Message{Code: "unserved_no_lift_bus"}
	case !t.SomeBusHolds(p.Load):
		return &model.Message{Code: "unserved_bus_too_small", Values: model.Values{"spare": t.Rules.SpareSeats}}
	}
	leastS := int32(streets.Unreachable)
	for _, a := range p.Accesses {
		if leastS = min(leastS, t.QuickestRideS(p, a.Kerbside, drive)); leastS <= p.RideLimitS {
			return nil
		}
	}
	if leastS == streets.Unreachable {
		return &model.Message{Code: "unserved_area_closed"}
	}
	return &model.Message{Code: "unserved_ride_too_long", Values: model.Values{
		"minutes": float64((leastS + 59) / 60), "limit": math.Floor(float64(p.RideLimitS)/6) / 10,
	}}
}

// QuickestRideS is the party's ride alone from a kerbside, on the best bus that holds it. It is
// streets.Unreachable if areas keep every such bus away, or on a detour beyond the ride ratio.
func (t *Town) QuickestRideS(p *Party, at Kerbside, drive Drives) int32 {
	leastS, yard := int32(streets.Unreachable), t.YardOf(p.Bell)
	byRatioS := t.RideLimitS(Need{RideLimitS: streets.Unreachable}, p.Bell, at, drive)
	for _, k := range t.Kinds {
		if !k.Holds(p.Load) || !t.MayServe(k.Profile, at.Spot) || drive(k.Profile, t.Yards[k.Yard], yard).Barred {
			continue
		}
		for _, way := range t.WaysOf(at) {
			ride, back := t.direct(k.Profile, p.Bell, way, drive), t.direct(k.Profile, Bell{p.School, !p.Outbound}, way, drive)
			if !ride.Barred && !back.Barred && ride.Seconds <= byRatioS {
				leastS = min(leastS, ride.Seconds)
			}
		}
	}
	return leastS
}
