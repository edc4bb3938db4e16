package search

// chooser holds the working memory for problems in which riders choose among sites.
type chooser struct {
	// demand is the seats of the waiting riders who can use each site.
	demand []int32
	// users lists, for each site, the riders who can use it.
	users [][]int32
	// isWaiting marks the riders counted in demand.
	isWaiting []bool
	// favourite is each rider's least option cost.
	favourite []int64
	deferred  []int32
	chain     chainSearch
}

func newChooser(p *Problem, slots int) chooser {
	c := chooser{
		demand: make([]int32, len(p.Sites)), users: make([][]int32, len(p.Sites)),
		isWaiting: make([]bool, len(p.Riders)), favourite: make([]int64, len(p.Riders)),
		chain: chainSearch{visited: make([]int32, slots), saturated: make([]int32, slots)},
	}
	for rider := range p.Riders {
		c.favourite[rider] = unaffordable
		for _, option := range p.Riders[rider].Options {
			c.users[option.Site] = append(c.users[option.Site], int32(rider))
			c.favourite[rider] = min(c.favourite[rider], option.Cost)
		}
	}
	return c
}

// recreateWithChoice seats riders at sites already called at, moving others along if need be, and
// opens a site for those who are left.
func (s *Search) recreateWithChoice(limit int64) bool {
	for _, rider := range s.waiting {
		s.setWaiting(rider, true)
	}
	s.chain.era++
	// Seating the easy riders first tells best which sites are needed, but may fill the routes
	// that those sites should join. Neither order is always right.
	easyFirst, put := s.random.chance(T.EasyFirst), s.deferred[:0]
	for _, rider := range s.waiting {
		switch {
		case s.objective() > limit:
		case easyFirst && !s.seat(rider, false), !easyFirst && s.hasOpenOption(rider):
			put = append(put, rider)
		case !easyFirst:
			s.serve(rider)
		}
	}
	for _, rider := range put {
		if s.objective() <= limit {
			s.serve(rider)
		}
	}
	s.deferred = put
	for _, rider := range s.waiting {
		s.setWaiting(rider, false)
	}
	return s.objective() <= limit
}

func (s *Search) setWaiting(rider int32, waiting bool) {
	if s.isWaiting[rider] == waiting {
		return
	}
	s.isWaiting[rider] = waiting
	who := &s.riders[rider]
	seats := max(1, who.Seats)
	if !waiting {
		seats = -seats
	}
	for i := range who.Options {
		s.demand[who.Options[i].Site] += seats
	}
}

func (s *Search) hasOpenOption(rider int32) bool {
	for _, option := range s.riders[rider].Options {
		if s.calls[option.Site].route != none {
			return true
		}
	}
	return false
}

func (s *Search) serve(rider int32) {
	if !s.isWaiting[rider] || s.seat(rider, false) {
		return
	}
	option, cost := s.bestJoin(rider)
	if s.open(rider, cost) {
		return
	}
	if option != none {
		s.join(rider, option)
	} else if !s.seat(rider, true) {
		s.strand(rider)
	}
	s.setWaiting(rider, false)
}

// seat serves a rider without opening a site. Unless desperate, it declines where opening one
// might well be cheaper.
func (s *Search) seat(rider int32, desperate bool) bool {
	option, cost := s.bestJoin(rider)
	switch {
	case option == none && s.seatByChain(rider, desperate):
	case option != none && (desperate || cost-s.favourite[rider] <= s.joinTolerance):
		s.join(rider, option)
	default:
		return false
	}
	s.setWaiting(rider, false)
	return true
}

func (s *Search) join(rider, option int32) {
	site := s.riders[rider].Options[option].Site
	s.board(rider, option)
	s.reprice(s.calls[site].route, site)
}

// bestJoin finds the cheapest option whose site is called at by a route that can take the rider.
func (s *Search) bestJoin(rider int32) (best int32, least int64) {
	who := &s.riders[rider]
	best, least = none, unaffordable
	for i := range who.Options {
		option := &who.Options[i]
		if slot := s.calls[option.Site].route; slot == none || s.room[slot] < who.Seats || option.Cost >= least {
			continue
		}
		if cost := s.joinCost(who, option); cost < least {
			best, least = int32(i), cost
		}
	}
	return best, least
}

// joinCost is the change in the objective if a rider joins a route that has room.
func (s *Search) joinCost(who *Rider, option *Option) int64 {
	if !s.placeAdmits(option.Site, who) {
		return unaffordable
	}
	if !s.timed {
		return option.Cost
	}
	c := &s.calls[option.Site]
	r := &s.routes[c.route]
	middle := *s.own(option.Site)
	middle.add(who, option.MaxRide, r.vehicle)
	return option.Cost + s.change(r, s.judgeWith(r, c.prev, s.calls[c.prev].legTime, &middle, c.legTime, c.next, r.distance))
}

// placeAdmits reports whether the limits of the site's place allow one more rider.
func (s *Search) placeAdmits(site int32, who *Rider) bool {
	place := s.sites[site].Place
	return place == 0 || s.limitsAdmit(place, who.Heads)
}

func (s *Search) limitsAdmit(place, heads int32) bool {
	limits := &s.problem.Places[place-1]
	if s.placeHeads[place] == 0 {
		for _, rival := range limits.Rivals {
			if s.placeHeads[rival+1] > 0 {
				return false
			}
		}
	}
	return s.placeHeads[place]+heads <= limits.MaxHeads
}

// open calls at a new site for the rider, if that costs less than the limit. Sites are compared by
// their cost for each waiting seat that they could serve, as in greedy set covering.
func (s *Search) open(rider int32, limit int64) bool {
	who := &s.riders[rider]
	s.gatherGaps(who.Options[0].Site, who.Seats)
	best := s.bestOpening(rider, limit, true)
	if best.cost == unaffordable && s.gatherAllGaps(who.Seats) {
		best = s.bestOpening(rider, limit, true)
	}
	if best.cost == unaffordable {
		best = s.bestOpening(rider, limit, false)
	}
	if best.cost == unaffordable {
		return false
	}
	s.insert(rider, &best)
	s.setWaiting(rider, false)
	s.chain.era++
	// Those with no other site left must not find their seats taken.
	site := who.Options[best.option].Site
	for _, other := range s.users[site] {
		if s.isWaiting[other] && s.closedOptions(other, 1) == 0 {
			s.seat(other, false)
		}
	}
	return true
}

// bestOpening ranks the rider's closed sites. If careful, a route must have room for all the
// waiting riders whose last hope the site is.
func (s *Search) bestOpening(rider int32, limit int64, careful bool) insertion {
	who := &s.riders[rider]
	best, leastRank := insertion{cost: unaffordable}, float64(unaffordable)
	for i := range who.Options {
		site := who.Options[i].Site
		if s.calls[site].route != none || !s.placeAdmits(site, who) {
			continue
		}
		demand := min(s.demand[site], s.expectedSeats)
		weight := float64(max(1, demand)) * (1 + float64(T.Noise*s.random.unit()))
		reserve := who.Seats
		if careful {
			reserve = max(reserve, s.captiveSeats(site))
			if s.wholeSites {
				reserve = max(reserve, demand)
			}
		}
		bar := int64(min(float64(limit), float64(leastRank*weight)-s.openingBias))
		found := insertion{cost: bar}
		s.scanGaps(rider, int32(i), reserve, &found)
		if s.soloCost[rider] < found.cost {
			s.scanNewRoutes(rider, int32(i), reserve, &found)
		}
		if found.cost < bar {
			best, leastRank = found, (float64(found.cost)+s.openingBias)/weight
		}
	}
	return best
}

// captiveSeats counts the seats of waiting riders who can use no other site than this one.
func (s *Search) captiveSeats(site int32) (seats int32) {
	for _, rider := range s.users[site] {
		if s.isWaiting[rider] && s.closedOptions(rider, 2) == 1 && (len(s.riders[rider].Options) == 1 || s.wholeSites) {
			seats += s.riders[rider].Seats
		}
	}
	return seats
}

// closedOptions counts the rider's sites that are not called at, up to a limit.
func (s *Search) closedOptions(rider int32, limit int) (count int) {
	for _, option := range s.riders[rider].Options {
		if s.calls[option.Site].route == none {
			if count++; count == limit {
				break
			}
		}
	}
	return count
}
