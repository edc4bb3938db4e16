package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// Access is one place at which a party may be served.
type Access struct {
	Kerbside
	// Walks is false at the door and at the party's own stop.
	Walks bool
	WalkM float64
	// LastResort marks a door that is used only when the limits on stops leave nothing else.
	LastResort bool
}

// ShareAccesses gives accesses to the parties that have none, from a shortlist of stops that is small
// enough for one travel table. It leans towards a point, such as their school.
func (t *Town) ShareAccesses(parties []*Party, towards orb.Point) {
	t.findAccesses(parties, func(homes []orb.Point, reaches [][]streets.Reach, spots []streets.Spot, certain int) {
		kept := t.shortlist(reaches, spots, certain, towards)
		if t.IsCareful() {
			t.keepNearest(homes, reaches, kept)
		}
		for i := range reaches {
			reaches[i] = slices.DeleteFunc(reaches[i], func(r streets.Reach) bool { return !kept[r.Stop] })
		}
	}, t.doorStops)
}

// OwnAccesses gives each party accesses that do not depend on the others.
func (t *Town) OwnAccesses(parties []*Party) {
	t.findAccesses(parties, t.spreadOut, func([]*Party) []Kerbside { return nil })
}

// thinning drops some of the stops that homes can reach, but none of the first `certain`.
type thinning func(homes []orb.Point, reaches [][]streets.Reach, spots []streets.Spot, certain int)

func (t *Town) findAccesses(parties []*Party, thin thinning, doorStops func([]*Party) []Kerbside) {
	var walking []*Party
	for _, p := range parties {
		switch {
		case len(p.Accesses) > 0:
		case p.Stop != None || p.WalkM <= 0 || t.IsForTheDoor(p.Doorstep):
			t.serveAtDoor(p)
		default:
			walking = append(walking, p)
		}
	}
	if len(walking) == 0 {
		return
	}
	approved, source, stopless := t.approvedStops(), t.Rules.Stops, walking
	if source == model.StopsAuto && len(approved) > 0 || source == model.StopsApproved {
		t.reachStops(walking, approved, len(approved), thin)
		stopless = slices.DeleteFunc(slices.Clone(walking), func(p *Party) bool { return len(p.Accesses) > 0 })
	}
	if source == model.StopsApproved {
		t.explainWantOfStop(stopless, approved)
		return
	}
	if source != model.StopsBoth {
		approved = nil
	}
	if len(stopless) > 0 {
		certain := slices.Concat(approved, doorStops(parties))
		t.reachStops(stopless, t.withGeneratedStops(certain, stopless), len(certain), thin)
	}
	for _, p := range walking {
		if len(p.Accesses) == 0 {
			t.serveAtDoor(p)
		} else if !t.HasStopLimits() {
			continue
		} else if door, obstacle := t.Door(p.Doorstep); obstacle == nil {
			p.Accesses = append(p.Accesses, Access{Kerbside: door, LastResort: true})
		}
	}
}

func (t *Town) serveAtDoor(p *Party) {
	var door Kerbside
	if door, p.Obstacle = t.Door(p.Doorstep); p.Obstacle == nil {
		p.Accesses = []Access{{Kerbside: door}}
	}
}

func (t *Town) approvedStops() (stops []Kerbside) {
	for i, stop := range t.Stops {
		if stop.Pupils > 0 {
			continue
		}
		if snapped, found := t.Network.Snap(stop.At, SnapWithinM); found {
			stops = append(stops, Kerbside{streets.Position{Spot: snapped.Spot}, i})
		}
	}
	return stops
}

// doorStops are where a bus must stop anyway, so that others may as well walk there. That would
// get round the limits on stops, from which doors are exempt.
func (t *Town) doorStops(parties []*Party) (stops []Kerbside) {
	seen := map[Kerbside]bool{}
	for _, p := range parties {
		for _, a := range p.Accesses {
			stop := Kerbside{streets.Position{Spot: a.Spot}, a.Stop}
			if !a.Walks && !seen[stop] && !t.HasStopLimits() {
				stops, seen[stop] = append(stops, stop), true
			}
		}
	}
	return stops
}

// withGeneratedStops gives the certain stops, then the sites that some party might walk to.
func (t *Town) withGeneratedStops(certain []Kerbside, walking []*Party) []Kerbside {
	bound, longestM := walking[0].Home.Bound(), 0.0
	for _, p := range walking {
		bound, longestM = bound.Extend(p.Home), max(longestM, p.WalkM)
	}
	degreesEastPerM := 1 / MetresApart(bound.Center(), orb.Point{bound.Center()[0] + 1, bound.Center()[1]})
	spots := t.Network.Candidates(bound.Pad((longestM + 100) * degreesEastPerM))
	stops := append(make([]Kerbside, 0, len(certain)+len(spots)), certain...)
	for _, spot := range spots {
		stops = append(stops, Kerbside{streets.Position{Spot: spot}, None})
	}
	return stops
}

func spotsOf(stops []Kerbside) []streets.Spot {
	spots := make([]streets.Spot, len(stops))
	for i, stop := range stops {
		spots[i] = stop.Spot
	}
	return spots
}

// reachStops gives the parties the stops within their walk: the first `certain` ones, and some of the rest.
func (t *Town) reachStops(walking []*Party, stops []Kerbside, certain int, thin thinning) {
	spots := spotsOf(stops)
	// A family's two journeys usually have the same walks.
	walker, walkOf := t.Network.Walker(spots), map[Doorstep]int{}
	var homes []orb.Point
	var reaches [][]streets.Reach
	for _, p := range walking {
		if _, known := walkOf[p.Doorstep]; !known {
			walkOf[p.Doorstep], homes = len(reaches), append(homes, p.Home)
			reaches = append(reaches, t.avoidDeadEnds(walker.Reach(p.Home, p.WalkM, p.Kerb), spots, certain))
		}
	}
	thin(homes, reaches, spots, certain)
	for _, p := range walking {
		inReach := reaches[walkOf[p.Doorstep]]
		inReach = inReach[:min(len(inReach), mostAccesses)]
		p.Accesses = slices.Grow(p.Accesses, len(inReach))
		for _, reach := range inReach {
			side := Kerbside{streets.Position{Spot: spots[reach.Stop], Heading: reach.Kerb}, stops[reach.Stop].Stop}
			p.Accesses = append(p.Accesses, Access{Kerbside: side, Walks: true, WalkM: reach.Metres})
		}
	}
}

// avoidDeadEnds drops generated stops in cul-de-sacs, if the pupils can walk out.
func (t *Town) avoidDeadEnds(reaches []streets.Reach, spots []streets.Spot, certain int) []streets.Reach {
	inDeadEnd := func(r streets.Reach) bool { return t.Network.DeadEnd(spots[r.Stop]) }
	if !slices.ContainsFunc(reaches, func(r streets.Reach) bool { return !inDeadEnd(r) }) {
		return reaches
	}
	return slices.DeleteFunc(reaches, func(r streets.Reach) bool { return r.Stop >= certain && inDeadEnd(r) })
}

// explainWantOfStop says how far each party would have to walk to an approved stop.
func (t *Town) explainWantOfStop(parties []*Party, approved []Kerbside) {
	const lookWithinM = 5000
	walker := t.Network.Walker(spotsOf(approved))
	for _, p := range parties {
		p.Obstacle = &model.Message{Code: "unserved_no_safe_walk"}
		if reaches := walker.Reach(p.Home, max(lookWithinM, p.WalkM), p.Kerb); len(reaches) > 0 {
			stop := t.Stops[approved[reaches[0].Stop].Stop]
			p.Obstacle = &model.Message{Code: "unserved_stop_too_far", Values: model.Values{
				"stop": cmp.Or(stop.Name, stop.ID), "metres": AmpleWalkM(reaches[0].Metres), "limit": p.WalkM,
			}}
		}
	}
}

// AmpleWalkM gives the limit to advise for a walk. It is still enough when rounded to the nearest foot.
func AmpleWalkM(metres float64) float64 {
	return math.Ceil(metres + units.MetresPerFoot)
}
