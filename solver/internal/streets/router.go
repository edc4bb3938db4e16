package streets

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/hierarchy"
)

// Unreachable is a Table's metres and seconds where no bus can get from one position to the other.
const Unreachable = 1 << 24

// Table holds the drives between positions, row by row: from i to j is at i*len(to)+j.
type Table struct {
	Metres, Seconds []int32
	// Burdens is nil if no drive of the router can have any.
	Burdens []uint8
}

// Leg is one drive. Line has every vertex driven, and both ends.
type Leg struct {
	Line                    orb.LineString
	Metres, Seconds, Burden int32
}

// Router finds the cheapest drives on the streets that are open to some buses.
type Router struct {
	network *Network
	closed  []bool // by link
	tariff  tariff
	// turns are those of the roads, by the router's tariff.
	turns     []hierarchy.Arc
	hierarchy *hierarchy.Hierarchy
	// lostBehind, if not nil, gives the weight that a pace adds to the part of a lane behind a spot.
	lostBehind func(lane int32, s Spot) int64
}

// routing is what all routers of a network share. Its nodes are the usable lanes, by importance.
type routing struct {
	shape  *hierarchy.Shape
	nodeOf []int32
	laneOf []int32
}

// newRouting orders lanes by cutting the street map, as cut lanes separate the graph of turns
// (Buchhold, Wagner, Zeitz and Zündorf 2020).
func newRouting(n *Network) *routing {
	r := &n.roads
	var points [][2]float64
	var edges []hierarchy.Edge
	var links []int32
	pointOf := slices.Repeat([]int32{none}, len(r.junctions))
	for i := range int32(len(r.links)) {
		if !r.linkUsable(i) {
			continue
		}
		ends := r.links[i].ends
		for _, j := range ends {
			if at := n.flat[r.junctions[j].vertex]; pointOf[j] == none {
				pointOf[j] = int32(len(points))
				points = append(points, [2]float64{at.X, at.Y})
			}
		}
		edge := hierarchy.Edge{A: pointOf[ends[0]], B: pointOf[ends[1]], Width: 1}
		if r.usable[2*i] && r.usable[2*i+1] {
			edge.Width = 2
		}
		edges, links = append(edges, edge), append(links, i)
	}
	g := &routing{nodeOf: slices.Repeat([]int32{none}, len(r.usable))}
	for _, edge := range hierarchy.Dissect(points, edges) {
		for lane := 2 * links[edge]; lane < 2*links[edge]+2; lane++ {
			if r.usable[lane] {
				g.nodeOf[lane] = int32(len(g.laneOf))
				g.laneOf = append(g.laneOf, lane)
			}
		}
	}
	g.shape = hierarchy.NewShape(len(g.laneOf), g.arcs(r, r.turns, make([]bool, len(r.links))))
	return g
}

func (g *routing) arcs(r *roads, turns []hierarchy.Arc, closed []bool) []hierarchy.Arc {
	arcs := make([]hierarchy.Arc, 0, len(turns))
	for _, turn := range turns {
		if r.usable[turn.From] && r.usable[turn.To] && !closed[turn.From/2] && !closed[turn.To/2] {
			arcs = append(arcs, hierarchy.Arc{From: g.nodeOf[turn.From], To: g.nodeOf[turn.To], Weight: turn.Weight})
		}
	}
	return arcs
}

// Router gives a router that keeps off every stretch between two junctions that enters one of the
// closed areas. The one for no areas is made once.
func (n *Network) Router(closed []orb.MultiPolygon) *Router {
	if len(closed) == 0 && n.plain != nil {
		return n.plain
	}
	r := &Router{network: n, closed: make([]bool, len(n.roads.links)), tariff: n.roads.tariff, turns: n.roads.turns}
	if len(closed) == 0 {
		n.plain = r
		return r
	}
	areas := newBarrier(n.plane, nil, slices.Concat(closed...))
	for _, segment := range n.roads.chain {
		if link := n.roads.seats[segment].link; !r.closed[link] {
			r.closed[link] = areas.blocks(n.stroke(segment), false)
		}
	}
	r.closeGhosts()
	return r
}

func (r *Router) closeGhosts() {
	roads := &r.network.roads
	for ghost := roads.realLinks; int(ghost) < len(r.closed); ghost++ {
		r.closed[ghost] = r.closed[roads.realLink(ghost)]
	}
}

func (r *Router) prepare() {
	n := r.network
	if n.routing == nil {
		n.routing = newRouting(n)
	}
	if r.hierarchy == nil {
		r.hierarchy = n.routing.shape.Weigh(n.routing.arcs(&n.roads, r.turns, r.closed))
	}
}

// standing is a bus in a lane, with the weight of the lane behind it.
type standing struct {
	lane   int32
	behind int64
}

// standings gives the lanes that a position may mean.
func (r *Router) standings(p Position) (all []standing) {
	n := r.network
	for heading := range Either {
		lane, ok := n.lane(p.Spot, heading)
		if !ok || p.Heading == heading^1 || r.closed[lane/2] {
			continue
		}
		s, seat := &n.segments[p.Spot.segment], &n.roads.seats[p.Spot.segment]
		offset := int64(p.Spot.offset)
		if seat.flipped {
			offset = int64(s.length) - offset
		}
		behind := seat.weight + n.roads.tariff.weight(offset, offset*int64(s.time)/int64(s.length))
		if lane&1 == 1 {
			behind = n.roads.links[lane/2].weight - behind
		}
		if behind = r.tariff.from(n.roads.tariff, behind); r.lostBehind != nil {
			behind += r.lostBehind(lane, p.Spot)
		}
		all = append(all, standing{lane, behind})
	}
	return all
}

// departures gives the lanes that follow those of the bus. Starting there, and not in its own lane,
// is what sends a bus round the block to a position just behind it.
func (r *Router) departures(from []standing) (ends []hierarchy.End) {
	roads := &r.network.roads
	for _, s := range from {
		for _, i := range roads.turnsFrom.of(s.lane) {
			if turn := r.turns[i]; roads.usable[turn.To] && !r.closed[turn.To/2] {
				ends = append(ends, hierarchy.End{Node: r.network.routing.nodeOf[turn.To], Weight: turn.Weight - s.behind})
			}
		}
	}
	return ends
}

func (r *Router) arrivals(to []standing) (ends []hierarchy.End) {
	for _, s := range to {
		ends = append(ends, hierarchy.End{Node: r.network.routing.nodeOf[s.lane], Weight: s.behind})
	}
	return ends
}

// straightOn gives the lane and weight of a drive that passes no junction, or hierarchy.Infinite.
func straightOn(from, to []standing) (lane int32, weight int64) {
	for _, a := range from {
		for _, b := range to {
			if a.lane == b.lane && a.behind <= b.behind {
				return a.lane, b.behind - a.behind
			}
		}
	}
	return none, hierarchy.Infinite
}

// Table gives the drive from each of from to each of to.
func (r *Router) Table(from, to []Position) Table {
	r.prepare()
	starts, departures := make([][]standing, len(from)), make([][]hierarchy.End, len(from))
	for i, p := range from {
		starts[i] = r.standings(p)
		departures[i] = r.departures(starts[i])
	}
	goals, arrivals := make([][]standing, len(to)), make([][]hierarchy.End, len(to))
	columnsOnLink := map[int32][]int{}
	for j, p := range to {
		goals[j] = r.standings(p)
		arrivals[j] = r.arrivals(goals[j])
		link := r.network.roads.seats[p.Spot.segment].link
		columnsOnLink[link] = append(columnsOnLink[link], j)
	}
	table := Table{Metres: make([]int32, len(from)*len(to)), Seconds: make([]int32, len(from)*len(to))}
	if r.tariff.burdenBits > 0 {
		table.Burdens = make([]uint8, len(table.Metres))
	}
	r.hierarchy.Rows(departures, arrivals, func(first int, columns [][hierarchy.Lanes]int64) {
		for i := first; i < min(first+hierarchy.Lanes, len(from)); i++ {
			for _, j := range columnsOnLink[r.network.roads.seats[from[i].Spot.segment].link] {
				_, weight := straightOn(starts[i], goals[j])
				columns[j][i-first] = min(columns[j][i-first], weight)
			}
			table.fillRow(i, columns, r.tariff)
		}
	})
	return table
}

func (t Table) fillRow(row int, columns [][hierarchy.Lanes]int64, tariff tariff) {
	metres, seconds := t.Metres[row*len(columns):][:len(columns)], t.Seconds[row*len(columns):][:len(columns)]
	lane := uint(row) % hierarchy.Lanes
	for j := range columns {
		if weight := columns[j][lane]; weight < hierarchy.Infinite {
			var burden int32
			if metres[j], seconds[j], burden = tariff.unpack(weight); burden > 0 {
				t.Burdens[row*len(columns)+j] = uint8(burden)
			}
		} else {
			metres[j], seconds[j] = Unreachable, Unreachable
		}
	}
}

// Path gives the drive from one position to another, with exactly the metres and seconds of Table.
func (r *Router) Path(from, to Position) (Leg, bool) {
	lanes, weight := r.lanesBetween(from, to)
	if lanes == nil {
		return Leg{}, false
	}
	leg := Leg{Line: r.network.trace(from.Spot, lanes, to.Spot, nil)}
	leg.Metres, leg.Seconds, leg.Burden = r.tariff.unpack(weight)
	return leg, true
}

// lanesBetween gives the lanes of a drive and its weight, or nil if there is no way.
func (r *Router) lanesBetween(from, to Position) ([]int32, int64) {
	r.prepare()
	n := r.network
	starts, goals := r.standings(from), r.standings(to)
	nodes, weight := r.hierarchy.Path(r.departures(starts), r.arrivals(goals))
	if lane, direct := straightOn(starts, goals); lane != none && direct <= weight {
		return []int32{lane}, direct
	}
	if weight == hierarchy.Infinite {
		return nil, weight
	}
	lanes := append(make([]int32, 0, len(nodes)+1), r.laneInto(n.routing.laneOf[nodes[0]], starts))
	for _, node := range nodes {
		lanes = append(lanes, n.routing.laneOf[node])
	}
	return lanes, weight
}

// laneInto gives the lane of the start from which next is cheapest to enter.
func (r *Router) laneInto(next int32, starts []standing) int32 {
	lane, least := none, hierarchy.Infinite
	for _, s := range starts {
		for _, i := range r.network.roads.turnsFrom.of(s.lane) {
			if turn := r.turns[i]; turn.To == next && turn.Weight-s.behind < least {
				lane, least = s.lane, turn.Weight-s.behind
			}
		}
	}
	return lane
}

// trace draws the drive along lanes, from a spot in the first to a spot in the last. If under is not
// nil, it is told the segment that leads to each point but the first.
func (n *Network) trace(from Spot, lanes []int32, to Spot, under func(segment int32)) orb.LineString {
	r := &n.roads
	line := append(n.drawn[:0], n.Point(from))
	reach := func(segment int32, p orb.Point) {
		if under != nil && p != line[len(line)-1] {
			under(segment)
		}
		line = extended(line, p)
	}
	for i, lane := range lanes {
		l, back := &r.links[lane/2], lane&1 == 1
		place, stop, stride := l.first, l.last+1, int32(1)
		if back {
			place, stop, stride = l.last, l.first-1, -1
		}
		if i == 0 {
			place = r.seats[from.segment].place
		}
		if i == len(lanes)-1 {
			stop = r.seats[to.segment].place
		}
		for ; (stop-place)*stride > 0; place += stride {
			s := r.chain[place]
			ahead := n.segments[s].b
			if r.seats[s].flipped != back {
				ahead = n.segments[s].a
			}
			reach(s, n.points[ahead])
		}
	}
	reach(to.segment, n.Point(to))
	n.drawn = ended(line, n.Point(to))
	return slices.Clone(n.drawn)
}

func extended(line orb.LineString, p orb.Point) orb.LineString {
	if len(line) > 0 && line[len(line)-1] == p {
		return line
	}
	return append(line, p)
}

// ended finishes a line at p. A line that goes nowhere still has two ends.
func ended(line orb.LineString, p orb.Point) orb.LineString {
	if len(line) == 1 {
		return append(line, p)
	}
	return extended(line, p)
}
