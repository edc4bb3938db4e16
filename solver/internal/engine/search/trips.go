package search

// Where vehicles unload along the way, a route is a chain of trips, and seats limit each trip. A
// visit to the dump is a call like any other, at one of the copies of the dump that follow the
// problem's sites. It stays where it is, as a depot does, and goes when it has nothing to unload.
// A trip is named by the call that opens it: a dump, or the route's head.

type trip struct{ seats, size int32 }

// trips is the state of a search whose problem has a dump.
type trips struct {
	tripOf []int32
	loads  []trip
	// dumpsEnd is past the last copy of the dump that was ever called at.
	dumpsEnd int32
	// fromDump is the least distance from the dump to each site.
	fromDump []int32
}

// dumpCopies gives enough for trips that are half full on the smallest vehicle.
func dumpCopies(p *Problem) int {
	seats, smallest := int64(0), int64(Unlimited)
	for i := range p.Riders {
		seats += int64(p.Riders[i].Seats)
	}
	for i := range p.Vehicles {
		smallest = min(smallest, max(1, int64(p.Vehicles[i].Seats)))
	}
	return int(min(int64(len(p.Sites)), 4+2*seats/smallest))
}

func (s *Search) makeTrips() {
	s.tripOf, s.loads, s.dumpsEnd = make([]int32, len(s.calls)), make([]trip, len(s.calls)), s.workCount
	for id := range s.tripOf {
		s.tripOf[id] = int32(id)
	}
	s.fromDump = make([]int32, s.workCount)
	distances := s.tables[0].Distance
	for site := range s.fromDump {
		s.fromDump[site] = Unlimited
		for _, node := range s.sites[site].Ways {
			for _, dump := range s.problem.Dump.Ways {
				s.fromDump[site] = min(s.fromDump[site], distances[int(dump)*s.nodes+int(node)])
			}
		}
	}
}

// loadTrip counts a call into, or out of, the trip of the call before it. It gives the change in
// the seats that the trip lacks.
func (s *Search) loadTrip(site, after, sign int32) int32 {
	if site >= s.workCount {
		return 0
	}
	s.tripOf[site] = s.tripOf[after]
	load, most := &s.loads[s.tripOf[site]], s.routes[s.calls[after].route].vehicle.Seats
	before := max(0, load.seats-most)
	load.seats, load.size = load.seats+sign*s.calls[site].seats, load.size+sign
	return max(0, load.seats-most) - before
}

// seatsLacking sums what a route's trips lack on a vehicle.
func (s *Search) seatsLacking(slot int32, vehicle *Vehicle) (lacking int32) {
	for at := s.head(slot); at != s.tail(slot); at = s.calls[at].next {
		if at >= s.workCount {
			lacking += max(0, s.loads[at].seats-vehicle.Seats)
		}
	}
	return lacking
}

// roomAfter gives the seats left for a call that follows the given one.
func (s *Search) roomAfter(id int32) int32 {
	room := s.room[s.calls[id].route]
	if s.unloading {
		room -= s.loads[s.tripOf[id]].seats
	}
	return room
}

// tripStart gives the call that opens a site's trip, and the trip's load. Without a dump, a route
// is one trip.
func (s *Search) tripStart(site int32) (int32, trip) {
	if s.unloading {
		return s.tripOf[site], s.loads[s.tripOf[site]]
	}
	slot := s.calls[site].route
	return s.head(slot), trip{s.routes[slot].seats, s.routes[slot].size}
}

// tripEnd gives the dump or the tail that ends a call's trip.
func (s *Search) tripEnd(id int32) int32 {
	if !s.unloading {
		return s.tail(s.calls[id].route)
	}
	for id = s.calls[id].next; id < s.workCount; {
		id = s.calls[id].next
	}
	return id
}

// freeDump gives a copy of the dump that is not called at, or none.
func (s *Search) freeDump() int32 {
	for dump := s.workCount; dump < s.siteCount; dump++ {
		if s.calls[dump].route == none {
			s.dumpsEnd = max(s.dumpsEnd, dump+1)
			return dump
		}
	}
	return none
}

// closeEmptyTrips takes out of a route the visits to the dump that unload nothing.
func (s *Search) closeEmptyTrips(slot int32) {
	head := s.head(slot)
	for dump := s.workCount; dump < s.dumpsEnd; dump++ {
		if s.calls[dump].route == slot && s.loads[dump].size == 0 {
			s.unlink(dump)
		}
	}
	if dump := s.calls[head].next; dump >= s.workCount && dump < s.siteCount {
		s.gaps = s.cutBetween(dump, s.tripEnd(dump), s.gaps[:0])
		s.unlink(dump)
		s.moveStretch(s.gaps, head, false)
	}
}

// scanNewTrips improves on best with a trip for the rider alone, at the end of any route.
func (s *Search) scanNewTrips(rider int32, best *insertion) {
	who, dump := &s.riders[rider], s.problem.Dump
	service := dump.ServiceTime + s.serviceTime[rider]
	for slot := range s.slots {
		r := &s.routes[slot]
		vehicle, tail := r.vehicle, &s.calls[s.tail(slot)]
		if r.size == 0 || who.Seats > vehicle.Seats || vehicle.DistanceCost*int64(s.fromDump[rider]) >= best.cost {
			continue
		}
		table, last := &s.tables[vehicle.Table], &s.calls[tail.prev]
		for _, dumpNode := range dump.Ways {
			for _, node := range s.sites[rider].Ways {
				away, in, out := int(last.node)*s.nodes+int(dumpNode), int(dumpNode)*s.nodes+int(node), int(node)*s.nodes+int(tail.node)
				cost := s.soleOptionCost[rider] + vehicle.DistanceCost*(int64(table.Distance[away]+table.Distance[in])+int64(table.Distance[out]-last.leg))
				if s.clocked {
					delay := int64(table.Time[away]+table.Time[in]) + int64(table.Time[out]+service-last.legTime)
					if cost += vehicle.TimeCost * delay; r.time+delay > int64(vehicle.MaxDuration) {
						continue
					}
				}
				if cost < best.cost && s.freeDump() != none {
					*best = insertion{cost: cost, node: node, after: tail.prev, dumpNode: dumpNode, opensTrip: true}
				}
			}
		}
	}
}

// moveTrip makes a site's trip, whole or from the site on, the last trip of a random route, which
// may be its own: that is how trips are packed into shifts. It returns the routes changed, which may now break rules.
func (s *Search) moveTrip(site int32) (int32, int32) {
	mine, theirs := s.calls[site].route, s.randomRouteOf(s.vehicles[s.random.below(int32(len(s.vehicles)))].Pool)
	start, _ := s.tripStart(site)
	if s.random.chance(50) {
		start = s.calls[site].prev
	}
	dump := s.freeDump()
	if theirs == none || dump == none || theirs == mine && start == s.head(mine) && s.tripEnd(site) == s.tail(mine) {
		return none, none
	}
	s.gaps = s.cutBetween(start, s.tripEnd(site), s.gaps[:0])
	ways := s.problem.Dump.Ways
	s.link(dump, ways[s.random.below(int32(len(ways)))], s.calls[s.tail(theirs)].prev)
	s.moveStretch(s.gaps, dump, false)
	s.reprice(mine, s.head(mine))
	s.reprice(theirs, dump)
	return mine, theirs
}

// fewestShifts is a bound on the routes, from the time spent at sites.
func (s *Search) fewestShifts() int32 {
	work, longest := int64(0), int64(1)
	for _, time := range s.serviceTime[:s.workCount] {
		work += int64(time)
	}
	for i := range s.vehicles {
		longest = max(longest, int64(s.vehicles[i].MaxDuration))
	}
	return int32((work + longest - 1) / longest)
}
