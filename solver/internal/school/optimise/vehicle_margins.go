package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// countsUnloading reports whether the engine adds up the time that its riders take to get off. Otherwise a
// vehicle allows for the longest that it could be.
func (b *vehicleBuilder) countsUnloading(p plan.Pattern) bool {
	return len(p.After) == 1 && b.margins != (rules.Margins{})
}

// countsLoading is countsUnloading for the time to get on at school.
func (b *vehicleBuilder) countsLoading(p plan.Pattern) bool {
	return len(p.Before) == 1 && b.margins != (rules.Margins{})
}

// keepMargins bounds the route as [plan.Timing.Strain] and the chainer will.
func (b *vehicleBuilder) keepMargins(p plan.Pattern, earliest int32, dwells []int32) {
	const usualApproachS, usualStops = 420, 10
	g, m := b.group, b.margins
	limits := &search.Margins{Slowness: search.Slowness{DrivePct: m.SlowPct, PerCall: m.SlowStopS}, Emptied: search.Ample}
	limits.MaxLoading, limits.MaxUnloading = search.Unlimited, search.Unlimited
	b.Margins = limits
	// These are times of day by which the route ends, on a usual day and on the slow one.
	allowance := func(usualS, slowS int32) search.Allowance {
		a := search.Allowance{Duration: usualS - earliest, Overrun: search.Unlimited, Whole: search.Unlimited}
		if m.HasSlowDay() {
			a.Whole = slowS - earliest - b.delayS
		}
		if m.HasSlowDay() && len(p.After) > 0 {
			a.Overrun = slowS - b.after.Anchor.From
		}
		return a
	}
	lagDelayS := m.DelayS(slices.Max(append([]int32{0}, b.after.Lags...)))
	freeS, slowFreeS := b.dueS-m.LayoverS+min(0, b.graceS), b.dueS+b.graceS-lagDelayS-int32(len(p.Bells()))*m.SlowStopS
	if !m.HasSlowDay() {
		freeS = b.dueS - m.LayoverS
	}
	endS, slowEndS := min(b.EndsAt, freeS), slowFreeS
	for i, bell := range p.After {
		bellS := int32(g.Schools[bell.School].Start) - b.after.Lags[i]
		if !m.HasSlowDay() {
			break
		}
		slowEndS = min(slowEndS, bellS-m.DelayS(b.after.Lags[i])-int32(len(p.Before)+i)*m.SlowStopS)
		if b.countsUnloading(p) {
			freeS = min(freeS, bellS-int32(g.Rules.StopS))
		} else {
			// The longest that unloading could take must not close a window that a shorter one leaves open.
			endS = min(endS, max(bellS-dwells[i], b.after.Anchor.From))
		}
	}
	if limits.AtEnd = allowance(endS, slowEndS); b.countsUnloading(p) {
		limits.Emptied, limits.MaxUnloading = allowance(freeS, slowFreeS), freeS-b.after.Anchor.From
	}
	// A bus that is delayed already must have the time to start late enough.
	lateS := b.delayS - rules.PlannedLateStartS
	switch {
	case !m.HasSlowDay():
		lateS = 0
	case len(p.Before) == 0:
		limits.AtEnd.Duration -= max(0, lateS+m.DelayS(usualApproachS))
	}
	if b.countsLoading(p) {
		limits.MaxLoading = b.spareS - max(0, lateS)
	} else if len(p.Before) > 0 && lateS > max(0, b.spareS) {
		limits.MaxLoading = max(0, b.spareS) - lateS
	}
	b.EndsAt = min(endS, slowEndS-m.DelayS(b.usualRunS())-usualStops*m.SlowStopS)
}

// usualRunS is the driving of the run that pupils' earliest times leave room for.
func (b *vehicleBuilder) usualRunS() int32 {
	const longestS = 45 * 60
	earliestS := int32(rules.Unlimited)
	for _, p := range b.group.parties {
		if p.NotBeforeS > 0 {
			earliestS = min(earliestS, p.NotBeforeS)
		}
	}
	return max(0, min(longestS, b.EndsAt-earliestS))
}

// wishFor puts a price on falling short of margins that the vehicle need not keep.
func (b *vehicleBuilder) wishFor(wishes rules.Margins, p plan.Pattern, room rules.Load, dwells []int32) {
	if wishes == b.margins {
		return
	}
	ideal := vehicleBuilder{group: b.group, ends: b.ends, stage: b.stage, opening: b.opening, margins: wishes}
	ideal.build(p, room, dwells)
	b.Wishes = ideal.Margins
	b.Wishes.FixedCost, b.Wishes.TimeCost = b.group.givingWayCost(len(p.After) > 0), b.group.Prices.LostMarginS
}

// leaveTimeToReturn puts a price on runs that the bus has not the time to drive backwards later, as some
// of their pupils would go home on other buses.
func (b *vehicleBuilder) leaveTimeToReturn(p plan.Pattern, room rules.Load, buses supply, dwells *dwellTable) {
	// The way back is seldom just as long, and so much time is saved by a pupil who goes on another bus.
	const asymmetryS, rideSlackS, perPupilS = 30, 90, 20
	back := plan.Pattern{}
	for _, bell := range p.After {
		back.Before = append(back.Before, rules.Bell{School: bell.School, Outbound: true})
	}
	if buses.mirror == nil || len(p.Before) > 0 || slices.ContainsFunc(back.Before, func(j rules.Bell) bool { return !slices.Contains(buses.mirror.bells, j) }) {
		return
	}
	g, at := b.group, slices.IndexFunc(buses.later, func(o days.Opening) bool { return o.Buses == b.opening.Buses })
	later := vehicleBuilder{group: g, ends: b.ends, stage: buses.mirror, margins: buses.wishes}
	if at != none {
		later.opening = buses.later[at]
	}
	if at == none || !later.build(back, room, dwells.of(room, back)) {
		b.FixedCost += g.Prices.OtherBus * int64(room.Sixths/rules.Seat+room.Chairs)
		return
	}
	b.Mirror = &search.Mirror{
		End: later.End, MaxDuration: later.MaxDuration - asymmetryS, MaxWhole: search.Unlimited, MaxLoading: 24 * 3600,
		RideSlack: rideSlackS, TimeCost: g.Prices.OtherBus / perPupilS,
	}
	if m := later.Margins; m != nil {
		b.Mirror.Slowness, b.Mirror.MaxLoading = m.Slowness, min(b.Mirror.MaxLoading, m.MaxLoading)
		b.Mirror.MaxDuration, b.Mirror.MaxWhole = min(later.MaxDuration, m.AtEnd.Duration)-asymmetryS, m.AtEnd.Whole-asymmetryS
	}
}
