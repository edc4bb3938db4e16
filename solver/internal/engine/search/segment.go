package search

// segment sums up a stretch of route, so that two stretches merge in constant time (Vidal et al.
// 2014). This file has all the rules on loads and times. Problems that need no more than sums of
// them, the seats and the duration, do without segments.
type segment struct {
	// aboard is heads times time, counted within the stretch for the riders served in it.
	aboard        int64
	time, loading int32
	// inSlack is the time that the stretch's inbound riders may still ride after it ends, and
	// outSlack the time that its outbound riders may have ridden before it starts.
	inSlack, outSlack               int32
	inHeads, outHeads               int32
	inSeats, outSeats, peakSeats    int32
	inChairs, outChairs, peakChairs int32
}

func emptySegment(serviceTime int32) segment {
	return segment{time: serviceTime, inSlack: Unlimited, outSlack: Unlimited}
}

// merge sets m to a, then a drive of legTime, then b. It may be the same as a or b.
func (m *segment) merge(a *segment, legTime int32, b *segment) {
	before, after := a.time+legTime, legTime+b.time
	m.aboard = a.aboard + b.aboard + int64(a.inHeads)*int64(after) + int64(b.outHeads)*int64(before)
	m.inSlack = min(a.inSlack-after, b.inSlack)
	m.outSlack = min(a.outSlack, b.outSlack-before)
	m.time, m.loading = before+b.time, a.loading+b.loading
	m.peakSeats = max(a.peakSeats+b.outSeats, a.inSeats+b.peakSeats)
	m.peakChairs = max(a.peakChairs+b.outChairs, a.inChairs+b.peakChairs)
	m.inHeads, m.outHeads = a.inHeads+b.inHeads, a.outHeads+b.outHeads
	m.inSeats, m.outSeats = a.inSeats+b.inSeats, a.outSeats+b.outSeats
	m.inChairs, m.outChairs = a.inChairs+b.inChairs, a.outChairs+b.outChairs
}

// add serves one more rider in a segment that is a single call. Riders get off before others get on.
func (m *segment) add(rider *Rider, maxRide int32, vehicle *Vehicle) {
	if vehicle.Lags != nil {
		maxRide -= vehicle.Lags[rider.Class]
	}
	seats := rider.Seats + rider.Chairs*vehicle.SeatsPerChair
	m.time, m.loading = m.time+rider.ServiceTime, m.loading+rider.LoadingTime
	if rider.Outbound {
		m.outSlack = min(m.outSlack, maxRide)
		m.outHeads, m.outSeats, m.outChairs = m.outHeads+rider.Heads, m.outSeats+seats, m.outChairs+rider.Chairs
	} else {
		m.inSlack = min(m.inSlack, maxRide)
		m.inHeads, m.inSeats, m.inChairs = m.inHeads+rider.Heads, m.inSeats+seats, m.inChairs+rider.Chairs
	}
	m.peakSeats, m.peakChairs = max(m.inSeats, m.outSeats), max(m.inChairs, m.outChairs)
}

// verdict is what a whole route costs, and how far it is from the rules.
type verdict struct {
	cost int64
	// overload is the seats lacking, which the search may tolerate for a while.
	overload int32
	// broken is set if any other rule is.
	broken bool
}

// judge prices a segment that is a whole route.
func (m *segment) judge(vehicle *Vehicle, distance, rideCost int64) verdict {
	return verdict{
		cost:     vehicle.FixedCost + vehicle.DistanceCost*distance + vehicle.TimeCost*int64(m.time) + rideCost*m.aboard,
		overload: max(0, m.peakSeats-vehicle.Seats),
		broken:   m.inSlack|m.outSlack|(vehicle.MaxDuration-m.time-m.loading)|(vehicle.Chairs-m.peakChairs) < 0,
	}
}

// label caches a call's segments. They are brought up to date on demand: an iteration edits one
// small part of a route, so most of them stay valid.
type label struct {
	own, prefix, suffix          segment
	hasOwn, hasPrefix, hasSuffix bool
}

func (s *Search) own(id int32) *segment {
	l := &s.labels[id]
	if !l.hasOwn {
		l.own, l.hasOwn = emptySegment(s.sites[id].ServiceTime), true
		vehicle := s.routes[s.calls[id].route].vehicle
		for r := s.firstRider[id]; r != none; r = s.tickets[r].next {
			l.own.add(&s.riders[r], s.riders[r].Options[s.tickets[r].option].MaxRide, vehicle)
		}
	}
	return &l.own
}

// prefix gives the route from its start up to and including the call.
func (s *Search) prefix(id int32) *segment {
	calls, labels := s.calls, s.labels
	at := id
	for !labels[at].hasPrefix {
		at = calls[at].prev
	}
	for at != id {
		next := calls[at].next
		labels[next].prefix.merge(&labels[at].prefix, calls[at].legTime, s.own(next))
		labels[next].hasPrefix = true
		at = next
	}
	return &labels[id].prefix
}

// suffix gives the route from the call to its end.
func (s *Search) suffix(id int32) *segment {
	calls, labels := s.calls, s.labels
	at := id
	for !labels[at].hasSuffix {
		at = calls[at].next
	}
	for at != id {
		prev := calls[at].prev
		labels[prev].suffix.merge(s.own(prev), calls[prev].legTime, &labels[at].suffix)
		labels[prev].hasSuffix = true
		at = prev
	}
	return &labels[id].suffix
}

// outdate drops the prefixes from one call onwards and the suffixes from another backwards.
func (s *Search) outdate(prefixesFrom, suffixesFrom int32) {
	calls, labels := s.calls, s.labels
	for at := prefixesFrom; at < s.siteCount && labels[at].hasPrefix; at = calls[at].next {
		labels[at].hasPrefix = false
	}
	for at := suffixesFrom; at < s.siteCount && labels[at].hasSuffix; at = calls[at].prev {
		labels[at].hasSuffix = false
	}
}

// judgeWith prices the route made of everything up to `before`, a middle call, and everything
// from `after`.
func (s *Search) judgeWith(r *route, before, timeIn int32, middle *segment, timeOut, after int32, distance int64) verdict {
	var whole segment
	whole.merge(s.prefix(before), timeIn, middle)
	whole.merge(&whole, timeOut, s.suffix(after))
	return whole.judge(r.vehicle, distance, s.problem.RideCost)
}

// reprice brings a route's verdict and the totals up to date after edits near the call `at`.
func (s *Search) reprice(slot, at int32) {
	r := &s.routes[slot]
	var now verdict
	switch {
	case r.size == 0:
		s.room[slot] = noRoom
	case s.timed:
		var whole segment
		whole.merge(s.prefix(at), s.calls[at].legTime, s.suffix(s.calls[at].next))
		now = whole.judge(r.vehicle, r.distance, s.problem.RideCost)
		s.room[slot] = r.vehicle.Seats - whole.peakSeats
		if s.bothWays {
			s.room[slot] = r.vehicle.Seats - min(whole.inSeats, whole.outSeats)
		}
	default:
		now.cost = r.vehicle.FixedCost + r.vehicle.DistanceCost*r.distance
		now.overload = max(0, r.seats-r.vehicle.Seats)
		s.room[slot] = r.vehicle.Seats - r.seats
		if s.clocked {
			now.cost, now.broken = now.cost+r.vehicle.TimeCost*r.time, r.time > int64(r.vehicle.MaxDuration)
		}
		if s.unloading {
			now.overload, s.room[slot] = r.lacking, r.vehicle.Seats
		}
	}
	s.totals.cost += now.cost - r.cost
	s.totals.overload += int64(now.overload - r.overload)
	if now.broken != r.broken {
		if now.broken {
			s.totals.broken++
		} else {
			s.totals.broken--
		}
	}
	r.verdict = now
}
