package collect

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/ints"
)

// unplaced gives the tasks that are in no round, and that are not beyond every truck.
func (d *draft) unplaced() (tasks []int32) {
	isDone := make([]bool, len(d.Tasks))
	for i := range d.rounds {
		for _, task := range d.rounds[i].tasks() {
			isDone[task] = true
		}
	}
	for task := range int32(len(d.Tasks)) {
		if !isDone[task] && d.Tasks[task].Excluded == nil {
			tasks = append(tasks, task)
		}
	}
	return tasks
}

// withUnplaced adds the other tasks that are in no round, in an order in which each is near the last. It leaves
// out those that would fill a shift alone.
func (d *draft) withUnplaced(waiting []int32) []int32 {
	isWaiting := setOf(waiting)
	others := slices.DeleteFunc(d.unplaced(), func(task int32) bool { return isWaiting[task] })
	if waiting = append(waiting, (&round{Visits: d.toured(0, others)}).tasks()...); waiting == nil {
		return nil
	}
	isFeasible := setOf(d.withinShift())
	return slices.DeleteFunc(waiting, func(task int32) bool { return !isFeasible[task] })
}

// placeAll tries the rounds that have room, then idle trucks, and then making room. It gives what is left.
func (d *draft) placeAll(waiting []int32) []int32 {
	const mostMadeRoomFor = 12
	waiting = d.placeWithIdle(waiting)
	// Few trucks can take the heaviest.
	slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(d.chores[b].kg, d.chores[a].kg) })
	tried := 0
	return slices.DeleteFunc(waiting, func(task int32) bool { tried++; return tried <= mostMadeRoomFor && d.makeRoom(task) })
}

// placeWithIdle gives what it could not place. An idle truck that is needed at all takes all that it can, which
// spares the other rounds.
func (d *draft) placeWithIdle(waiting []int32) []int32 {
	var p *peeler
	for len(waiting) > 0 && slices.Max(d.idle()) > 0 {
		if d.placeIfAllFit(waiting) {
			return nil
		}
		if p == nil {
			p = d.newPeeler(int64(d.shiftS))
			p.remaining, p.isShort = slices.Clone(waiting), false
		}
		p.spare = d.idle()
		had := len(p.rounds)
		for len(p.rounds) == had && p.peel() {
			continue
		}
		if len(p.rounds) == had {
			break
		}
		d.rounds = append(d.rounds, p.rounds[had])
		isDone := setOf(p.rounds[had].tasks())
		waiting = slices.DeleteFunc(waiting, func(task int32) bool { return isDone[task] })
	}
	return slices.DeleteFunc(waiting, d.place)
}

// placeIfAllFit changes nothing unless the rounds have room for all the tasks.
func (d *draft) placeIfAllFit(tasks []int32) bool {
	var spareS int64
	for _, r := range d.rounds {
		spareS += int64(ints.OneIf(!r.locked)) * max(0, int64(d.shiftS)-r.Seconds)
	}
	before := slices.Clone(d.rounds)
	if d.serviceS(tasks) <= spareS && !slices.ContainsFunc(tasks, func(task int32) bool { return !d.place(task) }) {
		return true
	}
	d.rounds = before
	return false
}

func (d *draft) place(task int32) bool {
	at, r := d.roomFor(task, false)
	if at >= 0 {
		d.replace(at, r)
	}
	return at >= 0
}

// roomFor gives the round, among the locked or the others, that takes a task for least and stays sound, with the
// task in it. The index is -1 if none does.
func (d *draft) roomFor(task int32, isLocked bool) (at int, best round) {
	const gapsTried, gapsInRound = 12, 4
	var gaps []gap
	for i, r := range d.rounds {
		if r.locked == isLocked && d.chores[task].kg <= d.capacityKg(r.Kind) && r.Seconds+d.leastS(task) <= int64(d.shiftS) {
			gaps = append(gaps, d.nearestGaps(task, i, gapsInRound)...)
		}
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(a.offM, b.offM) })
	at = -1
	var least int64
	// Cutting trips anew is slow, so it is tried only at the nearest gap, or while nothing else will do.
	for i, g := range gaps {
		if at >= 0 && (i >= gapsTried || g.overloads) {
			continue
		}
		r := d.with(task, g)
		if g.overloads {
			r = d.cut(r.Kind, r.order())
		} else {
			d.measure(&r)
		}
		if cost := d.cost(r) - d.cost(d.rounds[g.round]); d.isSound(&r) && (at < 0 || cost < least) {
			at, best, least = g.round, r, cost
		}
	}
	return at, best
}

// leastS is what a task adds to a round that drives along it already.
func (d *draft) leastS(task int32) int64 {
	return int64(d.Tasks[task].ServiceS) - 2*int64(d.half(visit{Task: task}).seconds)
}

// nearestGaps gives the nearest gap of a round, and the next few on trips that have room.
func (d *draft) nearestGaps(task int32, index, most int) []gap {
	gaps := d.gaps(task, index, 0)
	if len(gaps) == 0 {
		return nil
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(a.offM, b.offM) })
	roomy := slices.DeleteFunc(gaps[1:], func(g gap) bool { return g.overloads })
	return gaps[:min(1+len(roomy), most)]
}

// with gives the gap's round with a task in it, not yet measured.
func (d *draft) with(task int32, g gap) round {
	r := d.rounds[g.round]
	r.Visits = slices.Insert(slices.Clone(r.Visits), g.index, visit{Task: task})
	d.chooseWay(&r, g.index)
	return r
}

// unlockedNear gives the indexes of the rounds that have work and may change, the nearest first.
func (d *draft) unlockedNear(p orb.Point) (indexes []int) {
	metres := make([]float64, len(d.rounds))
	for i := range d.rounds {
		if r := &d.rounds[i]; !r.locked && len(r.Visits) > 0 {
			indexes, metres[i] = append(indexes, i), apartM(d.centreOf(r.tasks()), p)
		}
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(metres[a], metres[b]) })
	return indexes
}

// makeRoom puts a task in a round near it, if all that the round then gives up finds a place.
func (d *draft) makeRoom(task int32) bool {
	const roundsTried = 2
	if d.place(task) {
		return true
	}
	d.pinned[task] = true
	defer delete(d.pinned, task)
	able := slices.DeleteFunc(d.unlockedNear(d.chores[task].at), func(i int) bool { return d.chores[task].kg > d.capacityKg(d.rounds[i].Kind) })
	for _, i := range able[:min(len(able), roundsTried)] {
		before, r := slices.Clone(d.rounds), d.with(task, d.nearestGaps(task, i, 1)[0])
		kept, rest := d.trimmed(r.Kind, r.order(), i)
		if d.replace(i, kept); d.isSound(&kept) && len(d.placeWithIdle(rest)) == 0 {
			return true
		}
		d.rounds = before
	}
	return false
}

// reshuffle searches among the rounds near what is left, and then among all. Many streets change truck, so it is
// taken only if it collects at least half of that.
func (d *draft) reshuffle(left []int32) {
	var leftHeads int64
	for _, task := range left {
		leftHeads += int64(d.heads(task))
	}
	for _, most := range []int{mostSectorRounds / 2, len(d.rounds)} {
		near := d.unlockedNear(d.centreOf(left))
		s := d.searchOf(near[:min(len(near), most)])
		found := s.briefly()
		gain := s.work.score(s.start)[0] - s.work.score(found)[0]
		if gain >= leftHeads || 2*gain >= leftHeads && most >= len(near) {
			d.rounds = s.rounds(found)
			return
		} else if most >= len(near) {
			return
		}
	}
}
