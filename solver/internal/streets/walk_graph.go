package streets

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
)

// walkGraph is a graph for walking in which some streets are divided into two sides. Its nodes are
// corners: the wedges into which the divided streets cut the ground around a vertex. Other ways
// start from the corner that they lie in, so a walker passes side streets freely, and reaches the
// far side of a divided street only by a stride that crosses it.
type walkGraph struct {
	walkRules *walkRules
	kerbOnly  bool
	vertexOf  []int32       // by corner
	corners   [][2][2]int32 // by segment, end and side
	first     []int32       // by corner, into strides
	strides   []stride
	// carriageway groups the segments that continue one another. Only kerbOnly needs it.
	carriageway indexes.Groups
	search      walkSearch
}

// stride leads to another corner, along a segment or across the one named by crosses.
type stride struct{ to, length, crosses int32 }

// arm is a divided segment as seen from one of its ends.
type arm struct {
	segment int32
	angle   float64
	// beyond marks the continuation of a street past its loose end, which keeps its sides apart.
	beyond bool
}

func (g *walkRules) walkGraphFor(kerbOnly bool) *walkGraph {
	cached := &g.walkGraph
	if kerbOnly {
		cached = &g.kerbGraph
	}
	if *cached == nil {
		*cached = newWalkGraph(g, kerbOnly)
	}
	return *cached
}

func (f *walkGraph) divided(segment int32) bool {
	return f.walkRules.ways[segment].major || f.kerbOnly && f.carriesTraffic(segment)
}

func (f *walkGraph) carriesTraffic(segment int32) bool {
	street := f.walkRules.network.street(segment)
	return street.Forward || street.Backward
}

func newWalkGraph(g *walkRules, kerbOnly bool) *walkGraph {
	n := g.network
	f := &walkGraph{walkRules: g, kerbOnly: kerbOnly, corners: make([][2][2]int32, len(n.segments))}
	if kerbOnly {
		f.carriageway = indexes.NewGroups(len(n.segments))
	}
	// Most segments have two strides, and most vertices one corner.
	from, strides := make([]int32, 0, len(n.segments)*5/2), make([]stride, 0, len(n.segments)*5/2)
	f.vertexOf = make([]int32, 0, len(n.points)*5/4)
	connect := func(a, b, length, crosses int32) {
		from, strides = append(from, a, b), append(strides, stride{b, length, crosses}, stride{a, length, crosses})
	}
	touching := n.touching(func(*segment) bool { return true })
	var arms []arm
	for v := range touching.keys() {
		arms = f.armsAt(arms[:0], v, touching.of(v))
		if n.has(v, stopsWalkers) {
			f.addDeadEnds(v, touching.of(v))
		} else {
			f.addCorners(v, touching.of(v), arms, connect)
		}
		if kerbOnly {
			f.joinCarriageways(arms)
		}
	}
	for i := range int32(len(n.segments)) {
		if ends, way := &f.corners[i], g.ways[i]; way.followable && !way.obstructed {
			connect(ends[0][leftSide], ends[1][leftSide], n.segments[i].length, none)
			if f.divided(i) {
				connect(ends[0][rightSide], ends[1][rightSide], n.segments[i].length, none)
			}
		}
	}
	byCorner := newLists(len(f.vertexOf), func(add func(corner, stride int32)) {
		for i, corner := range from {
			add(corner, int32(i))
		}
	})
	f.first, f.strides = byCorner.first, make([]stride, len(strides))
	for i, original := range byCorner.items {
		f.strides[i] = strides[original]
	}
	f.search.marks = slices.Repeat([]mark{{length: unwalked}}, len(f.vertexOf))
	return f
}

func (n *Network) angleFrom(v, segment int32) float64 {
	_, other := n.segments[segment].from(v)
	d := n.flat[other].Minus(n.flat[v])
	return math.Atan2(d.Y, d.X)
}

// armsAt appends the divided segments at a vertex, anticlockwise.
func (f *walkGraph) armsAt(arms []arm, v int32, segments []int32) []arm {
	goesOn := false
	for _, s := range segments {
		if f.divided(s) {
			arms = append(arms, arm{segment: s, angle: f.walkRules.network.angleFrom(v, s)})
		} else {
			goesOn = goesOn || f.carriesTraffic(s)
		}
	}
	if len(arms) == 1 && !goesOn {
		arms = append(arms, arm{arms[0].segment, arms[0].angle - math.Copysign(math.Pi, arms[0].angle), true})
	}
	indexes.SortStable(arms, func(a, b arm) int { return cmp.Compare(a.angle, b.angle) })
	return arms
}

// addCorners makes the corners of a vertex. Corner k lies anticlockwise of arm k.
func (f *walkGraph) addCorners(v int32, segments []int32, arms []arm, connect func(a, b, length, crosses int32)) {
	n, base, count := f.walkRules.network, int32(len(f.vertexOf)), max(1, len(arms))
	for range count {
		f.vertexOf = append(f.vertexOf, v)
	}
	clockwiseOf := func(k int) int32 { return base + int32((k+count-1)%count) }
	marked := n.has(v, markedCrossing)
	for _, s := range segments {
		marked = marked || n.street(s).Crossing
		k := 0
		for k < len(arms) && arms[k].angle <= n.angleFrom(v, s) {
			k++
		}
		end, _ := n.segments[s].from(v)
		f.corners[s][end] = [2]int32{clockwiseOf(k), clockwiseOf(k)}
	}
	for k, a := range arms {
		before, after := clockwiseOf(k), base+int32(k)
		if end, _ := n.segments[a.segment].from(v); !a.beyond {
			f.corners[a.segment][end][end], f.corners[a.segment][end][end^1] = after, before
		}
		if marked || !f.walkRules.ways[a.segment].major {
			connect(before, after, 1, a.segment) // one tick, so that no walk crosses for nothing
		}
	}
}

// addDeadEnds gives each way that ends at a barrier corners of its own.
func (f *walkGraph) addDeadEnds(v int32, segments []int32) {
	for _, s := range segments {
		end, _ := f.walkRules.network.segments[s].from(v)
		for side := range 2 {
			if side == leftSide || f.divided(s) {
				f.vertexOf = append(f.vertexOf, v)
			}
			f.corners[s][end][side] = int32(len(f.vertexOf) - 1)
		}
	}
}

// joinCarriageways joins the arms that are one street: the only two, or namesakes in a straight line.
func (f *walkGraph) joinCarriageways(arms []arm) {
	n := f.walkRules.network
	for k, a := range arms {
		for _, b := range arms[:k] {
			straight := -math.Cos(a.angle-b.angle) > straightCosine
			if len(arms) == 2 || straight && n.street(a.segment).Name == n.street(b.segment).Name {
				f.carriageway.Join(a.segment, b.segment)
			}
		}
	}
}

func (f *walkGraph) sameStreet(a, b int32) bool {
	name := f.walkRules.network.street(a).Name
	return f.carriageway.Find(a) == f.carriageway.Find(b) || name != "" && name == f.walkRules.network.street(b).Name
}
