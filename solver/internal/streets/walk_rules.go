package streets

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
	// doorstepM is how far from a home the street in front of it may be.
	doorstepM = 60
	// freeApproachM of the way from a home to the street do not count as walking.
	freeApproachM = 55
	// vergeM may be walked beside a road that is not to be followed, to reach a stop at its corner.
	vergeM = 15
)

// walkRules knows where a pupil may walk.
type walkRules struct {
	network *Network
	hazards *barrier
	ways    []way // by segment
	majors  []int32
	// majorIndex finds, among majors, the segments of major roads at ground level.
	majorIndex *grid
	// walkGraph is for pupils who may cross quiet streets, kerbGraph for those who may not.
	walkGraph, kerbGraph *walkGraph
	fromPlaces           map[placeSearch]placeWalks
}

// way is what a segment means to a walker.
type way struct {
	major      bool // crossed only at a marked crossing
	followable bool
	obstructed bool // somewhere, by a hazard or a major road
	leadsToBus bool
}

func (n *Network) walking() *walkRules {
	if n.walkRules != nil {
		return n.walkRules
	}
	var lines orb.MultiLineString
	var areas orb.MultiPolygon
	for _, hazard := range n.hazards {
		lines, areas = append(lines, hazard.Lines...), append(areas, hazard.Areas...)
	}
	g := &walkRules{network: n, hazards: newBarrier(n.plane, lines, areas), ways: make([]way, len(n.segments)), fromPlaces: map[placeSearch]placeWalks{}}
	for i := range int32(len(n.segments)) {
		street := n.street(i)
		g.ways[i] = way{major: n.isMajor(i), followable: DangerAlong(street, &n.rules) == ""}
		if g.ways[i].major && !street.Bridge && !street.Tunnel {
			g.majors = append(g.majors, i)
		}
	}
	g.majorIndex = newGrid(len(g.majors), func(i int32) stroke { return n.stroke(g.majors[i]) })
	joined := indexes.NewGroups(len(n.points))
	for i := range int32(len(n.segments)) {
		g.ways[i].obstructed = g.obstructs(n.stroke(i), i, n.street(i))
		if g.ways[i].followable {
			joined.Join(n.openEnds(i))
		}
	}
	hasBus := make([]bool, len(n.points))
	for _, i := range n.roads.chain {
		if n.roads.linkUsable(n.roads.seats[i].link) {
			a, b := n.openEnds(i)
			hasBus[joined.Find(a)], hasBus[joined.Find(b)] = true, true
		}
	}
	for i := range g.ways {
		a, _ := n.openEnds(int32(i))
		g.ways[i].leadsToBus = hasBus[joined.Find(a)]
	}
	n.walkRules = g
	return g
}

// openEnds gives a segment's vertices, with the other in place of one that stops walkers.
func (n *Network) openEnds(segment int32) (a, b int32) {
	a, b = n.segments[segment].a, n.segments[segment].b
	if n.has(a, stopsWalkers) {
		a = b
	}
	if n.has(b, stopsWalkers) {
		b = a
	}
	return a, b
}

// inTheClear reports whether nothing lies in the straight way from a home to a spot.
func (g *walkRules) inTheClear(home flat.Vec, s Spot) bool {
	approach := stroke{home, g.network.flatPoint(s)}
	// The very end of a side street is the middle of the road that it leaves. Whether that is crossed shows a step further in.
	const stepTicks = 2 * ticks
	if length := g.network.segments[s.segment].length; !g.network.isMajor(s.segment) && (s.offset < ticks || s.offset > length-ticks) {
		step := min(stepTicks, length/2)
		inside := Spot{s.segment, min(max(s.offset, step), length-step)}
		if g.obstructs(stroke{home, g.network.flatPoint(inside)}, s.segment, &locality.Street{}) {
			return false
		}
	}
	return !g.network.cutOff(approach) && !g.obstructs(approach, s.segment, &locality.Street{})
}

// obstructs reports whether a walk on or to a segment, by a way like street, meets a hazard or a railway, or cuts
// across a major road between vertices. What happens at vertices is the walkGraph's business.
func (g *walkRules) obstructs(walk stroke, segment int32, street *locality.Street) bool {
	const endM = 0.05
	overOrUnder := street.Bridge || street.Tunnel
	if g.hazards.blocks(walk, overOrUnder) || g.network.railwayCrosses(walk, street) {
		return true
	}
	if overOrUnder || street.Crossing {
		return false
	}
	metres := walk.direction().Length()
	for _, i := range g.majorIndex.near(walk, 0) {
		share, meets := walk.meets(g.network.stroke(g.majors[i]))
		if meets && g.majors[i] != segment && min(share, 1-share)*metres > endM {
			return true
		}
	}
	return false
}

// passable reports whether a pupil may walk from a spot to another offset of its segment.
func (g *walkRules) passable(from Spot, offset int32) bool {
	n, way := g.network, g.ways[from.segment]
	if !way.followable && gap(from.offset, offset) > vergeM*ticks {
		return false
	}
	return !way.obstructed ||
		!g.obstructs(stroke{n.flatPoint(from), n.flatPoint(Spot{from.segment, offset})}, from.segment, n.street(from.segment))
}

func gap(a, b int32) int32 { return max(a-b, b-a) }

// The sides of a segment, looking along it.
const (
	leftSide = iota
	rightSide
)

// front is where a walk joins the streets.
type front struct {
	spot   Spot
	side   int
	length int32 // walked before it
}

// fronts gives the street in front of a home: the one on which a bus would stop at its door. Where
// there is none, or it cannot be walked along, the nearest way that can is a front too.
func (g *walkRules) fronts(home orb.Point, limitM float64) (all []front) {
	n := g.network
	p := n.plane.Flatten(home)
	add := func(s Snapped) {
		length := int32(math.Ceil(min(longestWalkM, max(0, s.DistanceM-freeApproachM)) * ticks))
		leftM := n.stroke(s.Spot.segment).leftOf(p)
		if leftM > -centreLineM {
			all = append(all, front{s.Spot, leftSide, length})
		}
		if leftM < centreLineM {
			all = append(all, front{s.Spot, rightSide, length})
		}
	}
	withinM := limitM + freeApproachM
	if door, ok := n.Snap(home, doorstepM); ok {
		if g.inTheClear(p, door.Spot) {
			if add(door); g.ways[door.Spot.segment].followable {
				return all
			}
		}
		withinM = doorstepM
	}
	if other, ok := n.bestSpot(p, withinM, func(s Spot) (Spot, float64, bool) {
		way := g.ways[s.segment]
		return s, 0, way.followable && way.leadsToBus && !n.street(s.segment).Tunnel && g.inTheClear(p, s)
	}); ok {
		add(other)
	}
	return all
}
