package negreiros

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/search"
)

// preference says which streets come first: those far from where the trip starts and ends, or those near.
type preference int64

const (
	far  preference = -1
	near preference = 1
)

// rule is a selection rule: the study's VDD, VDP, VPP or VPD.
type rule struct{ firstTrip, laterTrips preference }

// dispatcher sends out one truck after another.
type dispatcher struct {
	*Area
	*paths
	rule
	balances bool
	vehicle  *search.Vehicle
	// firstRank and laterRank order the sites for a first trip and for later ones, least first.
	firstRank, laterRank []int64
}

// marcolix builds each route as a driver would, street by street. The largest trucks go first.
func marcolix(a *Area, r rule, balances bool) (routes []search.Route) {
	d := &dispatcher{Area: a, paths: newPaths(&a.Streets.Problem), rule: r, balances: balances}
	spare, served := slices.Clone(a.Pools), make([]bool, len(a.Sites))
	types := indexes.Of[int32](len(a.Vehicles))
	slices.SortStableFunc(types, func(x, y int32) int { return cmp.Compare(a.Vehicles[y].Seats, a.Vehicles[x].Seats) })
	for _, vehicle := range types {
		for waiting := d.rankFor(&a.Vehicles[vehicle]); spare[d.vehicle.Pool] > 0; spare[d.vehicle.Pool]-- {
			waiting = slices.DeleteFunc(waiting, func(site int32) bool { return served[site] })
			if a.Dump == nil && len(routes) > 0 {
				// With no dump, the later trips are the later routes.
				d.firstRank = d.laterRank
			}
			calls := d.nextRoute(waiting)
			if len(calls) == 0 {
				break
			}
			for _, call := range calls {
				if call.Site != search.DumpSite {
					served[call.Site] = true
				}
			}
			routes = append(routes, search.Route{Vehicle: vehicle, Calls: calls})
		}
	}
	return routes
}

// rankFor turns to a type of vehicle, and gives the sites that it can serve. A site's distance is that
// of a trip for it alone: from the garage to the dump at first, and later from the dump and back.
func (d *dispatcher) rankFor(v *search.Vehicle) (sites []int32) {
	d.vehicle, d.firstRank, d.laterRank = v, make([]int64, len(d.Sites)), make([]int64, len(d.Sites))
	for site := range int32(len(d.Sites)) {
		node := d.cheapest(v, v.Start, d.Sites[site].Ways)
		from, to := v.Start, v.End
		if d.Dump != nil {
			to = d.cheapest(v, node, d.Dump.Ways)
			from = to
		}
		back := d.drive(v, node, to).cost
		d.firstRank[site] = int64(d.firstTrip) * (d.drive(v, v.Start, node).cost + back)
		d.laterRank[site] = int64(d.laterTrips) * (d.drive(v, from, node).cost + back)
		if d.canServe(v, site, node) {
			sites = append(sites, site)
		}
	}
	return sites
}

func byRank(rank []int64) func(x, y int32) int {
	return func(x, y int32) int { return cmp.Or(cmp.Compare(rank[x], rank[y]), cmp.Compare(x, y)) }
}

// nextRoute gives the calls of one more truck. The study is told which circuit a truck has. Where
// shifts are limited, it is here the most streets around the first in rank that the truck can finish.
func (d *dispatcher) nextRoute(waiting []int32) []search.Call {
	if len(waiting) == 0 {
		return nil
	}
	whole := d.work(waiting)
	if whole.left == 0 || !whole.outOfTime {
		return whole.calls
	}
	seed := slices.MinFunc(waiting, byRank(d.firstRank))
	nearness := slices.Repeat([]int64{search.Unlimited}, len(d.Sites))
	nearness[seed] = -1
	var order int64
	for vertex := range d.outwards(d.Streets.Links[seed].From) {
		for _, e := range d.exits[vertex] {
			if order++; int(e.link) < len(nearness) {
				nearness[e.link] = min(nearness[e.link], order)
			}
		}
	}
	slices.SortFunc(waiting, byRank(nearness))
	best := whole
	// The size is halved down to a fiftieth, which is finer than the method is steady.
	for fits, fails := 0, len(waiting); fails-fits > 1+fits/50; {
		size := (fits + fails) / 2
		if t := d.work(waiting[:size]); t.left == 0 {
			best, fits = t, size
		} else {
			fails = size
		}
	}
	return best.calls
}

// truck is one vehicle at work in its circuit.
type truck struct {
	*dispatcher
	calls    []search.Call
	at       int32
	time     int64
	waits    []bool
	left     int
	leftLoad int64
	// outOfTime says that a street was passed over for want of time.
	outOfTime bool

	// A trip takes no more once its load has reached the aim.
	load, aim int64
	rank      []int64
}

// work drives trips until the circuit is served, or the truck can do no more.
func (d *dispatcher) work(circuit []int32) *truck {
	d.Next()
	v := d.vehicle
	t := &truck{dispatcher: d, at: v.Start, waits: make([]bool, len(d.Sites)), left: len(circuit), rank: d.firstRank}
	for _, site := range circuit {
		t.waits[site], t.leftLoad = true, t.leftLoad+int64(d.Riders[site].Seats)
	}
	stack := slices.Clone(circuit)
	for t.trip(stack); d.Dump != nil && t.left > 0 && len(t.calls) > 0; {
		dump, made := d.cheapest(v, t.at, d.Dump.Ways), len(t.calls)
		t.calls = append(t.calls, search.Call{Site: search.DumpSite, Node: dump})
		t.at, t.time, t.rank = dump, t.time+d.drive(v, t.at, dump).time, d.laterRank
		if t.trip(stack); len(t.calls) == made+1 {
			t.calls = t.calls[:made]
			break
		}
	}
	return t
}

// trip serves streets until one does not fit. Only where none adjoins does it drive to the first in rank.
func (t *truck) trip(stack []int32) {
	seats := int64(t.vehicle.Seats)
	t.load, t.aim = 0, seats+1
	if t.balances && t.leftLoad > seats {
		trips := (t.leftLoad + seats - 1) / seats
		t.aim = (t.leftLoad + trips - 1) / trips
	}
	slices.SortFunc(stack, byRank(t.rank))
	for _, target := range stack {
		if t.waits[target] && (!t.driveTo(target) || !t.carryOn()) {
			return
		}
	}
}

// driveTo serves a street and, as the study's APROVEITA, those on the way to it that fit.
func (t *truck) driveTo(target int32) bool {
	path := t.towards(t.Streets.Ends[t.at][1], &t.Streets.Links[target])
	if path == nil {
		return false
	}
	for i, vertex := range path[:len(path)-1] {
		for _, to := range []int32{vertex, path[i+1]} {
			if site, found := t.choose(vertex, func(e exit) bool { return e.to == to && e.link != target }); found {
				t.serve(site, vertex)
			}
		}
	}
	return t.serve(target, path[len(path)-1])
}

// carryOn, the study's NOVOPTOBS, serves adjoining streets while there are any, and says whether all fitted.
func (t *truck) carryOn() bool {
	for {
		vertex := t.Streets.Ends[t.at][1]
		site, found := t.choose(vertex, func(e exit) bool { return e.to == vertex })
		if !found {
			site, found = t.choose(vertex, func(exit) bool { return true })
		}
		if !found || !t.serve(site, vertex) {
			return !found
		}
	}
}

// choose gives the first in rank of the waiting streets that leave a vertex and are eligible.
func (t *truck) choose(vertex int32, eligible func(exit) bool) (site int32, found bool) {
	for _, e := range t.exits[vertex] {
		if int(e.link) < len(t.waits) && t.waits[e.link] && eligible(e) && (!found || t.rank[e.link] < t.rank[site]) {
			site, found = e.link, true
		}
	}
	return site, found
}

// serve adds a street, entered at a vertex, if its load fits and there is still time to get home.
func (t *truck) serve(site, vertex int32) bool {
	v, load := t.vehicle, int64(t.Riders[site].Seats)
	if t.load >= t.aim || t.load+load > int64(v.Seats) {
		return false
	}
	node := t.cheapest(v, t.at, t.waysFrom(site, vertex))
	if len(t.calls) == 0 && !t.canServe(v, site, node) {
		// A street at the limit of a shift may be in reach by its other way only.
		node = t.cheapest(v, t.at, t.Sites[site].Ways)
	}
	time := t.time + t.drive(v, t.at, node).time
	if time+t.drive(v, node, v.End).time > int64(v.MaxDuration) {
		t.outOfTime = true
		return false
	}
	t.calls, t.at, t.time = append(t.calls, serving(site, node)), node, time
	t.waits[site], t.left, t.load, t.leftLoad = false, t.left-1, t.load+load, t.leftLoad-load
	return true
}
