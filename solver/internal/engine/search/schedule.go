package search

// Batch is the number of iterations that one call of Advance makes.
const Batch = 64

const (
	outerLegShare      = 0.4
	polishMarginInLegs = 2
	openingBiasInLegs  = 0.3

	// feasibleTarget is the share of iterations that the price of overload steers to have none.
	feasibleTarget    = 0.4
	overloadPriceStep = 0.01
	// mostOverloadShare is of the largest vehicle's seats.
	mostOverloadShare = 0.2
)

// schedule steers the search over time: the temperature, the price of overload, and attempts to
// do with one route fewer.
type schedule struct {
	iterations, iterationsAtStart int64
	warm                          bool
	temperature                   float64
	cooling                       cooling
	// legCost is the cost of a typical drive between calls, to which all else is scaled.
	legCost                    float64
	meanRouteSize              float64
	meanRemoved, longestString float64
	// polishMargin is how far above the limit a candidate may be, and still be worth polishing.
	polishMargin int64
	// joinTolerance is how much dearer than its best option a rider may join without a look at
	// opening a site. openingBias keeps a site that is almost free from always winning.
	joinTolerance int64
	openingBias   float64

	overloadAllowed int32
	overloadCost    int64
	overloadPrice   float64

	routeLimit int32
	squeeze    squeeze
}

func newSchedule(s *Search) schedule {
	return schedule{meanRemoved: meanRemoved, longestString: longestString, squeeze: newSqueeze(s)}
}

// Iterations counts the iterations made so far.
func (s *Search) Iterations() int64 { return s.iterations }

// Restart begins the search anew from the current solution. A warm search starts cooler, so as to
// keep more of what it has.
func (s *Search) Restart(warm bool) {
	s.iterationsAtStart, s.warm = s.iterations, warm
	s.cooling, s.overloadAllowed = cooling{to: 1, isLast: true}, 0
	s.squeeze.nextTry = 0
}

// MeetingsBy gives how many times searches of one problem should have compared their solutions by
// the given part of their budget. While they are hot, the best so far says little.
func MeetingsBy(progress float64) int { return int(max(0, progress-0.35) * 20) }

// Advance makes a few iterations at the given part (0 to 1) of the budget, and says how many.
func (s *Search) Advance(progress float64) int64 {
	s.iterations += Batch
	if len(s.routes) == 0 || s.totals.routes == 0 && len(s.absent) == 0 {
		return Batch
	}
	if progress >= s.cooling.nextReview {
		s.review(progress)
	}
	s.steerSqueeze(s.cooling.progress(progress))
	feasible := 0
	for range Batch {
		s.iterate()
		if s.totals.overload == 0 {
			feasible++
		}
	}
	s.priceOverload(float64(feasible) / Batch)
	return Batch
}

// measureRoutes takes the scale of costs from the current solution. Legs to and from the ends of
// routes say little about what a move can gain, so they count for less.
func (s *Search) measureRoutes() {
	var inner, outer float64
	var calls int32
	for slot := range s.slots {
		r := &s.routes[slot]
		for at := s.head(slot); r.size > 0 && at != s.tail(slot); at = s.calls[at].next {
			c := &s.calls[at]
			cost := float64(r.vehicle.DistanceCost*int64(c.leg) + (r.vehicle.TimeCost+s.problem.RideCost*int64(r.seats)/2)*int64(c.legTime))
			if at < s.workCount && c.next < s.workCount {
				inner += cost
			} else {
				outer += cost
			}
		}
		calls += r.size
	}
	if calls == 0 {
		s.legCost, s.meanRouteSize = 1, 1
		return
	}
	s.legCost = max(1, (inner+float64(outerLegShare*outer))/float64(calls))
	s.meanRouteSize = float64(calls) / float64(s.totals.routes)
	if s.multiway || len(s.vehicles) > 1 {
		s.polishMargin = int64(polishMarginInLegs * s.legCost)
	}
	if s.hasLongArcTrips() {
		s.meanRemoved, s.longestString = meanRemovedArcs, longestStringArcs
	}
	if s.rehearsed {
		s.meanRemoved = meanRemovedRehearsed
	}
	if s.choice {
		s.meanRemoved = meanRemovedChoice
		s.joinTolerance, s.openingBias = int64(s.legCost), openingBiasInLegs*s.legCost
	}
}

func (s *Search) hasLongArcTrips() bool { return s.arcs && s.meanRouteSize > longTripArcs }

// priceOverload lets routes carry too much at a price, which rises while the current solution is
// overloaded and falls while it is not. Where routes are nearly full, the way from one good
// solution to the next leads through overloaded ones.
func (s *Search) priceOverload(feasibleShare float64) {
	if s.choice || s.bothWays || !s.cooling.overloads {
		return
	}
	var seats int64
	if s.overloadPrice == 0 {
		for i := range s.riders {
			seats += int64(s.riders[i].Seats)
		}
		s.overloadPrice = 10 * s.legCost * float64(len(s.riders)) / float64(seats+1)
	}
	s.overloadPrice *= 1 + float64(overloadPriceStep*(feasibleTarget-feasibleShare))
	s.overloadPrice = min(max(s.overloadPrice, 1), 1000*s.legCost)
	s.overloadCost = int64(s.overloadPrice)
	s.overloadAllowed = max(1, int32(mostOverloadShare*float64(s.mostSeats)))
}
