package search

import "slices"

// When to try for one route fewer, as parts of the cooling.
const (
	squeezeFrom     = 0.02
	squeezeUntil    = 0.6
	squeezePatience = 0.15
)

const (
	// absenceCostInLegs is what an absent head's price rises by in each batch.
	absenceCostInLegs = 0.5
	// dearRouteInLegs is the least fixed cost for which a route is worth squeezing out.
	dearRouteInLegs = 4
)

// While a few riders are absent, each counts for a further head after so many batches, up to a limit, until a part of the cooling.
const (
	batchesPerHead, mostHeadsMore = 3, 5
	rotateUntil                   = 0.75
)

// squeeze is the attempt to do with one route fewer. The route's riders are left absent at a
// price that grows for as long as they are, so that the hard ones get seats and the easy ones
// take their turn outside (after Christiaens and Vanden Berghe 2020).
type squeeze struct {
	// fewestRoutes is a bound from seats alone or, with a dump, from the time spent at sites.
	fewestRoutes int32
	// unservedCost, for each head, outweighs any saving.
	unservedCost int64
	absences     []int32
	// rotates is set while the absent grow dearer though no route is being squeezed out.
	isOn, rotates bool
	// An attempt that is on ends at nextTry; otherwise the next begins then.
	nextTry float64
	before  *Solution
}

func newSqueeze(s *Search) squeeze {
	q := squeeze{absences: make([]int32, len(s.riders))}
	var inbound, outbound int64
	for i := range s.riders {
		switch {
		case s.soloCost[i] == unaffordable:
			continue
		case s.riders[i].Outbound:
			outbound += int64(s.riders[i].Seats)
		default:
			inbound += int64(s.riders[i].Seats)
		}
		q.unservedCost = max(q.unservedCost, s.soloCost[i])
	}
	poolSeats, sizes := make([]int32, len(s.problem.Pools)), []int32(nil)
	for i := range s.vehicles {
		poolSeats[s.vehicles[i].Pool] = max(poolSeats[s.vehicles[i].Pool], s.vehicles[i].Seats)
		q.unservedCost = max(q.unservedCost, s.vehicles[i].FixedCost)
	}
	q.unservedCost = 16*q.unservedCost + 1
	for pool, count := range s.problem.Pools {
		sizes = append(sizes, slices.Repeat(poolSeats[pool:pool+1], min(count, len(s.routes)))...)
	}
	if s.unloading {
		q.fewestRoutes = s.fewestShifts()
		return q
	}
	slices.Sort(sizes)
	for seats := max(inbound, outbound); seats > 0 && int(q.fewestRoutes) < len(sizes); q.fewestRoutes++ {
		seats -= int64(sizes[len(sizes)-1-int(q.fewestRoutes)])
	}
	return q
}

func (s *Search) penaltyFor(rider int32) int64 {
	heads := int64(s.riders[rider].Heads)
	if !s.squeeze.isOn {
		if s.squeeze.rotates {
			return s.squeeze.unservedCost * heads * int64(batchesPerHead+min(s.squeeze.absences[rider], mostHeadsMore*batchesPerHead)) / batchesPerHead
		}
		return s.squeeze.unservedCost * heads
	}
	return int64(s.legCost * absenceCostInLegs * float64(heads*int64(4+s.squeeze.absences[rider])))
}

func (s *Search) steerSqueeze(progress float64) {
	q := &s.squeeze
	switch {
	case q.isOn && len(s.absent) == 0 && s.totals.overload == 0:
		q.isOn, q.nextTry, s.routeLimit = false, progress, int32(len(s.routes))
	case q.isOn && progress >= q.nextTry:
		q.isOn, q.nextTry = false, progress+squeezePatience
		s.Adopt(q.before)
	case q.rotates && progress >= rotateUntil:
		q.rotates = false
		s.Adopt(s.Best())
	case q.isOn || s.problem.RotatesAbsent && progress < rotateUntil && len(s.absent) > 0 && (q.rotates || len(s.absent) <= retriedPerIteration):
		q.rotates = q.rotates || !q.isOn
		for _, rider := range s.absent {
			q.absences[rider]++
		}
	case progress >= max(squeezeFrom, q.nextTry) && progress < squeezeUntil && len(s.absent) == 0 && s.totals.overload == 0:
		s.beginSqueeze(progress)
	}
}

// beginSqueeze dissolves the route that costs most to keep for each seat used, if routes are dear
// enough for that to pay.
func (s *Search) beginSqueeze(progress float64) {
	q := &s.squeeze
	if s.totals.routes <= max(1, q.fewestRoutes) {
		return
	}
	victim, most := int32(none), 0.0
	for slot := range s.slots {
		r := &s.routes[slot]
		if worth := float64(r.vehicle.FixedCost) / float64(r.seats+1); r.size > 0 && float64(r.vehicle.FixedCost) > dearRouteInLegs*s.legCost && worth > most {
			victim, most = slot, worth
		}
	}
	if victim == none {
		return
	}
	q.isOn, q.nextTry, q.before = true, progress+squeezePatience, s.Best()
	clear(q.absences)
	s.waiting = s.waiting[:0]
	s.dissolve(victim)
	s.routeLimit = s.totals.routes
	s.stranded = append(s.stranded[:0], s.waiting...)
	s.accept(0)
}
