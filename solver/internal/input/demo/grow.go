package demo

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// growSideStreets lays the through streets first, then fills the gaps with cul-de-sacs.
func (t *town) growSideStreets() {
	for _, deadEnds := range []bool{false, true} {
		for next := 0; next < len(t.streets); next++ {
			t.branch(t.streets[next], deadEnds)
		}
	}
}

func (t *town) branch(parent *street, deadEnds bool) {
	for i := 3; i < len(parent.line)-3; i++ {
		from := vertex{parent, i}
		if !t.hasRoomForJunction(from) {
			continue
		}
		n := t.neighbourhoodAt(from.at())
		if n == nil || deadEnds && !n.isSuburban() {
			continue
		}
		side := from.heading().Left()
		if t.chance(0.5) {
			side = side.Times(-1)
		}
		grown := t.sprout(from, side, n, deadEnds)
		if !grown || t.chance(n.crosses) {
			grown = t.sprout(from, side.Times(-1), n, deadEnds) || grown
		}
		if grown {
			i += n.blockSteps - 2 + t.random.IntN(3)
		} else {
			i++
		}
	}
}

// sprout grows a street from a vertex, and keeps it if it comes to something.
func (t *town) sprout(from vertex, heading flat.Vec, n *neighbourhood, deadEnds bool) bool {
	manner := n.style
	if deadEnds {
		manner.mostSteps, manner.curl, manner.joins = 16, n.curl/2, 0.1
	}
	line, joined := t.trace(from, heading.Turned(t.spread(2*n.wobble)), &manner)
	if len(line) < n.leastVertices(joined) || !joined && !deadEnds && !n.isGrid() {
		return false
	}
	stems, suffixes := t.newNames, n.suffixes
	if n == &t.neighbourhoods[oldTown] {
		stems = oldNames()
	}
	if !joined && !n.isGrid() {
		suffixes = []string{"Close", "Court", "Place", "Gardens", "Grove"}
	}
	t.add(&street{name: t.freshName(stems, suffixes), class: "residential", line: slices.Clone(line)})
	return true
}

// trace walks until it meets a street, the river or open country, and reports whether it ends on a street.
func (t *town) trace(from vertex, heading flat.Vec, n *style) (line []flat.Vec, joined bool) {
	line = append(t.draft[:0], from.at())
	curl, phase := t.spread(n.curl), t.spread(1)-2
	left, setOut := from, heading
	for steps := n.mostSteps/2 + t.random.IntN(n.mostSteps/2); len(line) < steps; {
		// Bends alternate with straights.
		bend := max(0, 0.4+math.Sin(float64(len(line))*0.36+phase))
		heading = heading.Turned(curl*bend + t.spread(n.wobble))
		// A crescent straightens once it has turned back, and so never meets itself.
		if heading.Dot(setOut) < -0.97 {
			curl = 0
		}
		p := line[len(line)-1].Plus(heading.Times(stepM))
		if t.neighbourhoodAt(p) == nil || t.toBankM(p) < 45 {
			break
		}
		obstacle, blocked := t.nearest(p, n.gapM, func(v vertex) bool {
			return v.street != left.street && v.at().Minus(p).Dot(heading) > -stepM/2 || v.at().To(left.at()) > 1.5*n.gapM
		})
		if !blocked {
			line, joined = append(line, p), false
			continue
		}
		meeting, ok := t.meeting(p, heading, obstacle.street, n.gapM)
		if !ok || !t.chance(n.joins) || meeting.at().To(left.at()) < 3*stepM {
			break
		}
		line, joined, left = append(line, curve([]flat.Vec{line[len(line)-1], meeting.at()})[1:]...), true, meeting
		if !t.chance(n.crosses) || t.isJunction(meeting.at()) {
			break
		}
	}
	// A through street ends at its last junction.
	if at := slices.Index(line, left.at()); at > 0 {
		return line[:at+1], true
	}
	return line, joined
}

// meeting finds where a street that is heading on from p can join the other one, near a right angle.
func (t *town) meeting(p, heading flat.Vec, other *street, gapM float64) (best vertex, found bool) {
	bestAim := 0.93
	for _, v := range t.within(p, 1.4*gapM) {
		if v.street != other || math.Abs(v.heading().Dot(heading)) > 0.6 {
			continue
		}
		aim := v.at().Minus(p).Unit().Dot(heading)
		if t.isJunction(v.at()) {
			aim += 0.03
		} else if !t.hasRoomForJunction(v) {
			continue
		}
		if aim > bestAim {
			best, bestAim, found = v, aim, true
		}
	}
	return best, found
}

// makeCentreOneWay turns each lane inside the wall one-way, if traffic can still get back round.
func (t *town) makeCentreOneWay() {
	centre := &t.neighbourhoods[oldTown]
	for _, s := range t.streets {
		if s.class != "residential" || s.line[len(s.line)/2].To(centre.centre) > 390 {
			continue
		}
		if t.chance(0.5) {
			t.reverse(s)
		}
		s.oneWay = true
		s.oneWay = t.hasWayBack(s)
	}
}

func (t *town) reverse(s *street) {
	var cells []int
	for _, p := range s.line {
		cells = append(cells, cellOf(p))
	}
	slices.Sort(cells)
	for _, cell := range slices.Compact(cells) {
		for i := range t.cells[cell] {
			if v := &t.cells[cell][i]; v.street == s {
				v.index = len(s.line) - 1 - v.index
			}
		}
	}
	slices.Reverse(s.line)
}

// hasWayBack looks for a way from the street's end to its start that keeps to the centre.
func (t *town) hasWayBack(s *street) bool {
	centre := t.neighbourhoods[oldTown].centre
	queue := append(make([]flat.Vec, 0, 1024), s.line[len(s.line)-1])
	for ; len(queue) > 0 && queue[0] != s.line[0]; queue = queue[1:] {
		for _, v := range t.within(queue[0], 0) {
			first := v.index
			if !v.street.oneWay {
				first = max(0, first-1)
			}
			for i := first; i < min(v.index+2, len(v.street.line)); i++ {
				if p := v.street.line[i]; v.street.reachedFor[i] != s && p.To(centre) < 520 {
					v.street.reachedFor[i] = s
					queue = append(queue, p)
				}
			}
		}
	}
	return len(queue) > 0
}

// layFootpaths lets people walk on from the end of some cul-de-sacs.
func (t *town) layFootpaths() {
	for _, s := range t.streets {
		end := vertex{s, len(s.line) - 1}
		if s.class != "residential" || t.isJunction(end.at()) || !t.chance(0.25) {
			continue
		}
		ahead, found := t.nearest(end.at(), 100, func(v vertex) bool {
			return v.street != s && v.at().Minus(end.at()).Unit().Dot(end.heading()) > 0.5
		})
		if found && ahead.street.class != "primary" && ahead.street.class != "footway" {
			t.add(&street{class: "footway", line: curve([]flat.Vec{end.at(), ahead.at()})})
		}
	}
}

// markCrossings puts a crossing at a junction every few blocks along the primary roads.
func (t *town) markCrossings() {
	const leastApartSteps, halfLengthM = 12, 9
	for _, s := range t.streets {
		for i := 1; s.class == "primary" && i < len(s.line); i++ {
			if at := s.line[i]; t.isJunction(at) {
				across := headingAt(s.line, i).Left().Times(halfLengthM)
				t.add(&street{class: "footway", crossing: true, line: []flat.Vec{at.Minus(across), at, at.Plus(across)}})
				i += leastApartSteps
			}
		}
	}
}
