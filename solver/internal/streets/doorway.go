package streets

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// roundTheCornerM is how much further than the nearest street a bus may stand, to open its door on the home's side.
const roundTheCornerM = 250

// obstacles are the railways and walls of the street files.
type obstacles struct {
	lines           []locality.Obstacle
	railways, walls *barrier
}

func (n *Network) obstaclesBuilt() *obstacles {
	o := &n.obstacles
	if o.railways == nil {
		byDanger := map[locality.Danger]orb.MultiLineString{}
		for _, line := range o.lines {
			byDanger[line.Danger] = append(byDanger[line.Danger], line.Line)
		}
		o.railways, o.walls = newBarrier(n.plane, byDanger[locality.DangerRailway], nil), newBarrier(n.plane, byDanger[locality.DangerWall], nil)
	}
	return o
}

// cutOff reports whether a railway or a wall lies between a home and a street. A wall between a house and
// the street in front of it is taken to have a gate.
func (n *Network) cutOff(approach stroke) bool {
	o := n.obstaclesBuilt()
	return o.railways.blocks(approach, false) || approach.direction().Length() > doorstepM && o.walls.blocks(approach, false)
}

// railwayCrosses reports whether a walk along a street meets a railway on the level.
func (n *Network) railwayCrosses(walk stroke, street *locality.Street) bool {
	return street.WalkAlong != locality.Allowed && street.Layer == 0 && n.obstaclesBuilt().railways.blocks(walk, street.Bridge || street.Tunnel)
}

// SnapHome is [Network.Snap] for a bus that comes to a pupil's door. It passes over a street that lies behind a
// railway or a wall, or on which the door would face away, if there is another that the pupil can get to.
func (n *Network) SnapHome(home orb.Point, withinM float64) (Snapped, bool) {
	nearest, found := n.Snap(home, withinM)
	p := n.plane.Flatten(home)
	if !found {
		return nearest, false
	}
	if !n.IsCutOffFrom(home, nearest.Spot) {
		if !n.doorFacesAway(nearest.Spot, p) {
			return nearest, true
		}
		withinM = min(withinM, nearest.DistanceM+roundTheCornerM)
	}
	other, found := n.snapWhere(p, withinM, junctionMarginM, func(s Spot) bool {
		return !n.doorFacesAway(s, p) && n.walking().inTheClear(p, s)
	})
	if !found {
		return nearest, true
	}
	return other, true
}

// IsCutOffFrom reports whether a railway or a wall lies between a home and a spot.
func (n *Network) IsCutOffFrom(home orb.Point, s Spot) bool {
	return n.cutOff(stroke{n.plane.Flatten(home), n.flatPoint(s)})
}

// HasStreetWithin reports whether a bus can stop near a home, with no railway or wall between. It is much quicker than a snap.
func (n *Network) HasStreetWithin(home orb.Point, withinM float64) bool {
	p := n.plane.Flatten(home)
	for _, radiusM := range [...]float64{withinM / 4, withinM} {
		for _, i := range n.index.near(stroke{p, p}, radiusM) {
			street, approach := n.street(i), stroke{p, n.stroke(i).at(n.stroke(i).nearest(p))}
			if n.segments[i].drivable() && !street.Motorway && !street.Tunnel && approach.direction().Length() <= withinM &&
				n.roads.linkUsable(n.roads.seats[i].link) && !n.cutOff(approach) {
				return true
			}
		}
	}
	return false
}
