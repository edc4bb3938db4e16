package days

import "slices"

// noBus is the kind of a day that holds one undriven run.
const noBus = -1

const (
	// headPrice is what a move pays for an undriven head. It outweighs any cost.
	headPrice = 1 << 42
	// barred is the price of a day that breaks a rule.
	barred = 1 << 60
)

// day is a feasible chain of runs. It never changes, so states can share it.
type day struct {
	kind   int32
	stints []stint
	score  score
	work   workload
	drain  int64
	// parting is the part of the cost that is for mates on other buses.
	parting int64
}

type stint struct {
	*run
	earliest, latest moment
	// way leads to the run, and costSoFar includes the run.
	way                 passage
	linkCost, costSoFar int64
}

// newDay chains the runs of the given stints. It gives nil if that breaks a rule.
func (r *rules) newDay(kind int32, parts ...[]stint) *day {
	d := &day{kind: kind, stints: slices.Concat(parts...)}
	if len(d.stints) == 0 {
		return d
	}
	if kind == noBus {
		only := &d.stints[0]
		only.earliest, only.latest, d.score.heads = only.start(dawn, passage{}), only.latestFor(never), int64(only.Heads)
		return d
	}
	var last *run
	ready := dawn
	for i := range d.stints {
		s := &d.stints[i]
		if !s.byKind[kind].fits || ready.usual > s.Latest {
			return nil
		}
		s.linkCost, s.way = r.link(kind, last, s.run)
		if s.earliest = s.start(ready, s.way); s.earliest.isAfter(moment{s.Latest, s.SlowLatest}) {
			return nil
		}
		d.score.cost += s.linkCost + s.byKind[kind].cost
		s.costSoFar, last, ready = d.score.cost, s.run, s.free(s.earliest)
		d.work.add(s.run)
	}
	due := never
	for i := len(d.stints) - 1; i >= 0; i-- {
		s := &d.stints[i]
		s.latest = s.latestFor(due)
		due = s.dueFor(s.latest, s.way)
	}
	if r.longestDay > 0 && d.backFrom()-d.leavesBy() > r.longestDay {
		return nil
	}
	home, _ := r.link(kind, last, nil)
	d.parting = r.parting(d.stints, nil, nil)
	d.score.cost += home + r.kinds[kind].DayCost + d.parting
	d.drain = r.drain(&d.work)
	return d
}

// leavesBy gives the latest that the bus can leave its garage, and backFrom the earliest that it is back.
func (d *day) leavesBy() int32 {
	s := &d.stints[0]
	return max(s.earliest.usual, s.dueFor(s.latest, s.way).usual) - s.byKind[d.kind].fromGarage.time
}

func (d *day) backFrom() int32 {
	s := &d.stints[len(d.stints)-1]
	return s.earliest.usual + s.Duration + s.byKind[d.kind].toGarage.time
}

// price puts the day's score in one number.
func (d *day) price(drains bool) int64 {
	if drains {
		return d.score.heads*headPrice + d.score.cost + d.drain
	}
	return d.score.heads*headPrice + d.score.cost
}

// hole is a day without its stints from one index up to another.
type hole struct {
	day      *day
	from, to int
	// before and after are the runs on either side, if any.
	before, after *run
	ready, due    moment
	// cost and work are those of what is left, without a link across the hole or any parting.
	cost int64
	work workload
}

func (r *rules) cut(d *day, from, to int) hole {
	h := hole{day: d, from: from, to: to, ready: dawn, due: never, work: d.work}
	if from > 0 {
		s := &d.stints[from-1]
		h.before, h.ready, h.cost = s.run, s.free(s.earliest), s.costSoFar
	}
	if to < len(d.stints) {
		s := &d.stints[to]
		h.after, h.due = s.run, s.latest
	}
	if d.kind == noBus {
		return h
	}
	if h.after == nil {
		h.cost += r.kinds[d.kind].DayCost
	} else {
		h.cost += d.score.cost - d.parting - d.stints[to].costSoFar + h.after.byKind[d.kind].cost
	}
	for _, s := range d.stints[from:to] {
		h.work[s.peak] -= s.Duration + 1
	}
	return h
}

func (h *hole) contents() []stint { return h.day.stints[h.from:h.to] }

// fill makes the day that has the piece in the hole.
func (r *rules) fill(h *hole, piece []stint) *day {
	return r.newDay(h.day.kind, h.day.stints[:h.from], piece, h.day.stints[h.to:])
}

// priceFilled gives the price of the day that fill would make, or barred. The hole of an undriven
// run must span its day.
func (r *rules) priceFilled(h *hole, piece []stint, drains bool) int64 {
	kind := h.day.kind
	switch {
	case len(piece) == 0 && h.before == nil && h.after == nil:
		return 0
	case kind == noBus && len(piece) == 1:
		return int64(piece[0].Heads) * headPrice
	case kind == noBus:
		return barred
	}
	last, ready, price, work := h.before, h.ready, h.cost, h.work
	for i := range piece {
		next := piece[i].run
		if ready.usual > next.Latest || max(ready.usual, next.Earliest)+next.Duration > h.due.usual || !next.byKind[kind].fits {
			return barred
		}
		cost, way := r.link(kind, last, next)
		start := next.start(ready, way)
		if start.isAfter(moment{next.Latest, next.SlowLatest}) {
			return barred
		}
		last, ready = next, next.free(start)
		price += cost + next.byKind[kind].cost
		work.add(next)
	}
	cost, way := r.link(kind, last, h.after)
	if h.after != nil && h.after.start(ready, way).isAfter(h.due) {
		return barred
	}
	// The length of a day depends on all its runs, and few fleets have a limit.
	if r.longestDay > 0 && r.fill(h, piece) == nil {
		return barred
	}
	if drains {
		price += r.drain(&work)
	}
	return price + cost + r.parting(h.day.stints[:h.from], piece, h.day.stints[h.to:])
}
