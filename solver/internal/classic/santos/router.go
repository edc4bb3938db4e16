package santos

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
)

// visit is one way to serve a rider.
type visit struct {
	user
	node int32
}

// router is the part of the subproblem that finds the best routes for given loads. It builds each
// route backwards by branch and bound, with labels as the bound on what is still to come before.
// Nothing here takes the tables to keep the triangle inequality.
type router struct {
	*search.Problem
	*pacer
	clocked bool
	users   [][]user // of each site
	sharers []set    // the same riders
	// twin is the nearest earlier site that is the same in all respects, or none.
	twin   []int32
	visits [][]visit // of each rider, twins aside
	// entry is the least that each rider adds to any route.
	entry   []int64
	buses   []*bus
	labels  [][]label // of each set of riders
	scratch []label

	// The search in progress.
	loads  []load
	floors []score
	called []bool
	crowds crowds
	calls  [][]step // of each load, last first
	limit  score
	found  []search.Route
}

// step is a call put before the end of a route, with the bound on the whole route.
type step struct {
	stretch
	site   int32
	riders set
	heads  int32
	bound  score
}

func newRouter(p *search.Problem, pacer *pacer) *router {
	r := &router{
		Problem: withClock(p), pacer: pacer, clocked: p.Tables[0].Time != nil, users: usersOf(p),
		sharers: make([]set, len(p.Sites)), twin: slices.Repeat([]int32{none}, len(p.Sites)), visits: make([][]visit, len(p.Riders)),
		buses: make([]*bus, len(p.Vehicles)), called: make([]bool, len(p.Sites)), crowds: make(crowds, len(p.Places)+1),
	}
	for site, users := range r.users {
		for earlier := range site {
			if areTwins(r.Problem, r.users, earlier, site) {
				r.twin[site] = int32(earlier)
			}
		}
		for _, u := range users {
			r.sharers[site] |= 1 << u.rider
			for _, node := range r.Sites[site].Ways {
				if r.twin[site] == none {
					r.visits[u.rider] = append(r.visits[u.rider], visit{u, node})
				}
			}
		}
	}
	for _, visits := range r.visits {
		r.entry = append(r.entry, r.leastEntry(visits))
	}
	return r
}

func areTwins(p *search.Problem, users [][]user, a, b int) bool {
	x, y := &p.Sites[a], &p.Sites[b]
	return slices.Equal(x.Ways, y.Ways) && x.ServiceTime == y.ServiceTime && x.Place == y.Place &&
		slices.EqualFunc(users[a], users[b], func(u, v user) bool { return u.rider == v.rider && u.Cost == v.Cost && u.MaxRide == v.MaxRide })
}

// leastEntry charges a rider for the cheapest leg to a site, unless another may have paid for it.
func (r *router) leastEntry(visits []visit) int64 {
	least := never
	for i := range r.Vehicles {
		vehicle := &r.Vehicles[i]
		for _, v := range visits {
			leg := int64(0)
			if r.sharers[v.Site].size() == 1 {
				leg = classic.LegCost(r.Problem, vehicle, vehicle.Start, v.node)
				for site := range r.Sites {
					for _, node := range r.Sites[site].Ways {
						if int32(site) != v.Site {
							leg = min(leg, classic.LegCost(r.Problem, vehicle, node, v.node))
						}
					}
				}
			}
			least = min(least, v.Cost+leg+vehicle.TimeCost*int64(r.Riders[v.rider].ServiceTime))
		}
	}
	if least == never {
		return 0
	}
	return least
}

// route gives the best routes for the loads, if they beat the limit, and otherwise the limit. The floors
// are lower bounds for each load.
func (r *router) route(loads []load, floors []score, limit score) (routes []search.Route, best score, ok bool) {
	if r.labels == nil {
		r.labels = make([][]label, 1<<len(r.Riders))
	}
	r.loads, r.floors, r.limit, r.found, r.calls = loads, floors, limit, nil, make([][]step, len(loads))
	if !r.floorFrom(0).beats(limit) {
		return nil, limit, false
	}
	for i, l := range loads {
		r.busOf(l.vehicle).prepare(l.items, limit.cost-r.floorFrom(0).cost+floors[i].cost)
	}
	r.begin(0, score{})
	for _, l := range loads {
		for riders := l.items; riders != 0; riders = (riders - 1) & l.items {
			r.labels[riders] = nil
		}
	}
	return r.found, r.limit, r.found != nil
}

func (r *router) floorFrom(index int) (total score) {
	for _, floor := range r.floors[index:] {
		total = total.plus(floor)
	}
	return total
}

// begin routes the loads from an index on, given the score of those before.
func (r *router) begin(index int, done score) {
	if index == len(r.loads) {
		r.keep(done)
	} else if l := r.loads[index]; len(r.labels[l.items]) > 0 {
		r.extend(index, l.items, r.busOf(l.vehicle).arrival(), done)
	}
}

// extend serves the riders left of a load before the end of route that is laid.
func (r *router) extend(index int, left set, end stretch, done score) {
	others := done.plus(r.floorFrom(index + 1))
	for _, s := range r.stepsBefore(index, left, &end, r.limit.cost-others.cost) {
		if r.stopped || !others.plus(s.bound).beats(r.limit) || !others.plus(r.floors[index]).beats(r.limit) {
			return
		}
		place := r.Sites[s.site].Place
		r.called[s.site], r.crowds[place], r.calls[index] = true, r.crowds[place]+s.heads, append(r.calls[index], s)
		if s.riders == left {
			r.begin(index+1, done.plus(s.bound))
		} else {
			r.extend(index, left^s.riders, s.stretch, done)
		}
		r.called[s.site], r.crowds[place], r.calls[index] = false, r.crowds[place]-s.heads, r.calls[index][:len(r.calls[index])-1]
	}
}

// stepsBefore lists the calls that can come before the end of a route within a cost, best first.
func (r *router) stepsBefore(index int, left set, end *stretch, limit int64) (steps []step) {
	b, loading := r.busOf(r.loads[index].vehicle), r.sum(r.loads[index].items).loading
	for site := range int32(len(r.Sites)) {
		if twin := r.twin[site]; r.called[site] || twin != none && !r.called[twin] {
			continue
		}
		sharers := r.sharers[site] & left
		for riders := sharers; riders != 0 && r.spend(60); riders = (riders - 1) & sharers {
			before, inHeads := b.labelsOf(left^riders), r.sum(left^riders).inHeads
			for _, node := range r.Sites[site].Ways {
				s, ok := b.call(site, node, riders, end)
				if !ok || !r.crowds.admit(r.Problem, site, s.heads) {
					continue
				}
				whole := b.lead(before, inHeads, &s.stretch, loading, 0)
				if s.bound = (score{whole.cost, whole.cost}); r.clocked {
					s.bound.longest = int64(whole.time + loading)
				}
				if whole.cost <= limit {
					steps = append(steps, s)
				}
			}
		}
	}
	slices.SortStableFunc(steps, func(x, y step) int {
		return cmp.Or(cmp.Compare(x.bound.cost, y.bound.cost), cmp.Compare(x.bound.longest, y.bound.longest))
	})
	return steps
}

// call puts a call before the end of a route, and says whether its inbound riders can bear the ride.
func (b *bus) call(site, node int32, riders set, end *stretch) (s step, ok bool) {
	cell := int(node)*b.Nodes + int(end.node)
	dwell, ride := b.Sites[site].ServiceTime+b.sum(riders).service, b.Time[cell]+end.time
	delay := dwell + b.Time[cell]
	s = step{site: site, riders: riders, stretch: stretch{
		cost:     end.cost + b.DistanceCost*int64(b.Distance[cell]) + b.RideCost*end.outHeads*int64(delay),
		outHeads: end.outHeads, node: node, time: dwell + ride, latest: end.latest - delay,
	}}
	for _, u := range b.users[site] {
		if riders&(1<<u.rider) == 0 {
			continue
		}
		rider := &b.Riders[u.rider]
		s.cost, s.heads = s.cost+u.Cost, s.heads+crowding(b.Problem, site, rider)
		switch limit := rideLimit(b.Vehicle, rider, u.Option); {
		case rider.Outbound:
			s.outHeads, s.latest = s.outHeads+int64(rider.Heads), min(s.latest, limit)
		case ride > limit:
			return s, false
		default:
			s.cost += b.RideCost * int64(rider.Heads) * int64(ride)
		}
	}
	return s, true
}

// keep records the routes that are laid as the best so far.
func (r *router) keep(total score) {
	r.limit, r.found = total, make([]search.Route, len(r.loads))
	for i, l := range r.loads {
		r.found[i].Vehicle = l.vehicle
		for _, s := range slices.Backward(r.calls[i]) {
			call := search.Call{Site: s.site, Node: s.node}
			for riders := s.riders; riders != 0; riders &= riders - 1 {
				call.Riders = append(call.Riders, riders.first())
			}
			r.found[i].Calls = append(r.found[i].Calls, call)
		}
	}
}
