package days

import (
	"cmp"
	"slices"
)

type rankedOpening struct {
	Opening
	// rank is lower for a better opening, and needed for one that is always given.
	rank int64
}

const needed = -barred

// Openings gives the time that the draft's buses could spare around a moment, such as a bell, if
// the group's runs were taken out. It gives the best few, but always those that the group's runs
// use now, and the unused buses of each kind. Like openings are merged.
func (c *Chainer) Openings(group int, at int32, most int) []Opening {
	peak := c.peakAt(at)
	present := c.runsAround(group, at)
	isPresent := func(s stint) bool { return slices.Contains(present, s.run) }
	spare := make([]int, len(c.kinds))
	usedBy := make([][]int, len(c.kinds))
	var found []rankedOpening
	for _, d := range c.draft.days {
		if d.kind == noBus {
			continue
		}
		var runs []int
		for _, s := range d.stints {
			if isPresent(s) {
				runs = append(runs, s.id.Run)
			}
		}
		rest := d
		if isOwn := func(s stint) bool { return s.id.Group == group }; slices.ContainsFunc(d.stints, isOwn) {
			rest = c.newDay(d.kind, slices.DeleteFunc(slices.Clone(d.stints), isOwn))
		}
		if rest == nil {
			continue
		}
		if len(rest.stints) == 0 {
			spare[d.kind]++
			usedBy[d.kind] = append(usedBy[d.kind], runs...)
			continue
		}
		gap := rest.countBefore(at)
		if runs != nil {
			gap = slices.IndexFunc(slices.DeleteFunc(slices.Clone(d.stints), func(s stint) bool { return s.id.Group == group && !isPresent(s) }), isPresent)
		}
		h := c.cut(rest, gap, gap)
		if runs == nil && (h.ready > at || h.due < at) {
			continue
		}
		opening := rankedOpening{c.openingOf(&h, present, peak), needed}
		if opening.Runs = runs; runs == nil {
			opening.rank = c.rank(&h, opening.Cost, present, at)
		}
		if opening.rank < barred {
			found = append(found, opening)
		}
	}
	for kind, k := range c.kinds {
		if count := spare[kind] + c.spare(c.draft, kind); count > 0 {
			unused := Opening{Kind: kind, Count: count, From: k.Garage, To: k.Garage, DueBy: Never, Runs: usedBy[kind]}
			c.setPrices(&unused, workload{}, peak)
			unused.Cost, unused.FixedCost = unused.Cost+k.DayCost, unused.FixedCost+k.DayCost
			found = append(found, rankedOpening{unused, needed})
		}
	}
	return bestOpenings(found, most)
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
		opening.From, opening.FreeAt = h.before.To, h.ready
	}
	if h.after != nil && !restsAfter {
		opening.To, opening.DueBy = h.after.From, h.due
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
		if h.ready > one.Latest+one.Duration || h.due < one.Earliest {
			continue
		}
		costBefore, timeBefore := c.link(kind, h.before, one)
		costAfter, timeAfter := c.link(kind, one, h.after)
		start, end := h.ready+timeBefore, h.due-timeAfter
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

func bestOpenings(found []rankedOpening, most int) (best []Opening) {
	slices.SortStableFunc(found, func(a, b rankedOpening) int { return cmp.Compare(a.rank, b.rank) })
	for _, o := range found {
		like := slices.IndexFunc(best, func(b Opening) bool {
			return b.Kind == o.Kind && b.From == o.From && b.FreeAt == o.FreeAt && b.To == o.To && b.DueBy == o.DueBy &&
				8*max(b.Cost-o.Cost, o.Cost-b.Cost) <= b.Cost
		})
		if like >= 0 {
			best[like].Count += o.Count
			best[like].Runs = append(best[like].Runs, o.Runs...)
		} else if len(best) < most || o.rank == needed {
			best = append(best, o.Opening)
		}
	}
	return best
}
