package mend

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// block is a chain of segments, each starting where the last ended.
type block []piece

func (a *atlas) blockNear(p orb.Point, withinM float64) (block, bool) {
	seed, _, found := a.nearest(p, withinM, false)
	if !found {
		return nil, false
	}
	return a.blockOf(seed), true
}

func (a *atlas) blockOf(seed piece) block {
	ahead := a.follow(seed)
	if flat.VertexAt(ahead.last().to) == flat.VertexAt(seed.from) {
		if _, goesRound := a.next(ahead.last()); goesRound {
			return ahead
		}
	}
	return append(a.follow(seed.reversed())[1:].reversed(), ahead...)
}

func (a *atlas) follow(first piece) block {
	b, seen := block{first}, map[flat.Vertex]bool{flat.VertexAt(first.from): true}
	for !seen[flat.VertexAt(b.last().to)] {
		seen[flat.VertexAt(b.last().to)] = true
		next, ok := a.next(b.last())
		if !ok {
			break
		}
		b = append(b, next)
	}
	return b
}

// exits lists once each way on from the end of a segment. Footways and drives make no junction
// with a road.
func (a *atlas) exits(p piece) (found []piece) {
	own := &a.streets[p.street]
	for _, exit := range a.leaving(p.to) {
		street, to := &a.streets[exit.street], flat.VertexAt(exit.to)
		counts := isRoad(street) || !isRoad(own) && street.Class == own.Class
		if counts && to != flat.VertexAt(p.from) && !slices.ContainsFunc(found, func(f piece) bool { return flat.VertexAt(f.to) == to }) {
			found = append(found, exit)
		}
	}
	return found
}

// next gives the segment that continues the block, if any does.
func (a *atlas) next(p piece) (piece, bool) {
	exits := a.exits(p)
	if len(exits) != 1 {
		return piece{}, false
	}
	own, other := &a.streets[p.street], &a.streets[exits[0].street]
	ahead, back := a.open(p)
	nextAhead, nextBack := a.open(exits[0])
	renamed := own.Name != other.Name && own.Name != "" && other.Name != ""
	return exits[0], !renamed && ahead == nextAhead && back == nextBack && isRoad(own) == isRoad(other)
}

func (b block) last() piece { return b[len(b)-1] }

func (b block) start() []float64 { return slices.Concat(b[0].from[:], b[0].to[:]) }

func (b block) reversed() block {
	other := make(block, len(b))
	for i, p := range b {
		other[len(b)-1-i] = p.reversed()
	}
	return other
}

func (b block) line() orb.LineString {
	line := orb.LineString{b[0].from}
	for _, p := range b {
		line = append(line, p.to)
	}
	return line
}

func (b block) metres() (total float64) {
	r := rulerAt(b[0].from)
	for _, p := range b {
		total += r.metres(p.from, p.to)
	}
	return total
}

// pointAt gives the point at a share of the block's length.
func (b block) pointAt(share float64) orb.Point {
	r, leftM := rulerAt(b[0].from), float64(share*b.metres())
	for _, p := range b {
		lengthM := r.metres(p.from, p.to)
		if leftM < lengthM {
			return flat.Between(p.from, p.to, leftM/lengthM)
		}
		leftM -= lengthM
	}
	return b.last().to
}

// locate gives how far along the block it comes nearest to a point.
func (b block) locate(at orb.Point) (alongM float64) {
	r, passedM, offM := rulerAt(at), 0.0, math.Inf(1)
	for _, p := range b {
		if foot := r.foot(at, p.from, p.to); r.metres(at, foot) < offM {
			alongM, offM = passedM+r.metres(p.from, foot), r.metres(at, foot)
		}
		passedM += r.metres(p.from, p.to)
	}
	return alongM
}

// Block describes a block to someone who may edit it.
//
//ts:name BlockCourse
type Block struct {
	Line orb.LineString `json:"line"`
	// At is its middle, and Along two points in the order of Line.
	At    orb.Point    `json:"at"`
	Along [2]orb.Point `json:"along"`
	// Street is the line that was pointed at.
	Street  *locality.Street `json:"-"`
	LengthM float64          `json:"length_m"`
	// Direction is where a bus may drive. Forward is in the order of Line.
	Direction string `json:"direction"` // ts: "both" | "forward" | "backward" | "closed"
	Turns     []Turn `json:"turns"`
}

// Turn leads from the "start" or the "end" of a block into another.
//
//ts:name StreetTurn
type Turn struct {
	End  string         `json:"end"`  // ts: "start" | "end"
	Side string         `json:"side"` // ts: "left" | "straight" | "right" | "back"
	Name string         `json:"name"`
	Line orb.LineString `json:"line"`
	// Points are those of the edit that bans the turn.
	Points [2]orb.Point `json:"points"`
	Banned bool         `json:"banned"`
}

// BlockAt gives the block that an edit at a point would act on, or nil if none is within withinM.
func BlockAt(d *locality.District, at orb.Point, withinM float64) *Block {
	a := newAtlas(d.Streets)
	seed, _, found := a.nearest(at, withinM, false)
	if !found {
		return nil
	}
	b := a.blockOf(seed)
	// The same block always runs the same way, wherever it was pointed at.
	if back := b.reversed(); slices.Compare(back.start(), b.start()) < 0 {
		b = back
	}
	view := &Block{
		Line: b.line(), At: b.pointAt(0.5), Along: [2]orb.Point{b.pointAt(0.4), b.pointAt(0.6)},
		Street: &d.Streets[seed.street], LengthM: math.Round(b.metres()), Direction: "closed", Turns: []Turn{},
	}
	ahead, back := a.open(b[0])
	if ahead {
		view.Direction, view.Turns = "forward", append(view.Turns, a.turns(b, "end", d.TurnRules)...)
	}
	if back {
		view.Direction, view.Turns = "backward", append(view.Turns, a.turns(b.reversed(), "start", d.TurnRules)...)
	}
	if ahead && back {
		view.Direction = "both"
	}
	return view
}

func (a *atlas) turns(b block, end string, rules []locality.TurnRule) (turns []Turn) {
	// Points near the junction tell apart two blocks that meet at both ends.
	const nearEnd = 0.25
	for _, exit := range a.exits(b.last()) {
		if open, _ := a.open(exit); open {
			into := a.follow(exit)
			turns = append(turns, Turn{
				End: end, Side: side(b.last(), exit), Name: a.streets[exit.street].Name, Line: into.line(),
				Points: [2]orb.Point{b.pointAt(1 - nearEnd), into.pointAt(nearEnd)},
				Banned: slices.ContainsFunc(rules, func(rule locality.TurnRule) bool { return a.bans(rule, b.last(), exit) }),
			})
		}
	}
	return turns
}

// bans reports whether a rule forbids a turn, wherever the bus goes afterwards.
func (a *atlas) bans(rule locality.TurnRule, in, out piece) bool {
	path := rule.Path
	if len(path) < 3 || segmentOf(path[0], path[1]) != segmentOf(in.from, in.to) {
		return false
	}
	follows := flat.VertexAt(path[2]) == flat.VertexAt(out.to)
	if !rule.Only {
		return follows && len(path) == 3
	}
	for i := 2; i < len(path); i++ {
		if open, _ := a.open(piece{from: path[i-1], to: path[i]}); !open {
			return false
		}
	}
	return !follows
}

func side(in, out piece) string {
	const straightDegrees, backDegrees = 35, 160
	r := rulerAt(in.to)
	x, y := r.offset(in.from, in.to)
	nextX, nextY := r.offset(out.from, out.to)
	switch degrees := math.Atan2(x*nextY-y*nextX, x*nextX+y*nextY) * 180 / math.Pi; {
	case math.Abs(degrees) < straightDegrees:
		return "straight"
	case math.Abs(degrees) > backDegrees:
		return "back"
	case degrees > 0:
		return "left"
	}
	return "right"
}
