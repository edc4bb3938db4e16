package santos

import (
	"cmp"
	"slices"
)

// course searches a tour's stops, their order and the ways to pass them, by branch and bound. It calls in each
// of the tour's districts.
type course struct {
	*tour
	*pacer
	// It must call at the needed stops, and may at the allowed.
	needed, allowed set
	// At each stop: the least time that its riders take, the longest ride that may do, and a lower bound on the
	// ride, which is never if the course leaves the stop out.
	dwell, longest, rides [mostStops]int64
	// duration is what the route may last, less its riders' least loading.
	duration int64
	// path has the ways chosen so far.
	path []int
	// fares bounds all other costs, given the rides. Each order within the limit goes to found.
	fares, limit func() int64
	found        func(driving, total int64)
}

func newCourse(t *tour, pacer *pacer, duration int64) *course {
	return &course{tour: t, pacer: pacer, needed: t.sureStops(t.calls), allowed: t.stopsOf(t.calls), duration: duration, rides: t.soonest[t.school]}
}

// carry tells the course of a cohort that it must serve at a stop.
func (c *course) carry(who *cohort, stop int) {
	c.needed, c.longest[stop] = c.needed|1<<stop, min(c.longest[stop], c.rideLimit(who, stop))
	c.dwell[stop], c.duration = c.dwell[stop]+who.count()*int64(who.ServiceTime), c.duration-who.count()*int64(who.LoadingTime)
}

// place is how far a course has come.
type place struct {
	way int
	// unseen are the districts that it has not called in, and open the stops that it still may call at.
	unseen, open set
	cost, time   int64
	// driving is at most the cost of the whole course.
	driving int64
}

// search leaves out the barred stops. It puts the rides back as they were.
func (c *course) search(barred set) {
	before := c.rides
	for s := range barred.all() {
		c.rides[s] = never
	}
	if c.needed&barred == 0 {
		c.extend(place{way: c.school, unseen: c.calls, open: c.allowed &^ barred, cost: c.FixedCost}, c.fares())
	}
	c.rides = before
}

func (c *course) extend(from place, fares int64) {
	if from.unseen == 0 && from.open&c.needed == 0 {
		c.finish(from)
	}
	var room [16]place
	moves, limit := room[:0], c.limit()
	for next, w := range c.ways {
		if s := &c.stops[w.stop]; from.open.has(w.stop) && s.rivals&c.needed == 0 {
			ride := from.time + c.time[from.way][next]
			to := place{
				way: next, unseen: from.unseen &^ (1 << s.district), open: from.open &^ (1<<w.stop | s.rivals),
				cost: from.cost + c.legCost[from.way][next], time: ride + int64(s.ServiceTime) + c.dwell[w.stop],
			}
			ahead := to.unseen | c.districtsOf(to.open&c.needed)
			if to.driving = to.cost + c.onward[c.cell(ahead, next)]; to.driving+fares <= limit && ride <= c.longest[w.stop] && c.hasTime(to, ahead) {
				moves = append(moves, to)
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b place) int { return cmp.Compare(a.driving, b.driving) })
	for _, to := range moves {
		for s := range from.open.all() {
			if c.rides[s] = never; to.open.has(s) {
				c.rides[s] = to.time + c.soonest[to.way][s]
			}
		}
		c.rides[c.ways[to.way].stop] = from.time + c.time[from.way][to.way]
		if fares := c.fares(); c.spend(200) && to.driving+fares <= c.limit() {
			c.path = append(c.path, to.way)
			c.extend(to, fares)
			c.path = c.path[:len(c.path)-1]
		}
	}
}

func (c *course) finish(at place) {
	for s := range at.open.all() {
		c.rides[s] = never
	}
	driving := at.cost + c.legCost[at.way][c.garage]
	if total := driving + c.fares(); total <= c.limit() && at.time+c.time[at.way][c.garage] <= c.duration {
		c.found(driving, total)
	}
}

// hasTime says whether the limits might let a course go on through some districts.
func (c *course) hasTime(at place, ahead set) bool {
	var dwell, latest int64
	for s := range at.open.all() {
		if c.needed.has(s) && at.time+c.soonest[at.way][s] > c.longest[s] {
			return false
		}
		dwell, latest = dwell+c.dwell[s], max(latest, c.longest[s]+c.dwell[s]+int64(c.stops[s].ServiceTime))
	}
	cell := c.cell(ahead, at.way)
	return at.time+dwell+c.homeward[cell] <= c.duration && (ahead == 0 || at.time+dwell+c.outward[cell] <= latest)
}
