package school

import "slices"

// replaceLostBuses moves the runs of buses that have left the fleet: a whole day to a spare bus,
// else run by run. The pupils of a run that no bus can take are placed anew.
func (w *Working) replaceLostBuses() {
	for _, lost := range slices.Clone(w.days) {
		if w.hasBus(lost.bus) {
			continue
		}
		w.put(&busDay{bus: lost.bus})
		if w.giveToSpare(lost) {
			continue
		}
		for _, c := range lost.courses {
			if day, fits := w.bestBus(c); fits {
				w.put(day)
			}
		}
	}
}

func (w *Working) giveToSpare(lost *busDay) bool {
	var best *busDay
	for i := range w.Buses {
		day := &busDay{bus: w.Buses[i].ID, courses: lost.courses}
		isSpare := w.hasBus(day.bus) && len(w.dayOf(day.bus).courses) == 0 && !slices.Contains(w.locks.Buses, day.bus)
		if isSpare && w.timedDay(day).excess.within(w.timedDay(lost).excess) && (best == nil || w.isBetter(day, best)) {
			best = day
		}
	}
	if best != nil {
		w.put(best)
	}
	return best != nil
}

// relieveFullRuns moves families off runs that carry more than their bus holds, as far as there
// is room elsewhere.
func (w *Working) relieveFullRuns() {
	for _, run := range slices.Collect(w.slots) {
		for relieved := true; relieved; {
			s, found := w.run(run.course().id)
			relieved = found && w.timed(s.course(), w.specOf(s.day.bus)).excess.places > 0 && w.relieve(s)
		}
	}
}

func (w *Working) relieve(s slot) bool {
	allowance := w.timedDay(s.day).excess
	if allowance.places--; w.shed(s, allowance, ride{pupil: none}) {
		return true
	}
	for _, family := range w.families(s) {
		if day := s.without(family.riders); w.timedDay(day).excess.within(allowance) {
			trial := w.fork()
			if trial.put(day); !trial.openRun([]call{family}) {
				return false
			}
			w.days = trial.days
			return true
		}
	}
	return false
}

// shortenWalks gives families whose walk breaks a rule another stop on their own run, if it can make one.
func (w *Working) shortenWalks() {
	for _, run := range slices.Collect(w.slots) {
		for _, family := range w.families(run) {
			if !slices.ContainsFunc(family.riders, func(r rider) bool { return r.walk != nil && r.walk.Metres > w.Rules.WalkLimitM(&w.Pupils[r.pupil]) }) {
				continue
			}
			if s, found := w.find(func(c *course) bool { return c.carries(func(r rider) bool { return r == family.riders[0] }) }); found {
				w.restop(s, family)
			}
		}
	}
}

func (w *Working) restop(s slot, family call) {
	g, rest := w.groupFor(ridesOf(family.riders)), slot{s.without(family.riders), s.index}
	if len(g.parties) != 1 {
		return
	}
	var options []*busDay
	if len(rest.day.courses) < len(s.day.courses) {
		for _, at := range w.callsFor(&g.parties[0]) {
			options = append(options, s.day.with(s.index, (&course{id: s.course().id}).with(0, at)))
		}
	} else {
		for _, in := range slices.Concat(w.joinsInto(rest, ridersOf(&g.parties[0])), w.insertionsInto(rest, w.callsFor(&g.parties[0]), handTries)) {
			options = append(options, in.made())
		}
	}
	for _, day := range options {
		if _, fits := w.extra(day, s.day); fits {
			w.put(day)
			return
		}
	}
}
