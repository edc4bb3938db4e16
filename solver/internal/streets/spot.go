package streets

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// Spot is a point along a drivable street. It is comparable, and means the same in every Network
// built from the same district.
type Spot struct {
	segment int32
	offset  int32 // in ticks from the segment's start
}

func (s Spot) compare(other Spot) int {
	return cmp.Or(cmp.Compare(s.segment, other.segment), cmp.Compare(s.offset, other.offset))
}

// Heading is the direction in which a bus passes a Spot.
type Heading uint8

// Along and Against refer to the way that the street was drawn. Either lets a bus arrive in any
// direction and leave in any, as at schools and garages.
const (
	Along Heading = iota
	Against
	Either
)

// Position is a Spot with the direction of the bus.
type Position struct {
	Spot    Spot
	Heading Heading
}

// Snapped is the Spot found for a place.
type Snapped struct {
	Spot      Spot
	DistanceM float64
	// Moved says that a nearer street was passed over because a bus cannot reach or leave it.
	Moved bool
}

// ForecourtM is the furthest that a bus stands from its school or garage.
const ForecourtM = 149

const (
	// junctionMarginM keeps a standing bus out of a junction.
	junctionMarginM = 6
	// awkwardM is how much nearer a poor place to stop must be than a proper street.
	awkwardM = 25
	// selectiveM is the same for a road that only some vehicles can reach, so that opening one takes no pupil off the big buses.
	selectiveM = 600
	// vertexPull draws a spot onto a vertex, lest rounding give the stub between them a wild direction.
	vertexPull = ticks
	// centreLineM is how near to the middle of a street a point is on neither side.
	centreLineM = 0.5
)

// Snap finds where a bus stops for a home or a stop: a spot within withinM that it can reach and
// leave, never on a motorway or in a tunnel.
func (n *Network) Snap(p orb.Point, withinM float64) (Snapped, bool) {
	at := n.plane.Flatten(p)
	if snapped, ok := n.snap(at, withinM, junctionMarginM); ok {
		return snapped, true
	}
	return n.snap(at, withinM, 0)
}

// Yard finds where buses stand at a school or garage, within the driving's YardM of it.
func (n *Network) Yard(p orb.Point) (Position, bool) {
	snapped, ok := n.Snap(p, n.driving.YardM)
	return Position{snapped.Spot, Either}, ok
}

func (n *Network) snap(p flat.Vec, withinM, marginM float64) (Snapped, bool) {
	return n.snapWhere(p, withinM, marginM, func(Spot) bool { return true })
}

func (n *Network) snapWhere(p flat.Vec, withinM, marginM float64, suits func(Spot) bool) (Snapped, bool) {
	passedOverM := math.Inf(1)
	best, ok := n.bestSpot(p, withinM, func(nearest Spot) (Spot, float64, bool) {
		street := n.street(nearest.segment)
		if street.Motorway || street.Tunnel || !street.Forward && !street.Backward {
			return nearest, 0, false
		}
		if !n.roads.linkUsable(n.roads.seats[nearest.segment].link) {
			passedOverM = min(passedOverM, n.flatPoint(nearest).Minus(p).Length())
			return nearest, 0, false
		}
		spot, ok := n.clearOfJunctions(nearest, marginM)
		ok = ok && suits(spot)
		if n.roads.links[n.roads.seats[spot.segment].link].forSome && n.flatPoint(nearest).Minus(p).Length() > junctionMarginM {
			return spot, selectiveM, ok
		}
		if n.awkward(spot.segment) || n.doorFacesAway(spot, p) {
			return spot, awkwardM, ok
		}
		return spot, 0, ok
	})
	best.Moved = passedOverM < best.DistanceM-junctionMarginM-1
	return best, ok
}

// bestSpot searches ever wider for the spot with the least distance plus handicap. consider gets
// the nearest point of each segment, and may move it or turn it down.
func (n *Network) bestSpot(p flat.Vec, withinM float64, consider func(Spot) (spot Spot, handicapM float64, ok bool)) (Snapped, bool) {
	const wholeEarthM = 4e7
	if math.IsNaN(p.X + p.Y + withinM) {
		return Snapped{}, false
	}
	var best Snapped
	bestScore := math.Inf(1)
	for radiusM := 60.0; ; radiusM *= 3 {
		for _, i := range n.index.near(stroke{p, p}, min(radiusM, withinM)) {
			line := n.stroke(i)
			share := line.nearest(p)
			if line.at(share).Minus(p).Length() > min(bestScore, radiusM) {
				continue
			}
			spot, handicapM, ok := consider(Spot{i, int32(math.Round(share * float64(n.segments[i].length)))})
			if distanceM := n.flatPoint(spot).Minus(p).Length(); ok && distanceM <= withinM && distanceM+handicapM < bestScore {
				best, bestScore = Snapped{Spot: spot, DistanceM: distanceM}, distanceM+handicapM
			}
		}
		if bestScore <= radiusM || radiusM >= withinM || radiusM > wholeEarthM {
			return best, !math.IsInf(bestScore, 1)
		}
	}
}

// awkward reports whether a bus should stop elsewhere if it can.
func (n *Network) awkward(segment int32) bool {
	street := n.street(segment)
	return street.Bridge || street.Roundabout || backStreet(street) || n.segments[segment].selective
}

// doorFacesAway reports whether the spot is on a major road that a bus can pass only with its door
// on the side away from p, as on the far side of a one-way street.
func (n *Network) doorFacesAway(s Spot, p flat.Vec) bool {
	if !n.Major(s) {
		return false
	}
	heading := n.KerbHeading(s, n.plane.LonLat(p))
	if heading == Either {
		return false
	}
	_, usable := n.lane(s, heading)
	return !usable
}

// clearOfJunctions slides a spot along its segment until it is marginM from the junctions of its
// link, or as far as the link allows. It fails if all of the segment is nearer.
func (n *Network) clearOfJunctions(s Spot, marginM float64) (Spot, bool) {
	seat, length := &n.roads.seats[s.segment], int64(n.segments[s.segment].length)
	l := &n.roads.links[seat.link]
	margin := min(int64(marginM*ticks), l.length/2)
	low, high := int64(0), length
	if n.roads.junctions[l.ends[0]].arms > 2 {
		low = max(low, margin-seat.length)
	}
	if n.roads.junctions[l.ends[1]].arms > 2 {
		high = min(high, l.length-margin-seat.length)
	}
	if low > high {
		return s, false
	}
	if seat.flipped {
		low, high = length-high, length-low
	}
	offset := min(high, max(low, int64(s.offset)))
	if offset < min(vertexPull, length/2) {
		offset = 0
	} else if offset > length-vertexPull {
		offset = length
	}
	return Spot{s.segment, int32(offset)}, true
}

// lane gives the lane of a bus that passes the spot Along or Against, if it can go on from there.
func (n *Network) lane(s Spot, heading Heading) (int32, bool) {
	if n.roads.seats[s.segment].link == none {
		return none, false
	}
	lane := n.roads.laneOf(s.segment, heading)
	return lane, n.roads.usable[lane]
}

// Positions gives the one or two directions in which a bus can pass the spot and go on.
func (n *Network) Positions(s Spot) []Position {
	var positions []Position
	for heading := range Either {
		if _, ok := n.lane(s, heading); ok {
			positions = append(positions, Position{s, heading})
		}
	}
	return positions
}

func (n *Network) share(s Spot) float64 {
	return float64(s.offset) / float64(n.segments[s.segment].length)
}

func (n *Network) flatPoint(s Spot) flat.Vec { return n.stroke(s.segment).at(n.share(s)) }

// Point gives the spot's longitude and latitude.
func (n *Network) Point(s Spot) orb.Point {
	switch segment := &n.segments[s.segment]; s.offset {
	case 0:
		return n.points[segment.a]
	case segment.length:
		return n.points[segment.b]
	}
	return n.plane.LonLat(n.flatPoint(s))
}

// StreetName gives the name of the spot's street, which may be empty.
func (n *Network) StreetName(s Spot) string { return n.street(s.segment).Name }

// DeadEnd reports whether the spot is in a cul-de-sac.
func (n *Network) DeadEnd(s Spot) bool {
	link := n.roads.seats[s.segment].link
	return link != none && n.roads.links[link].culDeSac
}

// KerbHeading gives the heading in which the door opens towards side, which may be one that
// Positions lacks. It gives Either for a point on the centre line.
func (n *Network) KerbHeading(s Spot, side orb.Point) Heading {
	leftM := n.stroke(s.segment).leftOf(n.plane.Flatten(side))
	if math.Abs(leftM) < centreLineM {
		return Either
	}
	return n.doorTowards(leftM > 0)
}

// doorTowards gives the heading in which the door faces the left or the right of a segment.
func (n *Network) doorTowards(left bool) Heading {
	if left == n.driveOnLeft() {
		return Along
	}
	return Against
}

// MarshalJSON lets a Spot travel between workers.
func (s Spot) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, "[%d,%d]", s.segment, s.offset), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (s *Spot) UnmarshalJSON(data []byte) error {
	var pair [2]int32
	err := json.Unmarshal(data, &pair)
	s.segment, s.offset = pair[0], pair[1]
	return err
}
