package mend

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// redrawing moves some vertices and adds others, alike in every line that has them.
type redrawing struct {
	moved map[flat.Vertex]orb.Point
	added map[segment][]orb.Point // in order, for both directions
}

// vertexFor gives the vertex at which to meet a segment near one of its points, and whether it is new.
func (p piece) vertexFor(foot orb.Point, pullM float64) (at orb.Point, isNew bool) {
	r, end := rulerAt(foot), p.from
	if r.metres(foot, p.to) < r.metres(foot, end) {
		end = p.to
	}
	if r.metres(foot, end) <= pullM {
		return end, false
	}
	v := flat.VertexAt(foot)
	return orb.Point{float64(v[0]) / flat.UnitsPerDegree, float64(v[1]) / flat.UnitsPerDegree}, true
}

func (r redrawing) add(on piece, at orb.Point) {
	ruler := rulerAt(at)
	for _, p := range [...]piece{on, on.reversed()} {
		key := segmentOf(p.from, p.to)
		r.added[key] = append(r.added[key], at)
		indexes.SortStable(r.added[key], func(a, b orb.Point) int { return cmp.Compare(ruler.metres(p.from, a), ruler.metres(p.from, b)) })
	}
}

func (r redrawing) line(old orb.LineString) orb.LineString {
	line := make(orb.LineString, 0, len(old)+1)
	for i, p := range old {
		if i > 0 {
			line = append(line, r.added[segmentOf(old[i-1], p)]...)
		}
		if to, isMoved := r.moved[flat.VertexAt(p)]; isMoved {
			p = to
		}
		line = append(line, p)
	}
	return line
}

// rules keeps each path on the streets, with one vertex before its first junction and one after its last.
func (r redrawing) rules(old []locality.TurnRule) []locality.TurnRule {
	rules := slices.Clone(old)
	for i, rule := range old {
		if path := rule.Path; len(path) >= 3 {
			line, last := r.line(path), len(path)-1
			before, after := r.added[segmentOf(path[0], path[1])], r.added[segmentOf(path[last-1], path[last])]
			rules[i].Path = line[len(before) : len(line)-len(after)]
		}
	}
	return rules
}
