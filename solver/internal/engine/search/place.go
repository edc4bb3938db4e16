package search

// This file finds positions in a rehearsal. The table is symmetric, so every distance is in the row of the site being placed.

const (
	// nearCalls is how many of a site's neighbours are tried before all routes are.
	nearCalls = 16
	// The distance to the site's yardstickCall-th neighbour says what is a long way, in its part of the map.
	yardstickCall = 4
	// mostOusted bounds a chain of calls that make way for larger ones.
	mostOusted = 3
)

// position is a call to follow, and the cost of doing so.
type position struct{ cost, after int64 }

// place puts the waiting sites back one by one, for as long as the slack lasts, and says how many it placed. It looks
// beside each one's nearest calls and at the ends of the edited routes, and further only if that might well be better.
func (s *Search) place() int {
	h, calls := &s.rehearsal, s.calls
	h.placed = h.placed[:cap(h.placed)]
	for count := 0; count < len(s.waiting); count++ {
		site := s.waiting[count]
		nearest := s.neighboursOf(site)
		nearest = nearest[:min(len(nearest), nearCalls)]
		own := &calls[site]
		row, seats := s.tables[0].Distance[int(own.node)*s.nodes:], int64(own.seats)
		need := seats - int64(s.overloadAllowed)
		yardstick := int64(row[calls[nearest[min(yardstickCall, len(nearest)-1)]].node])

		best := position{Unlimited, none}
		blink := int(s.random.below(100 / blinkPercent))
		for i := 1; i < len(nearest); i++ {
			c := &calls[nearest[i]]
			room := int64(s.roomOrNone[int(c.route)+1])
			if room < need || i == blink {
				continue
			}
			toNear := int64(row[c.node])
			if toNear > best.cost+yardstick {
				break
			}
			if room < seats {
				toNear += h.fineFor(seats, room)
			}
			before := &calls[c.prev]
			if cost := toNear + int64(row[before.node]) - int64(before.leg); cost < best.cost {
				best = position{cost, int64(c.prev)}
			}
			if cost := toNear + int64(row[calls[c.next].node]) - int64(c.leg); cost < best.cost {
				best = position{cost, int64(nearest[i])}
			}
		}

		toStart, toEnd := int64(row[s.vehicles[0].Start]), int64(row[s.vehicles[0].End])
		for i := 0; i < len(h.edited) && best.cost >= yardstick/4; i++ {
			room, fine := int64(s.room[h.edited[i].slot]), int64(0)
			if room < need {
				continue
			}
			if room < seats {
				fine = h.fineFor(seats, room)
			}
			head := int64(s.siteCount) + 2*int64(h.edited[i].slot)
			first, last := &calls[head], int64(calls[head+1].prev)
			if cost := fine + toStart + int64(row[calls[first.next].node]) - int64(first.leg); cost < best.cost {
				best = position{cost, head}
			}
			if cost := fine + toEnd + int64(row[calls[last].node]) - int64(calls[last].leg); cost < best.cost {
				best = position{cost, last}
			}
		}

		reach := int64(row[calls[nearest[len(nearest)-1]].node])
		if min(best.cost, h.slack) > reach || len(nearest) < nearCalls || toStart+toEnd < best.cost {
			best = s.placeAnywhere(row, seats, best)
		}
		ousted := int32(none)
		if best.cost > h.slack || best.after == none {
			if best, ousted = s.oust(row, seats, nearest, yardstick); ousted == none {
				return count
			}
		}

		before := &calls[best.after]
		next := &calls[before.next]
		h.slack, h.placed[count] = h.slack-best.cost, placedCall{site, int32(best.after), before.leg, ousted}
		own.prev, own.next, own.route, own.leg = int32(best.after), before.next, before.route, row[next.node]
		before.next, before.leg, next.prev = site, row[before.node], site
		s.room[before.route] -= own.seats
	}
	return len(s.waiting)
}

// placeAnywhere improves on a position with every other in any route, and with a new route.
func (s *Search) placeAnywhere(row []int32, seats int64, best position) position {
	h, calls := &s.rehearsal, s.calls
	need := int32(seats) - s.overloadAllowed
	for slot, room := range s.room[:s.slots] {
		if room < need {
			continue
		}
		fine := h.fineFor(seats, int64(room))
		if fine >= best.cost || fine > h.slack {
			continue
		}
		at := int64(s.siteCount) + 2*int64(slot)
		tail, c := at+1, &calls[at]
		for toHere := int64(row[c.node]); at != tail; {
			next := &calls[c.next]
			toNext := int64(row[next.node])
			if cost := fine + toHere + toNext - int64(c.leg); cost < best.cost {
				best = position{cost, at}
			}
			at, c, toHere = int64(c.next), next, toNext
		}
	}
	vehicle := &s.vehicles[0]
	alone := int64(row[vehicle.Start]) + int64(row[vehicle.End]) + int64(h.fixedCost)
	if alone >= best.cost || alone > h.slack || int(s.totals.routes+h.opened) >= min(int(s.routeLimit), s.problem.Pools[vehicle.Pool]) {
		return best
	}
	slot := int32(0)
	for s.room[slot] != noRoom {
		slot++
	}
	s.noteEdited(slot)
	h.opened, s.slots = h.opened+1, max(s.slots, slot+1)
	s.room[slot], calls[s.head(slot)].leg = vehicle.Seats, -h.fixedCost
	return position{alone, int64(s.head(slot))}
}

// oust makes way for a site that fits nowhere within the slack: a smaller call nearby gives up its position, and waits in
// its turn. Where routes are nearly full, most iterations would otherwise fail at their last few sites. It gives that
// call, or none.
func (s *Search) oust(row []int32, seats int64, nearest []int32, yardstick int64) (best position, ousted int32) {
	h, calls := &s.rehearsal, s.calls
	if len(h.lifted) == len(s.doomed)+mostOusted {
		return best, none
	}
	ousted, leastRank := int32(none), unaffordable
	for _, near := range nearest[1:] {
		c := &calls[near]
		room := int64(s.roomOrNone[int(c.route)+1])
		if int64(c.seats) >= seats || room >= seats || room+int64(c.seats) < seats {
			continue
		}
		before := &calls[c.prev]
		cost := int64(row[before.node]) + int64(row[calls[c.next].node]) - int64(before.leg) - int64(c.leg)
		// The smaller the call, the likelier it is to fit elsewhere.
		if rank := 2*seats*cost + yardstick*int64(c.seats); rank < leastRank && cost < h.slack {
			best, ousted, leastRank = position{cost, int64(c.prev)}, near, rank
		}
	}
	if ousted != none {
		c := &calls[ousted]
		h.lifted = append(h.lifted, liftedCall{ousted, c.prev, c.next, c.route, c.leg, calls[c.prev].leg})
		s.room[c.route] += c.seats
		calls[c.prev].next, calls[c.next].prev, c.route = c.next, c.prev, none
		s.waiting = append(s.waiting, ousted)
	}
	return best, ousted
}
