package check

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// A walk is drawn along the middle of the streets, so it does not say which side the pupil is on.
// The judge follows both sides at once, and drops one when it can be reached only by crossing.

// A side is the sign of a turn: to the left or to the right.
const (
	left  = 1.0
	right = -1.0
)

// centreLineM is how near to the middle of a street a home is on neither side.
const centreLineM = 1

func (j *Judge) doorSide() float64 {
	if j.rules.DriveOn == "left" {
		return left
	}
	return right
}

func (r *ride) needsKerb() bool {
	return r.kerb && len(r.stand) > 0 || r.stand.onlyOn(func(w *way) bool { return w.major })
}

func (s stand) opensTowards(p xy, side float64) bool {
	return slices.ContainsFunc(s, func(l lane) bool { return l.leftM(p)*side >= -centreLineM })
}

// mayNotCross is true of major roads and, for a kerb pupil, of the street of the stop.
func (r *ride) mayNotCross(w *way) bool {
	return w.major || r.kerb && slices.ContainsFunc(r.stand, func(l lane) bool {
		return l.way == w || w.Name != "" && l.way.Name == w.Name && (w.Forward || w.Backward)
	})
}

// beside gives a direction just to one side of the heading.
func beside(heading xy, side float64) xy { return heading * complex(1, side*1e-4) }

func (t *trial) checkSides(r *ride, line orb.LineString) {
	home, steps := t.town.metres(r.home()), t.walkSteps
	if len(steps) == 0 {
		if r.needsKerb() && !r.stand.opensTowards(home, t.doorSide()) {
			t.fault("fault_wrong_kerb", r.site, nil)
		}
		return
	}
	// behind holds the directions, seen from the next corner, from which the pupil may be coming.
	behind := append(make([]xy, 0, 2), home-steps[0].from)
	var corner crossroads
	for i, s := range steps {
		street, guarded := t.town.edge(s.arm), r.mayNotCross(t.town.arms[s.arm].way)
		t.town.lookAround(&corner, line[s.vertex], s.arm^1, r)
		var open [2]bool
		for k, side := range [...]float64{left, right} {
			open[k] = corner.leads(behind, beside(street.heading(), side))
			if i == 0 { // the pupil sets out on the side of the home
				open[k] = open[k] && len(corner) > 1 || !guarded || street.leftM(home)*side >= -centreLineM
			}
		}
		if !open[0] && !open[1] {
			t.fault(r.crossingFault(), r.site, model.Values{"at": position(line[s.vertex])})
			return
		}
		behind = behind[:0]
		for k, side := range [...]float64{left, right} {
			if open[k] || !guarded {
				behind = append(behind, beside(-street.heading(), -side))
			}
		}
	}
	if r.needsKerb() {
		t.town.lookAround(&corner, line[len(line)-1], steps[len(steps)-1].arm, r)
		if !slices.ContainsFunc(r.stand, func(l lane) bool {
			return corner.leads(behind, beside(l.heading(), t.doorSide())) || corner.leads(behind, beside(-l.heading(), -t.doorSide()))
		}) {
			t.fault("fault_wrong_kerb", r.site, nil)
		}
	}
}

func (r *ride) crossingFault() string {
	if r.kerb {
		return "fault_walk_crosses_kerb"
	}
	return "fault_walk_crosses_major"
}

// crossroads holds the directions of the streets that may not be crossed at one point.
type crossroads []xy

// lookAround fills c for the point, which is most likely where an arm leads. It stays empty at a marked crossing.
func (t *town) lookAround(c *crossroads, p orb.Point, likely int32, r *ride) {
	*c = (*c)[:0]
	n := t.arms[likely].to
	if t.nodes[n].point != onGrid(p) {
		n = t.nodeOn(p)
	}
	if n != nothing {
		if t.addArms(c, n, r) {
			*c = (*c)[:0]
		}
		return
	}
	at := t.metres(p)
	for _, a := range t.near(at, leastStepM) {
		if street := t.edge(a); street.distanceM(at) <= leastStepM && r.mayNotCross(t.arms[a].way) {
			*c = append(*c, street.heading(), -street.heading())
			return
		}
	}
}

// addArms takes nodes that are too close for a step between them as one point.
func (t *town) addArms(c *crossroads, n int32, r *ride) (marked bool) {
	nodes := append(make([]int32, 0, 4), n)
	for i := 0; i < len(nodes); i++ {
		for a := t.nodes[nodes[i]].firstArm; a != nothing; a = t.arms[a].next {
			marked = marked || t.arms[a].way.Crossing || t.nodes[nodes[i]].crossing
			switch heading := t.edge(a).heading(); {
			case slices.Contains(nodes, t.arms[a].to):
			case length(heading) <= leastStepM:
				nodes = append(nodes, t.arms[a].to)
			case r.mayNotCross(t.arms[a].way):
				*c = append(*c, heading)
			}
		}
	}
	return marked
}

// leads reports whether one can go round the point, either way, from one of the directions
// behind to the direction ahead, without passing a street that may not be crossed.
func (c crossroads) leads(behind []xy, ahead xy) bool {
	if len(c) < 2 {
		return true
	}
	return slices.ContainsFunc(behind, func(from xy) bool {
		angle := func(to xy) float64 { return math.Mod(cmplx.Phase(seenFrom(from, to))+2*math.Pi, 2*math.Pi) }
		passed, goal := 0, angle(ahead)
		for _, street := range c {
			if angle(street) < goal {
				passed++
			}
		}
		return passed == 0 || passed == len(c)
	})
}
