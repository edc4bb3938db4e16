package mend

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
	// gapM is the widest gap that is closed. No real street ends so near to the middle of another.
	gapM = 1
	// touchM is the same for a point at which several lines end.
	touchM = 0.05
	// cellUnits is the size of the squares in which ends are filed, in a vertex's units: about 110 m.
	cellUnits = 10_000
)

// sieve is a set of vertices that may be wrong about holding one, but not about lacking one. It spares
// most of a city's vertices the look-up in a map.
type sieve [1 << 13]uint64

func sieveBit(v flat.Vertex) (word uint32, bit uint64) {
	hash := (uint32(v[0])*0x9E3779B1 ^ uint32(v[1])) * 0x85EBCA6B >> 13
	return hash >> 6, 1 << (hash & 63)
}

func (s *sieve) add(v flat.Vertex) {
	word, bit := sieveBit(v)
	s[word] |= bit
}

func (s *sieve) mayHold(v flat.Vertex) bool {
	word, bit := sieveBit(v)
	return s[word]&bit != 0
}

// lineEnd is a vertex at which a road ends and through which no line runs.
type lineEnd struct {
	at     orb.Point
	street int
	// inner is the vertex before it.
	inner  flat.Vertex
	reachM float64
	// box holds what is within reach.
	box orb.Bound
	// target is the nearest segment to join, at a distance of gapM.
	target *piece
	gapM   float64
}

// JoinGaps moves each loose end of a road that is within a metre of another road, on the same
// level, onto that road. Lines that only cross are not joined. If there is such an end, the district
// gets new lists of streets, turn rules and joins.
func JoinGaps(d *locality.District) {
	ends := looseEnds(d)
	findTargets(d.Streets, ends)
	redraw := redrawing{map[flat.Vertex]orb.Point{}, map[segment][]orb.Point{}}
	joins, met, touched := slices.Clip(d.Joins), map[flat.Vertex]bool{}, new(sieve)
	for _, end := range ends {
		if end.target == nil || met[flat.VertexAt(end.at)] {
			continue
		}
		to := redraw.meeting(*end.target, end.at)
		redraw.moved[flat.VertexAt(end.at)], met[flat.VertexAt(to)] = to, true
		touched.add(flat.VertexAt(end.at))
		touched.add(flat.VertexAt(end.target.from))
		joins = append(joins, locality.Join{
			At: end.at, To: to, GapM: math.Round(end.gapM*100) / 100,
			Names: [2]string{d.Streets[end.street].Name, d.Streets[end.target.street].Name},
		})
	}
	if len(redraw.moved) == 0 {
		return
	}
	d.Streets, d.TurnRules, d.Joins = slices.Clone(d.Streets), redraw.rules(d.TurnRules), joins
	for i := range d.Streets {
		if street := &d.Streets[i]; slices.ContainsFunc(street.Line, func(p orb.Point) bool { return touched.mayHold(flat.VertexAt(p)) }) {
			street.Line = redraw.line(street.Line)
		}
	}
}

// meeting gives the vertex of a segment at which an end meets it. Ends from both sides share one.
func (r redrawing) meeting(target piece, end orb.Point) orb.Point {
	ruler := rulerAt(end)
	at, isNew := target.vertexFor(ruler.foot(end, target.from, target.to), gapM)
	if !isNew {
		if to, isMoved := r.moved[flat.VertexAt(at)]; isMoved {
			return to
		}
		return at
	}
	for _, other := range r.added[segmentOf(target.from, target.to)] {
		if ruler.metres(at, other) <= gapM {
			return other
		}
	}
	r.add(target, at)
	return at
}

// looseEnds leaves out an end with a barrier, or from which a footway goes on: it was drawn so on purpose.
func looseEnds(d *locality.District) []lineEnd {
	ends, index, known := make([]lineEnd, 0, len(d.Streets)), make(map[flat.Vertex]int, len(d.Streets)), new(sieve)
	for i := range d.Streets {
		line := d.Streets[i].Line
		if !isRoad(&d.Streets[i]) || len(line) < 2 {
			continue
		}
		for _, pair := range [...][2]orb.Point{{line[0], line[1]}, {line[len(line)-1], line[len(line)-2]}} {
			at, inner := flat.VertexAt(pair[0]), flat.VertexAt(pair[1])
			if k, shared := index[at]; !shared {
				index[at] = len(ends)
				known.add(at)
				ends = append(ends, lineEnd{at: pair[0], street: i, inner: inner, reachM: gapM})
			} else if !sameLevel(&d.Streets[i], &d.Streets[ends[k].street]) {
				ends[k].reachM = 0
			} else if ends[k].inner != inner {
				ends[k].reachM = min(ends[k].reachM, touchM)
			}
		}
	}
	strike := func(p orb.Point) {
		if at := flat.VertexAt(p); known.mayHold(at) {
			if k, isEnd := index[at]; isEnd {
				ends[k].reachM = 0
			}
		}
	}
	for i := range d.Streets {
		line := d.Streets[i].Line
		for _, p := range line {
			if !isRoad(&d.Streets[i]) || p != line[0] && p != line[len(line)-1] {
				strike(p)
			}
		}
	}
	for _, barrier := range d.Barriers {
		strike(barrier.At)
	}
	return slices.DeleteFunc(ends, func(end lineEnd) bool { return end.reachM == 0 })
}

func sameLevel(a, b *locality.Street) bool {
	return a.Layer == b.Layer && a.Bridge == b.Bridge && a.Tunnel == b.Tunnel
}

func cellsUnder(box orb.Bound, visit func(cell flat.Vertex)) {
	low, high := flat.VertexAt(box.Min), flat.VertexAt(box.Max)
	for x := low[0] / cellUnits; x <= high[0]/cellUnits; x++ {
		for y := low[1] / cellUnits; y <= high[1]/cellUnits; y++ {
			visit(flat.Vertex{x, y})
		}
	}
}

func findTargets(streets []locality.Street, ends []lineEnd) {
	// A longer segment is a jump to a stray point, or has no side streets.
	const mostCells, polarLatitude = 200, 85
	cells := map[flat.Vertex][]int32{}
	for k := range ends {
		if end := &ends[k]; math.Abs(end.at[1]) < polarLatitude {
			end.box = rulerAt(end.at).around(end.at, end.reachM)
			cellsUnder(end.box, func(cell flat.Vertex) { cells[cell] = append(cells[cell], int32(k)) })
		}
	}
	for i := range streets {
		for k := 1; k < len(streets[i].Line) && isRoad(&streets[i]); k++ {
			p := piece{street: i, from: streets[i].Line[k-1], to: streets[i].Line[k]}
			// Part by part, so that a long diagonal takes few cells.
			parts := math.Floor(max(math.Abs(p.to[0]-p.from[0]), math.Abs(p.to[1]-p.from[1]))*flat.UnitsPerDegree/cellUnits) + 1
			for part := 0.0; part < parts && parts <= mostCells; part++ {
				box := flat.Between(p.from, p.to, part/parts).Bound().Extend(flat.Between(p.from, p.to, (part+1)/parts))
				cellsUnder(box, func(cell flat.Vertex) {
					for _, end := range cells[cell] {
						if box.Intersects(ends[end].box) {
							ends[end].consider(streets, p)
						}
					}
				})
			}
		}
	}
}

func (e *lineEnd) consider(streets []locality.Street, p piece) {
	at, ends := flat.VertexAt(e.at), segmentOf(p.from, p.to)
	if slices.Contains(ends[:], at) || slices.Contains(ends[:], e.inner) {
		return
	}
	r := rulerAt(e.at)
	foot := r.foot(e.at, p.from, p.to)
	metres := r.metres(e.at, foot)
	if metres > e.reachM || e.target != nil && metres >= e.gapM {
		return
	}
	own, other := &streets[e.street], &streets[p.street]
	// A bridge comes down to the ground at its ends.
	endToEnd := e.reachM == gapM && (r.metres(e.at, other.Line[0]) <= gapM || r.metres(e.at, other.Line[len(other.Line)-1]) <= gapM)
	if p.street != e.street && (sameLevel(own, other) && own.Motorway == other.Motorway || endToEnd) && !alreadyMeet(own, other, e.at) {
		e.target, e.gapM = new(p), metres
	}
}

// alreadyMeet reports whether two lines share a vertex close to a point, as at a stub or a fork.
func alreadyMeet(a, b *locality.Street, near orb.Point) bool {
	const closeM = 10
	r := rulerAt(near)
	return slices.ContainsFunc(a.Line, func(p orb.Point) bool {
		return r.metres(p, near) <= closeM && slices.ContainsFunc(b.Line, func(q orb.Point) bool { return flat.VertexAt(p) == flat.VertexAt(q) })
	})
}
