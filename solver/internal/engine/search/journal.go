package search

// Most iterations are rejected, so the solution is edited in place and the edits are undone from
// a journal, rather than made on a copy.

type editKind int32

const (
	linked editKind = iota
	unlinked
	refitted
	boarded
	unboarded
)

// edit holds what is needed to undo one change to the lists of calls or riders.
type edit struct {
	kind                             editKind
	id, other, node                  int32
	leg, legTime, ownLeg, ownLegTime int32
}

type savedRoute struct {
	route      route
	slot, room int32
}

// mark is a state that the journal can return to.
type mark struct {
	edits, routes int
	totals        totals
}

func (s *Search) log(e edit) { s.edits = append(s.edits, e) }

// touch gives a route for editing, having saved it if this is its first edit since the last mark.
func (s *Search) touch(slot int32) *route {
	r := &s.routes[slot]
	if r.saved != s.epoch {
		s.savedRoutes = append(s.savedRoutes, savedRoute{*r, slot, s.room[slot]})
		r.saved = s.epoch
	}
	return r
}

func (s *Search) mark() mark {
	s.epoch++
	return mark{len(s.edits), len(s.savedRoutes), s.totals}
}

// commit keeps the journalled edits for good.
func (s *Search) commit() {
	for i := range s.savedRoutes {
		saved := &s.savedRoutes[i]
		s.record.noteChange(saved.slot)
		if s.pool.isOpen && s.routes[saved.slot].cost != saved.route.cost && !s.routes[saved.slot].broken {
			s.remember(saved.slot)
		}
	}
	s.edits, s.savedRoutes = s.edits[:0], s.savedRoutes[:0]
	s.epoch++
}

func (s *Search) rollBack(to mark) {
	calls := s.calls
	for i := len(s.edits) - 1; i >= to.edits; i-- {
		e := &s.edits[i]
		switch e.kind {
		case linked:
			c := &calls[e.id]
			before := &calls[c.prev]
			before.next, before.leg, before.legTime = c.next, e.leg, e.legTime
			calls[c.next].prev, c.route = c.prev, none
			if s.unloading {
				s.loadTrip(e.id, c.prev, -1)
			}
			if s.timed {
				s.outdate(c.next, c.prev)
			}
		case unlinked:
			c, before := &calls[e.id], &calls[e.other]
			c.prev, c.next, c.route = e.other, before.next, before.route
			c.node, c.leg, c.legTime = e.node, e.ownLeg, e.ownLegTime
			calls[before.next].prev = e.id
			before.next, before.leg, before.legTime = e.id, e.leg, e.legTime
			if s.unloading {
				s.loadTrip(e.id, e.other, 1)
			}
			if s.timed {
				s.labels[e.id] = label{}
				s.outdate(c.next, c.prev)
			}
		case refitted:
			s.remeasure(e.id, &s.vehicles[e.other])
		case boarded:
			s.cancelTicket(e.id)
		case unboarded:
			s.issueTicket(e.id, e.other)
		}
	}
	for i := len(s.savedRoutes) - 1; i >= to.routes; i-- {
		saved := &s.savedRoutes[i]
		r := &s.routes[saved.slot]
		if r.size > 0 {
			s.inUse[r.vehicle.Pool]--
		}
		*r, s.room[saved.slot] = saved.route, saved.room
		if r.size > 0 {
			s.inUse[r.vehicle.Pool]++
		}
	}
	s.edits, s.savedRoutes, s.totals = s.edits[:to.edits], s.savedRoutes[:to.routes], to.totals
	s.epoch++
}
