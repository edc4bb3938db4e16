package search

// crossReach is how many of a site's neighbours it may be joined to.
const crossReach = 10

// cross makes a site lead to a neighbour, by swapping the tails of their trips (2-opt*) or, in
// one trip, by reversing the stretch between them (2-opt). Strings are too short to do either
// to long routes. It returns the routes changed, which may now break rules, or none.
func (s *Search) cross(site int32) (int32, int32) {
	near := s.neighboursOf(site)
	other := near[s.random.below(int32(min(len(near), crossReach)))]
	calls := s.calls
	mine, theirs := calls[site].route, calls[other].route
	if theirs == none {
		return none, none
	}
	start, _ := s.tripStart(site)
	switch theirStart, _ := s.tripStart(other); {
	case other == site:
		s.moveStretch(s.cutBetween(start, s.tripEnd(site), s.gaps[:0]), start, true)
	case start == theirStart:
		if !s.precedes(site, other) {
			site, other = other, site
		}
		s.moveStretch(s.cutBetween(site, calls[other].next, s.gaps[:0]), site, true)
	default:
		s.swapTails(site, other)
		s.reprice(theirs, s.head(theirs))
		s.reprice(mine, site)
		return mine, theirs
	}
	s.reprice(mine, site)
	if s.multiway {
		s.chooseWaysBetween(start, s.tripEnd(site))
	}
	return mine, none
}

// split gives the calls after a site to a new route of a random free vehicle. Shorter rides can
// pay for a vehicle, but insertion alone would never find out: one rider's cannot.
func (s *Search) split(site int32) (int32, int32) {
	mine, vehicleType := s.calls[site].route, s.random.below(int32(len(s.vehicles)))
	if s.totals.routes >= s.routeLimit || !s.isFree(&s.vehicles[vehicleType]) || s.calls[site].next == s.tail(mine) {
		return none, none
	}
	head := s.emptySlot(vehicleType)
	s.moveStretch(s.cutBetween(site, s.tail(mine), s.gaps[:0]), head, false)
	s.reprice(mine, site)
	s.reprice(s.calls[head].route, head)
	return mine, s.calls[head].route
}

// swapTails puts after `site` either the other trip's end from `other` on, or its beginning up
// to `other` in reverse: whichever leaves the loads more even.
func (s *Search) swapTails(site, other int32) {
	cut := s.cutBetween(site, s.tripEnd(site), s.gaps[:0])
	_, kept := s.tripStart(site)
	theirStart, theirLoad := s.tripStart(other)
	free := s.routes[s.calls[site].route].vehicle.Seats - kept.seats
	myTail, room := len(cut), free
	for at := other; at < s.workCount; at = s.calls[at].next {
		room -= s.calls[at].seats
	}
	roomIfReversed := 2*free - room - theirLoad.seats - s.calls[other].seats
	reversed := s.problem.Symmetric && max(roomIfReversed, -roomIfReversed) < max(room, -room)
	after := s.calls[other].prev
	if reversed {
		after = theirStart
		cut = s.cutBetween(after, s.calls[other].next, cut)
	} else {
		cut = s.cutBetween(after, s.tripEnd(other), cut)
	}
	s.moveStretch(cut[myTail:], site, reversed)
	s.moveStretch(cut[:myTail], after, reversed)
	s.gaps = cut
}

func (s *Search) precedes(a, b int32) bool {
	for a < s.workCount && a != b {
		a = s.calls[a].next
	}
	return a == b
}

// cutBetween unlinks the calls strictly between two others, riders and all, and appends them.
func (s *Search) cutBetween(first, last int32, cut []int32) []int32 {
	for s.calls[first].next != last {
		cut = append(cut, s.calls[first].next)
		s.unlink(s.calls[first].next)
	}
	return cut
}

func (s *Search) moveStretch(sites []int32, after int32, reversed bool) {
	for _, site := range sites {
		node := s.calls[site].node
		if ways := s.sites[site].Ways; reversed && len(ways) == 2 {
			node = ways[0] + ways[1] - node
		}
		s.link(site, node, after)
		if !reversed {
			after = site
		}
	}
}
