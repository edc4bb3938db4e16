package search

// wayMargin is how many calls beyond the edited ones may change their way.
const wayMargin = 2

// wayStep is the cheapest drive to one way of one call, and the step that it came from.
type wayStep struct {
	cost           int64
	node, previous int32
}

// chooseWays picks, for the edited part of each edited route, the best way to pass each call.
func (s *Search) chooseWays() {
	for _, slot := range s.editedSlots() {
		first, last := int32(none), int32(none)
		for at := s.head(slot); at != s.tail(slot); at = s.calls[at].next {
			if s.calls[at].edited == s.epochOfIteration {
				if last = at; first == none {
					first = at
				}
			}
		}
		if first == none {
			continue
		}
		for i := 0; i < wayMargin && first != s.head(slot); i++ {
			first = s.calls[first].prev
		}
		for i := 0; i <= wayMargin && last != s.tail(slot); i++ {
			last = s.calls[last].next
		}
		s.chooseWaysBetween(first, last)
	}
}

// chooseWaysBetween finds the cheapest ways for the calls strictly between two others, by dynamic
// programming (Vidal 2017), and keeps them if the whole route is the better for it.
func (s *Search) chooseWaysBetween(first, last int32) {
	slot := s.calls[first].route
	vehicle := s.routes[slot].vehicle
	table := &s.tables[vehicle.Table]
	steps, layer := append(s.waySteps[:0], wayStep{0, s.calls[first].node, none}), 0
	current := int64(0)
	for at := first; at != last; {
		current += vehicle.DistanceCost*int64(s.calls[at].leg) + vehicle.TimeCost*int64(s.calls[at].legTime)
		at = s.calls[at].next
		ways := []int32{s.calls[at].node}
		if at != last {
			ways = s.sites[at].Ways
		}
		end := len(steps)
		for _, node := range ways {
			best := wayStep{cost: unaffordable, node: node}
			for i := layer; i < end; i++ {
				cell := int(steps[i].node)*s.nodes + int(node)
				cost := steps[i].cost + vehicle.DistanceCost*int64(table.Distance[cell])
				if s.clocked {
					cost += vehicle.TimeCost * int64(table.Time[cell])
				}
				if cost < best.cost {
					best.cost, best.previous = cost, int32(i)
				}
			}
			steps = append(steps, best)
		}
		layer = end
	}
	s.waySteps = steps
	if steps[layer].cost >= current {
		return
	}
	before, start := s.objective(), s.mark()
	for at, step := s.calls[last].prev, steps[layer].previous; at != first; step = steps[step].previous {
		prev := s.calls[at].prev
		if node := steps[step].node; node != s.calls[at].node {
			s.unlink(at)
			s.link(at, node, prev)
		}
		at = prev
	}
	s.reprice(slot, first)
	if s.totals.broken > start.totals.broken || s.objective() > before {
		s.rollBack(start)
	}
}

// editedSlots lists the routes in use that the journal has touched, each once.
func (s *Search) editedSlots() []int32 {
	s.ruinStamp++
	s.slotList = s.slotList[:0]
	for i := range s.savedRoutes {
		if slot := s.savedRoutes[i].slot; s.ruined[s.head(slot)] != s.ruinStamp && s.routes[slot].size > 0 {
			s.ruined[s.head(slot)] = s.ruinStamp
			s.slotList = append(s.slotList, slot)
		}
	}
	return s.slotList
}
