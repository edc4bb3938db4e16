package school

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

const (
	// mostSwapRuns is the number of full runs on which room is sought for one family, and
	// mostSwapTries the number of ways tried, on each, to move another family off.
	mostSwapRuns, mostSwapTries = 4, 24
)

// Fit places the pupils who miss a journey, and changes as little else as it can. It also finds
// buses for runs that have lost theirs, seats for those on a bus that has too few, and stops for
// those who may not walk so far. The plan must have been retimed.
func (w *Working) Fit() *Working {
	w = w.fork()
	w.replaceLostBuses()
	w.relieveFullRuns()
	w.shortenWalks()
	var rides []ride
	seats := w.seats()
	for i := range int32(len(w.Pupils)) {
		if _, walks := w.walkers[i]; !walks && w.Pupils[i].Excluded == nil {
			rides = append(rides, w.missing(i, seats)...)
		}
	}
	w.fitRides(rides)
	return w.assemble()
}

// groupFor finds the parties of some rides of one school, and where they may be served. Its table
// holds only those places.
func (w *workshop) groupFor(rides []ride) *group {
	t := *w.town
	// Those who are placed by hand get a bus even in the walk zone.
	t.District = new(*t.District)
	t.Rules.WalkZoneM, t.held = 0, map[ride]bool{}
	g := &group{town: &t, schools: []int{w.journeyOf(rides[0]).School}}
	for _, r := range rides {
		if other := (ride{r.pupil, !r.outbound}); !t.held[r] {
			g.pupils, t.held[other] = append(g.pupils, r.pupil), true
		}
		delete(t.held, r)
	}
	g.formParties()
	g.findAccesses()
	return g
}

func (g *group) whyMissed() *model.Message { return &g.missed[0].Reason }

func (w *Working) fitRides(rides []ride) {
	// A batch bounds the table that tells who is beyond help.
	const batch = 100
	left := map[journey][]int32{}
	for school := range w.Schools {
		own := slices.DeleteFunc(slices.Clone(rides), func(r ride) bool { return w.journeyOf(r).School != school })
		for some := range slices.Chunk(own, batch) {
			g := w.groupFor(some)
			g.makeTables()
			g.dropHopeless()
			for i := range g.parties {
				if p := &g.parties[i]; !w.fitParty(p) {
					left[p.journey] = append(left[p.journey], p.pupils...)
				}
			}
			for _, m := range g.missed {
				w.reasons[m.Pupil] = m.Reason
			}
		}
		for _, j := range []journey{{school, true}, {school, false}} {
			for _, pupil := range left[j] {
				w.reasons[pupil] = model.Message{Code: "unserved_no_room"}
			}
		}
	}
}

// isFree reports whether planning may take riders from a call.
func (w *Working) isFree(s slot, at *call) bool {
	return w.isOpenRun(s) && !slices.Contains(w.locks.Stops, at.place)
}

// isOpenRun reports whether planning may change a run's stops.
func (w *Working) isOpenRun(s slot) bool {
	return !slices.Contains(w.locks.Buses, s.day.bus) && !slices.Contains(w.locks.Runs, s.course().id)
}

// takes reports whether a run may carry pupils on a journey, seats and time aside.
func (w *Working) takes(s slot, j journey) bool {
	own, mates := false, true
	for _, other := range w.timed(s.course(), w.specOf(s.day.bus)).journeys() {
		group := w.Schools[j.School].Group
		own = own || other == j
		mates = mates && other.Outbound == j.Outbound && group != "" && group == w.Schools[other.School].Group
	}
	return (own || mates) && w.hasBus(s.day.bus) && !slices.Contains(w.locks.Buses, s.day.bus)
}

// hasRoom is a quick test of seats alone.
func (w *Working) hasRoom(s slot, riders []rider) bool {
	var aboard need
	for _, r := range riders {
		aboard.add(w.needOf(&w.Pupils[r.pupil], false))
	}
	for _, r := range s.course().riders {
		if r.outbound == riders[0].outbound {
			aboard.add(w.needOf(&w.Pupils[r.pupil], false))
		}
	}
	bus := w.specOf(s.day.bus)
	return bus.holds(aboard.seats, aboard.chairs)
}

// areFamily reports whether two rides must share a bus and a stop. The riders of a fixed stop need not.
func (t *town) areFamily(a, b ride) bool {
	p, q := &t.Pupils[a.pupil], &t.Pupils[b.pupil]
	if a.outbound != b.outbound || t.homeOf(a) != t.homeOf(b) || p.School != q.School || p.Stop != q.Stop {
		return false
	}
	stop, pinned := t.stopOf[p.Stop]
	return a == b || !pinned || t.Stops[stop].At != p.Home
}

// fitParty seats a party with its brothers and sisters, if it has any aboard.
func (w *Working) fitParty(p *party) bool {
	riders := ridersOf(p)
	for s := range w.slots {
		for i, at := range s.course().calls {
			family := w.familyAt(&at, riders[0].ride)
			if len(family) == 0 || !w.fitOneBus(slices.Concat(family, riders)) {
				continue
			}
			if seated, allowed := w.seatAll(at, riders); allowed && w.takes(s, p.journey) && w.admits(&seated) {
				if day := w.cheapest([]insertion{{slot: s, added: seated, place: i, joins: true}}, nil); day != nil {
					w.put(day)
					return true
				}
			}
			return w.isFree(s, &at) && w.moveFamily(family, riders)
		}
	}
	return w.place(riders, w.callsFor(p))
}

func (t *town) familyAt(at *call, of ride) []rider {
	return slices.DeleteFunc(slices.Clone(at.riders), func(r rider) bool { return !t.areFamily(r.ride, of) })
}

func (t *town) fitOneBus(riders []rider) bool {
	var all need
	for _, r := range riders {
		all.add(t.needOf(&t.Pupils[r.pupil], false))
	}
	return t.someBusHolds(all.seats, all.chairs)
}

func ridesOf(riders []rider) (rides []ride) {
	for _, r := range riders {
		rides = append(rides, r.ride)
	}
	return rides
}

// moveFamily places anew a family that has grown, or leaves all as it was.
func (w *Working) moveFamily(seated, added []rider) bool {
	trial := w.fork()
	trial.lift(seated...)
	g := w.groupFor(ridesOf(slices.Concat(seated, added)))
	if len(g.parties) != 1 || !trial.place(ridersOf(&g.parties[0]), trial.callsFor(&g.parties[0])) {
		return false
	}
	w.days = trial.days
	return true
}

// place seats riders at the least upset: at a stop that a bus with room makes already, at a new
// stop of such a bus, in the seats of a family that moves to such a bus, or on a new run.
func (w *Working) place(riders []rider, calls []call) bool {
	j, other := w.journeyOf(riders[0].ride), w.seats()[ride{riders[0].pupil, !riders[0].outbound}]
	var joins, detours, onFull []insertion
	var runs []slot
	for s := range w.slots {
		if w.takes(s, j) {
			runs, joins = append(runs, s), append(joins, w.joinsInto(s, riders)...)
		}
	}
	roomy := slices.DeleteFunc(slices.Clone(joins), func(in insertion) bool { return !w.hasRoom(in.slot, riders) })
	if day := w.cheapest(roomy, other); day != nil {
		w.put(day)
		return true
	}
	// A second bus may call at a stop whose own is full.
	for _, in := range joins {
		calls = append(calls, in.added)
	}
	for _, s := range runs {
		if !w.isOpenRun(s) {
			continue
		}
		insertions := w.insertionsInto(s, calls, fitTries)
		if w.hasRoom(s, riders) {
			detours = append(detours, insertions...)
		}
		if len(insertions) > 0 {
			onFull = append(onFull, insertions[0])
		}
	}
	if day := w.cheapest(detours, other); day != nil {
		w.put(day)
		return true
	}
	slices.SortStableFunc(onFull, byDetour)
	for _, in := range onFull[:min(len(onFull), mostSwapRuns)] {
		if trial := w.fork(); trial.shed(slot{in.made(), in.index}, w.timedDay(in.day).excess, riders[0].ride) {
			w.days = trial.days
			return true
		}
	}
	return w.openRun(calls)
}

// openRun gives one of the calls a run of its own.
func (w *Working) openRun(calls []call) bool {
	for _, at := range calls[:min(len(calls), fitTries)] {
		at.loose = true
		if day, fits := w.bestBus(&course{calls: []call{at}}); fits {
			w.put(day)
			return true
		}
	}
	return false
}

// families lists, each as a call of its own, those that planning may take off a run.
func (w *Working) families(s slot) (families []call) {
	for at, r := range s.course().riders {
		if family := w.familyAt(at, r.ride); family[0].ride == r.ride && w.isFree(s, at) {
			alone := *at
			alone.riders, alone.idle = family, false
			families = append(families, alone)
		}
	}
	return families
}

func (s slot) without(riders []rider) *busDay {
	return s.day.with(s.index, s.course().without(func(r rider) bool { return slices.Contains(riders, r) }))
}

// shed moves one family, other than the staying one, from a run to another bus with room, so that
// the run's day breaks the rules by no more than the allowance. The family keeps its stop.
func (w *Working) shed(from slot, allowance excess, staying ride) bool {
	var moves []insertion
	for _, family := range w.families(from) {
		if slices.ContainsFunc(family.riders, func(r rider) bool { return r.ride == staying }) {
			continue
		}
		var own []insertion
		for s := range w.slots {
			if s.day.bus != from.day.bus && w.takes(s, w.journeyOf(family.riders[0].ride)) && w.isOpenRun(s) && w.hasRoom(s, family.riders) {
				own = append(own, w.insertionsInto(s, []call{family}, 1)...)
			}
		}
		slices.SortStableFunc(own, byDetour)
		moves = append(moves, own[:min(len(own), 2)]...)
	}
	slices.SortStableFunc(moves, byDetour)
	tries := 0
	for _, move := range moves {
		relieved := from.without(move.added.riders)
		if !w.timedDay(relieved).excess.within(allowance) {
			continue
		}
		day := move.made()
		if _, fits := w.extra(day, move.day); fits {
			w.put(relieved)
			w.put(day)
			return true
		}
		if tries++; tries == mostSwapTries {
			break
		}
	}
	return false
}
