package streets

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// Dangers say why children may not walk along a street, and why they may not cross it. Each is missing if they may.
type Dangers struct {
	Along  locality.Danger `json:"along,omitempty"`  // ts?: "motorway" | "class" | "limit" | "no_pavement" | "no_access" | "ford" | "railway" | "gate" | "ruling"
	Across locality.Danger `json:"across,omitempty"` // ts?: "motorway" | "class" | "limit" | "lanes" | "ruling"
}

// UnsafeLine is a stretch of street with a danger.
type UnsafeLine struct {
	Dangers Dangers        `json:"dangers"`
	Line    orb.LineString `json:"line"`
}

// Safety is where children may not walk or cross.
//
//ts:name StreetSafety
type Safety struct {
	Lines []UnsafeLine `json:"lines"`
	// Impassable are the level crossings, fords and shut gates, and Crossings the marked and guarded crossings of major roads.
	Impassable []orb.Point `json:"impassable"`
	Crossings  []orb.Point `json:"crossings"`
}

func (n *Network) dangersOf(segment int32) Dangers {
	street := n.street(segment)
	d := Dangers{DangerAlong(street, &n.rules), DangerAcross(street, &n.rules)}
	if d.Along == "" && n.railwayCrosses(n.stroke(segment), street) {
		d.Along = locality.DangerRailway
	}
	return d
}

// Safety lists the dangers of the whole map. It leaves out private drives and paths, which would bury the rest.
func (n *Network) Safety() Safety {
	all := Safety{[]UnsafeLine{}, []orb.Point{}, []orb.Point{}}
	onMajor, onCrossing := make([]bool, len(n.points)), make([]bool, len(n.points))
	for i, s := range n.segments {
		d, street := n.dangersOf(int32(i)), n.street(int32(i))
		for _, v := range [...]int32{s.a, s.b} {
			onMajor[v], onCrossing[v] = onMajor[v] || d.Across != "", onCrossing[v] || street.Crossing
		}
		if d == (Dangers{}) || d == (Dangers{Along: locality.DangerNoAccess}) && !street.Forward && !street.Backward {
			continue
		}
		if last := len(all.Lines) - 1; last >= 0 && all.Lines[last].Dangers == d && all.Lines[last].Line[len(all.Lines[last].Line)-1] == n.points[s.a] {
			all.Lines[last].Line = append(all.Lines[last].Line, n.points[s.b])
		} else {
			all.Lines = append(all.Lines, UnsafeLine{d, orb.LineString{n.points[s.a], n.points[s.b]}})
		}
	}
	for v, p := range n.points {
		if n.has(int32(v), stopsWalkers) {
			all.Impassable = append(all.Impassable, p)
		} else if onMajor[v] && (onCrossing[v] || n.has(int32(v), markedCrossing)) {
			all.Crossings = append(all.Crossings, p)
		}
	}
	return all
}

// BlockSafety is what a block of street means to a child.
type BlockSafety struct {
	Dangers Dangers `json:"dangers"`
	// LimitKmh and Lanes are the highest on the block, or 0.
	LimitKmh float64 `json:"limit_kmh"`
	Lanes    int     `json:"lanes"`
	// Hazards are those that the block meets, and Bypassed those that it passes by a bridge or a tunnel.
	Hazards  []string `json:"hazards"`
	Bypassed []string `json:"bypassed"`
}

// SafetyOf describes a line that follows the streets from vertex to vertex.
func (n *Network) SafetyOf(line orb.LineString, barriers []locality.Barrier) BlockSafety {
	const onLineM = 0.1
	s := BlockSafety{Hazards: []string{}, Bypassed: []string{}}
	var segments []int32
	for i := 1; i < len(line); i++ {
		middle := n.plane.Flatten(flat.Between(line[i-1], line[i], 0.5))
		if on, found := n.bestSpot(middle, onLineM, func(s Spot) (Spot, float64, bool) { return s, 0, true }); found {
			segments = append(segments, on.Spot.segment)
			d, street := n.dangersOf(on.Spot.segment), n.street(on.Spot.segment)
			s.Dangers = Dangers{cmp.Or(s.Dangers.Along, d.Along), cmp.Or(s.Dangers.Across, d.Across)}
			s.LimitKmh, s.Lanes = max(s.LimitKmh, math.Round(TrafficKmh(street))), max(s.Lanes, int(street.Lanes))
		}
	}
	for _, b := range barriers {
		if b.StopsWalkers && slices.ContainsFunc(line, func(p orb.Point) bool { return flat.VertexAt(p) == flat.VertexAt(b.At) }) {
			s.Dangers.Along = cmp.Or(s.Dangers.Along, b.Danger, locality.DangerGate)
		}
	}
	for _, hazard := range n.hazards {
		b, meets, stops := newBarrier(n.plane, hazard.Lines, hazard.Areas), false, false
		for _, i := range segments {
			meets, stops = meets || b.blocks(n.stroke(i), false), stops || b.blocks(n.stroke(i), n.street(i).Bridge || n.street(i).Tunnel)
		}
		if name := cmp.Or(hazard.Name, hazard.ID); stops {
			s.Hazards = append(s.Hazards, name)
		} else if meets {
			s.Bypassed = append(s.Bypassed, name)
		}
	}
	return s
}
