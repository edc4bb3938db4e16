package search

import "slices"

// record is the best solution so far. Only the routes that changed since the last one are copied.
type record struct {
	score
	routes  []recordedRoute
	changed []int32
	// longestRide is that of the recorded solution, or none if not yet worked out.
	longestRide int32
}

type recordedRoute struct {
	vehicleType int32
	// calls holds, for each call, its site, its node, its riders and then none.
	calls       []int32
	longestRide int32
	isChanged   bool
}

func (r *record) noteChange(slot int32) {
	if !r.routes[slot].isChanged {
		r.routes[slot].isChanged = true
		r.changed = append(r.changed, slot)
	}
}

// recordIfBest keeps the current solution if it is the best. The longest ride breaks ties.
func (s *Search) recordIfBest() {
	now := score{s.unservedHeads, s.totals.cost}
	if s.totals.overload > 0 || s.record.beats(now) || now == s.record.score && !(s.timed && s.shortensLongestRide()) {
		return
	}
	s.record.score = now
	for _, slot := range s.record.changed {
		kept := &s.record.routes[slot]
		kept.vehicleType, kept.calls, kept.isChanged = s.routes[slot].vehicleType, kept.calls[:0], false
		for site := s.calls[s.head(slot)].next; site < s.siteCount; site = s.calls[site].next {
			kept.calls = append(kept.calls, site, s.calls[site].node)
			for rider := s.firstRider[site]; rider != none; rider = s.tickets[rider].next {
				kept.calls = append(kept.calls, rider)
			}
			kept.calls = append(kept.calls, none)
		}
		if s.timed {
			kept.longestRide = s.longestRide(slot)
		}
	}
	s.record.changed = s.record.changed[:0]
}

func (s *Search) shortensLongestRide() bool {
	var recorded, current int32
	for slot := range s.slots {
		kept := &s.record.routes[slot]
		recorded = max(recorded, kept.longestRide)
		if kept.isChanged {
			current = max(current, s.longestRide(slot))
		} else {
			current = max(current, kept.longestRide)
		}
	}
	return current < recorded
}

func (s *Search) longestRide(slot int32) int32 {
	var clock, lastAlighting int32
	firstBoarding := int32(Unlimited)
	for at := s.head(slot); at != s.tail(slot); at = s.calls[at].next {
		if at < s.siteCount {
			own := s.own(at)
			if own.outHeads > 0 {
				lastAlighting = clock
			}
			if clock += own.time; own.inHeads > 0 {
				firstBoarding = min(firstBoarding, clock)
			}
		}
		clock += s.calls[at].legTime
	}
	return max(lastAlighting, clock-firstBoarding)
}

// Score gives the unserved heads and the cost of the best solution, without building it.
func (s *Search) Score() (unservedHeads, cost int64) {
	return s.record.unservedHeads, s.record.cost
}

// Best gives the best solution found.
func (s *Search) Best() *Solution {
	best := &Solution{UnservedHeads: s.record.unservedHeads, Cost: s.record.cost}
	for i := range s.record.routes[:s.slots] {
		kept := &s.record.routes[i]
		route := Route{Vehicle: kept.vehicleType}
		for rest := slices.Clone(kept.calls); len(rest) > 0; {
			end := slices.Index(rest, none)
			slices.Sort(rest[2:end])
			route.Calls = append(route.Calls, Call{Site: rest[0], Node: rest[1], Riders: rest[2:end:end]})
			rest = rest[end+1:]
		}
		if len(route.Calls) > 0 {
			best.Routes = append(best.Routes, route)
		}
	}
	return best
}

// Settle gives a solution in which every rider has moved to the cheapest option that is called at
// and breaks no rule, whatever that does to the other costs.
func Settle(p *Problem, solution *Solution) *Solution {
	if !traitsOf(p).choice {
		return solution
	}
	s := New(p, 0, solution)
	s.settle()
	s.record.score = score{unaffordable, unaffordable}
	s.commit()
	s.recordIfBest()
	return s.Best()
}

// Consider goes on from another search's solution to the same problem, if it beats the best here.
func (s *Search) Consider(solution *Solution) {
	if (score{solution.UnservedHeads, solution.Cost}).beats(s.record.score) {
		s.Adopt(solution)
	}
}

// Adopt makes the given routes the current solution, and the best if they are. They need not fit
// the problem: calls that break a rule are dropped, and whoever is left over is inserted afresh.
// With no routes, it builds a solution from nothing.
func (s *Search) Adopt(solution *Solution) {
	allowed := s.overloadAllowed
	s.overloadAllowed, s.routeLimit, s.squeeze.isOn = 0, int32(len(s.routes)), false
	for slot := range s.slots {
		s.dissolve(slot)
	}
	for _, route := range solution.Routes {
		if s.isFree(&s.vehicles[route.Vehicle]) && s.totals.routes < s.routeLimit {
			s.adoptRoute(route)
		}
	}
	s.waiting, s.stranded, s.absencePenalty = s.waiting[:0], s.stranded[:0], 0
	for rider := range int32(len(s.riders)) {
		if !s.isServed(rider) && s.soloCost[rider] < unaffordable {
			s.waiting = append(s.waiting, rider)
		}
	}
	s.measureRoutes()
	s.expectedSeats, s.anyVehicle = s.mostSeats, false
	s.recreate(unaffordable)
	s.absent = s.absent[:0]
	s.accept(0)
	s.measureRoutes()
	s.overloadAllowed = allowed
}

func (s *Search) adoptRoute(route Route) {
	head := s.emptySlot(route.Vehicle)
	slot, last := s.calls[head].route, head
	for _, c := range route.Calls {
		if s.calls[c.Site].route != none {
			continue
		}
		node := c.Node
		if !slices.Contains(s.sites[c.Site].Ways, node) {
			node = s.firstWay[c.Site]
		}
		s.link(c.Site, node, last)
		if !s.choice {
			s.totals.cost += s.soleOptionCost[c.Site]
		}
		for _, rider := range c.Riders {
			option := slices.IndexFunc(s.riders[rider].Options, func(o Option) bool { return o.Site == c.Site })
			if s.choice && option != none && !s.isServed(rider) && s.placeAdmits(c.Site, &s.riders[rider]) {
				s.board(rider, int32(option))
			}
		}
		if s.firstRider[c.Site] == none {
			s.unlink(c.Site)
		} else {
			last = c.Site
		}
	}
	s.reprice(slot, head)
	if s.multiway && last != head {
		s.chooseWaysBetween(head, s.tail(slot))
	}
	s.shed(slot)
}

func (s *Search) isServed(rider int32) bool {
	return s.tickets[rider].option != none && s.calls[s.optionOf(rider).Site].route != none
}
