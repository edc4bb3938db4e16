package search

import "slices"

// Settle gives a solution in which every rider has moved to the cheapest option that is called at
// and breaks no rule: whatever that does to the other costs, or only if it raises none.
func Settle(p *Problem, solution *Solution, atAnyCost bool) *Solution {
	if !traitsOf(p).choice {
		return solution
	}
	s := New(p, 0, solution)
	s.settle(atAnyCost)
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
			s.shed(s.layRoute(route))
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
	if (s.problem.GrowsRoutes || s.rehearsed) && len(solution.Routes) == 0 {
		s.growRoutes()
	}
	s.recreate(unaffordable)
	s.absent = s.absent[:0]
	s.accept(0)
	s.measureRoutes()
	s.overloadAllowed = allowed
}

// layRoute puts a route in an empty slot, without the calls and riders that are taken already.
func (s *Search) layRoute(route Route) (slot int32) {
	head := s.emptySlot(route.Vehicle)
	slot, last := s.calls[head].route, head
	for _, c := range route.Calls {
		if c.Site == DumpSite {
			if c.Site = s.freeDump(); c.Site == none {
				continue
			}
		}
		if s.calls[c.Site].route != none {
			continue
		}
		node := c.Node
		if !slices.Contains(s.sites[c.Site].Ways, node) {
			node = s.firstWay[c.Site]
		}
		s.link(c.Site, node, last)
		if c.Site >= s.workCount {
			last = c.Site
			continue
		}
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
	if s.unloading {
		s.closeEmptyTrips(slot)
	}
	s.reprice(slot, head)
	if s.multiway && s.routes[slot].size > 0 {
		s.chooseWaysBetween(head, s.tail(slot))
	}
	return slot
}

func (s *Search) isServed(rider int32) bool {
	return s.tickets[rider].option != none && s.calls[s.optionOf(rider).Site].route != none
}
