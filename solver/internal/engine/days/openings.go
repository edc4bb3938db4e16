package days

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
)

// spare is the openings of the same buses, one for each moment. Count is 0 where they have none.
type spare struct {
	openings []Opening
	// rank is lower for a better one, and needed for one that is always given.
	rank int64
}

const (
	needed = -barred
	// lacksMoment is added to the rank for each moment at which a bus has no time.
	lacksMoment = barred >> 8
)

// Openings gives, for each of some moments such as bells, the time that the draft's buses could spare around it
// if the group's runs were taken out. It gives the best few buses, but always those that the group's runs
// use now, and the unused ones of each kind. Buses with like openings are merged.
func (c *Chainer) Openings(group int, moments []int32, most int) [][]Opening {
	present, unused := make([][]*run, len(moments)), make([]spare, len(c.kinds))
	for kind := range unused {
		unused[kind] = spare{make([]Opening, len(moments)), needed}
	}
	for m, at := range moments {
		present[m] = c.runsAround(group, at)
		for kind, k := range c.kinds {
			o := &unused[kind].openings[m]
			*o = Opening{Kind: kind, Count: c.spare(c.draft, kind), From: k.Garage, To: k.Garage, DueBy: Never}
			c.setPrices(o, workload{}, c.peakAt(at))
			o.Cost, o.FixedCost = o.Cost+k.DayCost, o.FixedCost+k.DayCost
		}
	}
	var found []spare
	owed := c.owedBy(c.draft, group)
	for _, d := range c.draft.days {
		rest := d
		if isOwn := func(s stint) bool { return s.id.Group == group }; d.kind != noBus && slices.ContainsFunc(d.stints, isOwn) {
			rest = c.newDay(d.kind, slices.DeleteFunc(slices.Clone(d.stints), isOwn))
			owed = slices.DeleteFunc(owed, func(s stint) bool {
				if rest == nil {
					return false
				}
				_, extra := c.bestHole(rest, []stint{s}, false)
				if extra < barred {
					rest = c.withRun(rest, []stint{s}, false)
					d = rest
				}
				return extra < barred
			})
		}
		switch {
		case d.kind == noBus || rest == nil:
		case len(rest.stints) == 0:
			for m := range moments {
				o := &unused[d.kind].openings[m]
				o.Count, o.Runs = o.Count+1, append(o.Runs, d.numbersOf(present[m])...)
			}
		default:
			if s := c.spareOf(d, rest, group, moments, present); s.rank < lacksMoment*int64(len(moments)) {
				found = append(found, s)
			}
		}
	}
	found = append(found, slices.DeleteFunc(unused, func(s spare) bool { return s.openings[0].Count <= 0 })...)
	byMoment := make([][]Opening, len(moments))
	for buses, s := range bestSpares(found, most) {
		for m, o := range s.openings {
			if o.Buses = buses; o.Count > 0 {
				byMoment[m] = append(byMoment[m], o)
			}
		}
	}
	return byMoment
}

// owedBy gives the undriven runs of other groups' imposed routings. The group hands over the buses that could drive them.
func (c *Chainer) owedBy(st *state, group int) (owed []stint) {
	for _, d := range st.days {
		if d.kind == noBus && d.stints[0].id.Group != group && c.imposed[d.stints[0].id.Group] {
			owed = append(owed, d.stints[0])
		}
	}
	return owed
}

// numbersOf gives the numbers of those of the runs that the day has.
func (d *day) numbersOf(runs []*run) (numbers []int) {
	for _, s := range d.stints {
		if slices.Contains(runs, s.run) {
			numbers = append(numbers, s.id.Run)
		}
	}
	return numbers
}

// spareOf gives the openings of a day, of which rest is left without the group's runs. Present are those runs, by moment.
func (c *Chainer) spareOf(d, rest *day, group int, moments []int32, present [][]*run) spare {
	found, isNeeded := spare{openings: make([]Opening, len(moments))}, false
	for m, at := range moments {
		isPresent := func(s stint) bool { return slices.Contains(present[m], s.run) }
		runs, gap, rank := d.numbersOf(present[m]), rest.countBefore(at), int64(barred)
		if runs != nil {
			gap = slices.IndexFunc(slices.DeleteFunc(slices.Clone(d.stints), func(s stint) bool { return s.id.Group == group && !isPresent(s) }), isPresent)
		}
		h := c.cut(rest, gap, gap)
		opening := c.openingOf(&h, present[m], c.peakAt(at))
		if opening.Runs = runs; runs != nil {
			isNeeded, rank = true, 0
		} else if h.ready.usual <= at && at <= h.due.usual {
			rank = c.rank(&h, opening.Cost, present[m], at)
		}
		if rank < barred {
			found.openings[m], found.rank = opening, found.rank+min(rank, lacksMoment-1)
		} else {
			found.rank += lacksMoment
		}
	}
	if isNeeded {
		found.rank = needed
	}
	return found
}

// runsAround gives the group's runs that belong to the same bell as the one nearest to a moment.
func (c *Chainer) runsAround(group int, at int32) []*run {
	chosen := c.draft.chosen[group]
	if chosen == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(chosen.runs), func(one *run) bool {
		return int64(max(one.Earliest-at, at-one.Latest-one.Duration)) > c.usualDuration
	})
}

// setPrices works out what the draft would pay for one more run in a peak: for a usual run, and
// as the straight line through that and a run half as long.
func (c *Chainer) setPrices(opening *Opening, work workload, peak int) {
	if !c.draft.drains {
		return
	}
	half, whole := work, work
	half[peak] += int32(c.usualDuration / 2)
	whole[peak] += int32(c.usualDuration)
	opening.Cost = c.drain(&whole) - c.drain(&work)
	opening.TimeCost = 2 * (c.drain(&whole) - c.drain(&half)) / c.usualDuration
	opening.FixedCost = max(0, opening.Cost-opening.TimeCost*c.usualDuration)
}

func (c *Chainer) openingOf(h *hole, present []*run, peak int) Opening {
	kind := h.day.kind
	garage := c.kinds[kind].Garage
	opening := Opening{Kind: int(kind), Count: 1, From: garage, To: garage, DueBy: Never}
	c.setPrices(&opening, h.work, peak)
	restsBefore, restsAfter := len(present) > 0, len(present) > 0
	for _, one := range present {
		restsBefore = restsBefore && h.before != nil && c.restsBetween(kind, h.before, one)
		restsAfter = restsAfter && h.after != nil && c.restsBetween(kind, one, h.after)
	}
	if h.before != nil && !restsBefore {
		opening.From, opening.FreeAt, opening.Delay = h.before.To, h.ready.usual, max(0, h.ready.slow-h.ready.usual)
	}
	if h.after != nil && !restsAfter {
		opening.To, opening.DueBy, opening.Grace = h.after.From, h.due.usual, min(h.due.slow-h.due.usual, Impossible)
	}
	if c.longestDay > 0 && h.before == nil && h.after != nil {
		opening.FreeAt = h.day.backFrom() - c.longestDay
	} else if c.longestDay > 0 && h.after == nil && h.before != nil {
		opening.DueBy, opening.Grace = h.day.leavesBy()+c.longestDay, Impossible
	}
	return opening
}

// rank judges a hole by the present run that suits it best: what the run would cost there, over
// the part of it for which there is time. Chance varies the choice from call to call.
func (c *Chainer) rank(h *hole, cost int64, present []*run, at int32) int64 {
	if len(present) == 0 {
		return cost
	}
	kind, best := h.day.kind, int64(barred)
	for _, one := range present {
		if h.ready.usual > one.Latest+one.Duration || h.due.usual < one.Earliest {
			continue
		}
		costBefore, before := c.link(kind, h.before, one)
		costAfter, after := c.link(kind, one, h.after)
		start, end := h.ready.usual+before.time, h.due.usual-after.time
		// The end of the run that is at the school cannot move.
		if endsAtSchool := 2*at > one.Earliest+one.Latest+one.Duration; endsAtSchool && end >= one.Earliest+one.Duration {
			end = min(end, one.Latest+one.Duration)
		} else if !endsAtSchool && start <= one.Latest {
			start = max(start, one.Earliest)
		} else {
			continue
		}
		if room := min(int64(end)-int64(start), c.usualDuration*3/2); room > 0 {
			best = min(best, (1+cost+costBefore+costAfter)*(c.usualDuration<<8/room))
		}
	}
	if best == barred {
		return barred
	}
	return best >> 8 * (16 + c.random.Int64N(32))
}

func bestSpares(found []spare, most int) (best []spare) {
	isLike := func(b, o Opening) bool {
		return b.Kind == o.Kind && (b.Count > 0) == (o.Count > 0) && b.From == o.From && b.FreeAt == o.FreeAt && b.To == o.To && b.DueBy == o.DueBy &&
			b.Delay == o.Delay && b.Grace == o.Grace && 8*max(b.Cost-o.Cost, o.Cost-b.Cost) <= b.Cost
	}
	indexes.SortStable(found, func(a, b spare) int { return cmp.Compare(a.rank, b.rank) })
	for _, s := range found {
		like := slices.IndexFunc(best, func(b spare) bool { return slices.EqualFunc(b.openings, s.openings, isLike) })
		if like < 0 {
			if len(best) < most || s.rank == needed {
				best = append(best, s)
			}
			continue
		}
		for m, o := range s.openings {
			kept := &best[like].openings[m]
			kept.Count, kept.Runs = kept.Count+o.Count, append(kept.Runs, o.Runs...)
		}
	}
	return best
}
