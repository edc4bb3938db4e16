package search

// This file is the fast path for problems with no rule but seats, on one symmetric table. Every
// distance is then in the row of the site being inserted.

// nearCalls is how many of a site's neighbours are tried before all routes are.
const nearCalls = 16

// scanNear finds the best position beside a site's nearest calls or at the ends of the routes just
// edited, for one type of vehicle. It returns false if a position further away might well be better.
func (s *Search) scanNear(site int32, best *insertion) bool {
	calls, rooms := s.calls, s.room
	node, seats := s.firstWay[site], calls[site].seats
	row := s.tables[0].Distance[int(node)*s.nodes:]
	least, bestAfter := int32(Unlimited), int32(none)
	nearest := s.neighboursOf(site)
	nearest = nearest[:min(len(nearest), nearCalls)]
	for _, near := range nearest[1:] {
		c := &calls[near]
		if c.route == none || rooms[c.route] < seats {
			continue
		}
		before := &calls[c.prev]
		toNear := row[c.node]
		if detour := toNear + row[before.node] - before.leg; detour < least && !s.blinks() {
			least, bestAfter = detour, c.prev
		}
		if detour := toNear + row[calls[c.next].node] - c.leg; detour < least && !s.blinks() {
			least, bestAfter = detour, near
		}
	}
	if bestAfter == none {
		return false
	}
	for i := range s.savedRoutes {
		if slot := s.savedRoutes[i].slot; rooms[slot] >= seats {
			head := s.siteCount + 2*slot
			c := &calls[head]
			if detour := row[c.node] + row[calls[c.next].node] - c.leg; detour < least && !s.blinks() {
				least, bestAfter = detour, head
			}
			last := calls[head+1].prev
			if detour := row[calls[head+1].node] + row[calls[last].node] - calls[last].leg; detour < least && !s.blinks() {
				least, bestAfter = detour, last
			}
		}
	}
	*best = insertion{cost: s.vehicles[0].DistanceCost*int64(least) + s.soleOptionCost[site], node: node, after: bestAfter}
	return least < row[s.firstWay[nearest[len(nearest)-1]]]
}

// scanPlain finds the best position in any route.
func (s *Search) scanPlain(site int32, best *insertion) {
	calls := s.calls
	node, seats := s.firstWay[site], calls[site].seats
	row := s.tables[0].Distance[int(node)*s.nodes:]
	bestCost, bestAfter := best.cost, int32(none)
	least := seats - s.overloadAllowed
	for slot, room := range s.room[:s.slots] {
		if room < least {
			continue
		}
		penalty := int64(0)
		if room < seats {
			if penalty = s.overloadCost * int64(min(seats, seats-room)); penalty >= bestCost {
				continue
			}
		}
		rate := s.routes[slot].vehicle.DistanceCost
		at := s.siteCount + 2*int32(slot)
		tail, c := at+1, &calls[at]
		toHere := row[c.node]
		for at != tail {
			next := &calls[c.next]
			toNext := row[next.node]
			if cost := penalty + rate*int64(toHere+toNext-c.leg); cost < bestCost && !s.blinks() {
				bestCost, bestAfter = cost, at
			}
			at, c, toHere = c.next, next, toNext
		}
	}
	if bestAfter != none {
		*best = insertion{cost: bestCost + s.soleOptionCost[site], node: node, after: bestAfter}
	}
}
