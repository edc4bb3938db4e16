package days

import "slices"

// bestHole finds where in a day a run costs least, and how much more the day then costs.
func (r *rules) bestHole(d *day, piece []stint, drains bool) (at int, extra int64) {
	one, extra := piece[0].run, int64(barred)
	if d.kind == noBus && len(d.stints) > 0 || d.kind != noBus && !one.byKind[d.kind].fits {
		return 0, barred
	}
	for i := 0; i <= len(d.stints); i++ {
		if i > 0 && d.stints[i-1].earliest.usual+d.stints[i-1].Duration > one.Latest {
			break
		}
		if i < len(d.stints) && one.Earliest+one.Duration > d.stints[i].latest.usual {
			continue
		}
		h := r.cut(d, i, i)
		if price := r.priceFilled(&h, piece, drains); price < barred && price-d.price(drains) < extra {
			at, extra = i, price-d.price(drains)
		}
	}
	return at, extra
}

func (r *rules) withRun(d *day, piece []stint, drains bool) *day {
	at, _ := r.bestHole(d, piece, drains)
	return r.newDay(d.kind, d.stints[:at], piece, d.stints[at:])
}

// appendUnused adds up to the given number of empty days of each kind that has buses to spare.
func (r *rules) appendUnused(list []*day, st *state, most int) []*day {
	for kind, empty := range r.unused {
		for range min(most, r.spare(st, kind)) {
			list = append(list, empty)
		}
	}
	return list
}

// insert puts a run where it costs least, changing the kind of a bus if need be. It overlooks
// each place with the given chance in 100.
func (c *Chainer) insert(st *state, one *run, blinks int) {
	piece := []stint{{run: one}}
	index, host, least := newIndex, &day{kind: noBus}, int64(one.Heads)*headPrice
	consider := func(i int, d *day, surcharge int64) {
		if _, extra := c.bestHole(d, piece, st.drains); extra+surcharge < least && c.random.IntN(100) >= blinks {
			index, host, least = i, d, extra+surcharge
		}
	}
	for i, d := range st.days {
		consider(i, d, 0)
	}
	mayChangeKind := index == newIndex
	for kind, empty := range c.unused {
		if c.spare(st, kind) == 0 || !one.byKind[kind].fits {
			continue
		}
		consider(newIndex, empty, 0)
		for i, d := range st.days {
			if mayChangeKind && d.kind != noBus && !one.byKind[d.kind].fits && !d.clashesWith(one) {
				if changed := c.newDay(int32(kind), d.stints); changed != nil {
					consider(i, changed, changed.score.cost-d.score.cost)
				}
			}
		}
	}
	st.put(index, c.withRun(host, piece, st.drains))
}

// clashesWith reports whether the clock alone keeps the run off the day.
func (d *day) clashesWith(one *run) bool {
	return slices.ContainsFunc(d.stints, func(s stint) bool { return overlap(s.run, one) })
}

func overlap(a, b *run) bool {
	return a.Earliest+a.Duration > b.Latest && b.Earliest+b.Duration > a.Latest
}

// insertTogether puts runs on different buses at the least total price. Then those that might
// share a bus get the chance to.
func (c *Chainer) insertTogether(st *state, runs []*run) {
	hosts := c.appendUnused(slices.Clone(st.days), st, len(runs))
	hosts = append(hosts, slices.Repeat([]*day{{kind: noBus}}, len(runs))...)
	pieces, known := make([]stint, len(runs)), len(st.days)
	c.prices = c.prices[:0]
	for i, one := range runs {
		pieces[i].run = one
		for _, host := range hosts {
			_, extra := c.bestHole(host, pieces[i:i+1], st.drains)
			c.prices = append(c.prices, extra)
		}
	}
	for i, column := range c.matcher.match(c.prices, len(runs), len(hosts)) {
		index := column
		if column >= known {
			index = newIndex
		}
		st.put(index, c.withRun(hosts[column], pieces[i:i+1], st.drains))
	}
	for _, one := range runs {
		if slices.ContainsFunc(runs, func(other *run) bool { return other != one && !overlap(one, other) }) {
			c.attempt(st, func() { c.reinsert(st, []*run{one}, 0) })
		}
	}
}

// reinsert takes the runs out, and inserts them in the given order.
func (c *Chainer) reinsert(st *state, runs []*run, blinks int) {
	loose := c.takeOut(st, func(one *run) bool { return slices.Contains(runs, one) })
	runs = slices.Concat(runs, loose)
	if c.hasMates && len(runs) > 1 && c.random.IntN(4) > 0 {
		for _, b := range bundlesOf(runs) {
			c.insertBundle(st, b, blinks)
		}
		return
	}
	for _, one := range runs {
		c.insert(st, one, blinks)
	}
}

// attempt makes a change, and takes it back if it is for the worse.
func (c *Chainer) attempt(st *state, change func()) {
	before := st.clone()
	if change(); before.objective().beats(st.objective()) {
		*st = *before
	}
}

// tryRouting switches a group to a routing, if it has none or that is no worse.
func (c *Chainer) tryRouting(st *state, group int, offer *routing) {
	old := st.chosen[group]
	if old == nil {
		c.switchRouting(st, group, offer)
	} else if old != offer {
		c.attempt(st, func() { c.switchRouting(st, group, offer) })
	}
}

// switchRouting keeps runs with their partners, unless more are driven if they are placed without regard to them.
func (c *Chainer) switchRouting(st *state, group int, offer *routing) {
	if st.choose(group, offer); !slices.ContainsFunc(offer.runs, func(one *run) bool { return one.partner != nil }) {
		c.switchPeaks(st, group, offer)
		return
	}
	apart := st.clone()
	if c.switchBundles(st, group, offer); slices.ContainsFunc(st.days, func(d *day) bool { return d.kind == noBus }) {
		if c.switchPeaks(apart, group, offer); apart.objective().beats(st.objective()) {
			*st = *apart
		}
	}
}

// switchPeaks goes peak by peak, so that the old runs of one peak hold the buses for the new.
func (c *Chainer) switchPeaks(st *state, group int, offer *routing) {
	for peak := range len(c.peakStarts) + 1 {
		runs := slices.Clone(offer.runs)
		for _, s := range c.owedBy(st, group) {
			runs = append(runs, s.run)
		}
		runs = slices.DeleteFunc(runs, func(one *run) bool { return one.peak != peak })
		loose := c.takeOut(st, func(one *run) bool { return one.id.Group == group && one.peak == peak || slices.Contains(runs, one) })
		c.insertTogether(st, runs)
		for _, one := range loose {
			c.insert(st, one, 0)
		}
	}
}
