package streets

import (
	"math"
	"sort"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// Block is a link that a vehicle can drive and come back from, for work that is done along streets.
type Block struct {
	// Ends number its junctions.
	Ends [2]int32
	// Open says whether it can be driven from its first end, and from its second.
	Open   [2]bool
	Metres float64
	Pieces []Piece
}

// Piece is a straight part of a street.
type Piece struct {
	// Street and Marked index the district's streets. They differ where a line with values is drawn over another.
	Street, Marked int32
	From, To       orb.Point
	// AlongM is where it begins in its block.
	AlongM, Metres float64
}

// Station is a point of a block.
type Station struct {
	Block  int32
	AlongM float64
}

// Blocks gives the blocks by their numbers, and the number of junctions. One that is cut off has no pieces.
func (n *Network) Blocks() (blocks []Block, junctions int) {
	r := &n.roads
	blocks = make([]Block, r.realLinks)
	pieces := make([]Piece, len(r.chain))
	for i := range r.realLinks {
		if l := &r.links[i]; r.linkUsable(i) {
			for place := l.first; place <= l.last; place++ {
				seat := &r.seats[r.chain[place]]
				pieces[place] = n.piece(r.chain[place], seat.flipped)
				pieces[place].AlongM = float64(seat.length) / ticks
			}
			blocks[i] = Block{l.ends, [2]bool(r.usable[2*i:]), float64(l.length) / ticks, pieces[l.first : l.last+1]}
		}
	}
	return blocks, len(r.junctions)
}

func (n *Network) piece(segment int32, flipped bool) Piece {
	s := &n.segments[segment]
	p := Piece{Street: s.street, Marked: s.street, From: n.points[s.a], To: n.points[s.b], Metres: float64(s.length) / ticks}
	if street, twice := n.marked[[2]int32{min(s.a, s.b), max(s.a, s.b)}]; twice {
		p.Marked = street
	}
	if flipped {
		p.From, p.To = p.To, p.From
	}
	return p
}

// StationOf places a spot in its block.
func (n *Network) StationOf(s Spot) Station {
	seat, offset := &n.roads.seats[s.segment], s.offset
	if seat.flipped {
		offset = n.segments[s.segment].length - offset
	}
	return Station{seat.link, float64(seat.length+int64(offset)) / ticks}
}

// Passing gives the position of a vehicle at a station, heading for the block's second end or, if
// back, for its first.
func (n *Network) Passing(at Station, back bool) Position {
	r, along := &n.roads, int64(math.Round(at.AlongM*ticks))
	chain := r.chain[r.links[at.Block].first : r.links[at.Block].last+1]
	segment := chain[sort.Search(len(chain)-1, func(i int) bool { return r.seats[chain[i+1]].length > along })]
	seat := &r.seats[segment]
	p := Position{Spot{segment, int32(along - seat.length)}, Along}
	if seat.flipped {
		p.Spot.offset = n.segments[segment].length - p.Spot.offset
	}
	if seat.flipped != back {
		p.Heading = Against
	}
	return p
}

// Between draws a block from one station to a later one.
func (n *Network) Between(from, to Station) orb.LineString {
	return n.trace(n.Passing(from, false).Spot, []int32{2 * from.Block}, n.Passing(to, false).Spot, nil)
}

// Byway is a piece of street that is in no block: a footway, or a street that is closed, too small or cut off.
type Byway struct {
	Piece
	// Mouth is the nearest place on foot at which a vehicle can stand. CarryM is the walk from there,
	// and infinite if there is none.
	Mouth  Station
	CarryM float64
}

// Byways lists all byways.
func (n *Network) Byways() (byways []Byway) {
	inBlock := func(segment int32) bool { return n.roads.linkUsable(n.roads.seats[segment].link) }
	touching := n.touching(func(*segment) bool { return true })
	walks, mouths := make([]int32, len(n.points)), make([]Spot, len(n.points))
	var pending frontier
	for v := range touching.keys() {
		walks[v] = math.MaxInt32
		for _, i := range touching.of(v) {
			if street := n.street(i); walks[v] > 0 && inBlock(i) && !street.Motorway && !street.Tunnel {
				heading, _ := n.segments[i].from(v)
				walks[v], mouths[v] = 0, Spot{i, int32(heading) * n.segments[i].length}
				pending.push(0, v)
			}
		}
	}
	for pending.Len() > 0 {
		walk, v := pending.pop()
		for _, i := range touching.of(v) {
			_, next := n.segments[i].from(v)
			if further := walk + n.segments[i].length; further < min(walks[next], longestSegmentM*ticks) && n.street(i).Walkable {
				walks[next], mouths[next] = further, mouths[v]
				pending.push(further, next)
			}
		}
	}
	for i := range int32(len(n.segments)) {
		if inBlock(i) {
			continue
		}
		b, near := Byway{Piece: n.piece(i, false), CarryM: math.Inf(1)}, n.segments[i].a
		if far := n.segments[i].b; walks[far] < walks[near] {
			near = far
		}
		if walks[near] < math.MaxInt32 {
			b.Mouth, b.CarryM = n.StationOf(mouths[near]), float64(walks[near])/ticks
		}
		byways = append(byways, b)
	}
	return byways
}

// Passage is the part of a drive that is on one street.
type Passage struct {
	Name   string
	Line   orb.LineString
	Metres float64
	// Seconds leaves out the turns.
	Seconds float64
}

// Passages gives the drive of Path, cut wherever the street's name changes, and its seconds.
func (r *Router) Passages(from, to Position) (passages []Passage, seconds int32, ok bool) {
	lanes, weight := r.lanesBetween(from, to)
	if lanes == nil {
		return nil, 0, false
	}
	n := r.network
	var under []int32
	line, first := n.trace(from.Spot, lanes, to.Spot, func(segment int32) { under = append(under, segment) }), 0
	for i, segment := range under {
		street := n.street(segment)
		if i == 0 || street.Name != passages[len(passages)-1].Name {
			passages, first = append(passages, Passage{Name: street.Name}), i
		}
		p, metres := &passages[len(passages)-1], n.plane.Flatten(line[i+1]).Minus(n.plane.Flatten(line[i])).Length()
		p.Line, p.Metres, p.Seconds = line[first:i+2:i+2], p.Metres+metres, p.Seconds+metres*3.6/n.driving.speedKmh(street)
	}
	_, seconds, _ = n.roads.tariff.unpack(weight)
	return passages, seconds, true
}

// Flatten gives a point in metres east and north of the middle of the streets.
func (n *Network) Flatten(p orb.Point) orb.Point {
	v := n.plane.Flatten(p)
	return orb.Point{v.X, v.Y}
}

// TurnS gives the seconds that the driving loses between two directions in the plane of Flatten.
func (n *Network) TurnS(d Driving, in, out orb.Point) int64 {
	from, to := flat.Vec{X: in[0], Y: in[1]}, flat.Vec{X: out[0], Y: out[1]}
	if from.Cosine(to) < turnRoundCosine {
		return d.RoundS
	}
	return d.turnS(from, to, false, n.driveOnLeft())
}
