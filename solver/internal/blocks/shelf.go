package blocks

import "math"

// shelf is a row of trips in order of a time. It finds the trip with the least value among those
// in a span of time, without looking at each.
type shelf struct {
	// trips are ranks in working order.
	trips []int32
	times []int
	// firstIn has the first place in each bucket of 1<<shift seconds, counted from times[0].
	firstIn []int32
	shift   uint
	// least is a binary tree over the places, with the leaves in its second half.
	least []offer
}

type offer struct {
	value int64
	place int32
}

// withdrawn is above any value, and leaves room to add a cost.
const withdrawn = math.MaxInt64 / 2

func better(a, b offer) offer {
	if b.value < a.value || b.value == a.value && b.place < a.place {
		return b
	}
	return a
}

// put adds a trip, and gives its place. Times must not decrease.
func (s *shelf) put(trip, time int) int32 {
	s.trips, s.times = append(s.trips, int32(trip)), append(s.times, time)
	return int32(len(s.trips) - 1)
}

// seal ends the putting.
func (s *shelf) seal() {
	for (s.times[len(s.times)-1]-s.times[0])>>s.shift > 2*len(s.times) {
		s.shift++
	}
	for place, time := range s.times {
		for len(s.firstIn) <= (time-s.times[0])>>s.shift {
			s.firstIn = append(s.firstIn, int32(place))
		}
	}
	s.least = make([]offer, 2*len(s.trips))
}

// from gives the first place whose time is not before the given one.
func (s *shelf) from(time int) int {
	if time <= s.times[0] {
		return 0
	}
	if time > s.times[len(s.times)-1] {
		return len(s.times)
	}
	place := int(s.firstIn[(time-s.times[0])>>s.shift])
	for s.times[place] < time {
		place++
	}
	return place
}

// stock gives every trip a new value.
func (s *shelf) stock(value func(trip int) int64) {
	count := len(s.trips)
	for place, trip := range s.trips {
		s.least[count+place] = offer{value(int(trip)), int32(place)}
	}
	for node := count - 1; node > 0; node-- {
		s.least[node] = better(s.least[2*node], s.least[2*node+1])
	}
}

// withdraw hides a place until the next stock.
func (s *shelf) withdraw(place int32) {
	node := len(s.trips) + int(place)
	s.least[node].value = withdrawn
	for node /= 2; node > 0; node /= 2 {
		s.least[node] = better(s.least[2*node], s.least[2*node+1])
	}
}

// best gives the least offer among the trips after a rank with times from fromS to before untilS.
func (s *shelf) best(after int, fromS, untilS int) offer {
	low, high := s.from(fromS), s.from(untilS)
	for low < high && int(s.trips[low]) <= after {
		low++
	}
	best := offer{value: withdrawn}
	for low, high = low+len(s.trips), high+len(s.trips); low < high; low, high = (low+1)/2, high/2 {
		if low&1 == 1 {
			best = better(best, s.least[low])
		}
		if high&1 == 1 {
			best = better(best, s.least[high-1])
		}
	}
	return best
}
