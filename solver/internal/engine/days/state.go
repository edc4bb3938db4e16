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

// state is a schedule as the search keeps it.
type state struct {
	chosen []*routing
	// days holds no empty day once a move is over.
	days  []*day
	used  []int
	score score
	// drain is the sum over the days and the routings. It counts only if drains is set.
	drain  int64
	drains bool
}

func (st *state) clone() *state {
	twin := *st
	twin.chosen, twin.days, twin.used = slices.Clone(st.chosen), slices.Clone(st.days), slices.Clone(st.used)
	return &twin
}

// objective is what the moves minimise.
func (st *state) objective() score {
	if st.drains {
		return score{st.score.heads, st.score.cost + st.drain}
	}
	return st.score
}

// put sets the day at an index. An index past the end adds a day.
func (st *state) put(index int, d *day) {
	if index < len(st.days) {
		st.count(st.days[index], -1)
		st.days[index] = d
	} else {
		st.days = append(st.days, d)
	}
	st.count(d, 1)
}

// newIndex makes put add a day.
const newIndex = 1 << 30

func (st *state) count(d *day, sign int) {
	st.score.add(d.score, int64(sign))
	st.drain += int64(sign) * d.drain
	if d.kind != noBus && len(d.stints) > 0 {
		st.used[d.kind] += sign
	}
}

func (st *state) dropEmptyDays() {
	st.days = slices.DeleteFunc(st.days, func(d *day) bool { return len(d.stints) == 0 })
}

func (st *state) choose(group int, r *routing) {
	if old := st.chosen[group]; old != nil {
		st.score.add(old.score, -1)
		st.drain -= old.drain
	}
	st.chosen[group] = r
	st.score.add(r.score, 1)
	st.drain += r.drain
}

func (r *rules) spare(st *state, kind int) int { return r.kinds[kind].Count - st.used[kind] }

// takeOut removes the unwanted runs. Where a day cannot do without them, since a detour may be
// quicker than the direct way, it gives back the rest of that day, which is then on no bus.
func (r *rules) takeOut(st *state, unwanted func(*run) bool) (loose []*run) {
	isUnwanted := func(s stint) bool { return unwanted(s.run) }
	for i, d := range st.days {
		if !slices.ContainsFunc(d.stints, isUnwanted) {
			continue
		}
		kept := slices.DeleteFunc(slices.Clone(d.stints), isUnwanted)
		rest := r.newDay(d.kind, kept)
		for rest == nil {
			loose, kept = append(loose, kept[len(kept)-1].run), kept[:len(kept)-1]
			rest = r.newDay(d.kind, kept)
		}
		st.put(i, rest)
	}
	st.dropEmptyDays()
	return loose
}
