package blocks

import (
	"cmp"
	"math"
	"slices"
)

// Were each trip free to pick the same few bargains, a round would improve the flow by only those
// few. So a trip takes several links in a round, and is offered to only several.
const (
	linksPerTrip  = 4
	offersPerTrip = 4
)

// pricer finds links of negative reduced cost. Between two terminals, the cost of a short link is
// a part that depends on the first trip plus a part that depends on the second; for long links this
// holds between all terminals at once. So the best link from a trip is a least value over a span of
// departures, and a round takes time in proportion to trips times terminals, not to pairs of trips.
type pricer struct {
	*assignment
	depots []*depot
	seats  []seat
	// found is the best links from the trip in hand, best first.
	found []link
}

// depot has the trips of one kind of vehicle.
type depot struct {
	// long is by the time of leaving the garage.
	long  shelf
	gates []*gate
}

// gate has the trips that leave one terminal and are alike for preferences.
type gate struct {
	terminal, group int
	short, late     shelf
}

// seat says where a trip is shelved.
type seat struct {
	depot                *depot
	gate                 *gate
	longPlace, gatePlace int32
	offers               int
}

type link struct {
	to      int
	reduced int64
}

func newPricer(a *assignment) *pricer {
	p := &pricer{assignment: a, seats: make([]seat, len(a.ranked))}
	type gateKey struct {
		depot           *depot
		terminal, group int
	}
	depots, gates := map[string]*depot{}, map[gateKey]*gate{}
	byLeaving := make([]int, len(a.ranked))
	for rank, trip := range a.ranked {
		if depots[trip.Vehicle] == nil {
			depots[trip.Vehicle] = &depot{}
			p.depots = append(p.depots, depots[trip.Vehicle])
		}
		key := gateKey{depots[trip.Vehicle], trip.From, a.groupOf[trip.Line]}
		if gates[key] == nil {
			gates[key] = &gate{terminal: key.terminal, group: key.group}
			key.depot.gates = append(key.depot.gates, gates[key])
		}
		p.seats[rank] = seat{depot: key.depot, gate: gates[key], gatePlace: gates[key].short.put(rank, int(trip.Depart))}
		byLeaving[rank] = rank
	}
	leaveS := func(rank int) int { return int(a.ranked[rank].Depart) - a.pullOutS(a.ranked[rank].From) }
	slices.SortFunc(byLeaving, func(i, j int) int { return cmp.Or(leaveS(i)-leaveS(j), i-j) })
	for _, rank := range byLeaving {
		p.seats[rank].longPlace = p.seats[rank].depot.long.put(rank, leaveS(rank))
	}
	for _, d := range p.depots {
		d.long.seal()
		for _, g := range d.gates {
			g.short.seal()
			g.late = g.short
			g.late.least = slices.Clone(g.short.least)
		}
	}
	return p
}

// addLinks adds some links that would improve the flow. If it finds none, there are none.
func (p *pricer) addLinks(shortOnly bool) (added bool) {
	p.stock()
	// Late trips have the fewest successors, so they choose first.
	for rank := range slices.Backward(p.ranked) {
		p.found = p.found[:0]
		p.priceGates(rank, shortOnly)
		if !shortOnly {
			p.priceLong(rank)
		}
		for _, l := range p.found {
			cost := l.reduced - p.network.Potential(endNode(rank)) + p.network.Potential(startNode(l.to))
			p.network.AddArc(endNode(rank), startNode(l.to), cost)
			p.countOffer(&p.seats[l.to])
			added = true
		}
	}
	return added
}

// stock values each trip by its own part of the reduced cost of a link into it.
func (p *pricer) stock() {
	w := p.weights
	dual := func(rank int) int64 { return p.network.Potential(startNode(rank)) }
	for _, d := range p.depots {
		d.long.stock(func(rank int) int64 { return w.empty*int64(p.pullOutS(p.ranked[rank].From)) - dual(rank) })
		for _, g := range d.gates {
			g.short.stock(func(rank int) int64 { return w.wait*int64(p.ranked[rank].Depart) - dual(rank) })
			if w.late > 0 {
				g.late.stock(func(rank int) int64 { return -w.late*int64(p.ranked[rank].Depart) - dual(rank) })
			}
		}
	}
	for rank := range p.seats {
		p.seats[rank].offers = 0
	}
}

func (p *pricer) countOffer(s *seat) {
	if s.offers++; s.offers == offersPerTrip {
		s.depot.long.withdraw(s.longPlace)
		s.gate.short.withdraw(s.gatePlace)
		s.gate.late.withdraw(s.gatePlace)
	}
}

func (p *pricer) priceGates(rank int, shortOnly bool) {
	trip, w := &p.ranked[rank], p.weights
	arriveS, dual, bonus := int(trip.Arrive), p.network.Potential(endNode(rank)), p.bonus[p.groupOf[trip.Line]]
	for _, g := range p.seats[rank].depot.gates {
		leastS, longS := p.gaps(trip.To, g.terminal)
		if leastS < longS {
			driveS := leastS - p.rules.LayoverS
			own := dual + w.empty*int64(driveS) - w.wait*int64(arriveS+driveS) - bonus[g.group]
			p.consider(&g.short, rank, own, arriveS+leastS, arriveS+longS)
		}
		if w.late > 0 && !shortOnly {
			p.consider(&g.late, rank, dual+w.late*int64(arriveS+leastS), int(trip.Depart), arriveS+leastS)
		}
	}
}

func (p *pricer) priceLong(rank int) {
	trip, w := &p.ranked[rank], p.weights
	inS := p.pullInS(trip.To)
	own := p.network.Potential(endNode(rank)) + w.empty*int64(inS) + w.wait*int64(p.stayS)
	p.consider(&p.seats[rank].depot.long, rank, own, int(trip.Arrive)+inS+p.stayS, math.MaxInt)
}

// consider keeps the best link into a span of a shelf, if it is among the best from the trip.
// own is the trip's part of the reduced cost.
func (p *pricer) consider(s *shelf, rank int, own int64, fromS, untilS int) {
	var toBeat int64
	if len(p.found) == linksPerTrip {
		toBeat = p.found[linksPerTrip-1].reduced
	}
	if own+s.least[1].value >= toBeat {
		return
	}
	best := s.best(rank, fromS, untilS)
	if own+best.value >= toBeat {
		return
	}
	p.found = p.found[:min(len(p.found), linksPerTrip-1)]
	place := len(p.found)
	for place > 0 && p.found[place-1].reduced > own+best.value {
		place--
	}
	p.found = slices.Insert(p.found, place, link{int(s.trips[best.place]), own + best.value})
}
