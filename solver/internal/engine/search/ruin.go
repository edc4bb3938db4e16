package search

const (
	longestString = 10
	// An iteration removes so many calls on average: fewer where each brings several riders, or where more can be ousted.
	meanRemoved          = 10
	meanRemovedRehearsed = 8
	meanRemovedChoice    = 7
	// Streets fall into loops that must move whole, and trips of more than longTripArcs have large ones.
	longTripArcs      = 20
	longestStringArcs = 20
	meanRemovedArcs   = 15
	// spareMorePercent is high, so a split string mostly takes both ends of a route.
	spareMorePercent = 99
)

// chosenString is a string of calls to remove. They follow anchor, and are in Search.doomed up to end.
type chosenString struct{ anchor, end int32 }

// dropStrings removes the chosen strings.
func (s *Search) dropStrings() {
	from := int32(0)
	for _, str := range s.strings {
		for _, site := range s.doomed[from:str.end] {
			s.drop(site)
		}
		s.reprice(s.calls[str.anchor].route, str.anchor)
		from = str.end
	}
	s.strings, s.doomed = s.strings[:0], s.doomed[:0]
	if s.unloading {
		for _, slot := range s.editedSlots() {
			s.closeEmptyTrips(slot)
			s.reprice(slot, s.head(slot))
		}
	}
}

// chooseStrings picks a string of calls from each of some trips that pass near the seed site.
func (s *Search) chooseStrings(seed int32) {
	s.strings, s.doomed = s.strings[:0], s.doomed[:0]
	if s.totals.routes == 0 {
		return
	}
	longest := smaller(s.longestString, s.meanRouteSize)
	strings := 1 + int(s.random.unit()*(4*s.meanRemoved/(1+longest)-1))
	s.ruinStamp++
	for _, site := range s.neighboursOf(seed) {
		if s.calls[site].route == none {
			continue
		}
		start, load := s.tripStart(site)
		if s.ruined[start] == s.ruinStamp {
			continue
		}
		s.ruined[start] = s.ruinStamp
		s.chooseString(site, 1+int32(s.random.unit()*smaller(float64(load.size), longest)), load.size)
		if strings--; strings <= 0 {
			return
		}
	}
}

// chooseString picks `length` calls around a site, of the `size` in its trip. Half the time it spares a stretch in their
// midst, so that calls can move from one part of a route to another.
func (s *Search) chooseString(site, length, size int32) {
	calls := s.calls
	spared, sparedFrom := int32(0), int32(0)
	if length > 1 && length < size && s.random.chance(50) {
		spared, sparedFrom = 1, 1+s.random.below(length-1)
		for length+spared < size && s.random.chance(spareMorePercent) {
			spared++
		}
	}
	span := length + spared
	before, after := int32(0), int32(0)
	for at := calls[site].prev; at < s.workCount && before < span-1; at = calls[at].prev {
		before++
	}
	for at := calls[site].next; at < s.workCount && after < span-1; at = calls[at].next {
		after++
	}
	least := span - 1 - after
	for back := least + s.random.below(before-least+1); back > 0; back-- {
		site = calls[site].prev
	}
	anchor := calls[site].prev
	for i := range span {
		if i < sparedFrom || i >= sparedFrom+spared {
			s.doomed = append(s.doomed, site)
		}
		site = calls[site].next
	}
	s.strings = append(s.strings, chosenString{anchor, int32(len(s.doomed))})
}

// shed drops calls at random from a route until it breaks no rule.
func (s *Search) shed(slot int32) {
	r := &s.routes[slot]
	for r.broken || r.overload > 0 {
		site := s.randomCall(slot)
		if site >= s.workCount || s.unloading && !r.broken && s.roomAfter(site) >= 0 {
			continue
		}
		anchor := s.calls[site].prev
		s.drop(site)
		if s.unloading {
			s.closeEmptyTrips(slot)
		}
		s.reprice(slot, anchor)
	}
}

func (s *Search) randomCall(slot int32) int32 {
	site := s.calls[s.head(slot)].next
	for steps := s.random.below(s.routes[slot].size); steps > 0; steps-- {
		site = s.calls[site].next
	}
	return site
}

// dissolve drops every call of a route, the last first, so that a trip is empty when its dump goes.
func (s *Search) dissolve(slot int32) {
	for s.routes[slot].size > 0 {
		s.drop(s.calls[s.tail(slot)].prev)
	}
	s.reprice(slot, s.head(slot))
}

// smaller stands in for min, which is a call in wasm, for the sake of NaN.
func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
