package search

import "slices"

// record is the best solution so far. Only the routes that changed since the last one are copied.
type record struct {
	score
	routes  []recordedRoute
	changed []int32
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
	if s.totals.overload > 0 || s.record.beats(now) || now == s.record.score && (!s.timed || !s.shortensLongestRide()) {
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
			if own.outSeats+own.outChairs > 0 {
				lastAlighting = clock
			}
			if clock += own.time; own.inSeats+own.inChairs > 0 {
				firstBoarding = min(firstBoarding, clock)
			}
		}
		clock += s.calls[at].legTime
	}
	return max(lastAlighting, clock-firstBoarding)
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
			if rest[0] >= s.workCount {
				rest[0] = DumpSite
			}
			route.Calls = append(route.Calls, Call{Site: rest[0], Node: rest[1], Riders: rest[2:end:end]})
			rest = rest[end+1:]
		}
		if len(route.Calls) > 0 {
			best.Routes = append(best.Routes, route)
		}
	}
	return best
}
