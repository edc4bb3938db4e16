package school

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// BeginFrom makes a new planner start from a retimed plan of its district, and leave that plan's
// locked parts alone. The plan stays the result until a better one is found.
func (p *Planner) BeginFrom(w *Working) {
	p.origin, p.agenda.warm = &beginning{Working: w}, true
}

// beginning is a working plan as a planner's [origin]. A locked bus leaves the problem with its
// pupils. A locked run is a fixed trip that only its bus can drive. The pupils of a locked stop
// are routed, but only from that stop and on that bus.
type beginning struct {
	*Working
	planned *town
	// lockedDays are copied into every plan.
	lockedDays []*busDay
}

func (b *beginning) restrain(t *town) (fixed []trip) {
	b.planned, t.restraints = t, restraints{held: map[ride]bool{}, pins: map[ride]pin{}, habits: map[ride]access{}}
	for _, bus := range b.locks.Buses {
		t.specs[b.busOf[bus]].yard = none
	}
	for _, day := range b.days {
		if b.hasBus(day.bus) {
			fixed = append(fixed, b.restrainDay(day)...)
		}
		for _, c := range day.courses {
			b.noteHabits(c)
		}
	}
	t.kinds = kindsOf(t.specs)
	for i := range fixed {
		t.weigh(&fixed[i])
		own := t.pins[firstRide(&fixed[i])].own
		for index, k := range t.kinds {
			fixed[i].Fits[index] = k.own == own
		}
	}
	return fixed
}

func firstRide(t *trip) ride {
	for _, h := range t.stops() {
		if pupils := slices.Concat(h.Board, h.Alight); len(pupils) > 0 {
			return ride{pupils[0], len(h.Board) == 0}
		}
	}
	return ride{pupil: none}
}

// lockedPart gives a day with nothing but its locked runs and stops.
func (b *beginning) lockedPart(day *busDay) *busDay {
	if slices.Contains(b.locks.Buses, day.bus) {
		return day
	}
	part := &busDay{bus: day.bus}
	for _, c := range day.courses {
		if !slices.Contains(b.locks.Runs, c.id) {
			c = c.copied()
			c.calls = slices.DeleteFunc(c.calls, func(at call) bool { return !slices.Contains(b.locks.Stops, at.place) })
			c.loosen(0, len(c.calls))
		}
		if !c.isEmpty() {
			part.courses = append(part.courses, c)
		}
	}
	return part
}

func (b *beginning) restrainDay(day *busDay) (fixed []trip) {
	t, part := b.planned, b.lockedPart(day)
	if len(part.courses) == 0 {
		return nil
	}
	// The search cannot chain what is late already, so such a bus gets no other work.
	bus, timed := &t.specs[b.busOf[day.bus]], b.timedDay(part)
	isWhole := part == day || timed.excess.lateS > 0 || timed.excess.barred > 0
	if isWhole {
		bus.yard, b.lockedDays = none, append(b.lockedDays, b.drawn(part))
	} else {
		t.ownBuses++
		bus.own = int32(t.ownBuses)
	}
	for i, c := range part.courses {
		s := timed.stints[i]
		// One search gives a bus one run, and none that breaks a rule.
		isRepeated := slices.ContainsFunc(timed.stints[:i], func(earlier timedStint) bool {
			return slices.ContainsFunc(earlier.journeys(), func(j journey) bool { return b.shareSearch(j, s.journeys()[0]) })
		})
		isFixed := slices.Contains(b.locks.Runs, c.id) || s.excess != excess{} || isRepeated
		for at, r := range c.riders {
			t.held[r.ride], t.pins[r.ride] = isWhole || isFixed, pin{b.demanded(at), bus.own}
		}
		if isFixed && !isWhole {
			fixed = append(fixed, s.trip)
		}
	}
	return fixed
}

func (t *town) shareSearch(a, b journey) bool {
	group := t.Schools[a.School].Group
	return a == b || a.Outbound == b.Outbound && group != "" && group == t.Schools[b.School].Group
}

// demanded gives a call's kerbside, with a heading only if that matters.
func (t *town) demanded(at *call) kerbside {
	side := at.kerbside
	if !t.isSided(at) {
		side.Heading = streets.Either
	}
	return side
}

func (b *beginning) noteHabits(c *course) {
	for at, r := range c.riders {
		isOnOffer := at.Stop == none && b.Rules.Stops != model.StopsApproved || at.Stop != none && b.Rules.Stops != model.StopsGenerated
		// A door would get round the limits on stops.
		if !isOnOffer || b.Rules.WalkLimitM(&b.Pupils[r.pupil]) <= 0 || r.walk == nil && b.hasStopLimits() {
			continue
		}
		if seated, allowed := b.seat(r, at.Position); allowed {
			habit := access{kerbside: b.demanded(at), walks: seated.walk != nil}
			if habit.walks {
				habit.walkM = seated.walk.Metres
			}
			b.planned.habits[r.ride] = habit
		}
	}
}

func (b *beginning) tripsOf(g *group) (trips []trip, sound bool) {
	partyOf := map[ride]*party{}
	for i := range g.parties {
		for _, r := range ridersOf(&g.parties[i]) {
			partyOf[r.ride] = &g.parties[i]
		}
	}
	sound = true
	for s := range b.slots {
		c := s.course()
		if !c.carries(func(r rider) bool { return partyOf[r.ride] != nil }) {
			continue
		}
		if isForeign := func(r rider) bool { return partyOf[r.ride] == nil }; c.carries(isForeign) {
			// A run that is shared with another group cannot be offered as it is.
			sound = sound && !c.carries(func(r rider) bool { return isForeign(r) && !g.held[r.ride] })
			c = c.without(isForeign)
		}
		timed := b.timed(c, b.specOf(s.day.bus))
		t := timed.trip
		t.Halts = slices.Clone(t.Halts)
		for i, at := range timed.calls {
			sound = addWalks(&t.Halts[len(timed.before)+i], at, partyOf) && sound
		}
		g.weigh(&t)
		trips = append(trips, t)
		sound = sound && timed.excess == excess{} && !slices.ContainsFunc(b.Faults(), func(f model.Fault) bool { return f.Run == c.id })
	}
	return trips, sound && len(trips) > 0
}

// addWalks lets the drafter trace the walks of a halt. It fails if the search could not have made the halt.
func addWalks(h *halt, at call, partyOf map[ride]*party) bool {
	for _, r := range at.riders {
		p := partyOf[r.ride]
		index := slices.IndexFunc(p.accesses, func(a access) bool { return a.serves(at.kerbside) })
		if index == none {
			return false
		}
		if a := p.accesses[index]; a.walks {
			h.Walks = append(h.Walks, walk{[]int32{r.pupil}, r.outbound, p.walkM, p.kerb, a.Heading})
		}
	}
	return len(at.riders) > 0
}

func (b *beginning) complete(draft *model.Plan) *model.Plan {
	b.rename(draft)
	for _, day := range b.lockedDays {
		draft.Runs = append(draft.Runs, day.runs...)
	}
	slices.SortStableFunc(draft.Runs, func(x, y model.Run) int { return cmp.Compare(b.busOf[x.Bus], b.busOf[y.Bus]) })
	draft.Walks = append(draft.Walks, b.walksOf(func(r ride) bool {
		_, isLocked := b.planned.pins[r]
		return isLocked
	})...)
	draft.Locks, draft.BellShift, draft.Summary = b.locks, b.plan.BellShift, totals.Summarise(b.District, draft)
	if !b.keepsLocks(draft) || b.isAsGoodAs(draft) {
		return b.plan
	}
	return draft
}

func (b *beginning) keepsLocks(draft *model.Plan) bool {
	before, after := totals.Seats(b.plan), totals.Seats(draft)
	for r := range b.planned.pins {
		key := totals.SeatKey{Pupil: b.Pupils[r.pupil].ID, Journey: b.journeyOf(r).period()}
		if was, now := before[key], after[key]; now == nil || now.Bus != was.Bus || now.Place != was.Place {
			return false
		}
	}
	return true
}

func (b *beginning) isAsGoodAs(draft *model.Plan) bool {
	was, now := b.plan.Summary, draft.Summary
	if slices.ContainsFunc(b.plan.Unserved, func(u model.Unserved) bool { return u.Reason.Code == notYetPlaced }) && now.Unserved <= was.Unserved {
		return false
	}
	return (was.Unserved < now.Unserved || was.Unserved == now.Unserved && was.Cost <= now.Cost) &&
		(len(b.Faults()) == 0 || len(b.Faults()) <= len(b.judge(draft)))
}
