package days

import "slices"

type score struct{ heads, cost int64 }

func (a score) beats(b score) bool {
	return a.heads < b.heads || a.heads == b.heads && a.cost < b.cost
}

func (a *score) add(b score, sign int64) {
	a.heads += sign * b.heads
	a.cost += sign * b.cost
}

// roster is a schedule as the search keeps it.
type roster struct {
	chosen []*routing
	// days holds no empty day once a move is over.
	days  []*day
	used  []int
	score score
	// drain is the sum over the days and the routings. It counts only if drains is set.
	drain  int64
	drains bool
}

func (ro *roster) clone() *roster {
	twin := *ro
	twin.chosen, twin.days, twin.used = slices.Clone(ro.chosen), slices.Clone(ro.days), slices.Clone(ro.used)
	return &twin
}

// objective is what the moves minimise.
func (ro *roster) objective() score {
	if ro.drains {
		return score{ro.score.heads, ro.score.cost + ro.drain}
	}
	return ro.score
}

// put sets the day at an index. An index past the end adds a day.
func (ro *roster) put(index int, d *day) {
	if index < len(ro.days) {
		ro.count(ro.days[index], -1)
		ro.days[index] = d
	} else {
		ro.days = append(ro.days, d)
	}
	ro.count(d, 1)
}

// newIndex makes put add a day.
const newIndex = 1 << 30

func (ro *roster) count(d *day, sign int) {
	ro.score.add(d.score, int64(sign))
	ro.drain += int64(sign) * d.drain
	if d.kind != noBus && len(d.stints) > 0 {
		ro.used[d.kind] += sign
	}
}

func (ro *roster) dropEmptyDays() {
	ro.days = slices.DeleteFunc(ro.days, func(d *day) bool { return len(d.stints) == 0 })
}

func (ro *roster) choose(group int, r *routing) {
	if old := ro.chosen[group]; old != nil {
		ro.score.add(old.score, -1)
		ro.drain -= old.drain
	}
	ro.chosen[group] = r
	ro.score.add(r.score, 1)
	ro.drain += r.drain
}

func (r *rules) spare(ro *roster, kind int) int { return r.kinds[kind].Count - ro.used[kind] }

// takeOut removes the unwanted runs. Where a day cannot do without them, since a detour may be
// quicker than the direct way, it gives back the rest of that day, which is then on no bus.
func (r *rules) takeOut(ro *roster, unwanted func(*run) bool) (loose []*run) {
	isUnwanted := func(s stint) bool { return unwanted(s.run) }
	for i, d := range ro.days {
		if !slices.ContainsFunc(d.stints, isUnwanted) {
			continue
		}
		kept := slices.DeleteFunc(slices.Clone(d.stints), isUnwanted)
		rest := r.newDay(d.kind, kept)
		for rest == nil {
			loose, kept = append(loose, kept[len(kept)-1].run), kept[:len(kept)-1]
			rest = r.newDay(d.kind, kept)
		}
		ro.put(i, rest)
	}
	ro.dropEmptyDays()
	return loose
}
