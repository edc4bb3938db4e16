package school

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// course is a run of a working plan: its stops in order, from which its calls at schools and its
// times follow. A change makes a new course, so plans can share them.
type course struct {
	id    string
	calls []call
	// tour has the journeys in the order in which their schools are called at. Some may have no rider.
	tour []journey

	timed *timedTrip
}

// call is a course's visit to a stop.
type call struct {
	kerbside
	at          orb.Point
	place, name string
	riders      []rider
	// loose is set while the heading has yet to be chosen.
	loose bool
	// idle marks a stop that a given plan visits for nobody.
	idle bool
}

type rider struct {
	ride
	// walk is nil at the door and at the pupil's own stop. Only its line and metres count.
	walk *model.Walk
}

func (t *town) journeyOf(r ride) journey {
	return journey{t.schoolOf[t.Pupils[r.pupil].School], r.outbound}
}

func (t *town) homeOf(r ride) orb.Point {
	return t.Pupils[r.pupil].HomeIn(journey{Outbound: r.outbound}.period())
}

func (c *course) copied() *course {
	return &course{id: c.id, calls: slices.Clone(c.calls), tour: slices.Clone(c.tour)}
}

// loosen lets the calls in a range be passed the other way, if that is now better.
func (c *course) loosen(from, to int) {
	for i := max(0, from); i <= min(to, len(c.calls)-1); i++ {
		c.calls[i].loose = true
	}
}

// with gives the course with a further call before the one at the index.
func (c *course) with(index int, added call) *course {
	c = c.copied()
	c.calls = slices.Insert(c.calls, index, added)
	c.loosen(index-1, index+1)
	return c
}

// joined gives the course with further riders at a call.
func (c *course) joined(index int, riders []rider) *course {
	c = c.copied()
	c.calls[index].riders = slices.Concat(c.calls[index].riders, riders)
	return c
}

func (c *course) withoutCall(index int) *course {
	c = c.copied()
	c.calls = slices.Delete(c.calls, index, index+1)
	c.loosen(index-1, index)
	return c
}

// without gives the course less some riders, and less the calls that were only for them.
func (c *course) without(leaves func(rider) bool) *course {
	c = c.copied()
	for i := len(c.calls) - 1; i >= 0; i-- {
		at := &c.calls[i]
		if slices.ContainsFunc(at.riders, leaves) {
			at.riders = slices.DeleteFunc(slices.Clone(at.riders), leaves)
		}
		if len(at.riders) == 0 && !at.idle {
			c.calls = slices.Delete(c.calls, i, i+1)
			c.loosen(i-1, i)
		}
	}
	return c
}

func (c *course) riders(yield func(*call, rider) bool) {
	for i := range c.calls {
		for _, r := range c.calls[i].riders {
			if !yield(&c.calls[i], r) {
				return
			}
		}
	}
}

func (c *course) carries(wanted func(rider) bool) bool {
	return slices.ContainsFunc(c.calls, func(at call) bool { return slices.ContainsFunc(at.riders, wanted) })
}

func (c *course) isEmpty() bool { return !c.carries(func(rider) bool { return true }) }

// patternOf gives the schools that the course's riders need. One that is new to it comes in the
// order of the bells.
func (t *town) patternOf(c *course) (p pattern) {
	var needed []journey
	for _, r := range c.riders {
		if j := t.journeyOf(r.ride); !slices.Contains(needed, j) {
			needed = append(needed, j)
		}
	}
	tour := slices.DeleteFunc(slices.Clone(c.tour), func(j journey) bool { return !slices.Contains(needed, j) })
	for _, j := range needed {
		if !slices.Contains(tour, j) {
			later := slices.IndexFunc(tour, func(other journey) bool { return t.bellWindow(other).to > t.bellWindow(j).to })
			if later == none {
				later = len(tour)
			}
			tour = slices.Insert(tour, later, j)
		}
	}
	for _, j := range tour {
		if j.Outbound {
			p.before = append(p.before, j)
		} else {
			p.after = append(p.after, j)
		}
	}
	return p
}

// ends gives where the bus is before the course's first stop and after its last, taking the garage
// for the run before or after.
func (t *town) ends(p pattern, bus spec) (from, to streets.Position) {
	yardOf := func(j journey) streets.Position { return t.yards[t.schoolYard[j.School]] }
	if from = yardOf(p.journeys()[0]); bus.yard != none {
		from = t.yards[bus.yard]
	}
	if to = from; len(p.before) > 0 {
		from = yardOf(p.before[len(p.before)-1])
	}
	if len(p.after) > 0 {
		to = yardOf(p.after[0])
	}
	return from, to
}

// isSided reports whether the side on which the door opens matters at a call.
func (t *town) isSided(at *call) bool {
	return t.network.Major(at.Spot) || slices.ContainsFunc(at.riders, func(r rider) bool { return t.Pupils[r.pupil].Kerb })
}

// steer chooses the headings of the loose calls, by dynamic programming along the course.
func (w *workshop) steer(c *course, p pattern, bus spec) {
	type way struct {
		streets.Position
		cost   int64
		before *way
	}
	from, to := w.ends(p, bus)
	reached := []way{{Position: from}}
	advance := func(positions ...streets.Position) {
		next := make([]way, len(positions))
		for i, position := range positions {
			next[i] = way{position, 0, &reached[0]}
			if len(positions) == 1 && len(reached) == 1 {
				break
			}
			next[i].cost = math.MaxInt64
			for k := range reached {
				if cost := reached[k].cost + w.price(bus, w.leg(bus.profile, reached[k].Position, position)); cost < next[i].cost {
					next[i].cost, next[i].before = cost, &reached[k]
				}
			}
		}
		reached = next
	}
	for i := range c.calls {
		if at := &c.calls[i]; at.loose && !w.isSided(at) {
			advance(w.network.Positions(at.Spot)...)
		} else {
			advance(at.Position)
		}
	}
	advance(to)
	for i, chosen := len(c.calls)-1, reached[0].before; i >= 0; i, chosen = i-1, chosen.before {
		c.calls[i].Position, c.calls[i].loose = chosen.Position, false
	}
}

func (t *town) price(bus spec, leg streets.Leg) int64 {
	return bus.distanceCost*int64(leg.Metres) + t.timeCost*int64(leg.Seconds)
}

// timedTrip is a course as one kind of bus would drive it.
type timedTrip struct {
	trip
	pattern
	// calls are the course's, with their headings chosen.
	calls  []call
	bus    spec
	excess excess
}

// excess says by how much some driving breaks the rules.
type excess struct{ places, barred, rideS, lateS int32 }

func (e excess) plus(other excess) excess {
	return excess{e.places + other.places, e.barred + other.barred, e.rideS + other.rideS, e.lateS + other.lateS}
}

func (e excess) within(other excess) bool {
	return e.places <= other.places && e.barred <= other.barred && e.rideS <= other.rideS && e.lateS <= other.lateS
}

func (e excess) compare(other excess) int {
	return cmp.Or(cmp.Compare(e.barred, other.barred), cmp.Compare(e.places, other.places), cmp.Compare(e.lateS+e.rideS, other.lateS+other.rideS))
}

// timed gives the trip of a course that has riders.
func (w *workshop) timed(c *course, bus spec) *timedTrip {
	if c.timed != nil && c.timed.bus == bus {
		return c.timed
	}
	t, steered := &timedTrip{trip: trip{Profile: bus.profile}, pattern: w.patternOf(c), bus: bus}, c.copied()
	w.steer(steered, t.pattern, bus)
	t.calls = steered.calls
	stops := make([]halt, len(t.calls))
	for i, at := range t.calls {
		stops[i] = halt{kerbside: at.kerbside, School: none}
		for _, r := range at.riders {
			if r.outbound {
				stops[i].Alight = append(stops[i].Alight, r.pupil)
			} else {
				stops[i].Board = append(stops[i].Board, r.pupil)
			}
			if r.walk != nil {
				t.PupilCost += w.walkCost(access{walkM: r.walk.Metres}, &party{need: need{heads: 1}})
			}
		}
		if !w.mayServe(bus.profile, at.Spot) {
			t.excess.barred++
		}
	}
	t.Halts, t.Period = slices.Concat(w.schoolHalts(t.before, stops), stops, w.schoolHalts(t.after, stops)), periodOf(stops)
	w.timeTrip(&t.trip, t.pattern, func(from, to *halt) drive {
		if !w.isOpen(bus.profile, from.Position, to.Position) {
			// The drives between schools must be those that the bus makes.
			t.excess.barred, t.Profile = t.excess.barred+1, 0
		}
		leg := w.leg(bus.profile, from.Position, to.Position)
		return drive{leg.Metres, leg.Seconds}
	})
	// A run home that cannot meet all its bells is late, so as not to leave before lessons end.
	if t.excess.lateS = max(0, t.EarliestS-t.LatestS); len(t.before) > 0 {
		t.LatestS += t.excess.lateS
	} else {
		t.EarliestS -= t.excess.lateS
	}
	w.measureRides(t)
	c.timed = t
	return t
}

// measureRides finds the trip's overload and the time that its rides are too long by.
func (w *workshop) measureRides(t *timedTrip) {
	var aboard need
	boardedAt := map[int32]*halt{}
	for i := range t.Halts {
		h := &t.Halts[i]
		for _, pupil := range h.Alight {
			n, on := w.needOf(&w.Pupils[pupil], true), boardedAt[pupil]
			aboard.seats, aboard.chairs = aboard.seats-n.seats, aboard.chairs-n.chairs
			if w.Rules.MaxRideRatio > 0 {
				n.rideLimitS = w.limitByRatio(n, w.leg(0, on.Position, h.Position).Seconds)
			}
			t.excess.rideS += max(0, h.ArriveS-on.DepartS-n.rideLimitS)
		}
		for _, pupil := range h.Board {
			aboard.add(w.needOf(&w.Pupils[pupil], false))
			boardedAt[pupil] = h
		}
		over := max(0, aboard.chairs-t.bus.chairs) + max(0, aboard.seats+aboard.chairs*t.bus.seatsPerChair-t.bus.seats)
		t.excess.places = max(t.excess.places, over)
	}
}
