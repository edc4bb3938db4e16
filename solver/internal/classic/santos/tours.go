package santos

import (
	"slices"
)

const (
	// mostTours keeps the master's programme within a browser's memory.
	mostTours = 1 << 16
	// anchorShare is the part of a bus from which a load is awkward to pack.
	anchorShare = 6
)

// tour is one of the master's choices: a vehicle, the districts that it calls in, in any order, and those whose anchors it carries.
type tour struct {
	*coach
	calls, anchors set
	// cost is at most that of driving it with its anchors aboard. Once priced, it is just that.
	cost   int64
	priced bool
	// The anchors take so many seats and wheelchair places.
	seats, chairs int64
}

// admits says whether a rider might join the anchors.
func (t *tour) admits(who *cohort) bool {
	if t.calls&who.districts != 0 && t.seats+t.seatsFor(who) <= int64(t.Seats) && t.chairs+int64(who.Chairs) <= int64(t.Chairs) {
		for s := range who.reach.all() {
			if t.calls.has(t.stops[s].district) && t.takes(who, s) {
				return true
			}
		}
	}
	return false
}

// findAnchors picks for each district the largest rider who has only one stop. Tours say whether they carry it, so that
// the master packs such loads whole. Where several routes may call, that makes more tours, so only large ones count.
func (c *cover) findAnchors() {
	var mostSeats int32
	for _, vehicle := range c.Vehicles {
		mostSeats = max(mostSeats, vehicle.Seats)
	}
	c.anchors = make([]*cohort, len(c.districts))
	bulks := make([]int32, len(c.districts))
	for i := range c.cohorts {
		who := &c.cohorts[i]
		if d, bulk := who.districts.first(), who.Seats+who.Chairs*mostSeats; who.reach.size() == 1 && who.count() == 1 && bulk > bulks[d] {
			c.anchors[d], bulks[d] = who, bulk
		}
	}
	tours := len(c.Vehicles) << len(c.districts)
	for _, d := range ranked(len(bulks), func(d int32) int32 { return -bulks[d] }) {
		switch who := c.anchors[d]; {
		case who == nil:
		case c.mostCalls(int(d)) == 1 && int64(who.Heads) > c.spared:
			c.anchored, c.bound = c.anchored|1<<d, c.bound|1<<d
		case anchorShare*bulks[d] >= mostSeats && tours+tours/2 <= mostTours:
			c.anchored, tours = c.anchored|1<<d, tours+tours/2
		default:
			c.anchors[d] = nil
		}
	}
}

func (c *cover) isAnchor(who *cohort) bool {
	return who.reach != 0 && c.anchors[who.districts.first()] == who
}

func (c *cover) listTours() {
	for _, bus := range c.coaches {
		// A call that leaves its anchor behind needs someone else.
		var shared set
		for i := range c.cohorts {
			for s := range c.cohorts[i].reach.all() {
				if who := &c.cohorts[i]; !c.isAnchor(who) && bus.takes(who, s) {
					shared |= 1 << c.stops[s].district
				}
			}
		}
		for calls := set(1); calls <= c.allDistricts() && c.spend(100); calls++ {
			must, may := calls&(c.bound|^shared), calls&c.anchored&shared&^c.bound
			if must&^c.anchored != 0 || calls&c.ruledOut(calls) != 0 || bus.homeward[bus.cell(calls, bus.school)] > c.duration(bus) {
				continue
			}
			for some := may; ; some = (some - 1) & may {
				if t := (tour{coach: bus, calls: calls, anchors: must | some}); c.load(&t) {
					t.cost = t.leastDriving() + c.anchorFares(&t, &bus.soonest[bus.school])
					c.tours = append(c.tours, t)
				}
				if some == 0 {
					break
				}
			}
		}
	}
}

func (t *tour) leastDriving() int64 { return t.FixedCost + t.onward[t.cell(t.calls, t.school)] }

// load puts a tour's anchors aboard, and says whether they fit.
func (c *cover) load(t *tour) bool {
	for d := range t.anchors.all() {
		who := c.anchors[d]
		if !t.admits(who) {
			return false
		}
		t.seats, t.chairs = t.seats+t.seatsFor(who), t.chairs+int64(who.Chairs)
	}
	return true
}

func (c *cover) anchorFares(t *tour, rides *[mostStops]int64) (fares int64) {
	for d := range t.anchors.all() {
		s := int(c.anchors[d].reach.first())
		fares += t.fare(c.anchors[d], s, rides[s])
	}
	return fares
}

// price finds a tour's best order with only its anchors aboard. Its cost is never if none keeps the limits on time.
func (c *cover) price(t *tour) {
	way := newCourse(t, c.pacer, c.duration(t.coach))
	way.longest = c.patience[t.index]
	for d := range t.anchors.all() {
		way.carry(c.anchors[d], int(c.anchors[d].reach.first()))
	}
	t.cost, t.priced = never, true
	way.fares = func() int64 { return c.anchorFares(t, &way.rides) }
	way.limit, way.found = func() int64 { return t.cost - 1 }, func(_, total int64) { t.cost = total }
	way.search(0)
}

// findFares bounds what each cohort costs in each district, and how long anyone at a stop can ride on each vehicle.
func (c *cover) findFares() {
	c.patience = make([][mostStops]int64, len(c.Vehicles))
	for i := range c.cohorts {
		who, fares := &c.cohorts[i], slices.Repeat([]int64{never}, len(c.districts))
		for _, bus := range c.coaches {
			for s := range who.reach.all() {
				if d := c.stops[s].district; bus.takes(who, s) {
					fares[d] = min(fares[d], bus.fare(who, s, bus.soonest[bus.school][s]))
					c.patience[bus.index][s] = max(c.patience[bus.index][s], bus.rideLimit(who, s))
				}
			}
		}
		c.fares = append(c.fares, fares)
	}
}

// leastFares bounds the cost of the riders who are not anchors, with some districts closed. It is never if too many are stranded.
func (c *cover) leastFares(closed set) (total int64) {
	spared, dearestHead := c.spared, int64(0)
	for i := range c.cohorts {
		who, least := &c.cohorts[i], never
		for d := range (who.districts &^ closed).all() {
			least = min(least, c.fares[i][d])
		}
		if least == never {
			spared -= who.count() * int64(who.Heads)
		} else if !c.isAnchor(who) {
			total, dearestHead = total+who.count()*least, max(dearestHead, divideUp(least, int64(who.Heads)))
		}
	}
	if c.spend(8 * len(c.cohorts)); spared < 0 {
		return never
	}
	return max(0, total-spared*dearestHead)
}

func divideUp(a, b int64) int64 { return (a + b - 1) / b }
