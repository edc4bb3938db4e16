package school

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// snapWithinM is the longest private drive between a home or a stop and its street.
const snapWithinM = 500

// kerbside is a place to stop, with the heading in which the door must open there, or Either.
type kerbside struct {
	streets.Position
	// Stop indexes the user's stops, or is none.
	Stop int `json:"stop"`
}

// access is one place at which a party may be served.
type access struct {
	kerbside
	// walks is false at the door and at the party's own stop.
	walks bool
	walkM float64
	// lastResort marks a door that is used only when no stop will do.
	lastResort bool
}

// walkCost rises with the price of time aboard, at about a second for each metre. Otherwise the
// search would shorten rides by longer walks, which the last pass then takes back.
func (t *town) walkCost(a access, p *party) int64 {
	return int64(a.walkM) * (leastWalkCostPerM + t.aboardCost) * int64(p.heads)
}

// findAccesses gives each party the places at which it may be served, or notes why it has none.
func (g *group) findAccesses() {
	var walking []*party
	for i := range g.parties {
		switch p := &g.parties[i]; {
		case g.schoolYard[p.School] == none:
			g.miss(p, "unserved_school_off_streets", model.Values{"school": g.schoolName(p.School)})
		case g.pin(p):
		case p.stop != none:
			g.serveAt(p, g.Stops[p.stop].At)
		case p.walkM <= 0:
			g.serveAt(p, p.home)
		default:
			walking = append(walking, p)
		}
	}
	g.offerStops(slices.Clone(walking))
	g.offerHabits(walking)
	g.parties = slices.DeleteFunc(g.parties, func(p party) bool { return len(p.accesses) == 0 })
}

// serveAt gives the party a single access: the street in front of its door or of its own stop.
func (g *group) serveAt(p *party, point orb.Point) {
	a, code := g.accessAt(p, point)
	if code == "" {
		p.accesses = []access{a}
		return
	}
	g.miss(p, code, model.Values{"metres": snapWithinM, "street": g.network.StreetName(a.Spot)})
}

// accessAt gives the access in front of a point, or the code of the reason that there is none.
func (t *town) accessAt(p *party, point orb.Point) (access, string) {
	snapped, found := t.network.Snap(point, snapWithinM)
	if !found {
		return access{}, "unserved_far_from_street"
	}
	a := access{kerbside: kerbside{streets.Position{Spot: snapped.Spot, Heading: streets.Either}, p.stop}}
	if !p.kerb && !t.network.Major(snapped.Spot) {
		return a, ""
	}
	if a.Heading = t.network.KerbHeading(snapped.Spot, point); len(t.waysOf(a.kerbside)) > 0 {
		return a, ""
	}
	if p.stop == none || p.kerb {
		return a, "unserved_kerb_side"
	}
	// The user chose this stop, and a bus can pass it in one direction only.
	a.Heading = streets.Either
	return a, ""
}

// offerStops finds the stops that the walking parties can reach.
func (g *group) offerStops(walking []*party) {
	if len(walking) == 0 {
		return
	}
	approved, source := g.approvedStops(), g.Rules.Stops
	if source == model.StopsAuto && len(approved) > 0 || source == model.StopsApproved {
		g.reachStops(walking, approved, len(approved))
		walking = slices.DeleteFunc(walking, func(p *party) bool { return len(p.accesses) > 0 })
	}
	if source == model.StopsApproved {
		for _, p := range walking {
			g.missForWantOfStop(p, approved)
		}
		return
	}
	if source != model.StopsBoth {
		approved = nil
	}
	if len(walking) == 0 {
		return
	}
	certain := slices.Concat(approved, g.doorStops())
	g.reachStops(walking, slices.Concat(certain, g.generatedStops(walking)), len(certain))
	for _, p := range walking {
		if len(p.accesses) == 0 {
			g.serveAt(p, p.home)
		} else if door, code := g.accessAt(p, p.home); code == "" && g.hasStopLimits() {
			door.lastResort = true
			p.accesses = append(p.accesses, door)
		}
	}
}

func (t *town) hasStopLimits() bool {
	return t.Rules.MaxPupilsPerStop > 0 || t.Rules.MinStopSpacingM > 0
}

func (g *group) approvedStops() (stops []kerbside) {
	for i, stop := range g.Stops {
		if stop.Pupils > 0 {
			continue
		}
		if snapped, found := g.network.Snap(stop.At, snapWithinM); found {
			stops = append(stops, kerbside{streets.Position{Spot: snapped.Spot}, i})
		}
	}
	return stops
}

// doorStops are where a bus must stop anyway, so that others may as well walk there. That would
// get round the limits on stops, from which doors are exempt.
func (g *group) doorStops() (stops []kerbside) {
	seen := map[kerbside]bool{}
	for i := range g.parties {
		for _, a := range g.parties[i].accesses {
			stop := kerbside{streets.Position{Spot: a.Spot}, a.Stop}
			if !a.walks && !seen[stop] && !g.hasStopLimits() {
				stops, seen[stop] = append(stops, stop), true
			}
		}
	}
	return stops
}

func (g *group) generatedStops(walking []*party) (stops []kerbside) {
	bound, longestM := walking[0].home.Bound(), 0.0
	for _, p := range walking {
		bound, longestM = bound.Extend(p.home), max(longestM, p.walkM)
	}
	degreesEastPerM := 1 / metresApart(bound.Center(), orb.Point{bound.Center()[0] + 1, bound.Center()[1]})
	for _, spot := range g.network.Candidates(bound.Pad((longestM + 100) * degreesEastPerM)) {
		stops = append(stops, kerbside{streets.Position{Spot: spot}, none})
	}
	return stops
}

// reachStops gives the parties the stops within their walk: the first `certain` ones, and a
// shortlist of the rest.
func (g *group) reachStops(walking []*party, stops []kerbside, certain int) {
	spots := make([]streets.Spot, len(stops))
	for i, stop := range stops {
		spots[i] = stop.Spot
	}
	// A family's two journeys usually have the same walks.
	type walk struct {
		home   orb.Point
		limitM float64
		kerb   bool
	}
	walker, walkOf := g.network.Walker(spots), map[walk]int{}
	var reaches [][]streets.Reach
	for _, p := range walking {
		if _, known := walkOf[walk{p.home, p.walkM, p.kerb}]; !known {
			walkOf[walk{p.home, p.walkM, p.kerb}] = len(reaches)
			reaches = append(reaches, g.avoidDeadEnds(walker.Reach(p.home, p.walkM, p.kerb), spots, certain))
		}
	}
	kept := g.shortlist(reaches, spots, certain)
	for _, p := range walking {
		for _, reach := range reaches[walkOf[walk{p.home, p.walkM, p.kerb}]] {
			if kept[reach.Stop] && len(p.accesses) < mostAccesses {
				side := kerbside{streets.Position{Spot: spots[reach.Stop], Heading: reach.Kerb}, stops[reach.Stop].Stop}
				p.accesses = append(p.accesses, access{kerbside: side, walks: true, walkM: reach.Metres})
			}
		}
	}
}

// avoidDeadEnds drops generated stops in cul-de-sacs, if the pupils can walk out.
func (g *group) avoidDeadEnds(reaches []streets.Reach, spots []streets.Spot, certain int) []streets.Reach {
	inDeadEnd := func(r streets.Reach) bool { return g.network.DeadEnd(spots[r.Stop]) }
	reaches = slices.Clone(reaches)
	if !slices.ContainsFunc(reaches, func(r streets.Reach) bool { return !inDeadEnd(r) }) {
		return reaches
	}
	return slices.DeleteFunc(reaches, func(r streets.Reach) bool { return r.Stop >= certain && inDeadEnd(r) })
}
