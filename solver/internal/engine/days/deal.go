package days

import "slices"

// deal cuts one stretch of time out of many days, and gives the pieces back in the cheapest way.
// With a stretch to the end of the day it swaps tails, and with the whole day it swaps buses.
func (c *Chainer) deal(st *state, size int, noise int64) int {
	anchor := c.randomStint(st)
	from, to := c.stretchAround(st, anchor)
	indexes := c.sample(st, size, anchor.peak)
	c.holes = c.holes[:0]
	for _, index := range indexes {
		d := st.days[index]
		first, end := d.countBefore(from), d.countBefore(to)
		if d.kind == noBus {
			first, end = 0, 1
		}
		c.holes = append(c.holes, c.cut(d, first, end))
	}
	for _, empty := range c.appendUnused(nil, st, 2) {
		c.holes, indexes = append(c.holes, c.cut(empty, 0, 0)), append(indexes, newIndex)
	}
	// A hole may stay empty, so only the pieces that hold runs need a place.
	var givers []int
	for i := range c.holes {
		if c.holes[i].from < c.holes[i].to {
			givers = append(givers, i)
		}
	}
	pieces := make([][]stint, len(c.holes))
	for row, column := range c.matcher.match(c.pricePieces(givers, st.drains, noise), len(givers), len(c.holes)) {
		pieces[column] = c.holes[givers[row]].contents()
	}
	c.refill(st, indexes, pieces)
	return (len(givers) + 2) * len(c.holes)
}

// pricePieces gives, for the contents of each giver and for each hole, how much more the day costs
// with them than empty. A hole that cannot be left empty counts as very dear when it is.
func (c *Chainer) pricePieces(givers []int, drains bool, noise int64) []int64 {
	c.prices = resized(c.prices, len(givers)*len(c.holes))
	for column := range c.holes {
		h := &c.holes[column]
		empty := min(c.priceFilled(h, nil, drains), headPrice<<10)
		for row, giver := range givers {
			c.prices[row*len(c.holes)+column] = c.blurred(c.priceFilled(h, c.holes[giver].contents(), drains), empty, noise)
		}
	}
	return c.prices
}

// blurred gives how much more a day costs filled than empty, with some noise, or barred.
func (c *Chainer) blurred(filled, empty, noise int64) int64 {
	switch {
	case filled >= barred:
		return filled
	case noise > 0:
		return filled - empty + c.random.Int64N(noise)
	}
	return filled - empty
}

// refill puts each piece in its hole, unless some day would break a rule.
func (c *Chainer) refill(st *state, indexes []int, pieces [][]stint) {
	made := make([]*day, len(pieces))
	for i, piece := range pieces {
		if h := &c.holes[i]; !slices.EqualFunc(piece, h.contents(), func(a, b stint) bool { return a.run == b.run }) {
			if made[i] = c.fill(h, piece); made[i] == nil {
				return
			}
		}
	}
	for i, d := range made {
		if d != nil {
			st.put(indexes[i], d)
		}
	}
	st.dropEmptyDays()
}

// stretchAround picks the times between which a deal cuts.
func (c *Chainer) stretchAround(st *state, anchor stint) (from, to int32) {
	at, reach := anchor.middle(), int32(c.usualDuration)
	switch c.random.IntN(8) {
	case 0:
		return -Never, Never
	case 1:
		return -Never, at + 1
	case 2, 3:
		return at, Never
	case 4, 5:
		other := c.randomStint(st).middle()
		return min(at, other), max(at, other) + 1
	default:
		return at - c.random.Int32N(reach), at + 1 + c.random.Int32N(reach)
	}
}

func (s stint) middle() int32 { return (s.earliest.usual + s.latest.usual + s.Duration) / 2 }

func (d *day) countBefore(time int32) (count int) {
	for count < len(d.stints) && d.stints[count].middle() < time {
		count++
	}
	return count
}
