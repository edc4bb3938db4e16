package check

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// nothing is the number of no node and no arm.
const nothing int32 = -1

const metresPerDegree = 111195

// town is the judge's own map of the streets.
type town struct {
	origin       orb.Point
	metresPerLon float64

	nodes  []node
	nodeAt map[gridPoint]int32
	// arms come in pairs: arm^1 is the same piece of street, seen from its other end.
	arms  []arm
	filed squares // holds the even arms
	found []int32

	// fleet has the vehicles that differ, and gates the nodes that only some of them fit through.
	fleet []locality.Vehicle
	gates map[int32]locality.Size

	deadEnds map[int32]bool
	// turnRules are filed under their first hop.
	turnRules map[hop][]turnRule
}

// gridPoint is a point at the seven decimals of a plan file.
type gridPoint struct{ lon, lat int32 }

func onGrid(p orb.Point) gridPoint {
	return gridPoint{int32(math.Round(p.Lon() * 1e7)), int32(math.Round(p.Lat() * 1e7))}
}

// node is a vertex of one or more streets.
type node struct {
	at       xy
	point    gridPoint
	firstArm int32

	stopsBuses, stopsWalkers, crossing bool
	// unsafe is set where it is a level crossing or a ford that stops walkers.
	unsafe bool
}

// arm is a straight piece of street that leaves a node.
type arm struct {
	way      *way
	to, next int32 // the node that it leads to, and the next arm of the node that it leaves
}

// way is a street with what the rules make of it.
type way struct {
	*locality.Street
	major bool
	// fleetFlaw is what keeps every vehicle off it. It is optional if it keeps any off, or is a ferry.
	fleetFlaw string
	optional  bool
	// notOnFoot is the code of the fault of following it, if that is one.
	notOnFoot string
}

func (w *way) offGround() bool { return w.Bridge || w.Tunnel }

func newWay(s *locality.Street, rules *model.Rules) *way {
	w := &way{Street: s}
	w.judgeOnFoot(rules)
	return w
}

func newTown(d *locality.District, rules *model.Rules) *town {
	streets := d.Streets
	var bound orb.Bound
	points := 0
	for i := range streets {
		for _, p := range streets[i].Line {
			if points++; points == 1 {
				bound = p.Bound()
			}
			bound = bound.Extend(p)
		}
	}
	t := &town{
		origin: bound.Center(), metresPerLon: metresPerDegree * math.Cos(bound.Center().Lat()*math.Pi/180),
		nodes: make([]node, 0, points), nodeAt: make(map[gridPoint]int32, points), arms: make([]arm, 0, 2*points),
		filed: squares{}, deadEnds: map[int32]bool{}, fleet: d.Vehicles(), gates: map[int32]locality.Size{},
	}
	for i := range streets {
		w, from := newWay(&streets[i], rules), nothing
		w.admit(t.fleet)
		for _, p := range w.Line {
			to := t.addNode(p)
			if from != nothing && from != to {
				t.join(from, to, w)
			}
			from = to
		}
	}
	return t
}

func (t *town) addNode(p orb.Point) int32 {
	n, known := t.nodeAt[onGrid(p)]
	if !known {
		n = int32(len(t.nodes))
		t.nodeAt[onGrid(p)] = n
		t.nodes = append(t.nodes, node{at: t.metres(p), point: onGrid(p), firstArm: nothing})
	}
	return n
}

func (t *town) join(from, to int32, w *way) {
	a := int32(len(t.arms))
	t.arms = append(t.arms, arm{w, to, t.nodes[from].firstArm}, arm{w, from, t.nodes[to].firstArm})
	t.nodes[from].firstArm, t.nodes[to].firstArm = a, a+1
	t.filed.file(a, t.edge(a))
}

func (t *town) metres(p orb.Point) xy {
	return complex((p.Lon()-t.origin.Lon())*t.metresPerLon, (p.Lat()-t.origin.Lat())*metresPerDegree)
}

// apartM is as the crow flies. It is finite even for a point that is not on the earth.
func (t *town) apartM(a, b orb.Point) float64 {
	const aroundEarthM = 4e7
	if !onEarth(a) || !onEarth(b) {
		return aroundEarthM
	}
	return length(t.metres(a) - t.metres(b))
}

func (t *town) edge(a int32) edge {
	return edge{t.nodes[t.arms[a^1].to].at, t.nodes[t.arms[a].to].at}
}

// near lists the even arms within marginM of p, and some more. The list lasts until the next call.
func (t *town) near(p xy, marginM float64) []int32 {
	t.found = t.filed.around(edge{p, p}, marginM, t.found[:0])
	return t.found
}

// step is a straight piece of a plan's line, with the street under it.
type step struct {
	edge
	// vertex is the index in the line of the step's start.
	vertex int
	// arm points the way of the step. It is nothing off the streets.
	arm int32
	// flaw is the code of what is wrong with going this way, if anything.
	flaw string
}

// leastStepM is the shortest step whose direction survives the rounding of coordinates.
const leastStepM = 0.2

// trace lays a line on the streets and appends its steps. flawOf says what is wrong with an arm,
// which may be nothing.
func (t *town) trace(line orb.LineString, flawOf func(arm int32) string, steps []step) []step {
	from, vertex, here := t.metres(line[0]), 0, nothing
	for i := 1; i < len(line); i++ {
		s := step{edge: edge{from, t.metres(line[i])}, vertex: vertex, arm: nothing}
		if length(s.heading()) <= leastStepM {
			continue
		}
		// Nearly every step runs from one node to the next, which needs no search.
		if here == nothing {
			here = t.nodeOn(line[vertex])
		}
		if s.arm = t.armTo(here, onGrid(line[i]), flawOf); s.arm != nothing {
			here = t.arms[s.arm].to
		} else {
			s.arm, here = t.armUnder(s.edge, flawOf), nothing
			s.flaw = flawOf(s.arm)
		}
		steps, from, vertex = append(steps, s), s.to, i
	}
	return steps
}

func (t *town) nodeOn(p orb.Point) int32 {
	if n, known := t.nodeAt[onGrid(p)]; known {
		return n
	}
	return nothing
}

func (t *town) armTo(from int32, to gridPoint, flawOf func(int32) string) int32 {
	if from == nothing {
		return nothing
	}
	a := t.nodes[from].firstArm
	for a != nothing && (t.nodes[t.arms[a].to].point != to || flawOf(a) != "") {
		a = t.arms[a].next
	}
	return a
}

func (t *town) armUnder(e edge, flawOf func(int32) string) int32 {
	best, leastM := nothing, math.Inf(1)
	for _, a := range t.near(e.from, onStreetM) {
		street := t.edge(a)
		fromM := street.distanceM(e.from)
		if fromM > onStreetM {
			continue
		}
		toM := street.distanceM(e.to)
		if toM > onStreetM {
			continue
		}
		if real(seenFrom(street.heading(), e.heading())) < 0 {
			a ^= 1
		}
		// A street that the step lies right on wins over one beside it; next, one with no flaw.
		offM := fromM + toM
		if offM > leastStepM/2 {
			offM += 6 * onStreetM
		}
		if flawOf(a) != "" {
			offM += 3 * onStreetM
		}
		if offM < leastM {
			best, leastM = a, offM
		}
	}
	return best
}
