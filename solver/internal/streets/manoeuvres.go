package streets

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
	// hairpinCosine is that of 150 degrees. Between one-way roads such a turn is turning round.
	hairpinCosine = -0.866
	// roomPerLength gives the distance between two carriageways that a bus needs to turn from one into the other.
	roomPerLength = 1.2
	// railStopS is lost in stopping, looking and listening.
	railStopS = 20
)

// streetAtStart gives the street on which a lane sets out.
func (r *roads) streetAtStart(n *Network, lane int32) *locality.Street {
	l := &r.links[lane/2]
	return n.street(r.chain[[2]int32{l.first, l.last}[lane&1]])
}

// isOptional is true of a link that no bus can be made to take for want of a place to turn round.
func (r *roads) isOptional(n *Network, link int32) bool {
	first := r.chain[r.links[link].first]
	return n.segments[first].selective || n.street(first).Class == locality.Ferry
}

// isCarriageway is true of a one-way lane that does not start, or with atEnd does not end, on a roundabout.
func (r *roads) isCarriageway(n *Network, lane int32, atEnd bool) bool {
	if r.links[lane/2].open[lane&1^1] {
		return false
	}
	if atEnd {
		lane ^= 1
	}
	return !r.streetAtStart(n, lane).Roundabout
}

// delay gives the seconds and the burden of going from one lane into the next, the turn itself aside.
func (r *roads) delay(n *Network, lane, next int32) (seconds, burden int64) {
	if !r.hasDelays {
		return 0, 0
	}
	from, into := r.streetAtStart(n, lane^1), r.streetAtStart(n, next)
	if into.Class == locality.Ferry && into.Terms != nil && (from.Class != locality.Ferry || next == lane^1) {
		seconds += int64(into.Terms.WaitS)
	}
	if !n.driving.IsBus {
		return seconds, 0
	}
	if into.ServeOnly && !from.ServeOnly {
		burden += serveOnlyBurden
	}
	isRail := func(lane int32) bool { return n.has(r.junctions[r.start(lane)].vertex, railCrossing) }
	if isRail(next) && (!isRail(lane) || r.links[lane/2].length > locality.OneCrossingM*ticks) {
		seconds, burden = seconds+railStopS, burden+railBurden
	}
	return seconds, burden
}

// isByRailway reports whether a bus that stood so far along a link would be too near the tracks.
func (n *Network) isByRailway(l *link, along int64) bool {
	isRail := func(end int) bool { return n.has(n.roads.junctions[l.ends[end]].vertex, railCrossing) }
	return isRail(0) && along < locality.OneCrossingM*ticks || isRail(1) && l.length-along < locality.OneCrossingM*ticks
}

// hasBurdens reports whether any drive could have one that every bus avoids.
func (n *Network) hasBurdens() bool {
	return n.driving.IsBus && (slices.ContainsFunc(n.features, func(f feature) bool { return f&railCrossing != 0 }) ||
		slices.ContainsFunc(n.segments, func(s segment) bool { return s.drivable() && n.streets[s.street].ServeOnly }))
}

// tightTurns lists the series of lanes that lead from a carriageway, through a gap too short for the
// longest vehicle, into one that runs the other way.
func (r *roads) tightTurns(n *Network) (all [][]int32) {
	if !n.driving.IsBus {
		return nil
	}
	var room int64
	for _, v := range n.vehicles {
		room = max(room, int64(float64(v.LengthM)*roomPerLength*ticks))
	}
	var follow func(lanes []int32, length int64)
	follow = func(lanes []int32, length int64) {
		last := lanes[len(lanes)-1]
		for _, turn := range r.turnsFrom.of(last) {
			next := r.turns[turn].To
			switch further := length + r.links[next/2].length; {
			case slices.Contains(lanes, next) || slices.Contains(lanes, next^1):
			case length > 0 && r.junctions[r.start(next)].arms > 2 && r.isCarriageway(n, next, false) &&
				r.leaving(n, lanes[0]^1).Cosine(r.leaving(n, next)) > -hairpinCosine:
				all = append(all, append(slices.Clone(lanes), next))
			case further < room && !r.streetAtStart(n, next).Roundabout:
				follow(append(lanes, next), further)
			}
		}
	}
	for lane := range 2 * r.realLinks {
		if j := &r.junctions[r.start(lane^1)]; j.arms > 2 && !j.turnsRound && r.isCarriageway(n, lane, true) {
			follow([]int32{lane}, 0)
		}
	}
	return all
}

// markTurningPlaces marks those that lie on vertices, and gives the others.
func (n *Network) markTurningPlaces(places []orb.Point, vertices map[flat.Vertex]int32) (beside []orb.Point) {
	for _, p := range places {
		if v, known := vertices[flat.VertexAt(p)]; known {
			n.features[v] |= turningPlace
		} else {
			beside = append(beside, p)
		}
	}
	return beside
}

// addTurningPlaces makes vertices for the turning places that lie beside their roads.
func (n *Network) addTurningPlaces(beside []orb.Point) {
	if len(beside) == 0 {
		return
	}
	for _, p := range beside {
		if _, found := n.Snap(p, locality.TurningReachM); !found {
			n.lostTurningPlaces = append(n.lostTurningPlaces, p)
		}
	}
	for _, v := range n.addYards(beside, locality.TurningReachM) {
		n.features[v] |= turningPlace
	}
	n.connect()
}

// LostTurningPlaces gives those that were marked near no road that a bus can use.
func (n *Network) LostTurningPlaces() []orb.Point { return n.lostTurningPlaces }
