package search

// scanPlain finds the best position in any route, where there is no rule but seats, on one symmetric table.
// Every distance is then in the row of the site being inserted.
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
