package school

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// ratioGraceS is the least that a ride may exceed the direct drive by, whatever the ratio: without
// it, nobody else could be collected after a pupil who lives beside the school.
const ratioGraceS = 300

func (g *group) miss(p *party, code string, values model.Values) {
	for _, pupil := range p.pupils {
		g.missed = append(g.missed, missedPupil{pupil, model.Message{Code: code, Values: values}})
	}
}

func (t *town) schoolName(school int) string {
	return cmp.Or(t.Schools[school].Name, t.Schools[school].ID)
}

// missForWantOfStop says how far the party would have to walk to an approved stop.
func (g *group) missForWantOfStop(p *party, approved []kerbside) {
	const lookWithinM = 5000
	spots := make([]streets.Spot, len(approved))
	for i, stop := range approved {
		spots[i] = stop.Spot
	}
	reaches := g.network.Walker(spots).Reach(p.home, max(lookWithinM, p.walkM), p.kerb)
	if len(reaches) == 0 {
		g.miss(p, "unserved_no_safe_walk", nil)
		return
	}
	stop := g.Stops[approved[reaches[0].Stop].Stop]
	g.miss(p, "unserved_stop_too_far", model.Values{"stop": cmp.Or(stop.Name, stop.ID), "metres": math.Ceil(reaches[0].Metres), "limit": p.walkM})
}

// rideLimitS gives the longest ride allowed between a kerbside and the journey's school.
func (g *group) rideLimitS(j journey, n need, k kerbside) int32 {
	if g.Rules.MaxRideRatio <= 0 {
		return n.rideLimitS
	}
	return g.limitByRatio(n, g.directS(0, j, k))
}

func (t *town) limitByRatio(n need, directS int32) int32 {
	direct := float64(directS)
	return int32(min(float64(n.rideLimitS), max(direct*t.Rules.MaxRideRatio, direct+ratioGraceS)))
}

// dropHopeless removes the pupils that no bus could serve even alone, and notes why.
func (g *group) dropHopeless() {
	for i := range g.parties {
		g.keepServable(&g.parties[i])
	}
	g.parties = slices.DeleteFunc(g.parties, func(p party) bool { return len(p.pupils) == 0 })
	// A pupil's last reason is the one given, and only the slower journey's limit would serve both.
	minutes := func(m missedPupil) int32 {
		needed, _ := m.Reason.Values["minutes"].(int32)
		return needed
	}
	slices.SortStableFunc(g.missed, func(a, b missedPupil) int { return cmp.Compare(minutes(a), minutes(b)) })
}

// keepServable judges siblings one by one if they cannot all be served, so that one's ride limit
// or wheelchair does not cost the others their bus.
func (g *group) keepServable(p *party) {
	if code, _ := g.whyHopeless(p); code == "" {
		return
	}
	pupils := p.pupils
	p.pupils, p.need = nil, need{}
	for _, pupil := range pupils {
		alone := *p
		alone.pupils, alone.need = []int32{pupil}, g.needOf(&g.Pupils[pupil], p.Outbound)
		if code, values := g.whyHopeless(&alone); code != "" {
			g.miss(&alone, code, values)
			continue
		}
		p.pupils = append(p.pupils, pupil)
		p.add(alone.need)
	}
}

func (g *group) whyHopeless(p *party) (string, model.Values) {
	switch {
	case len(g.kinds) == 0:
		return "unserved_no_usable_bus", model.Values{"metres": streets.ForecourtM, "spare": g.Rules.SpareSeats}
	case p.chairs > 0 && !slices.ContainsFunc(g.kinds, func(k kind) bool { return k.chairs > 0 }):
		return "unserved_no_lift_bus", nil
	case !g.someBusHolds(p.seats, p.chairs):
		return "unserved_bus_too_small", model.Values{"spare": g.Rules.SpareSeats}
	}
	leastS, yard := int32(streets.Unreachable), g.schoolYard[p.School]
	for _, k := range g.kinds {
		if !k.holds(p.seats, p.chairs) || g.driveBetween(k.profile, k.yard, yard).Seconds >= streets.Unreachable {
			continue
		}
		for _, a := range p.accesses {
			direct := g.directS(k.profile, p.journey, a.kerbside)
			if direct <= g.rideLimitS(p.journey, p.need, a.kerbside) {
				return "", nil
			}
			leastS = min(leastS, direct)
		}
	}
	if leastS == streets.Unreachable {
		return "unserved_area_closed", nil
	}
	limitS := g.rideLimitS(p.journey, p.need, p.accesses[0].kerbside)
	return "unserved_ride_too_long", model.Values{"minutes": (leastS + 59) / 60, "limit": math.Floor(float64(limitS)/6) / 10}
}

// whyLeftOver explains a pupil who could have been served alone, but not with all the others.
// Peers are the seats, and the wheelchair places, that are wanted at about the same time.
func (t *town) whyLeftOver(pupil *model.Pupil, j journey, leftOver int, busesIdle bool) model.Message {
	var wanted, fleet need
	for i := range t.Pupils {
		other := &t.Pupils[i]
		if other.Excluded == nil && t.Rules.Wants(other, j.period()) && t.bellWindow(journey{t.schoolOf[other.School], j.Outbound}).overlaps(t.bellWindow(j)) {
			wanted.add(t.needOf(other, j.Outbound))
		}
	}
	for _, k := range t.kinds {
		fleet.seats, fleet.chairs = fleet.seats+k.seats*int32(len(k.buses)), fleet.chairs+k.chairs*int32(len(k.buses))
	}
	code := "unserved_too_few_buses"
	switch {
	case pupil.Wheelchair && (busesIdle || wanted.chairs > fleet.chairs):
		code = "unserved_too_few_wheelchair_places"
	case wanted.seats > fleet.seats:
		code = "unserved_too_few_seats"
	case busesIdle && t.hasStopLimits():
		code = "unserved_stop_limits"
	case busesIdle && len(t.profiles) > 1:
		code = "unserved_too_few_buses_for_area"
	}
	return model.Message{Code: code, Values: model.Values{"count": leftOver, "school": t.schoolName(j.School)}}
}

func (w window) overlaps(other window) bool { return w.from <= other.to && other.from <= w.to }

// Survey warns of what the streets make of the district's places: schools and garages that no bus
// can reach, and doors or stops that had to move to a street that a bus can enter and leave.
func Survey(district *locality.District, network *streets.Network) (problems []model.Problem) {
	warn := func(source model.Source, code string, values model.Values) {
		problems = append(problems, model.Problem{Source: source, Message: model.Message{Code: code, Values: values}})
	}
	for _, school := range district.Schools {
		if _, found := network.Yard(school.At); !found {
			warn(school.Source, "school_unreachable", model.Values{"id": school.ID, "metres": streets.ForecourtM})
		}
	}
	for i, bus := range district.Buses {
		if i > 0 && bus.Fleet == district.Buses[i-1].Fleet || bus.Standard {
			continue
		}
		if _, found := network.Yard(bus.At); !found {
			warn(bus.Source, "garage_unreachable", model.Values{"id": bus.Fleet, "metres": streets.ForecourtM})
		}
	}
	for _, stop := range district.Stops {
		if snapped, found := network.Snap(stop.At, snapWithinM); !found {
			warn(stop.Source, "stop_unreachable", model.Values{"id": stop.ID, "metres": snapWithinM})
		} else if snapped.Moved {
			warn(stop.Source, "place_moved", model.Values{"id": stop.ID, "metres": math.Round(snapped.DistanceM)})
		}
	}
	for i := range district.Pupils {
		pupil := &district.Pupils[i]
		if pupil.Excluded != nil || pupil.Stop != "" || district.Rules.WalkLimitM(pupil) > 0 {
			continue
		}
		if snapped, found := network.Snap(pupil.Home, snapWithinM); found && snapped.Moved {
			warn(pupil.Source, "place_moved", model.Values{"id": pupil.ID, "metres": math.Round(snapped.DistanceM)})
		}
	}
	return problems
}
