package streets

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// barrier is a set of lines not to be crossed and areas not to be entered.
type barrier struct {
	strokes []stroke
	lines   int32 // the first strokes are lines, the rest the edges of areas
	index   *grid
	// columns lists the edges of areas in each column of the index, and areaOf whose each is.
	columns lists
	areaOf  []int32
}

func newBarrier(pl flat.Plane, lines orb.MultiLineString, areas orb.MultiPolygon) *barrier {
	b := &barrier{}
	trace := func(line []orb.Point) {
		for i := 1; i < len(line); i++ {
			b.strokes = append(b.strokes, stroke{pl.Flatten(line[i-1]), pl.Flatten(line[i])})
		}
	}
	for _, line := range lines {
		trace(line)
	}
	b.lines = int32(len(b.strokes))
	for area, rings := range areas {
		for _, ring := range rings {
			if len(ring) >= 3 {
				trace(ring)
				trace([]orb.Point{ring[len(ring)-1], ring[0]})
			}
		}
		for len(b.areaOf) < len(b.strokes) {
			b.areaOf = append(b.areaOf, int32(area))
		}
	}
	b.index = newGrid(len(b.strokes), func(i int32) stroke { return b.strokes[i] })
	b.columns = newLists(int(b.index.columns), func(add func(column, edge int32)) {
		for i := b.lines; i < int32(len(b.strokes)); i++ {
			for column, _, last, _ := b.index.span(b.strokes[i], 0); column <= last; column++ {
				add(column, i)
			}
		}
	})
	return b
}

// contains reports whether p lies in one of the areas: an odd number of its edges pass north of p.
// Only one column's edges are looked at, as a river has thousands.
func (b *barrier) contains(p flat.Vec) bool {
	column := b.index.cell(p.X-b.index.low.X, b.index.columns)
	inside, area := false, none
	for _, i := range b.columns.of(column) {
		if b.areaOf[i] != area && inside {
			return true
		}
		edge := b.strokes[i]
		if area = b.areaOf[i]; (edge.a.X <= p.X) != (edge.b.X <= p.X) && (edge.leftOf(p) < 0) == (edge.a.X < edge.b.X) {
			inside = !inside
		}
	}
	return inside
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
