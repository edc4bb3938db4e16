// Package mend corrects a district's streets: it closes the small gaps that a file leaves between
// lines, and applies the user's edits. It works on the lines of the model, before any network is
// built, so that the map, the router and the judge all see the same streets. It never changes what
// it is given.
//
// A block is a street from one junction to the next, or to where its name or direction changes.
package mend

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// segment is the straight piece from one vertex to another.
type segment [2]flat.Vertex

func segmentOf(from, to orb.Point) segment { return segment{flat.VertexAt(from), flat.VertexAt(to)} }

// ruler measures around one latitude. It is the length of a degree of longitude there. Products are
// rounded one by one, so that every processor gives the same result.
type ruler float64

func rulerAt(p orb.Point) ruler { return ruler(flat.MetresPerLon(p)) }

func (r ruler) offset(from, to orb.Point) (eastM, northM float64) {
	return float64((to[0] - from[0]) * float64(r)), float64((to[1] - from[1]) * flat.MetresPerDegree)
}

func (r ruler) metres(a, b orb.Point) float64 {
	x, y := r.offset(a, b)
	return math.Sqrt(float64(x*x) + float64(y*y))
}

// foot gives the point between a and b that is nearest to p.
func (r ruler) foot(p, a, b orb.Point) orb.Point {
	x, y := r.offset(a, b)
	px, py := r.offset(a, p)
	along, whole := float64(px*x)+float64(py*y), float64(x*x)+float64(y*y)
	if along <= 0 {
		return a
	}
	if along >= whole {
		return b
	}
	return flat.Between(a, b, along/whole)
}

func (r ruler) around(p orb.Point, metres float64) orb.Bound {
	lon, lat := metres/float64(r), metres/flat.MetresPerDegree
	return orb.Bound{Min: orb.Point{p[0] - lon, p[1] - lat}, Max: orb.Point{p[0] + lon, p[1] + lat}}
}

// isRoad is true of a street that buses drive, or did until it was closed.
func isRoad(s *locality.Street) bool { return s.Forward || s.Backward || s.Edited }

// atlas finds streets by place. Edits are few, so a list of boxes serves better than an index that
// would have to be built for all of a city.
type atlas struct {
	streets []locality.Street
	bounds  []orb.Bound
	// nearby lists the streets that enter window, around the latest place looked at.
	window *orb.Bound
	nearby []int
}

func newAtlas(streets []locality.Street) *atlas {
	a := &atlas{streets: streets, bounds: make([]orb.Bound, len(streets))}
	for i := range streets {
		a.bounds[i] = streets[i].Line.Bound()
	}
	return a
}

// put replaces a street, or adds one if the index is the next.
func (a *atlas) put(index int, street locality.Street) {
	if index == len(a.streets) {
		a.streets, a.bounds = append(a.streets, street), append(a.bounds, orb.Bound{})
	}
	a.streets[index], a.bounds[index], a.window = street, street.Line.Bound(), nil
}

// piece is a segment of a street, in either direction.
type piece struct {
	street   int
	from, to orb.Point
	against  bool
}

func (p piece) reversed() piece { return piece{p.street, p.to, p.from, !p.against} }

// piecesNear lists the segments within metres of p, and some more.
func (a *atlas) piecesNear(p orb.Point, metres float64) (found []piece) {
	const windowM = 300
	r := rulerAt(p)
	box := r.around(p, metres)
	if a.window == nil || !a.window.Contains(box.Min) || !a.window.Contains(box.Max) {
		a.window, a.nearby = new(r.around(p, metres+windowM)), a.nearby[:0]
		for i := range a.bounds {
			if a.window.Intersects(a.bounds[i]) {
				a.nearby = append(a.nearby, i)
			}
		}
	}
	for _, i := range a.nearby {
		line := a.streets[i].Line
		for k := 1; k < len(line) && box.Intersects(a.bounds[i]); k++ {
			if box.Intersects(line[k-1].Bound().Extend(line[k])) && flat.VertexAt(line[k-1]) != flat.VertexAt(line[k]) {
				found = append(found, piece{street: i, from: line[k-1], to: line[k]})
			}
		}
	}
	return found
}

// nearest gives the segment that p means, and the nearest point on it. A footway or a private road
// is meant only if it is much nearer than any road.
func (a *atlas) nearest(p orb.Point, withinM float64, roadsOnly bool) (best piece, foot orb.Point, found bool) {
	const handicap, tieM = 4, 0.05
	r, least := rulerAt(p), math.Inf(1)
	for _, candidate := range a.piecesNear(p, withinM) {
		on := r.foot(p, candidate.from, candidate.to)
		score, road := r.metres(p, on), isRoad(&a.streets[candidate.street])
		if score > withinM || roadsOnly && !road {
			continue
		}
		if !road {
			score = float64(score*handicap) + tieM
		}
		if score < least {
			best, foot, found, least = candidate, on, true, score
		}
	}
	return best, foot, found
}

// leaving lists the segments that start at a vertex. One that is drawn twice is listed twice.
func (a *atlas) leaving(p orb.Point) (found []piece) {
	const roundingM = 0.05
	for _, candidate := range a.piecesNear(p, roundingM) {
		switch flat.VertexAt(p) {
		case flat.VertexAt(candidate.from):
			found = append(found, candidate)
		case flat.VertexAt(candidate.to):
			found = append(found, candidate.reversed())
		}
	}
	return found
}

// twins lists every drawing of a segment, itself included.
func (a *atlas) twins(p piece) []piece {
	return slices.DeleteFunc(a.leaving(p.from), func(other piece) bool { return flat.VertexAt(other.to) != flat.VertexAt(p.to) })
}

// open says whether a bus may drive a segment in its direction, and against it.
func (a *atlas) open(p piece) (ahead, back bool) {
	for _, twin := range a.twins(p) {
		forward, backward := a.streets[twin.street].Forward, a.streets[twin.street].Backward
		if twin.against {
			forward, backward = backward, forward
		}
		ahead, back = ahead || forward, back || backward
	}
	return ahead, back
}
