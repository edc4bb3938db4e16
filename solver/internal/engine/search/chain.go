package search

import "slices"

// chainSearch holds the working memory of the search for augmenting paths.
type chainSearch struct {
	links []chainLink
	// visited is stamped for the routes of the current search, and saturated for routes from
	// which no path was found since a site last opened.
	visited, saturated []int32
	stamp, era         int32
}

// chainLink moves a rider to an option on a route, to make room for the rider of link `from`.
type chainLink struct {
	rider, option, slot, from int32
}

// seatByChain seats a rider on a full route by moving one of its riders to another route in reach,
// and so on until a route has room: an augmenting path, found breadth first.
func (s *Search) seatByChain(rider int32, desperate bool) bool {
	if !slices.ContainsFunc(s.room[:s.slots], func(room int32) bool { return room > 0 }) {
		return false
	}
	c := &s.chain
	c.stamp++
	c.links = c.links[:0]
	s.extendChain(rider, none, desperate)
	for i := 0; i < len(c.links); i++ {
		link := c.links[i]
		lacking := s.riders[link.rider].Seats - s.room[link.slot]
		for site := s.calls[s.head(link.slot)].next; site < s.siteCount; site = s.calls[site].next {
			for other := s.firstRider[site]; other != none; other = s.tickets[other].next {
				if who := &s.riders[other]; len(who.Options) > 1 && who.Seats >= lacking && s.extendChain(other, int32(i), desperate) {
					return s.applyChain()
				}
			}
		}
	}
	for _, link := range c.links {
		c.saturated[link.slot] = c.era
	}
	return false
}

// extendChain adds the rider's moves to routes not yet visited. It returns true, with that move
// last, if one of them can take the rider as it is.
func (s *Search) extendChain(rider, from int32, desperate bool) bool {
	c, who := &s.chain, &s.riders[rider]
	for i := range who.Options {
		option := &who.Options[i]
		slot := s.calls[option.Site].route
		if slot == none || c.visited[slot] == c.stamp || !desperate && option.Cost-s.favourite[rider] > s.joinTolerance {
			continue
		}
		if s.room[slot] >= who.Seats {
			if from != none && s.joinCost(who, option) < unaffordable {
				c.links = append(c.links, chainLink{rider, int32(i), slot, from})
				return true
			}
		} else if c.saturated[slot] != c.era {
			c.visited[slot] = c.stamp
			c.links = append(c.links, chainLink{rider, int32(i), slot, from})
		}
	}
	return false
}

// applyChain makes the moves from the last link back to the first. The search looked at seats
// only, so it takes them back if they break another rule.
func (s *Search) applyChain() bool {
	start, links := s.mark(), s.chain.links
	left := s.slotList[:0]
	for i := int32(len(links) - 1); i != none; i = links[i].from {
		link := links[i]
		if link.from != none {
			site := s.optionOf(link.rider).Site
			s.unboard(link.rider)
			s.reprice(s.calls[site].route, site)
			left = append(left, site)
		}
		who := &s.riders[link.rider]
		if s.room[link.slot] < who.Seats || s.joinCost(who, &who.Options[link.option]) >= unaffordable {
			s.rollBack(start)
			return false
		}
		s.join(link.rider, link.option)
	}
	for _, site := range left {
		s.closeIfEmpty(site)
	}
	s.slotList = left
	return true
}

func (s *Search) closeIfEmpty(site int32) {
	if c := s.calls[site]; s.firstRider[site] == none {
		s.unlink(site)
		s.reprice(c.route, c.prev)
	}
}

// settle moves each rider to the option of least cost among the sites called at, as far as the
// rules allow.
func (s *Search) settle(atAnyCost bool) {
	for moved := true; moved; {
		moved = false
		for rider := range s.riders {
			for option := range s.riders[rider].Options {
				moved = s.moveIfPreferred(int32(rider), int32(option), atAnyCost) || moved
			}
		}
	}
}

func (s *Search) moveIfPreferred(rider, option int32, atAnyCost bool) bool {
	who := &s.riders[rider]
	wanted := &who.Options[option]
	if s.tickets[rider].option == none || wanted.Cost >= s.optionOf(rider).Cost || s.calls[wanted.Site].route == none {
		return false
	}
	start, site := s.mark(), s.optionOf(rider).Site
	s.unboard(rider)
	s.reprice(s.calls[site].route, site)
	s.closeIfEmpty(site)
	if s.room[s.calls[wanted.Site].route] >= who.Seats && s.joinCost(who, wanted) < unaffordable {
		if s.join(rider, option); s.totals.broken == 0 && (atAnyCost || s.totals.cost <= start.totals.cost) {
			return true
		}
	}
	s.rollBack(start)
	return false
}
