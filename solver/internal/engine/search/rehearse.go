package search

// Nine iterations in ten are rejected, or rebuild what they ruined. With one type of vehicle and no rule but seats, each is
// therefore rehearsed on the links and the room alone, in loops that call next to nothing, as calls are dear in wasm.
// A rehearsal only proposes. It puts everything back, and what it found is then done and priced like any other edit.

// rehearsal is the working memory of one. Its costs are in units of distance.
type rehearsal struct {
	// lifted has the calls of the strings, and then the ousted ones.
	lifted []liftedCall
	placed []placedCall
	// edited lists the routes that were ruined, and the new ones, which opened counts.
	edited []editedRoute
	opened int32
	// slack is what may still be spent.
	slack int64
	// fixedCost is taken off the leg of an empty route, so that a detour from that leg pays it.
	fixedCost int32
	// fine is the cost of a seat too many, shifted left by fineBits.
	fine int64
}

const fineBits = 8

// liftedCall is a call as it was before it was taken out.
type liftedCall struct{ site, prev, next, route, leg, legBefore int32 }

type placedCall struct {
	site, after, legBefore int32
	// ousted is the call that made way for it, or none.
	ousted int32
}

type editedRoute struct{ slot, room, firstLeg int32 }

func newRehearsal(sites int32, vehicle *Vehicle) rehearsal {
	return rehearsal{
		lifted: make([]liftedCall, sites+mostOusted), placed: make([]placedCall, sites+mostOusted),
		fixedCost: int32(min(vehicle.FixedCost/vehicle.DistanceCost, Unlimited/4)),
	}
}

// rehearse tries to serve the chosen strings and the waiting riders anew, within a limit on the objective. If it
// can, and that changes something, it does so and returns true.
func (s *Search) rehearse(limit int64) bool {
	h, rate := &s.rehearsal, s.vehicles[0].DistanceCost
	slack := (limit - s.objective()) / rate
	h.slack, h.fine = slack, s.overloadCost<<fineBits/rate
	s.lift()
	s.orderWaiting()
	h.placed = h.placed[:s.place()]
	isNews := len(h.placed) == len(s.waiting) && (h.slack != slack || len(s.edits) > 0 || !s.isAsLifted())
	s.putBack()
	if !isNews {
		return false
	}
	s.dropStrings()
	for _, p := range h.placed {
		if p.ousted != none {
			s.drop(p.ousted)
		}
		s.link(p.site, s.firstWay[p.site], p.after)
		s.totals.cost += s.soleOptionCost[p.site]
	}
	for i := range s.savedRoutes {
		s.reprice(s.savedRoutes[i].slot, s.head(s.savedRoutes[i].slot))
	}
	return true
}

// fineFor gives the cost of putting so many more seats on a route with so much room.
func (h *rehearsal) fineFor(seats, room int64) int64 {
	return h.fine * max(0, min(seats, seats-room)) >> fineBits
}

// lift takes the chosen strings out of their routes, and sets their riders waiting.
func (s *Search) lift() {
	h, calls, distances := &s.rehearsal, s.calls, s.tables[0].Distance
	s.waiting = append(s.waiting, s.doomed...)
	h.edited, h.lifted, h.opened = h.edited[:0], h.lifted[:len(s.doomed)], 0
	for i := range s.savedRoutes {
		s.noteEdited(s.savedRoutes[i].slot)
	}
	from := 0
	for _, str := range s.strings {
		slot := calls[str.anchor].route
		s.noteEdited(slot)
		var gain, seats int64
		for ; from < int(str.end); from++ {
			site := s.doomed[from]
			c := &calls[site]
			before, after := &calls[c.prev], &calls[c.next]
			h.lifted[from] = liftedCall{site, c.prev, c.next, slot, c.leg, before.leg}
			leg := distances[int(before.node)*s.nodes+int(after.node)]
			gain, seats = gain+int64(before.leg)+int64(c.leg)-int64(leg), seats+int64(c.seats)
			before.next, before.leg, after.prev, c.route = c.next, leg, c.prev, none
		}
		s.room[slot] += int32(seats)
		h.slack += gain + h.fineFor(seats, int64(s.room[slot]))
		if first := &calls[s.head(slot)]; first.next == s.tail(slot) {
			h.slack, first.leg = h.slack+int64(first.leg+h.fixedCost), -h.fixedCost
		}
	}
}

func (s *Search) noteEdited(slot int32) {
	s.rehearsal.edited = append(s.rehearsal.edited, editedRoute{slot, s.room[slot], s.calls[s.head(slot)].leg})
}

// isAsLifted reports whether every lifted call is back between the same two, either way round.
func (s *Search) isAsLifted() bool {
	lifted := s.rehearsal.lifted
	for i, l := range lifted {
		if i > 0 && lifted[i-1].next == l.site {
			l.prev = lifted[i-1].site
		}
		// One end of a route is as good as another.
		c, end := &s.calls[l.site], s.siteCount
		if min(c.prev, c.next, end) != min(l.prev, l.next, end) || min(max(c.prev, c.next), end) != min(max(l.prev, l.next), end) {
			return false
		}
	}
	return true
}

// putBack undoes the rehearsal, the last step first.
func (s *Search) putBack() {
	h, calls := &s.rehearsal, s.calls
	lifted := len(h.lifted)
	for i := len(h.placed) - 1; i >= 0; i-- {
		p := &h.placed[i]
		c, before := &calls[p.site], &calls[p.after]
		before.next, before.leg, calls[c.next].prev = c.next, p.legBefore, p.after
		if s.room[c.route] += c.seats; p.ousted != none {
			lifted--
			s.room[c.route] -= calls[p.ousted].seats
			h.lifted[lifted].relink(calls)
		}
		c.route = none
	}
	for lifted--; lifted >= 0; lifted-- {
		h.lifted[lifted].relink(calls)
	}
	for i := len(h.edited) - 1; i >= 0; i-- {
		e := &h.edited[i]
		s.room[e.slot], calls[s.head(e.slot)].leg = e.room, e.firstLeg
	}
}

func (l *liftedCall) relink(calls []call) {
	c, before := &calls[l.site], &calls[l.prev]
	c.prev, c.next, c.route, c.leg = l.prev, l.next, l.route, l.leg
	before.next, before.leg, calls[l.next].prev = l.site, l.legBefore, l.site
}
