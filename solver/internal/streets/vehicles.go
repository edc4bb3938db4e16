package streets

import (
	"slices"

	"example.com/schoolrun/solver/internal/streets/hierarchy"
	"example.com/schoolrun/solver/internal/streets/locality"
)

func fits(v *locality.Vehicle, most locality.Size) bool {
	within := func(size, limit float32) bool { return limit == 0 || limit >= size }
	return within(v.HeightM, most.HeightM) && within(v.WidthM, most.WidthM) && within(v.LengthM, most.LengthM) && within(v.WeightT, most.WeightT)
}

func admits(street *locality.Street, v *locality.Vehicle) bool {
	to := street.OpenTo()
	return fits(v, street.Limits()) && (to == nil || slices.ContainsFunc(to, v.IsCalled))
}

// sortVehicles reports whether some of the network's vehicles pass a test, and whether some do not.
func (n *Network) sortVehicles(passes func(*locality.Vehicle) bool) (some, notAll bool) {
	for i := range n.vehicles {
		if passes(&n.vehicles[i]) {
			some = true
		} else {
			notAll = true
		}
	}
	return some, notAll
}

// addGate stops all vehicles at a vertex if none fits through. If some do, the others keep off the segments that meet there.
func (n *Network) addGate(v int32, most locality.Size) {
	switch some, notAll := n.sortVehicles(func(vehicle *locality.Vehicle) bool { return fits(vehicle, most) }); {
	case !some:
		n.features[v] |= stopsBuses
	case notAll:
		n.gates[v] = most.Tighter(n.gates[v])
		for i := range n.segments {
			if s := &n.segments[i]; s.a == v || s.b == v {
				s.selective = true
			}
		}
	}
}

// LinksClosedTo lists the links that others of the fleet may drive, and a vehicle may not.
func (n *Network) LinksClosedTo(v locality.Vehicle) (links []int32) {
	if len(n.vehicles) == 1 {
		return nil
	}
	for _, i := range n.roads.chain {
		if s := &n.segments[i]; s.selective && (!admits(n.street(i), &v) || !fits(&v, n.gates[s.a].Tighter(n.gates[s.b]))) {
			links = append(links, n.roads.seats[i].link)
		}
	}
	return slices.Compact(links)
}

// IsOn reports whether the spot is on one of some links, which are in order.
func (n *Network) IsOn(s Spot, links []int32) bool {
	_, found := slices.BinarySearch(links, n.roads.seats[s.segment].link)
	return found
}

// Without gives a router that also keeps off some links.
func (r *Router) Without(links []int32) *Router {
	if len(links) == 0 {
		return r
	}
	other := &Router{network: r.network, closed: slices.Clone(r.closed), tariff: r.tariff, turns: r.turns}
	for _, link := range links {
		other.closed[link] = true
	}
	other.closeGhosts()
	return other
}

// markLinksForSome finds the links that only some vehicles may drive, and those that lie beyond them.
func (r *roads) markLinksForSome(n *Network, lanes []int32, steps []hierarchy.Arc) {
	if len(n.vehicles) == 1 {
		return
	}
	var forAll []hierarchy.Arc
	for i, step := range steps {
		l := &r.links[lanes[i]/2]
		if l.forSome = n.segments[r.chain[l.first]].selective; !l.forSome {
			forAll = append(forAll, step)
		}
	}
	reached := mainComponent(len(r.junctions), forAll)
	for i := range r.links {
		l := &r.links[i]
		l.forSome = l.forSome || !reached[l.ends[0]] || !reached[l.ends[1]]
	}
}
