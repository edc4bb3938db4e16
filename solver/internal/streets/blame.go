package streets

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// WithoutHazards gives a network in which no hazard stops a walk. Spots mean the same in both.
func (n *Network) WithoutHazards() *Network {
	other := *n
	other.hazards, other.walkRules = nil, nil
	return &other
}

// Meets reports whether a walk touches a hazard.
func (n *Network) Meets(walk orb.LineString, hazard model.Hazard) bool {
	b := newBarrier(n.plane, hazard.Lines, hazard.Areas)
	for i := 1; i < len(walk); i++ {
		if b.blocks(stroke{n.plane.Flatten(walk[i-1]), n.plane.Flatten(walk[i])}, false) {
			return true
		}
	}
	return false
}

// IsBesidePatch reports whether a street that is open to buses, but cut off from the rest, lies near a point.
func (n *Network) IsBesidePatch(p orb.Point, withinM float64) bool {
	_, found := n.bestSpot(n.plane.Flatten(p), withinM, func(s Spot) (Spot, float64, bool) {
		street := n.street(s.segment)
		return s, 0, (street.Forward || street.Backward) && !street.Motorway && !n.roads.linkUsable(n.roads.seats[s.segment].link)
	})
	return found
}
