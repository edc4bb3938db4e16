package streets

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// feature is what stands on a vertex.
type feature uint8

const (
	stopsBuses feature = 1 << iota
	stopsWalkers
	markedCrossing
	railCrossing
	turningPlace
)

func (n *Network) has(v int32, f feature) bool { return n.features[v]&f != 0 }

// turnRule is a locality.TurnRule whose whole path a bus could drive.
type turnRule struct {
	path []int32 // vertices
	only bool
}

func (n *Network) readFeatures(all *locality.StreetFeatures, vertices map[flat.Vertex]int32) {
	n.obstacles.lines = all.Obstacles
	mark := func(p orb.Point, f feature, is bool) {
		if v, known := vertices[flat.VertexAt(p)]; known && is {
			n.features[v] |= f
		}
	}
	for _, b := range all.Barriers {
		if v, known := vertices[flat.VertexAt(b.At)]; known && b.Limits != (locality.Size{}) {
			n.addGate(v, b.Limits)
		}
		mark(b.At, stopsBuses, b.StopsBuses)
		mark(b.At, stopsWalkers, b.StopsWalkers)
	}
	for _, p := range all.RailCrossings {
		mark(p, railCrossing, true)
	}
	for _, p := range all.Crossings {
		mark(p, markedCrossing, true)
	}
	if len(all.TurnRules) == 0 {
		return
	}
	touching := n.touching(func(*segment) bool { return true })
	for _, rule := range all.TurnRules {
		var path []int32
		for _, p := range rule.Path {
			v, known := vertices[flat.VertexAt(p)]
			if !known {
				v = none
			}
			path = append(path, v)
		}
		path = slices.Compact(path)
		switch open, drawn := n.openSteps(path, &touching); {
		case drawn && open == len(path)-1:
			n.turnRules = append(n.turnRules, turnRule{path, rule.Only})
		case !drawn || rule.Only && open > 0:
			n.unobeyed = append(n.unobeyed, rule)
		}
	}
}

// openSteps gives how many segments a bus could drive from the start of a path, and whether the
// path is a turn along the streets at all.
func (n *Network) openSteps(path []int32, touching *lists) (open int, drawn bool) {
	if len(path) < 3 || slices.Contains(path, none) {
		return 0, false
	}
	for i := range len(path) - 1 {
		s, heading := n.segmentBetween(path[i], path[i+1], touching)
		if s == none {
			return 0, false
		}
		if open == i && n.segments[s].open[heading] {
			open++
		}
	}
	return open, true
}

func (n *Network) segmentBetween(from, to int32, touching *lists) (int32, Heading) {
	for _, s := range touching.of(from) {
		if heading, other := n.segments[s].from(from); other == to {
			return s, heading
		}
	}
	return none, Along
}

// split puts vertex v between a and b, wherever the path runs from one to the other.
func (r *turnRule) split(a, b, v int32) {
	for i := len(r.path) - 1; i > 0; i-- {
		switch pair := [2]int32(r.path[i-1:]); {
		case pair != [2]int32{a, b} && pair != [2]int32{b, a}:
		case i == 1:
			r.path[0] = v
		case i == len(r.path)-1:
			r.path[i] = v
		default:
			r.path = slices.Insert(r.path, i, v)
		}
	}
}

// UnobeyedRules gives the turn rules that are left out: those that do not lie on the streets, and
// those that would send a bus where it may not drive.
func (n *Network) UnobeyedRules() []locality.TurnRule { return n.unobeyed }
