package streets

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/queue"
)

const (
	unwalked     = math.MaxInt32
	longestWalkM = 1e6
)

// mark is how the latest search got to a corner.
type mark struct {
	length   int32
	from     int32 // the corner before, or none
	crossing int32 // the last crossing on the way, or none
	front    int32
}

// crossing is a divided street that a walk crossed, after the crossing before.
type crossing struct{ segment, before int32 }

// walkSearch is the latest search of a walkGraph.
type walkSearch struct {
	limit     int32
	fronts    []front
	marks     []mark // by corner
	reached   []int32
	crossings []crossing
	pending   frontier
}

// explore finds the shortest walk from a home to each corner within limitM.
func (f *walkGraph) explore(home orb.Point, limitM float64) {
	f.setOut(home, limitM)
	for f.search.pending.Len() > 0 {
		f.settleNext()
	}
}

// setOut begins a search, in place of the last, which need not have ended.
func (f *walkGraph) setOut(home orb.Point, limitM float64) {
	s := &f.search
	for s.pending.Len() > 0 {
		_, corner := s.pending.pop()
		s.marks[corner].length = unwalked
	}
	for _, corner := range s.reached {
		s.marks[corner].length = unwalked
	}
	s.reached, s.crossings, s.fronts, s.limit = s.reached[:0], s.crossings[:0], nil, -1
	if limitM >= 0 {
		s.fronts, s.limit = f.walkRules.fronts(home, limitM), int32(min(limitM, longestWalkM)*ticks)
	}
	for i, start := range s.fronts {
		for end, offset := range f.walkRules.network.endOffsets(start.spot) {
			corner, length := f.corners[start.spot.segment][end][start.side], start.length+gap(start.spot.offset, offset)
			if length <= s.limit && length < s.marks[corner].length && f.walkRules.passable(start.spot, offset) {
				s.marks[corner] = mark{length, none, none, int32(i)}
				s.pending.push(length, corner)
			}
		}
	}
}

// settleNext gives the nearest corner that the search has not yet reached, or none.
func (f *walkGraph) settleNext() int32 {
	s := &f.search
	for s.pending.Len() > 0 {
		length, corner := s.pending.pop()
		here := s.marks[corner]
		if length > here.length {
			continue
		}
		s.reached = append(s.reached, corner)
		for _, step := range f.strides[f.first[corner]:f.first[corner+1]] {
			next := mark{length + step.length, corner, here.crossing, here.front}
			if next.length > s.limit || next.length >= s.marks[step.to].length {
				continue
			}
			if step.crosses != none {
				next.crossing = int32(len(s.crossings))
				s.crossings = append(s.crossings, crossing{step.crosses, here.crossing})
			}
			s.marks[step.to] = next
			s.pending.push(next.length, step.to)
		}
		return corner
	}
	return none
}

func (n *Network) endOffsets(s Spot) [2]int32 { return [2]int32{0, n.segments[s.segment].length} }

// arrive gives the shortest walk of the latest search to one side of a spot. Its length is
// unwalked if there is none within the limit.
func (f *walkGraph) arrive(spot Spot, side int) mark {
	s := &f.search
	best := mark{length: unwalked}
	offer := func(m mark, offset int32) {
		if m.length += gap(spot.offset, offset); m.length <= s.limit && m.length < best.length && f.walkRules.passable(spot, offset) {
			best = m
		}
	}
	for i, start := range s.fronts {
		if f.sameWalkway(start, spot, side) {
			offer(mark{start.length, none, none, int32(i)}, start.spot.offset)
		}
	}
	for end, offset := range f.walkRules.network.endOffsets(spot) {
		corner := f.corners[spot.segment][end][side]
		if m := s.marks[corner]; m.length != unwalked && !f.crossedOwnStreet(m, spot) {
			m.from = corner
			offer(m, offset)
		}
	}
	return best
}

// sameWalkway reports whether a front and one side of a spot are on one segment, with no street between.
func (f *walkGraph) sameWalkway(start front, spot Spot, side int) bool {
	return start.spot.segment == spot.segment && (start.side == side || !f.divided(spot.segment))
}

// crossedOwnStreet reports whether a pupil who may not cross the street of the spot did so.
func (f *walkGraph) crossedOwnStreet(m mark, spot Spot) bool {
	for i := m.crossing; f.kerbOnly && i != none; i = f.search.crossings[i].before {
		if f.sameStreet(f.search.crossings[i].segment, spot.segment) {
			return true
		}
	}
	return false
}

// frontier gives out corners by length, and those of one length by number. Each pair is packed into
// the key, which halves what the queue has to move.
type frontier struct{ queue.Queue[struct{}] }

func (f *frontier) push(length, corner int32) { f.Push(int64(length)<<32|int64(corner), struct{}{}) }

func (f *frontier) pop() (length, corner int32) {
	key, _ := f.Pop()
	return int32(key >> 32), int32(key)
}
