package streets

import (
	"slices"

	"github.com/paulmach/orb"
)

// Reach is a stop that a pupil can walk to.
type Reach struct {
	// Stop is an index into the stops of the Walker.
	Stop int
	// Metres count from the street in front of the home.
	Metres float64
	// Kerb is the heading in which the bus's door faces the pupil, or Either if the pupil may cross.
	Kerb Heading
}

// Walker finds which of a list of stops pupils can walk to.
type Walker struct {
	network  *Network
	stops    []Spot
	byVertex lists   // the stops on the segments that end there
	seenIn   []int32 // by stop, the number of the last search that met it
	searches int32
	// found has a length above a stop above a heading, so that it sorts by them in that order.
	found []int64
}

// Walker indexes stops for many searches.
func (n *Network) Walker(stops []Spot) *Walker {
	byVertex := newLists(len(n.points), func(add func(vertex, stop int32)) {
		for i, stop := range stops {
			add(n.segments[stop.segment].a, int32(i))
			add(n.segments[stop.segment].b, int32(i))
		}
	})
	return &Walker{network: n, stops: slices.Clone(stops), byVertex: byVertex, seenIn: make([]int32, len(stops))}
}

// Reach lists the stops with a safe walk of at most limitM from a home, nearest first. None is
// further than limitM + 55 m as the crow flies. A stop on a major road, and any stop of a pupil who
// is kerbOnly, has an entry for each side on which the pupil can stand and a bus can open its door.
// A kerbOnly pupil crosses other streets, but never that of the stop.
func (w *Walker) Reach(home orb.Point, limitM float64, kerbOnly bool) []Reach {
	n := w.network
	f := n.walking().walkGraphFor(kerbOnly)
	f.explore(home, limitM)
	w.searches, w.found = w.searches+1, w.found[:0]
	look := func(vertex int32) {
		for _, stop := range w.byVertex.of(vertex) {
			if w.seenIn[stop] == w.searches {
				continue
			}
			w.seenIn[stop] = w.searches
			for side := range 2 {
				if m, kerb := f.board(w.stops[stop], side); m.length != unwalked {
					w.found = append(w.found, int64(m.length)<<32|int64(stop)<<2|int64(kerb))
				}
			}
		}
	}
	for _, start := range f.search.fronts {
		look(n.segments[start.spot.segment].a)
	}
	for _, corner := range f.search.reached {
		look(f.vertexOf[corner])
	}
	slices.Sort(w.found)
	reaches := slices.Grow([]Reach(nil), len(w.found))
	for _, key := range w.found {
		reaches = append(reaches, Reach{int(uint32(key) >> 2), float64(key>>32) / ticks, Heading(key & 3)})
	}
	return reaches
}

// board gives the walk to a bus on one side of a stop, and the heading that the bus must have.
// A street that is not divided has only its left side.
func (f *walkGraph) board(stop Spot, side int) (mark, Heading) {
	n := f.walkRules.network
	kerb, possible := Either, side == leftSide
	if f.divided(stop.segment) {
		kerb = n.doorTowards(side == leftSide)
		_, possible = n.lane(stop, kerb)
	}
	if !possible {
		return mark{length: unwalked}, kerb
	}
	return f.arrive(stop, side), kerb
}

// WalkPath gives the walk that Reach finds to a bus at a position, and its metres. The line runs
// from the home, by way of the street in front of it. Either means a bus in any heading.
func (n *Network) WalkPath(home orb.Point, to Position, limitM float64, kerbOnly bool) (orb.LineString, float64, bool) {
	f := n.walking().walkGraphFor(kerbOnly)
	f.setOut(home, limitM)
	best, ends := f.walkToBus(to), &n.segments[to.Spot.segment]
	// The search ends as soon as it has gone further than the best walk so far.
	for corner := f.settleNext(); corner != none && f.search.marks[corner].length <= best.length; corner = f.settleNext() {
		if vertex := f.vertexOf[corner]; vertex == ends.a || vertex == ends.b {
			best = f.walkToBus(to)
		}
	}
	if best.length == unwalked {
		return nil, 0, false
	}
	line := append(n.drawn[:0], n.Point(to.Spot))
	for corner := best.from; corner != none; corner = f.search.marks[corner].from {
		line = extended(line, n.points[f.vertexOf[corner]])
	}
	n.drawn = ended(extended(line, n.Point(f.search.fronts[best.front].spot)), home)
	n.drawn.Reverse()
	return slices.Clone(n.drawn), float64(best.length) / ticks, true
}

// walkToBus gives the shortest walk that the latest search has found to a bus at a position.
func (f *walkGraph) walkToBus(at Position) mark {
	best := mark{length: unwalked}
	for side := range 2 {
		if m, kerb := f.board(at.Spot, side); m.length < best.length && (kerb == at.Heading || kerb == Either || at.Heading == Either) {
			best = m
		}
	}
	return best
}

// placeSearch names a search outwards from a school, and placeWalks is what it found.
type (
	placeSearch struct {
		place  orb.Point
		limitM float64
	}
	placeWalks struct {
		fronts  []front
		lengths map[int32]int32 // by corner
	}
)

// WalkTo gives the metres of the shortest safe walk from a home to a place such as a school, if
// that is at most limitM. One search from the place serves all homes.
func (n *Network) WalkTo(home, place orb.Point, limitM float64) (float64, bool) {
	if n.plane.Flatten(home).Minus(n.plane.Flatten(place)).Length() > limitM+2*freeApproachM {
		return 0, false
	}
	g := n.walking()
	f := g.walkGraphFor(false)
	walks := f.walksFrom(placeSearch{place, limitM})
	best := int64(unwalked)
	for _, start := range g.fronts(home, limitM) {
		offer := func(length, offset int32) {
			if g.passable(start.spot, offset) {
				best = min(best, int64(start.length)+int64(gap(start.spot.offset, offset))+int64(length))
			}
		}
		for _, gate := range walks.fronts {
			if f.sameWalkway(gate, start.spot, start.side) {
				offer(gate.length, gate.spot.offset)
			}
		}
		for end, offset := range n.endOffsets(start.spot) {
			if length, ok := walks.lengths[f.corners[start.spot.segment][end][start.side]]; ok {
				offer(length, offset)
			}
		}
	}
	if metres := float64(best) / ticks; best != unwalked && metres <= limitM {
		return metres, true
	}
	return 0, false
}

func (f *walkGraph) walksFrom(key placeSearch) placeWalks {
	const mostKept = 200
	known := f.walkRules.fromPlaces
	if walks, ok := known[key]; ok {
		return walks
	}
	if len(known) >= mostKept {
		clear(known)
	}
	f.explore(key.place, key.limitM)
	walks := placeWalks{f.search.fronts, make(map[int32]int32, len(f.search.reached))}
	for _, corner := range f.search.reached {
		walks.lengths[corner] = f.search.marks[corner].length
	}
	known[key] = walks
	return walks
}
