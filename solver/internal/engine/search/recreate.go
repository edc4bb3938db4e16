package search

import "slices"

// recreate serves the waiting riders one by one, each where it costs least. Those that fit
// nowhere go to s.stranded. It gives up, and returns false, once the objective passes the limit:
// serving a rider all but never lowers it.
func (s *Search) recreate(limit int64) bool {
	s.orderWaiting()
	if s.choice {
		return s.recreateWithChoice(limit)
	}
	for _, rider := range s.waiting {
		if best := s.bestInsertion(rider); best.cost == unaffordable {
			s.strand(rider)
		} else {
			s.insert(rider, &best)
		}
		if s.objective() > limit {
			return false
		}
	}
	return true
}

// bestInsertion finds where a rider who has no choice of site costs least.
func (s *Search) bestInsertion(rider int32) insertion {
	best := insertion{cost: unaffordable}
	if s.plain {
		s.scanPlain(rider, &best)
	} else {
		s.gatherGaps(rider, s.riders[rider].Seats)
		s.scanGaps(rider, 0, 0, &best)
		if best.cost == unaffordable && (!s.unloading || s.affordsAllGaps()) && s.gatherAllGaps(s.riders[rider].Seats) {
			s.scanGaps(rider, 0, 0, &best)
		}
	}
	if s.soloCost[rider] < best.cost {
		s.scanNewRoutes(rider, 0, 0, &best)
	}
	if s.unloading {
		s.scanNewTrips(rider, &best)
	}
	return best
}

func (s *Search) strand(rider int32) {
	s.stranded = append(s.stranded, rider)
	s.absencePenalty += s.penaltyFor(rider)
}

// orderWaiting picks one of the orders of Christiaens and Vanden Berghe (2020): at random, the
// hardest to fit first, the furthest first, or the nearest first.
func (s *Search) orderWaiting() {
	s.random.shuffle(s.waiting)
	switch draw := s.random.below(11); {
	case draw < 4:
	case draw < 8:
		sortByKey(s.waiting, s.bulk, -1)
	case draw < 10:
		sortByKey(s.waiting, s.soloCost, -1)
	default:
		sortByKey(s.waiting, s.soloCost, 1)
	}
}

// sortByKey is a stable sort by sign times key. Short lists, the usual case, avoid all calls.
func sortByKey(items []int32, keys []int64, sign int64) {
	if len(items) > 48 {
		slices.SortStableFunc(items, func(a, b int32) int { return int(min(1, max(-1, sign*(keys[a]-keys[b])))) })
		return
	}
	for i := 1; i < len(items); i++ {
		item, j := items[i], i
		for key := sign * keys[item]; j > 0 && sign*keys[items[j-1]] > key; j-- {
			items[j] = items[j-1]
		}
		items[j] = item
	}
}
