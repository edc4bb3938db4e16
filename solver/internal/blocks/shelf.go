package blocks

import "math"

// row is lots in order of a time. It finds those in a span of time at once.
type row struct {
	lots  []int32
	times []int
	// firstIn has the first place in each bucket of 1<<shift seconds, counted from times[0].
	firstIn []int32
	shift   uint
}

// put adds a lot, and gives its place. Times must not decrease.
func (r *row) put(lot, time int) int32 {
	r.lots, r.times = append(r.lots, int32(lot)), append(r.times, time)
	return int32(len(r.lots) - 1)
}

// seal ends the putting.
func (r *row) seal() {
	for (r.times[len(r.times)-1]-r.times[0])>>r.shift > 2*len(r.times) {
		r.shift++
	}
	for place, time := range r.times {
		for len(r.firstIn) <= (time-r.times[0])>>r.shift {
			r.firstIn = append(r.firstIn, int32(place))
		}
	}
}

// from gives the first place whose time is not before the given one.
func (r *row) from(time int) int {
	if time <= r.times[0] {
		return 0
	}
	if time > r.times[len(r.times)-1] {
		return len(r.times)
	}
	place := int(r.firstIn[(time-r.times[0])>>r.shift])
	for r.times[place] < time {
		place++
	}
	return place
}

// after is from, less the pieces that do not come after a rank.
func (r *row) after(rank, time int) int {
	place := r.from(time)
	for place < len(r.lots) && int(r.lots[place]) <= rank {
		place++
	}
	return place
}

// offer is the cheapest of some lots, with its value and that of the next cheapest.
type offer struct {
	least, second int64
	lot           int32
}

// unaffordable is above any value, and leaves room to add a cost.
const unaffordable = math.MaxInt64 / 2

var noOffer = offer{least: unaffordable, second: unaffordable}

// with is written to compile without a jump, which the processor could not foresee.
func (a offer) with(b offer) offer {
	if b.least < a.least {
		a.lot = b.lot
	}
	return offer{min(a.least, b.least), min(max(a.least, b.least), a.second, b.second), a.lot}
}

// shelf has a value for each place of a row, and finds the least in a span without looking at each.
// It is a binary tree, with the leaves in its second half.
type shelf []offer

func newShelf(lots []int32, value func(lot int32) int64) shelf {
	s := make(shelf, 2*len(lots))
	for place, lot := range lots {
		s[len(lots)+place] = offer{value(lot), unaffordable, lot}
	}
	for node := len(lots) - 1; node > 0; node-- {
		s[node] = s[2*node].with(s[2*node+1])
	}
	return s
}

func (s shelf) raise(place int32, by int64) {
	node := len(s)/2 + int(place)
	s[node].least += by
	for node /= 2; node > 0; node /= 2 {
		best := s[2*node].with(s[2*node+1])
		if best == s[node] {
			return
		}
		s[node] = best
	}
}

// best looks at the places from low to before high.
func (s shelf) best(low, high int) offer {
	best := noOffer
	for low, high = low+len(s)/2, high+len(s)/2; low < high; low, high = (low+1)>>1, high>>1 {
		if low&1 == 1 {
			best = best.with(s[low])
		}
		if high&1 == 1 {
			best = best.with(s[high-1])
		}
	}
	return best
}
