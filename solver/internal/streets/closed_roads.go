package streets

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/queue"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// ClosedWay is the part of a way to a place that is closed to buses.
type ClosedWay struct {
	// Points has one on each block, from the public street onwards.
	Points []orb.Point
	// Name is the first that any block has, and From that of the street that the way leaves.
	Name, From string
	// OnlyTracks is true if it is closed only for being a track.
	OnlyTracks bool
}

// ClosedWays finds the ways by which a vehicle could get near to places, if roads were opened to it.
type ClosedWays struct {
	network  *Network
	vehicle  locality.Vehicle
	touching lists
	// by is the segment that leads to each vertex, and cost the way's.
	by   []int32
	cost []int64
}

// privateCost makes a way by plain tracks win over one that is private, or gated, unless it is far longer.
const privateCost = 1000

// ClosedWaysFor searches outwards from the streets that a bus can use.
func (n *Network) ClosedWaysFor(v locality.Vehicle) *ClosedWays {
	w := &ClosedWays{network: n, by: slices.Repeat([]int32{none}, len(n.points)), cost: slices.Repeat([]int64{math.MaxInt64}, len(n.points))}
	w.vehicle, w.touching = v, n.touching(func(*segment) bool { return true })
	var waiting queue.Queue[int32]
	reach := func(vertex, by int32, cost int64) {
		if cost < w.cost[vertex] {
			w.by[vertex], w.cost[vertex] = by, cost
			waiting.Push(cost, vertex)
		}
	}
	for i, s := range n.segments {
		if n.roads.linkUsable(n.roads.seats[i].link) && !n.streets[s.street].Motorway && admits(&n.streets[s.street], &v) {
			reach(s.a, none, 0)
			reach(s.b, none, 0)
		}
	}
	for waiting.Len() > 0 {
		cost, vertex := waiting.Pop()
		for _, i := range w.touching.of(vertex) {
			s := &n.segments[i]
			_, next := s.from(vertex)
			step := int64(s.length)
			if w.isPrivate(i) {
				step *= privateCost
			} else if s.drivable() {
				// What is open already needs no asking.
				step /= 4
			}
			if cost == w.cost[vertex] && w.couldTake(i) {
				reach(next, i, cost+step)
			}
		}
	}
	return w
}

func (w *ClosedWays) couldTake(segment int32) bool {
	n, s, street := w.network, &w.network.segments[segment], w.network.street(segment)
	return fits(&w.vehicle, street.Limits().Tighter(n.gates[s.a]).Tighter(n.gates[s.b])) && (street.Closure != 0 || street.Forward && street.Backward)
}

func (w *ClosedWays) isPrivate(segment int32) bool {
	n, s := w.network, &w.network.segments[segment]
	return n.street(segment).Closure == locality.ClosedRoad || n.has(s.a, stopsBuses) || n.has(s.b, stopsBuses)
}

// To gives the way to the nearest road within withinM of a point. It has no points if there is none.
func (w *ClosedWays) To(p orb.Point, withinM float64) (way ClosedWay) {
	n := w.network
	costOf := func(s *segment) int64 { return max(w.cost[s.a], w.cost[s.b]) }
	end, found := n.bestSpot(n.plane.Flatten(p), withinM, func(spot Spot) (Spot, float64, bool) {
		s, street := &n.segments[spot.segment], n.street(spot.segment)
		// A private road is asked for only if it is much the nearer.
		const privateM = 100
		handicapM := 0.0
		if w.isPrivate(spot.segment) {
			handicapM = privateM
		}
		return spot, handicapM, costOf(s) < math.MaxInt64 && !street.Motorway && !street.Tunnel && w.couldTake(spot.segment)
	})
	if !found {
		return way
	}
	at, vertex := end.Spot.segment, n.segments[end.Spot.segment].a
	if other := n.segments[at].b; w.cost[other] < w.cost[vertex] {
		vertex = other
	}
	way.OnlyTracks = true
	for isNewBlock := true; ; _, vertex = n.segments[at].from(vertex) {
		if street := n.street(at); street.Closure != 0 || street.OpenTo() != nil || w.isPrivate(at) {
			if isNewBlock {
				way.Points = append(way.Points, n.Point(Spot{at, n.segments[at].length / 2}))
			}
			if way.OnlyTracks = way.OnlyTracks && street.Closure == locality.ClosedTrack && !w.isPrivate(at); street.Name != "" {
				way.Name = street.Name
			}
		}
		before := w.by[vertex]
		if before == none {
			break
		}
		isNewBlock = len(way.Points) == 0 || len(w.touching.of(vertex)) > 2 || n.segments[before].street != n.segments[at].street ||
			w.isPrivate(before) != w.isPrivate(at)
		at = before
	}
	for _, i := range w.touching.of(vertex) {
		if street := n.street(i); street.Closure == 0 && street.Name != way.Name && way.From == "" {
			way.From = street.Name
		}
	}
	slices.Reverse(way.Points)
	return way
}
