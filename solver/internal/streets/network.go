// Package streets turns a district's street lines into a network that buses drive and pupils walk.
// It snaps places to the streets, gives turn-aware travel tables and paths between directed
// positions, proposes sites for stops, and finds the safe walks to them.
//
// A segment is the straight piece between two vertices. A link is a chain of drivable segments
// between two junctions. A lane is a link in one direction, and lanes are the nodes of the graph
// that buses are routed on, so that its arcs are turns.
package streets

import (
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/streets/landmark"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// none is the index of nothing.
const none int32 = -1

// ticks is the number of units in a metre, and in a second. Whole units add up the same in any order.
const ticks = 128

// longestSegmentM leaves out the jump to a stray coordinate, whose weight would overflow.
const longestSegmentM = 100_000

// Network is the streets of one district. It is not safe for concurrent use.
type Network struct {
	// Landmarks says where a point is.
	Landmarks *landmark.Index

	streets []locality.Street
	hazards []model.Hazard
	rules   model.Rules
	driving Driving
	bound   orb.Bound
	plane   flat.Plane

	points   []orb.Point // the vertices, as given
	flat     []flat.Vec  // and in metres
	features []feature
	segments []segment
	index    *grid
	roads    roads
	yards    []int32 // vertices
	// marked has the street whose values hold for a segment that another street also draws.
	marked map[[2]int32]int32

	// vehicles are those that differ in where they may drive, and gates the vertices that only some fit through.
	vehicles          []locality.Vehicle
	gates             map[int32]locality.Size
	lostTurningPlaces []orb.Point

	turnRules []turnRule
	unobeyed  []locality.TurnRule

	// These are built on first use.
	routing        *routing
	plain, careful *Router
	walkRules      *walkRules
	obstacles      obstacles
	candidates     []Spot
	// candidatePoints are where the candidates are.
	candidatePoints []orb.Point
	// drawn is working memory for lines, so that each is allocated once.
	drawn orb.LineString
}

// segment runs from vertex a to vertex b, the way that its street was drawn.
type segment struct {
	a, b, street int32
	length, time int32   // in ticks
	open         [2]bool // to some vehicle, by Heading
	selective    bool    // but not to all
}

func (s *segment) drivable() bool { return s.open[Along] || s.open[Against] }

// Build makes the network of the district's streets, under its rules and hazards, with its schools
// and garages as turning places. What routing and walking need is built when first used.
func Build(d *locality.District) *Network {
	var yards []orb.Point
	for i := range d.Schools {
		yards = append(yards, d.Schools[i].At)
	}
	for i := range d.Buses {
		yards = append(yards, d.Buses[i].At)
	}
	return BuildFor(d, busDriving(&d.Rules), yards)
}

// BuildFor is Build for another kind of vehicle, with its own turning places.
func BuildFor(d *locality.District, driving Driving, yards []orb.Point) *Network {
	n := &Network{Landmarks: landmark.New(d), streets: d.Streets, hazards: d.Hazards, rules: d.Rules, driving: driving, marked: map[[2]int32]int32{}}
	n.vehicles, n.gates = d.Vehicles(), map[int32]locality.Size{}
	vertices := n.readStreets()
	n.readFeatures(&d.StreetFeatures, vertices)
	beside := n.markTurningPlaces(d.TurningPlaces, vertices)
	n.connect()
	n.addTurningPlaces(beside)
	if n.yards = n.addYards(yards, driving.YardM); len(n.yards) > 0 {
		n.connect()
	}
	return n
}

// AtSpeed gives a network with another top speed. Spots and blocks mean the same in both.
func (n *Network) AtSpeed(topKmh float64) *Network {
	if topKmh == n.driving.TopKmh {
		return n
	}
	n.Router(nil).prepare()
	other := *n
	other.driving.TopKmh, other.segments, other.plain, other.careful = topKmh, slices.Clone(n.segments), nil, nil
	for i, s := range other.segments {
		other.segments[i] = other.measured(s)
	}
	other.roads = newRoads(&other, n.yards)
	other.roads.usable = n.roads.usable
	return &other
}

func (n *Network) connect() {
	n.index = newGrid(len(n.segments), n.stroke)
	n.roads = newRoads(n, n.yards)
}

func (n *Network) stroke(segment int32) stroke {
	s := &n.segments[segment]
	return stroke{n.flat[s.a], n.flat[s.b]}
}

func (n *Network) street(segment int32) *locality.Street {
	return &n.streets[n.segments[segment].street]
}

// survey sets the bound and the plane, and counts the vertices of all lines. The plane is centred
// on their mean, which a stray point hardly moves.
func (n *Network) survey() (count int) {
	var sum orb.Point
	for i := range n.streets {
		for _, p := range n.streets[i].Line {
			if count == 0 {
				n.bound = p.Bound()
			}
			n.bound, sum = n.bound.Extend(p), orb.Point{sum[0] + p[0], sum[1] + p[1]}
			count++
		}
	}
	n.plane = flat.Around(orb.Point{sum[0] / float64(max(1, count)), sum[1] / float64(max(1, count))})
	return count
}

// readStreets gives the number of each vertex.
func (n *Network) readStreets() map[flat.Vertex]int32 {
	count := n.survey()
	n.segments = make([]segment, 0, count)
	n.points, n.flat = make([]orb.Point, 0, count), make([]flat.Vec, 0, count)
	vertices := make(map[flat.Vertex]int32, count)
	for i := range n.streets {
		street, last := &n.streets[i], none
		fits, selective := n.sortVehicles(func(v *locality.Vehicle) bool { return admits(street, v) })
		for _, p := range street.Line {
			key := flat.VertexAt(p)
			v, known := vertices[key]
			if !known {
				v = n.addVertex(p)
				vertices[key] = v
			}
			if last != none && last != v && n.flat[v].Minus(n.flat[last]).Length() <= longestSegmentM {
				n.segments = append(n.segments, n.measured(segment{
					a: last, b: v, street: int32(i), open: [2]bool{fits && street.Forward, fits && street.Backward}, selective: selective,
				}))
			}
			last = v
		}
	}
	n.mergeOverlaps()
	return vertices
}

func (n *Network) addVertex(p orb.Point) int32 {
	n.points, n.flat, n.features = append(n.points, p), append(n.flat, n.plane.Flatten(p)), append(n.features, 0)
	return int32(len(n.points) - 1)
}

func (n *Network) measured(s segment) segment {
	metres := n.flat[s.b].Minus(n.flat[s.a]).Length()
	s.length = int32(max(1, math.Round(metres*ticks)))
	if s.drivable() {
		s.time = int32(math.Round(metres * ticks * 3.6 / n.driving.speedKmh(&n.streets[s.street])))
	}
	return s
}

// mergeOverlaps leaves one segment between two vertices, so that a street drawn twice is neither
// counted twice nor taken for a junction.
func (n *Network) mergeOverlaps() {
	byVertex := newLists(len(n.points), func(add func(vertex, segment int32)) {
		for i := range n.segments {
			add(min(n.segments[i].a, n.segments[i].b), int32(i))
		}
	})
	for v := range byVertex.keys() {
		here := byVertex.of(v)
		for k, i := range here {
			for _, j := range here[:k] {
				if kept, twin := &n.segments[j], &n.segments[i]; kept.street != none && max(kept.a, kept.b) == max(twin.a, twin.b) {
					for _, street := range [...]int32{kept.street, twin.street} {
						if n.streets[street].Values != nil {
							n.marked[[2]int32{v, max(kept.a, kept.b)}] = street
						}
					}
					kept.absorb(twin)
					break
				}
			}
		}
	}
	n.segments = slices.DeleteFunc(n.segments, func(s segment) bool { return s.street == none })
}

// absorb takes over the directions of a segment between the same vertices, and leaves it streetless.
func (s *segment) absorb(twin *segment) {
	if twin.drivable() && (!s.drivable() || s.selective && !twin.selective) {
		*s = *twin
	}
	if s.a != twin.a {
		slices.Reverse(twin.open[:])
	}
	s.open = [2]bool{s.open[Along] || twin.open[Along], s.open[Against] || twin.open[Against]}
	twin.street = none
}

// touching lists the wanted segments that end at each vertex.
func (n *Network) touching(wanted func(*segment) bool) lists {
	return newLists(len(n.points), func(add func(vertex, segment int32)) {
		for i := range n.segments {
			if s := &n.segments[i]; wanted(s) {
				add(s.a, int32(i))
				add(s.b, int32(i))
			}
		}
	})
}

// addYards gives the vertices at which buses stand at schools and garages, making them where needed.
func (n *Network) addYards(places []orb.Point, withinM float64) (vertices []int32) {
	var spots []Spot
	seen := map[orb.Point]bool{}
	for _, p := range places {
		if seen[p] {
			continue
		}
		seen[p] = true
		if yard, ok := n.Snap(p, withinM); ok {
			spots = append(spots, yard.Spot)
		}
	}
	// From the far end of each segment, so that a split leaves the remaining offsets true.
	indexes.SortStable(spots, func(a, b Spot) int { return b.compare(a) })
	for _, spot := range spots {
		near := n.segments[spot.segment]
		switch {
		case spot.offset == 0:
			vertices = append(vertices, near.a)
		case spot.offset > near.length-vertexPull:
			vertices = append(vertices, near.b)
		default:
			v, far := n.addVertex(n.Point(spot)), near
			for i := range n.turnRules {
				n.turnRules[i].split(near.a, near.b, v)
			}
			near.b, far.a = v, v
			n.segments[spot.segment] = n.measured(near)
			n.segments = append(n.segments, n.measured(far))
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// Bound gives the box around all streets.
func (n *Network) Bound() orb.Bound { return n.bound }

// Stats gives the length of the lines that a bus may drive, and of those that are one-way.
func (n *Network) Stats() (km, onewayKm float64) {
	var all, oneway int64
	for i := range n.segments {
		if s := &n.segments[i]; s.drivable() {
			all += int64(s.length)
			if s.open[Along] != s.open[Against] {
				oneway += int64(s.length)
			}
		}
	}
	return float64(all) / ticks / 1000, float64(oneway) / ticks / 1000
}

// inClasses reports whether the street is of one of the classes, or a link of one.
func inClasses(street *locality.Street, classes []string) bool {
	return slices.Contains(classes, street.Class) || slices.Contains(classes, strings.TrimSuffix(street.Class, "_link"))
}
