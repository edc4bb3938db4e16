package streets

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// lists holds one list of numbers for each key, in flat slices.
type lists struct{ first, items []int32 }

// newLists calls each twice: to count, then to fill.
func newLists(keys int, each func(add func(key, item int32))) lists {
	l := lists{first: make([]int32, keys+2)}
	each(func(key, _ int32) { l.first[key+2]++ })
	for k := range keys {
		l.first[k+2] += l.first[k+1]
	}
	l.items = make([]int32, l.first[keys+1])
	each(func(key, item int32) {
		l.items[l.first[key+1]] = item
		l.first[key+1]++
	})
	l.first = l.first[:keys+1]
	return l
}

func (l *lists) of(key int32) []int32 { return l.items[l.first[key]:l.first[key+1]] }

func (l *lists) keys() int32 { return int32(len(l.first) - 1) }

// grid finds the strokes near a place.
type grid struct {
	low           flat.Vec
	cellM         float64
	columns, rows int32
	cells         lists
	found         []int32
}

func newGrid(count int, strokeOf func(int32) stroke) *grid {
	const leastCellM, mostCellsAcross = 80, 700
	var low, high flat.Vec
	for i := range int32(count) {
		s := strokeOf(i)
		low = flat.Vec{X: min(low.X, s.a.X, s.b.X), Y: min(low.Y, s.a.Y, s.b.Y)}
		high = flat.Vec{X: max(high.X, s.a.X, s.b.X), Y: max(high.Y, s.a.Y, s.b.Y)}
	}
	size := high.Minus(low)
	g := &grid{low: low, cellM: max(leastCellM, max(size.X, size.Y)/mostCellsAcross)}
	g.columns, g.rows = int32(size.X/g.cellM)+1, int32(size.Y/g.cellM)+1
	g.cells = newLists(int(g.columns*g.rows), func(add func(cell, item int32)) {
		for i := range int32(count) {
			g.cover(strokeOf(i), i, add)
		}
	})
	return g
}

// cover adds item to the cells under s, piece by piece so that a long diagonal takes few.
func (g *grid) cover(s stroke, item int32, add func(cell, item int32)) {
	pieces := math.Floor(s.direction().Length()/g.cellM) + 1
	for k := 0.0; k < pieces; k++ {
		left, bottom, right, top := g.span(stroke{s.at(k / pieces), s.at((k + 1) / pieces)}, 0)
		for y := bottom; y <= top; y++ {
			for x := left; x <= right; x++ {
				add(y*g.columns+x, item)
			}
		}
	}
}

func (g *grid) span(s stroke, marginM float64) (left, bottom, right, top int32) {
	a, b := s.a.Minus(g.low), s.b.Minus(g.low)
	if a.X > b.X {
		a.X, b.X = b.X, a.X
	}
	if a.Y > b.Y {
		a.Y, b.Y = b.Y, a.Y
	}
	return g.cell(a.X-marginM, g.columns), g.cell(a.Y-marginM, g.rows), g.cell(b.X+marginM, g.columns), g.cell(b.Y+marginM, g.rows)
}

func (g *grid) cell(metres float64, count int32) int32 {
	switch at := metres / g.cellM; {
	case at >= float64(count):
		return count - 1
	case at > 0:
		return int32(at)
	}
	return 0
}

// near lists every stroke within marginM of the box around s, and some more, some twice.
// The list lasts until the next call.
func (g *grid) near(s stroke, marginM float64) []int32 {
	left, bottom, right, top := g.span(s, marginM)
	g.found = g.found[:0]
	for y := bottom; y <= top; y++ {
		g.found = append(g.found, g.cells.items[g.cells.first[y*g.columns+left]:g.cells.first[y*g.columns+right+1]]...)
	}
	return g.found
}
