package search

const (
	unaffordable = int64(1) << 60
	blinkPercent = 1
)

// insertion is a way to serve a rider at a site that is not yet called at.
type insertion struct {
	// cost is the change in the objective.
	cost         int64
	option, node int32
	// after is the call to follow, or none for a new route of vehicleType.
	after, vehicleType int32
	// opensTrip puts a call at the dump, by dumpNode, before the site.
	dumpNode  int32
	opensTrip bool
}

// blinks is true now and then, to pass over the best position: greedy insertion alone would
// rebuild the same routes too often.
func (s *Search) blinks() bool { return s.random.chance(blinkPercent) }

func (s *Search) insert(rider int32, in *insertion) {
	after := in.after
	if after == none {
		after = s.emptySlot(in.vehicleType)
	}
	if in.opensTrip {
		dump := s.freeDump()
		s.link(dump, in.dumpNode, after)
		after = dump
	}
	site := rider
	if s.choice {
		site = s.riders[rider].Options[in.option].Site
		s.link(site, in.node, after)
		s.board(rider, in.option)
	} else {
		s.link(site, in.node, after)
		s.totals.cost += s.soleOptionCost[site]
	}
	s.reprice(s.calls[site].route, site)
}

// scanGaps improves on best with the rider served by one option, in any of s.gaps and by any way.
// The route must have room for at least `reserve` seats.
func (s *Search) scanGaps(rider, option, reserve int32, best *insertion) {
	who := &s.riders[rider]
	chosen := &who.Options[option]
	site := &s.sites[chosen.Site]
	calls, nodes := s.calls, s.nodes
	service := site.ServiceTime + who.ServiceTime
	for _, after := range s.gaps {
		from := &calls[after]
		room := s.roomAfter(after)
		if s.choice && room < reserve || s.unloading && room < who.Seats-s.overloadAllowed {
			continue
		}
		r := &s.routes[from.route]
		// Most gaps of a route that is out of time need no look at the tables.
		timeLeft := int32(Unlimited)
		if s.timed && after < s.siteCount {
			if timeLeft = r.timeLeft - service - who.LoadingTime; timeLeft < 0 {
				continue
			}
		}
		vehicle := r.vehicle
		table := &s.tables[vehicle.Table]
		floor := chosen.Cost + site.Cost + vehicle.TimeCost*int64(service)
		if who.Home != vehicle.Home {
			if floor += who.AwayCost; floor >= best.cost {
				continue
			}
		}
		if room < who.Seats && !s.choice {
			floor += s.overloadCost * int64(min(who.Seats, who.Seats-room))
		}
		fromRow, toNode := int(from.node)*nodes, int(calls[from.next].node)
		for _, node := range site.Ways {
			in, out := fromRow+int(node), int(node)*nodes+toNode
			// The site's own row is in the cache, and often settles the matter.
			detour := int64(table.Distance[out] - from.leg)
			if floor+vehicle.DistanceCost*detour >= best.cost {
				continue
			}
			detour += int64(table.Distance[in])
			cost := floor + vehicle.DistanceCost*detour
			if cost >= best.cost {
				continue
			}
			if s.clocked {
				timeIn, timeOut := table.Time[in], table.Time[out]
				delay := int64(timeIn + timeOut - from.legTime)
				if cost += vehicle.TimeCost * delay; cost >= best.cost || delay > int64(timeLeft) {
					continue
				}
				if s.timed {
					middle, e := callAt(site), s.extentOf(from.route)
					middle.add(who, chosen, vehicle, s.problem.RideCost)
					if e.distance, e.driveTime, e.calls = e.distance+detour, e.driveTime+int32(delay), e.calls+1; after >= s.siteCount {
						e.firstNode = node
					}
					cost = chosen.Cost + s.change(r, s.judgeWith(r, after, timeIn, &middle, timeOut, from.next, e))
				} else if r.time+delay+int64(service) > int64(vehicle.MaxDuration) {
					continue
				}
			}
			if cost < best.cost && !s.blinks() {
				*best = insertion{cost: cost, option: option, node: node, after: after}
			}
		}
	}
}

// change gives the rise in the objective if a route's verdict became the given one.
func (s *Search) change(r *route, next verdict) int64 {
	if next.broken || next.overload > s.overloadAllowed {
		return unaffordable
	}
	return next.cost - r.cost + s.overloadCost*int64(next.overload-r.overload)
}

// scanNewRoutes improves on best with a route for the rider alone.
func (s *Search) scanNewRoutes(rider, option, reserve int32, best *insertion) {
	if s.totals.routes >= s.routeLimit {
		return
	}
	// The cheapest vehicle for one rider is seldom the cheapest once full. So vehicles are
	// compared as if an unknown share of their seats will be used, and now and then at random.
	found, leastRank := insertion{cost: unaffordable}, 0.0
	for vehicleType := range s.vehicles {
		vehicle := &s.vehicles[vehicleType]
		if vehicle.Seats < reserve || vehicle.FixedCost >= best.cost || !s.isFree(vehicle) {
			continue
		}
		cost, node := s.soloRoute(rider, option, vehicle)
		if cost >= best.cost {
			continue
		}
		rank := float64(cost) / float64(max(1, min(vehicle.Seats, s.expectedSeats)))
		if s.anyVehicle {
			rank = s.random.unit()
		}
		if found.cost == unaffordable || rank < leastRank {
			found, leastRank = insertion{cost: cost, option: option, node: node, after: none, vehicleType: int32(vehicleType)}, rank
		}
	}
	if found.cost < best.cost {
		*best = found
	}
}

// soloRoute gives the cost of serving one rider alone, and the best way to do it.
func (s *Search) soloRoute(rider, option int32, vehicle *Vehicle) (least int64, bestNode int32) {
	who := &s.riders[rider]
	chosen := &who.Options[option]
	site, table := &s.sites[chosen.Site], &s.tables[vehicle.Table]
	least = unaffordable
	if who.Seats > vehicle.Seats {
		return least, none
	}
	for _, node := range site.Ways {
		in, out := int(vehicle.Start)*s.nodes+int(node), int(node)*s.nodes+int(vehicle.End)
		distance := int64(table.Distance[in] + table.Distance[out])
		alone := verdict{cost: vehicle.FixedCost + vehicle.DistanceCost*distance}
		if s.clocked {
			whole := callAt(site)
			whole.add(who, chosen, vehicle, s.problem.RideCost)
			whole.merge(&noCalls, table.Time[in], &whole)
			whole.merge(&whole, table.Time[out], &noCalls)
			alone = s.judge(&whole, vehicle, extent{distance, table.Time[in] + table.Time[out], 1, node})
		}
		if !alone.broken && alone.overload == 0 && alone.cost+chosen.Cost < least {
			least, bestNode = alone.cost+chosen.Cost, node
		}
	}
	return least, bestNode
}
