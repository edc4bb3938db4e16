package streets

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// barrier is a set of lines not to be crossed and areas not to be entered.
type barrier struct {
	plane   plane
	strokes []stroke
	lines   int32 // the first strokes are lines, the rest the edges of areas
	index   *grid
	areas   orb.MultiPolygon
	bounds  []orb.Bound
}

func newBarrier(pl plane, lines orb.MultiLineString, areas orb.MultiPolygon) *barrier {
	b := &barrier{plane: pl}
	trace := func(line []orb.Point) {
		for i := 1; i < len(line); i++ {
			b.strokes = append(b.strokes, stroke{pl.flatten(line[i-1]), pl.flatten(line[i])})
		}
	}
	for _, line := range lines {
		trace(line)
	}
	b.lines = int32(len(b.strokes))
	for _, area := range areas {
		var rings orb.Polygon
		for _, ring := range area {
			if len(ring) >= 3 {
				rings = append(rings, ring)
				trace(ring)
				trace([]orb.Point{ring[len(ring)-1], ring[0]})
			}
		}
		if len(rings) > 0 {
			b.areas, b.bounds = append(b.areas, rings), append(b.bounds, rings.Bound())
		}
	}
	b.index = newGrid(len(b.strokes), func(i int32) stroke { return b.strokes[i] })
	return b
}

// contains reports whether p lies in one of the areas.
func (b *barrier) contains(p vec) bool {
	at := b.plane.lonLat(p)
	for i, bound := range b.bounds {
		if bound.Contains(at) && planar.PolygonContains(b.areas[i], at) {
			return true
		}
	}
	return false
}

// blocks reports whether s meets a line or enters an area. A way that is overOrUnder passes the lines.
func (b *barrier) blocks(s stroke, overOrUnder bool) bool {
	if len(b.strokes) == 0 {
		return false
	}
	for _, i := range b.index.near(s, 0.01) {
		if _, ok := s.meets(b.strokes[i]); ok && (!overOrUnder || i >= b.lines) {
			return true
		}
	}
	return b.contains(s.a)
}
