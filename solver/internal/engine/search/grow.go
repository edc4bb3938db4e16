package search

import "slices"

// mostMisses is how many of the nearest riders in a row may fail to fit before a growing route counts as full.
const mostMisses = 24

// growRoutes serves waiting riders one route at a time. Each route begins with the dearest rider to serve alone,
// and takes the nearest for as long as they fit. Inserting riders in any order, as recreate does, would instead
// spread every route over the whole town, and take hundreds of iterations to mend. Near riders would also take seats on far
// routes, of which there would then be too many: annealing seldom does away with one.
func (s *Search) growRoutes() {
	sortByKey(s.waiting, s.soloCost, -1)
	left := slices.Clone(s.waiting)
	for len(left) > 0 {
		first, start := left[0], insertion{cost: unaffordable}
		left = left[1:]
		if option := s.closedOption(first); option != none {
			s.scanNewRoutes(first, option, 0, &start)
		}
		if start.cost < unaffordable {
			s.insert(first, &start)
			s.growRoute(s.optionOf(first).Site, left)
			left = slices.DeleteFunc(left, s.isServed)
		}
	}
	s.waiting = slices.DeleteFunc(s.waiting, s.isServed)
}

// growRoute adds riders to the route that calls at a site.
func (s *Search) growRoute(site int32, riders []int32) {
	const tried = 2 * Unlimited
	slot, away := s.calls[site].route, slices.Repeat([]int32{Unlimited}, len(riders))
	for misses := 0; misses < mostMisses; misses++ {
		row, nearest := s.tables[0].Distance[int(s.calls[site].node)*s.nodes:], none
		for i, rider := range riders {
			if away[i] == tried {
				continue
			}
			for _, node := range s.sites[s.riders[rider].Options[0].Site].Ways {
				away[i] = min(away[i], row[node])
			}
			if nearest == none || away[i] < away[nearest] {
				nearest = i
			}
		}
		if nearest == none {
			return
		}
		if away[nearest] = tried; s.addTo(slot, riders[nearest]) {
			site, misses = s.optionOf(riders[nearest]).Site, -1
		}
	}
}

// addTo serves a rider on a route, or at a site that is already called at, and reports whether it could.
func (s *Search) addTo(slot, rider int32) bool {
	if s.choice {
		if option, _ := s.bestJoin(rider); option != none {
			s.join(rider, option)
			return true
		}
	}
	option, best := s.closedOption(rider), insertion{cost: s.soloCost[rider]}
	if option == none || s.room[slot] < s.riders[rider].Seats {
		return false
	}
	s.gaps = s.gaps[:0]
	for at := s.head(slot); at != s.tail(slot); at = s.calls[at].next {
		s.gaps = append(s.gaps, at)
	}
	if s.scanGaps(rider, option, 0, &best); best.cost == s.soloCost[rider] {
		return false
	}
	s.insert(rider, &best)
	return true
}

// closedOption gives the first of a rider's options whose site could be opened, or none.
func (s *Search) closedOption(rider int32) int32 {
	who := &s.riders[rider]
	return int32(slices.IndexFunc(who.Options, func(o Option) bool { return s.calls[o.Site].route == none && s.placeAdmits(o.Site, who) }))
}
