package search

// How often an iteration does something unusual.
const (
	shakePercent      = 12
	splitPercent      = 1
	crossPercent      = 2
	crossPercentArcs  = 6 // on top of that, as streets form loops that must move whole
	moveTripPercent   = 1
	anyVehiclePercent = 15
)

// objective is what annealing minimises: the cost, with a price on what is still wrong.
func (s *Search) objective() int64 {
	return s.totals.cost + s.overloadCost*s.totals.overload + s.absencePenalty
}

// retriedPerIteration bounds the absent riders that an iteration tries to serve, so that a fleet
// that is far too small does not stall the search.
const retriedPerIteration = 12

// iterate ruins and recreates once, and keeps the result if annealing accepts it.
func (s *Search) iterate() {
	start := s.mark()
	s.epochOfIteration = s.epoch
	s.waiting, s.stranded, s.absencePenalty = s.waiting[:0], s.stranded[:0], 0
	seed := s.randomSite()
	retried := min(len(s.absent), retriedPerIteration)
	for i := range retried {
		last := len(s.absent) - 1 - i
		pick := s.random.below(int32(last + 1))
		s.absent[last], s.absent[pick] = s.absent[pick], s.absent[last]
		s.waiting = append(s.waiting, s.absent[last])
		s.absencePenalty += s.penaltyFor(s.absent[last])
	}
	if retried > 0 && s.random.chance(50) {
		seed = s.riders[s.waiting[0]].Options[0].Site
	}
	limit := s.objective() - int64(s.temperature*logarithm(s.random.unit()))
	s.absencePenalty = 0
	s.expectedSeats = s.mostSeats
	if !s.plain || len(s.vehicles) > 1 {
		s.expectedSeats = min(s.mostSeats, 1+s.random.below(2*s.mostSeats))
		s.wholeSites, s.anyVehicle = s.random.chance(50), s.random.chance(anyVehiclePercent)
	}

	done := s.ruinAndRecreate(seed, limit, s.rehearsed && retried == 0)
	if done && s.multiway {
		s.chooseWays()
	}
	if done && len(s.vehicles) > 1 {
		s.refit()
	}
	if done && s.totals.broken == 0 && s.objective() <= limit {
		s.accept(retried)
	} else {
		s.rollBack(start)
	}
}

// randomSite favours sites that are called at.
func (s *Search) randomSite() int32 {
	if !s.choice {
		return s.random.below(s.workCount)
	}
	if rider := s.random.below(int32(len(s.riders))); s.tickets[rider].option != none {
		return s.optionOf(rider).Site
	}
	return s.random.below(s.siteCount)
}

// ruinAndRecreate reports whether it has made a whole solution that is worth judging.
func (s *Search) ruinAndRecreate(seed int32, limit int64, rehearses bool) bool {
	first, second := s.disturb(seed)
	s.chooseStrings(seed)
	if rehearses && first == none {
		return s.rehearse(limit)
	}
	s.dropStrings()
	for _, slot := range [...]int32{first, second} {
		if slot != none && (s.routes[slot].broken || s.routes[slot].overload > s.overloadAllowed) {
			s.shed(slot)
		}
	}
	if rehearses {
		return s.rehearse(limit)
	}
	return s.recreate(limit + s.polishMargin)
}

// disturb now and then makes a change at a site that ruin and recreate could hardly make by themselves.
// It gives the routes changed, which may now break rules, or none.
func (s *Search) disturb(seed int32) (first, second int32) {
	first, second = none, none
	if slot := s.calls[seed].route; slot != none {
		if len(s.vehicles) > 1 && s.random.chance(shakePercent) {
			first, second = s.shakeVehicle(slot)
		} else if s.random.chance(crossPercent) || s.arcs && s.random.chance(crossPercentArcs) {
			first, second = s.cross(seed)
		} else if (s.problem.RideCost > 0 || s.riders[0].Steepness > 0) && s.random.chance(splitPercent) {
			first, second = s.split(seed)
		} else if s.unloading && s.random.chance(moveTripPercent) {
			first, second = s.moveTrip(seed)
		}
	}
	return first, second
}

// accept makes the iteration's result the current solution. The last `retried` absent riders
// took part in it.
func (s *Search) accept(retried int) {
	s.commit()
	s.absent = append(s.absent[:len(s.absent)-retried], s.stranded...)
	s.unservedHeads = s.hopelessHeads
	for _, rider := range s.absent {
		s.unservedHeads += int64(s.riders[rider].Heads)
	}
	s.recordIfBest()
}
