package search

const (
	none   = -1
	noRoom = -Unlimited
)

// call is a site, or one end of a route, as a link in that route's list. Sites come first, then
// the head and tail of each route slot.
type call struct {
	next, prev int32
	route      int32 // none if the site is not called at
	node       int32
	// leg and legTime lead to the next call.
	leg, legTime int32
	seats        int32
	// edited is the iteration in which the call last got a new neighbour.
	edited int32
}

// route is a slot that holds a route or is empty.
type route struct {
	verdict
	vehicle  *Vehicle
	distance int64
	// time is kept where it counts, and routes are not judged by segments.
	time        int64
	key         uint64 // the sum of its sites' keys
	vehicleType int32
	size, seats int32
	driveTime   int32
	// lacking is the seats that its trips lack, where there is a dump.
	lacking int32
	// saved is the journal's epoch in which the route was last copied there.
	saved int32
}

// ticket is where a rider is served, as a link in that site's list of riders.
type ticket struct {
	option     int32 // none for a rider who is not aboard
	next, prev int32
}

type totals struct {
	cost, overload int64
	broken, routes int32
}

func (s *Search) head(slot int32) int32 { return s.siteCount + 2*slot }
func (s *Search) tail(slot int32) int32 { return s.siteCount + 2*slot + 1 }

// connect makes b follow a, and gives the change in the distance that leaves a.
func (s *Search) connect(a, b int32, table *Table) int32 {
	from, to := &s.calls[a], &s.calls[b]
	cell, old := int(from.node)*s.nodes+int(to.node), from.leg
	from.next, to.prev, from.leg = b, a, table.Distance[cell]
	if s.clocked {
		from.legTime = table.Time[cell]
	}
	return from.leg - old
}

// link calls at a site, by the given node, after another call. Like all edits it is journalled,
// and leaves repricing to the caller.
func (s *Search) link(site, node, after int32) {
	before, c := &s.calls[after], &s.calls[site]
	r := s.touch(before.route)
	s.log(edit{kind: linked, id: site, leg: before.leg, legTime: before.legTime})
	table, next := &s.tables[r.vehicle.Table], before.next
	c.route, c.node, c.leg, c.edited = before.route, node, 0, s.epochOfIteration
	oldTime := before.legTime
	r.distance += int64(s.connect(site, next, table) + s.connect(after, site, table))
	if s.clocked {
		r.time += int64(before.legTime-oldTime) + int64(s.serviceTime[site]+c.legTime)
		r.driveTime += before.legTime - oldTime + c.legTime
	}
	if s.unloading {
		r.lacking += s.loadTrip(site, after, 1)
	}
	r.seats, r.key = r.seats+c.seats, r.key+siteKey(site)
	if r.size++; r.size == 1 {
		s.inUse[r.vehicle.Pool]++
		s.totals.routes++
	}
	if s.timed {
		s.labels[site] = label{}
		s.outdate(next, after)
	}
}

// unlink takes a site out of its route.
func (s *Search) unlink(site int32) {
	c := &s.calls[site]
	before := &s.calls[c.prev]
	r := s.touch(c.route)
	s.log(edit{kind: unlinked, id: site, other: c.prev, node: c.node, leg: before.leg, legTime: before.legTime, ownLeg: c.leg, ownLegTime: c.legTime})
	oldTime := before.legTime
	r.distance += int64(s.connect(c.prev, c.next, &s.tables[r.vehicle.Table]) - c.leg)
	if s.clocked {
		r.time += int64(before.legTime-oldTime) - int64(s.serviceTime[site]+c.legTime)
		r.driveTime += before.legTime - oldTime - c.legTime
	}
	if s.unloading {
		r.lacking += s.loadTrip(site, c.prev, -1)
	}
	r.seats, r.key = r.seats-c.seats, r.key-siteKey(site)
	if r.size--; r.size == 0 {
		s.inUse[r.vehicle.Pool]--
		s.totals.routes--
	}
	c.route, before.edited = none, s.epochOfIteration
	if s.timed {
		s.outdate(c.next, c.prev)
	}
}

// setVehicle gives a route slot another type of vehicle.
func (s *Search) setVehicle(slot, vehicleType int32) {
	r := s.touch(slot)
	s.log(edit{kind: refitted, id: slot, other: r.vehicleType})
	vehicle := &s.vehicles[vehicleType]
	if r.size > 0 {
		s.inUse[r.vehicle.Pool]--
		s.inUse[vehicle.Pool]++
	}
	r.vehicle, r.vehicleType = vehicle, vehicleType
	r.distance, r.time, r.driveTime = s.remeasure(slot, vehicle)
	if s.unloading {
		r.lacking = s.seatsLacking(slot, vehicle)
	}
}

// remeasure sets a route's ends and legs for a vehicle, and gives its distance, its time, and the part of that spent driving.
func (s *Search) remeasure(slot int32, vehicle *Vehicle) (distance, time int64, driveTime int32) {
	head, tail := s.head(slot), s.tail(slot)
	s.calls[head].node, s.calls[tail].node = vehicle.Start, vehicle.End
	for at := head; at != tail; at = s.calls[at].next {
		s.connect(at, s.calls[at].next, &s.tables[vehicle.Table])
		distance, driveTime = distance+int64(s.calls[at].leg), driveTime+s.calls[at].legTime
		if at != head {
			time += int64(s.serviceTime[at])
		}
		if s.timed && at != head {
			s.labels[at] = label{}
		}
	}
	return distance, time + int64(driveTime), driveTime
}

// board serves a rider by one of its options, whose site is called at.
func (s *Search) board(rider, option int32) {
	chosen := &s.riders[rider].Options[option]
	s.touch(s.calls[chosen.Site].route).seats += s.riders[rider].Seats
	s.log(edit{kind: boarded, id: rider})
	s.totals.cost += chosen.Cost
	s.issueTicket(rider, option)
}

// unboard leaves a rider unserved. The site is still called at.
func (s *Search) unboard(rider int32) {
	chosen := s.optionOf(rider)
	s.touch(s.calls[chosen.Site].route).seats -= s.riders[rider].Seats
	s.log(edit{kind: unboarded, id: rider, other: s.tickets[rider].option})
	s.totals.cost -= chosen.Cost
	s.cancelTicket(rider)
}

func (s *Search) optionOf(rider int32) *Option {
	return &s.riders[rider].Options[s.tickets[rider].option]
}

func (s *Search) issueTicket(rider, option int32) {
	site := s.riders[rider].Options[option].Site
	first := s.firstRider[site]
	s.tickets[rider], s.firstRider[site] = ticket{option, first, none}, rider
	if first != none {
		s.tickets[first].prev = rider
	}
	s.countRider(rider, site, 1)
}

func (s *Search) cancelTicket(rider int32) {
	site, t := s.optionOf(rider).Site, &s.tickets[rider]
	if t.prev == none {
		s.firstRider[site] = t.next
	} else {
		s.tickets[t.prev].next = t.next
	}
	if t.next != none {
		s.tickets[t.next].prev = t.prev
	}
	t.option = none
	s.countRider(rider, site, -1)
}

func (s *Search) countRider(rider, site, sign int32) {
	s.calls[site].seats += sign * s.riders[rider].Seats
	s.placeHeads[s.sites[site].Place] += sign * s.riders[rider].Heads
	if s.timed {
		s.labels[site].hasOwn = false
		s.outdate(site, site)
	}
}

// drop takes a site out of its route and sets its riders waiting.
func (s *Search) drop(site int32) {
	if !s.choice && site < s.workCount {
		s.waiting = append(s.waiting, site)
		s.totals.cost -= s.soleOptionCost[site]
	} else {
		for s.firstRider[site] != none {
			s.waiting = append(s.waiting, s.firstRider[site])
			s.unboard(s.firstRider[site])
		}
	}
	s.unlink(site)
}

// emptySlot prepares a slot for a new route, and gives its head.
func (s *Search) emptySlot(vehicleType int32) int32 {
	slot := int32(0)
	for s.routes[slot].size > 0 {
		slot++
	}
	s.slots = max(s.slots, slot+1)
	if s.routes[slot].vehicleType != vehicleType {
		s.setVehicle(slot, vehicleType)
	}
	return s.head(slot)
}

func (s *Search) isFree(vehicle *Vehicle) bool {
	return s.inUse[vehicle.Pool] < s.problem.Pools[vehicle.Pool]
}
