package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
)

// label is the best of each kind among all the starts of a route that serve one set of riders and
// end at one visit. No single start need be that good, so labels bound routes from below. They are
// found by dynamic programming over the sets (Held and Karp 1962).
type label struct {
	cost int64
	// slack is the time that the inbound riders aboard may still ride.
	time, slack int32
	site, node  int32
}

// stretch is some calls in a row, from the arrival at its node.
type stretch struct {
	// cost leaves out what depends on the route before it: the price of its time.
	cost, outHeads int64
	node, time     int32
	// latest is the last arrival that its outbound riders can bear.
	latest int32
}

// room is what riders take up.
type room struct{ seats, chairs int32 }

// sum adds up a set of riders.
type sum struct {
	inbound, outbound room
	inHeads, entry    int64
	service, loading  int32
}

func (r *router) sum(riders set) (total sum) {
	for ; riders != 0; riders &= riders - 1 {
		rider, taken := &r.Riders[riders.first()], &total.outbound
		if !rider.Outbound {
			taken, total.inHeads = &total.inbound, total.inHeads+int64(rider.Heads)
		}
		taken.seats, taken.chairs = taken.seats+rider.Seats, taken.chairs+rider.Chairs
		total.service, total.loading = total.service+rider.ServiceTime, total.loading+rider.LoadingTime
		total.entry += r.entry[riders.first()]
	}
	return total
}

// bus is a type of vehicle with what its labels need.
type bus struct {
	*router
	*search.Vehicle
	search.Table
	// homeward is the least time from each node to the end, by way of any sites.
	homeward []int32
	start    []label
}

func (r *router) busOf(index int32) *bus {
	if r.buses[index] != nil {
		return r.buses[index]
	}
	vehicle := &r.Vehicles[index]
	b := &bus{router: r, Vehicle: vehicle, Table: r.Tables[vehicle.Table], homeward: make([]int32, r.Nodes)}
	b.start = []label{{cost: b.FixedCost, slack: search.Unlimited, site: none, node: b.Start}}
	for node := range b.homeward {
		b.homeward[node] = b.Time[node*r.Nodes+int(b.End)]
	}
	visits := slices.Concat(r.visits...)
	for range r.Riders {
		for _, from := range visits {
			for _, via := range visits {
				b.homeward[from.node] = min(b.homeward[from.node], b.Time[int(from.node)*r.Nodes+int(via.node)]+b.homeward[via.node])
			}
		}
	}
	r.buses[index] = b
	return b
}

func (b *bus) holds(taken room) bool {
	return taken.chairs <= b.Chairs && taken.seats+taken.chairs*b.SeatsPerChair <= b.Seats
}

func (b *bus) labelsOf(riders set) []label {
	if riders == 0 {
		return b.start
	}
	return b.labels[riders]
}

// arrival is the stretch that ends every route.
func (b *bus) arrival() stretch { return stretch{node: b.End, latest: search.Unlimited} }

// lead gives the label for going on to a stretch from any of the labels, with so many inbound heads
// aboard, and at least so much time to go after it. Its cost is never if the limits forbid that.
func (b *bus) lead(before []label, inHeads int64, next *stretch, loading, toGo int32) label {
	best := label{cost: never, time: search.Unlimited, slack: none, node: next.node}
	perTime, perWait := b.TimeCost+b.RideCost*inHeads, b.RideCost*next.outHeads
	latest := min(next.latest, b.MaxDuration-loading-next.time-toGo)
	distances, times, nodes, perDistance := b.Distance[next.node:], b.Time[next.node:], b.Nodes, b.DistanceCost
	for i := range before {
		l := &before[i]
		cell := int(l.node) * nodes
		leg := times[cell]
		if arrival, slack := l.time+leg, l.slack-leg-next.time; arrival <= latest && slack >= toGo {
			best.cost = min(best.cost, l.cost+perDistance*int64(distances[cell])+perTime*int64(leg)+perWait*int64(arrival))
			best.time, best.slack = min(best.time, arrival), max(best.slack, slack)
		}
	}
	if best.cost < never {
		best.cost, best.time = best.cost+next.cost+perTime*int64(next.time), best.time+next.time
	}
	return best
}

// serve gives the label for serving one more rider, after those of a set, at a visit. The total is
// of them all.
func (b *bus) serve(before set, v *visit, total *sum) label {
	rider, siteTime := &b.Riders[v.rider], b.Sites[v.Site].ServiceTime
	limit, inHeads, toGo := rideLimit(b.Vehicle, rider, v.Option), total.inHeads, b.homeward[v.node]
	call := stretch{cost: v.Cost, node: v.node, time: siteTime + rider.ServiceTime, latest: search.Unlimited}
	if rider.Outbound {
		call.outHeads, call.latest = int64(rider.Heads), limit
	} else {
		inHeads -= int64(rider.Heads)
	}
	best := b.lead(b.labelsOf(before), inHeads, &call, total.loading, toGo)
	if company := before & b.sharers[v.Site]; company != 0 {
		// The rider may join the last call. Who else is at it is not known, so nobody is taken to wait.
		longestDwell := siteTime + b.sum(company).service
		for _, l := range b.labels[before] {
			if arrival := max(0, l.time-longestDwell); l.site == v.Site && l.node == v.node && arrival <= call.latest {
				best.cost = min(best.cost, l.cost+v.Cost+b.TimeCost*int64(rider.ServiceTime)+b.RideCost*call.outHeads*int64(arrival))
				best.time, best.slack = min(best.time, l.time+rider.ServiceTime), max(best.slack, l.slack)
			}
		}
	}
	if best.site = v.Site; !rider.Outbound {
		best.slack = min(best.slack, limit)
	}
	if best.slack < toGo {
		best.cost = never
	}
	return best
}

// label works out the labels of a set from those of its subsets, and keeps those within the limit.
func (b *bus) label(riders set, total *sum, limit int64) {
	found := b.scratch[:0]
	for left := riders; left != 0; left &= left - 1 {
		before, visits := riders^(left&-left), b.visits[left.first()]
		for i := 0; i < len(visits) && len(b.labelsOf(before)) > 0; i++ {
			if l := b.serve(before, &visits[i], total); l.cost <= limit {
				found = append(found, l)
			}
			b.steps += 8 + len(b.labelsOf(before))
		}
	}
	if b.scratch = found; len(found) > 0 {
		b.labels[riders] = slices.Clone(found)
	}
}

// estimate bounds the cost of a route for each subset of the riders. It passes over those that
// exceed the limit together with the riders who are owed service by some route.
func (b *bus) estimate(all, owed set, limit int64, estimates []int64) {
	b.labels = make([][]label, all+1)
	end, owedEntry := b.arrival(), b.sum(owed).entry
	// Going by size lets the labels of smaller sets be dropped.
	for size := 1; size <= all.size(); size++ {
		for riders := set(1); riders <= all && b.spend(1); riders++ {
			if riders.size() == size-2 {
				b.labels[riders] = nil
			}
			if riders.size() != size {
				continue
			}
			if total := b.sum(riders); b.holds(total.inbound) && b.holds(total.outbound) {
				b.label(riders, &total, limit-max(0, owedEntry-total.entry))
				estimates[riders] = b.lead(b.labels[riders], total.inHeads, &end, total.loading, 0).cost
			}
		}
	}
	clear(b.labels)
}

// prepare labels every subset of a load. As the whole is known, so is who is aboard after each.
func (b *bus) prepare(whole set, limit int64) {
	all := b.sum(whole)
	for riders := whole & -whole; riders != 0 && b.holds(all.outbound) && b.spend(mostItems); riders = (riders - whole) & whole {
		total := b.sum(riders)
		total.loading = all.loading
		aboard := room{total.inbound.seats + all.outbound.seats - total.outbound.seats, total.inbound.chairs + all.outbound.chairs - total.outbound.chairs}
		if b.holds(aboard) {
			b.label(riders, &total, limit-all.entry+total.entry)
		}
	}
}
