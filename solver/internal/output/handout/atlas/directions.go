package atlas

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// Move is what a driver does. Its value ends the code of its text in the catalogue, and is the
// class of its arrow in the style sheet.
type Move string

// The moves.
const (
	SetOff      Move = "set_off"
	Straight    Move = "straight"
	KeepLeft    Move = "keep_left"
	KeepRight   Move = "keep_right"
	BearLeft    Move = "bear_left"
	BearRight   Move = "bear_right"
	Left        Move = "left"
	Right       Move = "right"
	SharpLeft   Move = "sharp_left"
	SharpRight  Move = "sharp_right"
	TurnRound   Move = "turn_round"
	Roundabout  Move = "roundabout"
	LeaveCircle Move = "leave_roundabout"
	TakeExit    Move = "take_exit"
	Merge       Move = "merge"
)

// Step is one instruction.
type Step struct {
	Move Move
	// Vertex is the index in the line of the point where the move is made.
	Vertex int
	// Street is the name of the street that the move leads to, if it has one.
	Street string
	// Stays is true if that is the street that the driver was on.
	Stays bool
	// Exit counts a roundabout's exits from 1.
	Exit int
	// ToRamp is true of a move into a ramp, and OnRamp of one at a fork in it. Street is then the road that it leads to.
	ToRamp, OnRamp bool
	// Towards has the places on a ramp's sign, or the street that one with no name leads to.
	Towards string
	// ExitRef is the number of a motorway's exit.
	ExitRef string
	// Compass is the direction of setting off or, if Heads is true, that of the motorway ahead. It is in
	// eighths of a turn from the east towards the north.
	Compass int
	Heads   bool
}

const (
	// onStreetM is how far a line may lie from its street, and atJunctionM a vertex from a junction.
	onStreetM   = 3
	atJunctionM = 0.6
	// lookM is the length over which a heading is taken, so that a rounded corner counts as one turn.
	lookM = 12
	// Bends are in degrees.
	sameArmBend   = 6
	straightBend  = 25
	forkBend      = 40
	turnBend      = 50
	sharpBend     = 135
	turnRoundBend = 170
)

// drive is a line matched to the streets. Piece i runs from point i to point i+1.
type drive struct {
	*Atlas
	points   orb.LineString
	vertices []int
	streets  []*locality.Street
	// arms has the ways that meet at each point, other than those driven.
	arms [][]arm
}

type arm struct {
	heading float64
	street  *locality.Street
	open    bool
}

// Directions gives the instructions for driving a line, in order. Where the line leaves the
// streets they have no names.
func (a *Atlas) Directions(line orb.LineString) []Step {
	d := a.match(line)
	if len(d.streets) == 0 {
		return nil
	}
	steps := []Step{{Move: SetOff, Street: signed(d.streets[0]), Compass: compassOf(d.headingFrom(0, 1))}}
	named := d.streets[0].Called()
	for i := 1; i < len(d.streets); i++ {
		step := Step{Vertex: d.vertices[i]}
		switch in, out := d.streets[i-1].Roundabout, d.streets[i].Roundabout; {
		case out && !in:
			step.Move = Roundabout
			if step.Exit, i = d.circle(i); i == len(d.streets) {
				return steps
			}
		case out:
		case in:
			step.Move = LeaveCircle
		default:
			isRenamed := d.streets[i].Called() != "" && d.streets[i].Called() != named && !isRamp(d.streets[i])
			step.Move = cmp.Or(d.rampMove(i), d.moveAt(i, isRenamed || isRamp(d.streets[i]) && !isRamp(d.streets[i-1])))
		}
		if step.Move != "" {
			ahead := d.streetAhead(i)
			step.Street, step.Stays = signed(ahead), ahead.Called() != "" && ahead.Called() == named && step.Move != Merge
			if named = ahead.Called(); isRamp(d.streets[i]) {
				d.readSigns(&step, i)
				named = ""
			} else if named == "" {
				step.Towards = d.nextNamed(i)
			}
			steps = append(steps, step)
		}
	}
	return steps
}

func (a *Atlas) match(line orb.LineString) *drive {
	d := &drive{Atlas: a}
	for i, p := range a.flatLine(line) {
		// A move at a repeated point is made at its last copy, after any halt there.
		if last := len(d.points) - 1; last >= 0 && planar.Distance(d.points[last], p) < atJunctionM {
			d.vertices[last] = i
			continue
		}
		d.points, d.vertices = append(d.points, p), append(d.vertices, i)
	}
	d.arms = make([][]arm, len(d.points))
	for i := 1; i < len(d.points); i++ {
		d.streets = append(d.streets, a.streetUnder(d.points[i-1], d.points[i]))
		if i+1 < len(d.points) {
			d.arms[i] = a.armsAt(d.points[i-1], d.points[i], d.points[i+1])
		}
	}
	return d
}

// streetUnder gives the street that fits a straight piece best, or one with no name.
func (a *Atlas) streetUnder(from, to orb.Point) *locality.Street {
	best, least := &locality.Street{}, math.Inf(1)
	a.near(flat.Between(from, to, 0.5), onStreetM, func(s *segment, awayM float64) {
		misfit := awayM + math.Abs(math.Remainder(heading(from, to)-heading(s.a, s.b), 180))/10
		if !drivable(s.street) {
			misfit++
		}
		if misfit < least {
			best, least = s.street, misfit
		}
	})
	return best
}

func (a *Atlas) armsAt(from, at, to orb.Point) (arms []arm) {
	add := func(found arm) {
		same := func(other float64) bool { return math.Abs(bend(other, found.heading)) < sameArmBend }
		if same(heading(at, from)) || same(heading(at, to)) {
			return
		}
		// Some files have a two-way street once in each direction.
		if i := slices.IndexFunc(arms, func(other arm) bool { return same(other.heading) }); i >= 0 {
			arms[i].open = arms[i].open || found.open
		} else {
			arms = append(arms, found)
		}
	}
	a.near(at, atJunctionM, func(s *segment, _ float64) {
		switch {
		case rankOf(s.street) == footpath:
		case planar.Distance(s.a, at) <= atJunctionM:
			add(arm{heading(s.a, s.b), s.street, s.street.Forward})
		case planar.Distance(s.b, at) <= atJunctionM:
			add(arm{heading(s.b, s.a), s.street, s.street.Backward})
		}
	})
	return arms
}

// headingFrom looks along the line from point i, forwards (1) or back (-1), no further than the next junction.
func (d *drive) headingFrom(i, way int) float64 {
	k := i + way
	for k > 0 && k < len(d.points)-1 && len(d.arms[k]) == 0 && planar.Distance(d.points[i], d.points[k]) < lookM && !d.turnsRound(k) {
		k += way
	}
	return heading(d.points[i], d.points[k])
}

func (d *drive) turnsRound(i int) bool {
	return math.Abs(bend(heading(d.points[i-1], d.points[i]), heading(d.points[i], d.points[i+1]))) > turnRoundBend
}

// moveAt gives the move at point i, or none where a driver would go the right way unasked.
func (d *drive) moveAt(i int, renamed bool) Move {
	if d.turnsRound(i) {
		return TurnRound
	}
	in := d.headingFrom(i, -1) + 180
	turn, taken := bend(in, d.headingFrom(i, 1)), d.streets[i]
	leaves := taken.Called() != d.streets[i-1].Called() || rankOf(taken) > rankOf(d.streets[i-1])
	tempted := false
	for _, other := range d.arms[i] {
		// Nobody takes a drive for the street, unless they are asked to leave that street.
		if rankOf(other.street) == serviceRoad && rankOf(taken) < serviceRoad && !leaves {
			continue
		}
		otherTurn := bend(in, other.heading)
		isFork := other.open && math.Abs(turn) < forkBend && math.Abs(otherTurn) < forkBend &&
			rankOf(other.street) <= rankOf(taken) && (leaves || other.street.Called() == taken.Called())
		if isFork {
			return sided(turn-otherTurn, KeepLeft, KeepRight)
		}
		tempted = tempted || math.Abs(turn) >= turnBend || math.Abs(turn) >= straightBend && other.open && math.Abs(otherTurn) < math.Abs(turn)
	}
	switch size := math.Abs(turn); {
	case !tempted && !renamed:
		return ""
	case size < straightBend:
		return Straight
	case size < turnBend:
		return sided(turn, BearLeft, BearRight)
	case size < sharpBend:
		return sided(turn, Left, Right)
	}
	return sided(turn, SharpLeft, SharpRight)
}

func sided(turn float64, left, right Move) Move {
	if turn > 0 {
		return left
	}
	return right
}

// circle follows a roundabout from its entry, and gives the number of the exit and the point where
// it is taken. Like a sign, it counts no private drive and no way that leads only in.
func (d *drive) circle(entry int) (exit, at int) {
	for at = entry + 1; at < len(d.streets) && d.streets[at].Roundabout; at++ {
		if slices.ContainsFunc(d.arms[at], func(a arm) bool { return a.open && !a.street.Roundabout && rankOf(a.street) < serviceRoad }) {
			exit++
		}
	}
	return exit + 1, at
}

// streetAhead gives the street of piece i or, if that is a slip road with no name, the street that it soon joins.
func (d *drive) streetAhead(i int) *locality.Street {
	const slipM = 40
	for k := i; k < len(d.streets) && planar.Distance(d.points[i], d.points[k]) < slipM; k++ {
		if k > i && (d.streets[k].Roundabout || d.moveAt(k, false) != "") {
			break
		}
		if d.streets[k].Called() != "" {
			return d.streets[k]
		}
	}
	return d.streets[i]
}
