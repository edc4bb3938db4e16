package streets

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/hierarchy"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// roads is the graph that buses drive. Lane 2i is link i from its first junction to its second, and
// lane 2i+1 the way back.
type roads struct {
	tariff    tariff
	hasDelays bool // there is a ferry, or a burden that every bus avoids
	junctions []junction
	links     []link // the real ones, then their ghosts
	realLinks int32
	chain     []int32 // the segments of all links, in order
	seats     []seat  // by segment
	turns     []hierarchy.Arc
	turnsFrom lists  // by lane
	usable    []bool // by lane: a bus can get here from the rest of the town, and back
}

type junction struct {
	vertex       int32
	arms, proper int32 // the links that end here, and those of them that are no back street
	yard         bool
	turnsRound   bool // it is a yard, a turning place or a dead end
}

type link struct {
	ends        [2]int32 // junctions
	first, last int32    // in chain, both included
	length      int64
	weight      int64
	open        [2]bool
	culDeSac    bool
	forSome     bool // only some vehicles can get here
}

// seat is the place of a segment in its link.
type seat struct {
	link, place    int32 // place is in chain
	flipped        bool  // the segment runs against the link
	length, weight int64 // of the link before it
}

func newRoads(n *Network, yards []int32) roads {
	r := roads{tariff: newTariff(&n.driving), seats: make([]seat, len(n.segments))}
	if r.hasDelays = n.hasBurdens(); r.hasDelays {
		r.tariff = r.tariff.burdened()
	}
	for i := range n.streets {
		r.hasDelays = r.hasDelays || n.streets[i].Class == locality.Ferry
	}
	touching := n.touching((*segment).drivable)
	r.joinSegments(n, yards, &touching)
	r.realLinks = int32(len(r.links))
	r.listTurns(n)
	if tight := r.tightTurns(n); len(n.turnRules)+len(tight) > 0 {
		r.obey(n, &touching, tight)
	}
	r.usable = mainComponent(2*len(r.links), r.turns)
	r.markCulsDeSac()
	return r
}

// joinSegments finds the junctions and the links between them.
func (r *roads) joinSegments(n *Network, yards []int32, touching *lists) {
	for i := range r.seats {
		r.seats[i].link = none
	}
	junctionAt := make([]int32, len(n.points))
	addJunction := func(v int32) {
		junctionAt[v] = int32(len(r.junctions))
		r.junctions = append(r.junctions, junction{vertex: v})
	}
	for v := range touching.keys() {
		junctionAt[v] = none
		if here := touching.of(v); len(here) > 0 && (len(here) != 2 || n.has(v, stopsBuses|railCrossing|turningPlace) || !n.runsThrough(v, here[0], here[1])) {
			addJunction(v)
		}
	}
	for _, v := range yards {
		if junctionAt[v] == none {
			addJunction(v)
		}
		r.junctions[junctionAt[v]].yard = true
	}
	for _, rule := range n.turnRules {
		for _, v := range [...]int32{rule.path[1], rule.path[len(rule.path)-2]} {
			if junctionAt[v] == none {
				addJunction(v)
			}
		}
	}
	arms := 0
	for _, j := range r.junctions {
		arms += len(touching.of(j.vertex))
	}
	// The spare links are for ghosts.
	r.links, r.chain = make([]link, 0, arms/2+arms/32), make([]int32, 0, len(n.segments))
	for _, j := range r.junctions {
		for _, s := range touching.of(j.vertex) {
			if r.seats[s].link == none {
				r.addLink(n, j.vertex, s, touching, junctionAt)
			}
		}
	}
	for i := range n.segments { // what is left are rings that meet nothing
		if s := &n.segments[i]; s.drivable() && r.seats[i].link == none {
			addJunction(s.a)
			r.addLink(n, s.a, int32(i), touching, junctionAt)
		}
	}
}

// from gives the heading that leaves vertex v along the segment, and the vertex at its other end.
func (s *segment) from(v int32) (Heading, int32) {
	if s.a == v {
		return Along, s.b
	}
	return Against, s.a
}

// runsThrough reports whether two segments that meet at v are driven as one.
func (n *Network) runsThrough(v, first, second int32) bool {
	s, t := &n.segments[first], &n.segments[second]
	back, before := s.from(v)
	on, after := t.from(v)
	return n.areAlike(s, t) && s.open[back^1] == t.open[on] && s.open[back] == t.open[on^1] &&
		n.flat[v].Minus(n.flat[before]).Cosine(n.flat[after].Minus(n.flat[v])) >= turnRoundCosine
}

// areAlike reports whether the same vehicles drive two segments, on the same terms.
func (n *Network) areAlike(s, t *segment) bool {
	if s.street == t.street {
		return s.selective == t.selective
	}
	a, b := &n.streets[s.street], &n.streets[t.street]
	return (a.ServeOnly == b.ServeOnly || !n.driving.IsBus) && (a.Class == locality.Ferry) == (b.Class == locality.Ferry) && s.selective == t.selective &&
		(!s.selective || a.Limits() == b.Limits() && slices.Equal(a.OpenTo(), b.OpenTo()))
}

// addLink follows segment at from the junction at vertex v to the next junction.
func (r *roads) addLink(n *Network, v, at int32, touching *lists, junctionAt []int32) {
	l := link{first: int32(len(r.chain))}
	l.ends[0] = junctionAt[v]
	for {
		s := &n.segments[at]
		var heading Heading
		heading, v = s.from(v)
		l.open = [2]bool{s.open[heading], s.open[heading^1]}
		l.last = int32(len(r.chain))
		r.seats[at] = seat{int32(len(r.links)), l.last, heading == Against, l.length, l.weight}
		r.chain = append(r.chain, at)
		l.length += int64(s.length)
		l.weight += r.tariff.weight(int64(s.length), int64(s.time))
		if l.ends[1] = junctionAt[v]; l.ends[1] != none {
			break
		}
		both := touching.of(v)
		at = both[0] + both[1] - at
	}
	for end, place := range [2]int32{l.first, l.last} {
		// At a barrier each link has a dead end of its own.
		if shared := r.junctions[l.ends[end]]; n.has(shared.vertex, stopsBuses) {
			l.ends[end], r.junctions = int32(len(r.junctions)), append(r.junctions, junction{vertex: shared.vertex})
		}
		j := &r.junctions[l.ends[end]]
		j.arms++
		if !backStreet(n.street(r.chain[place])) {
			j.proper++
		}
	}
	r.links = append(r.links, l)
}

func (r *roads) start(lane int32) int32 { return r.links[lane/2].ends[lane&1] }

// laneOf gives the lane of a bus on a drivable segment.
func (r *roads) laneOf(segment int32, heading Heading) int32 {
	lane := 2*r.seats[segment].link + int32(heading)
	if r.seats[segment].flipped {
		lane ^= 1
	}
	return lane
}

// leaving gives the direction in which a lane sets out.
func (r *roads) leaving(n *Network, lane int32) flat.Vec {
	l := &r.links[lane/2]
	s := r.chain[[2]int32{l.first, l.last}[lane&1]]
	if r.seats[s].flipped != (lane&1 == 1) {
		return n.stroke(s).direction().Times(-1)
	}
	return n.stroke(s).direction()
}

// listTurns lists every move from one lane into the next. Its weight includes the lane that it
// leaves. A turn that is not listed cannot be made.
func (r *roads) listTurns(n *Network) {
	lanes, steps := make([]int32, 0, 2*len(r.links)), make([]hierarchy.Arc, 0, 2*len(r.links))
	for lane := range int32(2 * len(r.links)) {
		if l := &r.links[lane/2]; l.open[lane&1] {
			lanes = append(lanes, lane)
			steps = append(steps, hierarchy.Arc{From: r.start(lane), To: r.start(lane ^ 1), Weight: l.weight})
		}
	}
	// A one-way street with no way out is no exit: the street before it is a dead end.
	inTown := mainComponent(len(r.junctions), steps)
	exits := newLists(len(r.junctions), func(add func(junction, lane int32)) {
		for i, step := range steps {
			if inTown[step.From] && inTown[step.To] {
				add(step.From, lanes[i])
			}
		}
	})
	r.markLinksForSome(n, lanes, steps)
	r.markTurningRoom(n, lanes, steps, inTown)
	r.turns = make([]hierarchy.Arc, 0, 3*len(lanes))
	for i, lane := range lanes {
		j, ways := &r.junctions[steps[i].To], exits.of(steps[i].To)
		in := r.leaving(n, lane^1).Times(-1)
		for _, next := range ways {
			var seconds int64
			out := r.leaving(n, next)
			isHairpin := n.driving.IsBus && in.Cosine(out) < hairpinCosine && j.arms > 2 && r.isCarriageway(n, lane, true) && r.isCarriageway(n, next, false)
			if isHairpin || in.Cosine(out) < turnRoundCosine {
				if !j.turnsRound && !r.turnsRoundAnywhere(n, next) {
					continue
				}
				seconds = n.driving.RoundS
			} else if j.arms > 2 {
				seconds = n.driving.turnS(in, out, j.proper > 2, n.driveOnLeft())
			}
			delayS, burden := r.delay(n, lane, next)
			weight := steps[i].Weight + r.tariff.weight(0, seconds*ticks*cmp.Or(n.driving.TimePct, 100)/100+delayS*ticks) + r.tariff.burden(burden)
			r.turns = append(r.turns, hierarchy.Arc{From: lane, To: next, Weight: weight})
		}
	}
	r.turnsFrom = arcsFrom(2*len(r.links), r.turns)
}

// markTurningRoom finds the junctions at which a bus may turn round. Optional links are no way out of a dead end.
func (r *roads) markTurningRoom(n *Network, lanes []int32, steps []hierarchy.Arc, inTown []bool) {
	var part []int32
	if slices.ContainsFunc(lanes, func(lane int32) bool { return r.isOptional(n, lane/2) }) {
		var forAll []hierarchy.Arc
		for i, step := range steps {
			if !r.isOptional(n, lanes[i]/2) {
				forAll = append(forAll, step)
			}
		}
		steps, part = forAll, strongComponents(len(r.junctions), forAll)
	}
	exits := make([]int32, len(r.junctions))
	for _, step := range steps {
		if inTown[step.From] && inTown[step.To] && (part == nil || part[step.From] == part[step.To]) {
			exits[step.From]++
		}
	}
	for i := range r.junctions {
		j := &r.junctions[i]
		j.turnsRound = exits[i] <= 1 || j.yard || n.has(j.vertex, turningPlace)
	}
}

func (r *roads) turnsRoundAnywhere(n *Network, lane int32) bool {
	return n.driving.TurnsRoundAtJunctions && !n.street(r.chain[r.links[lane/2].first]).Motorway
}

func (n *Network) driveOnLeft() bool { return n.rules.DriveOn == "left" }

func (r *roads) linkUsable(link int32) bool {
	return link != none && (r.usable[2*link] || r.usable[2*link+1])
}

// markCulsDeSac peels links off the network from its loose ends. A turning loop is a loose end too.
func (r *roads) markCulsDeSac() {
	// With one arm left, the sum of a junction's links is that link.
	arms, sum := make([]int32, len(r.junctions)), make([]int32, len(r.junctions))
	count := func(link, change int32) {
		for _, j := range r.links[link].ends {
			arms[j] += change
			sum[j] += change * link
		}
	}
	for i, driven := range r.drivenLinks() {
		if ends := r.links[i].ends; driven && ends[0] != ends[1] {
			count(int32(i), 1)
		}
	}
	peeled := make([]bool, len(r.junctions))
	for j := range int32(len(r.junctions)) {
		for arms[j] == 1 {
			l := &r.links[sum[j]]
			l.culDeSac, peeled[j] = true, true
			count(sum[j], -1)
			j = l.ends[0] + l.ends[1] - j
		}
	}
	for i := range r.links {
		if l := &r.links[i]; l.ends[0] == l.ends[1] {
			l.culDeSac = peeled[l.ends[0]]
		}
	}
}
