package days

import (
	"cmp"
	"slices"
)

// Mates on different buses have a price. Moving one alone would seldom pay it, so the moves here take them together.

type mate struct {
	*run
	// cost is half of the pair's, as each of its buses pays.
	cost int64
}

func (r *rules) pairMates(runs []*run) {
	for _, one := range runs {
		for _, given := range one.Mates {
			other := runs[given.Run]
			one.mates, other.mates = append(one.mates, mate{other, given.Cost / 2}), append(other.mates, mate{one, given.Cost / 2})
			r.hasMates = true
		}
	}
	for _, one := range runs {
		if len(one.mates) > 0 {
			one.partner = slices.MaxFunc(one.mates, func(a, b mate) int { return cmp.Compare(a.cost, b.cost) }).run
		}
	}
}

// parting gives what a day, in three parts, pays for the mates that it lacks.
func (r *rules) parting(a, b, c []stint) (cost int64) {
	if !r.hasMates {
		return 0
	}
	for _, part := range [...][]stint{a, b, c} {
		for i := range part {
			for _, m := range part[i].mates {
				if !holds(a, m.run) && !holds(b, m.run) && !holds(c, m.run) {
					cost += m.cost
				}
			}
		}
	}
	return cost
}

func holds(stints []stint, one *run) bool {
	for i := range stints {
		if stints[i].run == one {
			return true
		}
	}
	return false
}

func (one *run) isBoundTo(other *run) bool { return one.partner == other || other.partner == one }

// usualMiddle orders runs that are not on one day yet.
func (one *run) usualMiddle() int32 { return one.Earliest + one.Latest + one.Duration }

// bundlesOf joins runs with their partners, as far as the clock lets one bus drive them.
func bundlesOf(runs []*run) (bundles [][]stint) {
	for _, one := range runs {
		at := slices.IndexFunc(bundles, func(b []stint) bool {
			return slices.ContainsFunc(b, func(s stint) bool { return s.partner == one && one.partner == s.run }) ||
				len(b) > 1 && slices.ContainsFunc(b, func(s stint) bool { return s.isBoundTo(one) }) &&
					!slices.ContainsFunc(b, func(s stint) bool { return s.peak == one.peak })
		})
		if at < 0 {
			at, bundles = len(bundles), append(bundles, nil)
		}
		bundles[at] = woven(nil, bundles[at], []stint{{run: one}})
	}
	return bundles
}

// woven appends the stints of two days in the order of the clock.
func woven(into, a, b []stint) []stint {
	for len(a) > 0 && len(b) > 0 {
		if b[0].usualMiddle() < a[0].usualMiddle() {
			into, b = append(into, b[0]), b[1:]
		} else {
			into, a = append(into, a[0]), a[1:]
		}
	}
	return append(append(into, a...), b...)
}

// priceWoven gives the price of a day of the kind with both sets of stints, or barred.
func (c *Chainer) priceWoven(kind int32, a, b []stint, drains bool) int64 {
	for i := range a {
		for k := range b {
			if overlap(a[i].run, b[k].run) {
				return barred
			}
		}
	}
	h := hole{day: &day{kind: noBus}}
	if kind != noBus {
		h = c.cut(c.unused[kind], 0, 0)
	}
	c.weave = woven(c.weave[:0], a, b)
	return c.priceFilled(&h, c.weave, drains)
}

// extraWoven gives how much more a day costs with a bundle, or barred.
func (c *Chainer) extraWoven(d *day, bundle []stint, drains bool) int64 {
	if d.kind == noBus {
		return barred
	}
	if price := c.priceWoven(d.kind, d.stints, bundle, drains); price < barred {
		return price - d.price(drains)
	}
	return barred
}

// insertBundle puts runs on the one bus where they cost least, or else each where it can go.
func (c *Chainer) insertBundle(st *state, bundle []stint, blinks int) {
	hosts, best, least := c.appendUnused(slices.Clone(st.days), st, 1), -1, int64(barred)
	for i, d := range hosts {
		if extra := c.extraWoven(d, bundle, st.drains); len(bundle) > 1 && extra < least && c.random.IntN(100) >= blinks {
			best, least = i, extra
		}
	}
	if best >= 0 {
		st.put(best, c.newDay(hosts[best].kind, woven(nil, hosts[best].stints, bundle)))
		return
	}
	for _, s := range bundle {
		c.insert(st, s.run, blinks)
	}
}

// switchBundles replaces a group's runs by an offer's, each bundle on a bus of its own at the least total price.
func (c *Chainer) switchBundles(st *state, group int, offer *routing) {
	loose := c.takeOut(st, func(one *run) bool { return one.id.Group == group })
	bundles, known := bundlesOf(offer.runs), len(st.days)
	hosts := c.appendUnused(slices.Clone(st.days), st, len(bundles))
	// A further column for each bundle stands for no bus.
	columns := len(hosts) + len(bundles)
	c.prices = c.prices[:0]
	for _, b := range bundles {
		for _, host := range hosts {
			c.prices = append(c.prices, c.extraWoven(host, b, st.drains))
		}
		c.prices = append(c.prices, slices.Repeat([]int64{int64(b[0].Heads) * headPrice}, len(bundles))...)
	}
	var doubtful, left [][]stint
	for i, column := range c.matcher.match(c.prices, len(bundles), columns) {
		switch b := bundles[i]; {
		case column < known:
			st.put(column, c.newDay(hosts[column].kind, woven(nil, hosts[column].stints, b)))
		case column < len(hosts):
			st.put(newIndex, c.newDay(hosts[column].kind, b))
			doubtful = append(doubtful, b)
		default:
			left = append(left, b)
		}
	}
	for _, b := range slices.Concat(left, bundlesOf(loose)) {
		c.insertBundle(st, b, 0)
	}
	// Those that took a further bus may do better apart, or beside another of the group's.
	for _, b := range doubtful {
		var runs []*run
		for _, s := range b {
			runs = append(runs, s.run)
		}
		c.attempt(st, func() { c.reinsert(st, runs, 0) })
	}
}

// dealWithMates is a deal in which each piece takes along the partners that its day has.
func (c *Chainer) dealWithMates(st *state, noise int64) int {
	anchor := c.randomStint(st)
	from, to := c.stretchAround(st, anchor)
	indexes := c.sample(st, smallDeal, anchor.peak)
	var hosts []*day
	var givers []int
	var rests, pieces [][]stint
	for i, index := range indexes {
		d := st.days[index]
		var rest, piece []stint
		for _, s := range d.stints {
			isCut := func(s stint) bool { return s.peak == anchor.peak && from <= s.middle() && s.middle() < to }
			if d.kind == noBus || isCut(s) || slices.ContainsFunc(d.stints, func(other stint) bool { return isCut(other) && other.isBoundTo(s.run) }) {
				piece = append(piece, s)
			} else {
				rest = append(rest, s)
			}
		}
		if hosts, rests = append(hosts, d), append(rests, rest); len(piece) > 0 {
			givers, pieces = append(givers, i), append(pieces, piece)
		}
	}
	for _, empty := range c.appendUnused(nil, st, 2) {
		hosts, rests, indexes = append(hosts, empty), append(rests, nil), append(indexes, newIndex)
	}
	c.prices = resized(c.prices, len(givers)*len(hosts))
	for column, host := range hosts {
		empty := min(c.priceWoven(host.kind, rests[column], nil, st.drains), headPrice<<10)
		for row, giver := range givers {
			price := host.price(st.drains)
			if giver != column {
				price = c.priceWoven(host.kind, rests[column], pieces[row], st.drains)
			}
			c.prices[row*len(hosts)+column] = c.blurred(price, empty, noise)
		}
	}
	made, effort := slices.Clone(hosts), 2*(len(givers)+2)*len(hosts)
	for _, giver := range givers {
		made[giver] = c.newDay(hosts[giver].kind, rests[giver])
	}
	for row, column := range c.matcher.match(c.prices, len(givers), len(hosts)) {
		if made[column] = hosts[column]; column != givers[row] {
			made[column] = c.newDay(hosts[column].kind, woven(nil, rests[column], pieces[row]))
		}
	}
	if slices.Contains(made, nil) {
		return effort
	}
	for i, d := range made {
		if d != hosts[i] {
			st.put(indexes[i], d)
		}
	}
	st.dropEmptyDays()
	return effort
}
