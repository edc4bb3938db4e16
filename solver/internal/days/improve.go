package days

import "slices"

const (
	// dealSize is the most days that take part in one deal.
	dealSize = 64
	// roundEffort is about the number of places that a round prices.
	roundEffort = 40_000
	// patience is the number of fruitless rounds after which a problem that fits in one deal rests.
	patience = 30
)

// Improve searches for the given number of rounds. A round takes a few milliseconds at most.
func (c *Chainer) Improve(rounds int) {
	for range rounds {
		size := len(c.draft.days)
		if size == 0 && len(c.best.days) == 0 || c.idleRounds >= patience*(1+size*size/dealSize/dealSize) {
			return
		}
		draftBefore, bestBefore := c.draft.objective(), c.best.objective()
		effort := min(roundEffort, 40*(size+2)*(size+2))
		c.improve(c.draft, effort*3/4)
		c.promoteDraft()
		c.improve(c.best, effort/4)
		if c.idleRounds++; c.draft.objective().beats(draftBefore) || c.best.objective().beats(bestBefore) {
			c.idleRounds = 0
		}
	}
}

func (c *Chainer) improve(ro *roster, effort int) {
	for effort > 0 && len(ro.days) > 0 {
		effort -= 20
		switch c.random.IntN(8) {
		case 0:
			effort -= c.rebuild(ro)
		case 1:
			effort -= c.tryPooled(ro)
		default:
			effort -= c.deal(ro)
		}
	}
}

// tryPooled tries another routing for some group. Like the other moves, it gives its effort.
func (c *Chainer) tryPooled(ro *roster) int {
	group := c.random.IntN(len(c.pools))
	if len(c.pools[group]) < 2 {
		return 0
	}
	offer := c.pools[group][c.random.IntN(len(c.pools[group]))]
	c.tryRouting(ro, group, offer)
	return len(offer.runs) * len(ro.days)
}

// rebuild takes out the runs of a few days, and inserts them one by one.
func (c *Chainer) rebuild(ro *roster) int {
	var runs []*run
	for _, index := range c.sample(ro, 1+c.random.IntN(4), c.randomStint(ro).peak) {
		for _, s := range ro.days[index].stints {
			runs = append(runs, s.run)
		}
	}
	c.random.Shuffle(len(runs), func(i, j int) { runs[i], runs[j] = runs[j], runs[i] })
	c.attempt(ro, func() { c.reinsert(ro, runs, 15*c.random.IntN(3)) })
	return len(runs) * len(ro.days)
}

func (c *Chainer) randomStint(ro *roster) stint {
	stints := ro.days[c.random.IntN(len(ro.days))].stints
	return stints[c.random.IntN(len(stints))]
}

// sample picks the indexes of some days. It favours undriven runs, and buses with little work in
// the peak.
func (c *Chainer) sample(ro *roster, size, peak int) []int {
	indexes := make([]int, len(ro.days))
	for i := range indexes {
		indexes[i] = i
	}
	size = min(size, len(indexes))
	for i := range size {
		pick := i + c.random.IntN(len(indexes)-i)
		for tries := 8; i%4 == 0 && tries > 0; tries-- {
			if rival := i + c.random.IntN(len(indexes)-i); ro.days[indexes[rival]].work[peak] < ro.days[indexes[pick]].work[peak] {
				pick = rival
			}
		}
		indexes[i], indexes[pick] = indexes[pick], indexes[i]
	}
	return indexes[:size]
}

// deal cuts one stretch of time out of many days, and gives the pieces back in the cheapest way.
// With a stretch to the end of the day it swaps tails, and with the whole day it swaps buses.
func (c *Chainer) deal(ro *roster) int {
	anchor := c.randomStint(ro)
	from, to := c.stretchAround(ro, anchor)
	indexes := c.sample(ro, dealSize, anchor.peak)
	c.holes = c.holes[:0]
	for _, index := range indexes {
		d := ro.days[index]
		first, end := d.countBefore(from), d.countBefore(to)
		if d.kind == noBus {
			first, end = 0, 1
		}
		c.holes = append(c.holes, c.cut(d, first, end))
	}
	for _, empty := range c.appendUnused(nil, ro, 2) {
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
	for row, column := range c.matcher.match(c.pricePieces(givers, ro.drains), len(givers), len(c.holes)) {
		pieces[column] = c.holes[givers[row]].contents()
	}
	c.refill(ro, indexes, pieces)
	return (len(givers) + 2) * len(c.holes)
}

// pricePieces gives, for the contents of each giver and for each hole, how much more the day costs
// with them than empty. A hole that cannot be left empty counts as very dear when it is.
func (c *Chainer) pricePieces(givers []int, drains bool) []int64 {
	c.prices = resized(c.prices, len(givers)*len(c.holes))
	for column := range c.holes {
		h := &c.holes[column]
		empty := min(c.priceFilled(h, nil, drains), headPrice<<10)
		for row, giver := range givers {
			price := c.priceFilled(h, c.holes[giver].contents(), drains)
			if price < barred {
				price -= empty
			}
			c.prices[row*len(c.holes)+column] = price
		}
	}
	return c.prices
}

// refill puts each piece in its hole, unless some day would break a rule.
func (c *Chainer) refill(ro *roster, indexes []int, pieces [][]stint) {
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
			ro.put(indexes[i], d)
		}
	}
	ro.dropEmptyDays()
}

// stretchAround picks the times between which a deal cuts.
func (c *Chainer) stretchAround(ro *roster, anchor stint) (from, to int32) {
	at, reach := anchor.middle(), int32(c.usualDuration)
	switch c.random.IntN(8) {
	case 0:
		return -Never, Never
	case 1:
		return -Never, at + 1
	case 2, 3:
		return at, Never
	case 4, 5:
		other := c.randomStint(ro).middle()
		return min(at, other), max(at, other) + 1
	default:
		return at - c.random.Int32N(reach), at + 1 + c.random.Int32N(reach)
	}
}

func (s stint) middle() int32 { return (s.earliest + s.latest + s.Duration) / 2 }

func (d *day) countBefore(time int32) (count int) {
	for count < len(d.stints) && d.stints[count].middle() < time {
		count++
	}
	return count
}
