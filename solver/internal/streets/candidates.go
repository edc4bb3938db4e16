package streets

import (
	"sort"
	"strings"

	"github.com/paulmach/orb"
)

const (
	// cornerM is how far from a junction a corner stop is. It is less than vergeM.
	cornerM = 12
	// candidateGapM is the aim for the distance between sites along a street.
	candidateGapM = 100
)

// Candidates gives the sites for stops inside a box: near corners, and about every 100 m between.
// A site does not depend on the box.
func (n *Network) Candidates(within orb.Bound) []Spot {
	if n.candidates == nil {
		n.candidates = []Spot{}
		for link := range n.roads.realLinks {
			if n.roads.linkUsable(link) {
				n.candidates = n.appendSites(n.candidates, &n.roads.links[link])
			}
		}
		for _, spot := range n.candidates {
			n.candidatePoints = append(n.candidatePoints, n.Point(spot))
		}
	}
	inside := make([]Spot, 0, len(n.candidates))
	for i, spot := range n.candidates {
		if within.Contains(n.candidatePoints[i]) {
			inside = append(inside, spot)
		}
	}
	return inside
}

func (n *Network) appendSites(sites []Spot, l *link) []Spot {
	const corner, spacing = cornerM * ticks, candidateGapM * ticks
	add := func(along int64, atCorner bool) {
		if spot, ok := n.clearOfJunctions(n.spotAlong(l, along), junctionMarginM); ok && n.fitForStop(spot, atCorner) && !n.isByRailway(l, along) {
			sites = append(sites, spot)
		}
	}
	switch between := l.length - 2*corner; {
	case l.length >= spacing:
		gaps := max(1, (between+spacing*2/3)/spacing)
		for k := range gaps + 1 {
			add(corner+between*k/gaps, k == 0 || k == gaps)
		}
	case between >= 0: // one site is near both corners
		add(l.length/2, false)
	}
	return sites
}

func (n *Network) spotAlong(l *link, along int64) Spot {
	chain := n.roads.chain[l.first : l.last+1]
	segment := chain[sort.Search(len(chain), func(i int) bool { return n.roads.seats[chain[i]].length > along })-1]
	offset := int32(along - n.roads.seats[segment].length)
	if n.roads.seats[segment].flipped {
		offset = n.segments[segment].length - offset
	}
	return Spot{segment, offset}
}

// fitForStop lets a road that may not be walked along have stops only at its corners.
func (n *Network) fitForStop(s Spot, atCorner bool) bool {
	street, walkRules := n.street(s.segment), n.walking()
	return !street.Motorway && !street.Tunnel && !n.awkward(s.segment) && !strings.HasSuffix(street.Class, "_link") &&
		(atCorner || walkRules.ways[s.segment].followable) && !walkRules.hazards.contains(n.flatPoint(s))
}
