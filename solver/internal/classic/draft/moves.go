package draft

import "slices"

// Reorder gives a route these stops instead, if that is cheaper and keeps the rules.
func (d *Draft) Reorder(index int, stops []Stop) bool {
	route, ok := d.Price(d.Routes[index].Vehicle, stops)
	if ok = ok && route.Cost < d.Routes[index].Cost; ok {
		d.Set(index, route)
	}
	return ok
}

// Trade gives two routes these stops instead, if that is cheaper and keeps the rules.
func (d *Draft) Trade(a int, stopsOfA []Stop, b int, stopsOfB []Stop) bool {
	first, ok := d.Price(d.Routes[a].Vehicle, stopsOfA)
	if !ok {
		return false
	}
	second, ok := d.Price(d.Routes[b].Vehicle, stopsOfB)
	if ok = ok && first.Cost+second.Cost < d.Routes[a].Cost+d.Routes[b].Cost; ok {
		d.Set(a, first)
		d.Set(b, second)
	}
	return ok
}

// Descend improves routes on their own and in pairs, until no move gains or the budget is spent.
// A move says whether it changed anything. Routes that have not changed are not looked at again.
func (d *Draft) Descend(within func(index int) bool, between ...func(a, b int) bool) {
	changed := slices.Repeat([]bool{true}, len(d.Routes))
	for slices.Contains(changed, true) && !d.Spent() {
		fresh := changed
		changed = make([]bool, len(d.Routes))
		for index := range d.Routes {
			for again := fresh[index]; again && !d.Spent(); {
				again = within(index)
			}
		}
		for _, move := range between {
			for a := range d.Routes {
				for b := range a {
					if (fresh[a] || fresh[b]) && len(d.Routes[a].Stops) > 0 && len(d.Routes[b].Stops) > 0 && !d.Spent() && move(a, b) {
						changed[a], changed[b] = true, true
					}
				}
			}
		}
	}
}

// Exchange swaps stops between two routes, one for one, wherever that gains.
func (d *Draft) Exchange(a, b int) (gained bool) {
	first, second := &d.Routes[a], &d.Routes[b]
	for i := range first.Stops {
		d.Work(2 * len(second.Stops))
		for j := range second.Stops {
			x, y, p, q := &first.Stops[i], &second.Stops[j], first.Path[i:], second.Path[j:]
			if d.Via(p[0], y, p[2])+d.Via(q[0], x, q[2]) < d.Gap(p[0], p[1])+d.Gap(p[1], p[2])+d.Gap(q[0], q[1])+d.Gap(q[1], q[2]) &&
				d.Holds(first.Vehicle, first.Load.Minus(x.Load).Plus(y.Load)) && d.Holds(second.Vehicle, second.Load.Minus(y.Load).Plus(x.Load)) &&
				d.Trade(a, Replaced(first.Stops, i, *y), b, Replaced(second.Stops, j, *x)) {
				gained = true
			}
		}
	}
	return gained
}

// Refit trades vehicles between routes, and then for spare ones, where that is cheaper. At the same
// cost it puts the smaller vehicles on the smaller loads.
func (d *Draft) Refit() {
	d.Routes = slices.DeleteFunc(d.Routes, func(r Route) bool { return len(r.Stops) == 0 })
	for a := range d.Routes {
		for b := range a {
			d.tradeVehicles(a, b)
		}
	}
	for index, route := range d.Routes {
		if better, ok := d.Cheapest(route.Stops, d.FreeFor(index)); ok {
			d.Set(index, better)
		}
	}
}

func (d *Draft) tradeVehicles(a, b int) {
	x, y := d.Routes[a], d.Routes[b]
	if x.Vehicle == y.Vehicle || !d.Holds(y.Vehicle, x.Load) || !d.Holds(x.Vehicle, y.Load) {
		return
	}
	first, firstFits := d.Price(y.Vehicle, x.Stops)
	second, secondFits := d.Price(x.Vehicle, y.Stops)
	gain := x.Cost + y.Cost - first.Cost - second.Cost
	mismatched := int64(x.Load.Seats()-y.Load.Seats())*int64(d.Vehicles[x.Vehicle].Seats-d.Vehicles[y.Vehicle].Seats) < 0
	if firstFits && secondFits && (gain > 0 || gain == 0 && mismatched) {
		d.Set(a, first)
		d.Set(b, second)
	}
}
