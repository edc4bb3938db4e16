package search

// refitTrials bounds the vehicle types that are tried for each edited route.
const refitTrials = 4

// shakeVehicle gives a route a random other type of vehicle, swapping with another route if none
// is free. It returns the routes changed, which may now break rules; the second may be none.
func (s *Search) shakeVehicle(slot int32) (int32, int32) {
	mine := s.routes[slot].vehicleType
	wanted := (mine + 1 + s.random.below(int32(len(s.vehicles)-1))) % int32(len(s.vehicles))
	pool, partner := s.vehicles[wanted].Pool, int32(none)
	if pool != s.vehicles[mine].Pool && (!s.isFree(&s.vehicles[wanted]) || s.inUse[pool] > 0 && s.random.chance(50)) {
		if partner = s.randomRouteOf(pool); partner == none {
			return none, none
		}
		s.setVehicle(partner, mine)
		s.reprice(partner, s.head(partner))
	}
	s.setVehicle(slot, wanted)
	s.reprice(slot, s.head(slot))
	return slot, partner
}

func (s *Search) randomRouteOf(pool int32) int32 {
	start := s.random.below(s.slots)
	for i := range s.slots {
		if slot := (start + i) % s.slots; s.routes[slot].size > 0 && s.routes[slot].vehicle.Pool == pool {
			return slot
		}
	}
	return none
}

// refit moves each edited route to a free vehicle that drives it for less, if it finds one.
func (s *Search) refit() {
	types := int32(len(s.vehicles))
	for _, slot := range s.editedSlots() {
		first := s.random.below(types)
		for i := range min(types, refitTrials) {
			if vehicleType := (first + i) % types; s.looksCheaper(slot, &s.vehicles[vehicleType]) {
				before, start := s.objective(), s.mark()
				s.setVehicle(slot, vehicleType)
				s.reprice(slot, s.head(slot))
				if r := &s.routes[slot]; r.broken || r.overload > s.overloadAllowed || s.objective() >= before {
					s.rollBack(start)
				}
			}
		}
	}
}

// looksCheaper is a quick test, on seats and distance alone, of whether a vehicle is worth trying.
func (s *Search) looksCheaper(slot int32, vehicle *Vehicle) bool {
	r := &s.routes[slot]
	// With a dump, room is counted trip by trip, so only the trial can tell whether the loads fit.
	if vehicle.Pool != r.vehicle.Pool && !s.isFree(vehicle) || vehicle.Seats < r.vehicle.Seats-s.room[slot] {
		return false
	}
	head, distances := &s.calls[s.head(slot)], s.tables[vehicle.Table].Distance
	last := &s.calls[s.calls[s.tail(slot)].prev]
	distance := r.distance - int64(head.leg+last.leg) +
		int64(distances[int(vehicle.Start)*s.nodes+int(s.calls[head.next].node)]+distances[int(last.node)*s.nodes+int(vehicle.End)])
	now := r.vehicle.FixedCost + r.vehicle.DistanceCost*r.distance + s.overloadCost*int64(r.overload)
	return vehicle.FixedCost+vehicle.DistanceCost*distance < now
}
