package santos

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic/simplex"
)

// need is something that riders take up on a route: seats, wheelchair places or time. The tours that call at a set
// of districts must have enough of it for the riders who reach no other (Hall 1935).
type need struct {
	// room is of each tour. Demand and anchored are of each set of districts: of all who depend on it, and of its anchors.
	room, demand, anchored []int64
	// sets are those worth testing.
	sets []set
	// A row is also tried in whole multiples of each unit, rounded up.
	units []int64
}

func (c *cover) listNeeds() {
	c.needs = nil
	c.addNeed(func(who *cohort) int32 { return who.Seats }, func(t *tour) int64 { return int64(t.Seats) })
	c.addNeed(func(who *cohort) int32 { return who.Chairs }, func(t *tour) int64 { return int64(t.Chairs) })
	c.addNeed(func(who *cohort) int32 { return who.ServiceTime + who.LoadingTime }, func(t *tour) int64 {
		return c.duration(t.coach) - t.homeward[t.cell(t.calls, t.school)]
	})
}

func (c *cover) addNeed(sizeOf func(*cohort) int32, roomOf func(*tour) int64) {
	all := c.allDistricts()
	n, reached := need{demand: make([]int64, all+1), anchored: make([]int64, all+1), units: []int64{1}}, make([]set, all+1)
	var perHead int64
	for i := range c.cohorts {
		if who, size := &c.cohorts[i], int64(sizeOf(&c.cohorts[i])); size > 0 {
			n.demand[who.districts], reached[who.districts], perHead = n.demand[who.districts]+who.count()*size, who.districts, max(perHead, divideUp(size, int64(who.Heads)))
			if c.isAnchor(who) {
				n.anchored[who.districts] = size
			}
		}
	}
	for d := range c.districts {
		for districts := range all + 1 {
			if fewer := districts &^ (1 << d); fewer != districts {
				n.demand[districts], n.anchored[districts], reached[districts] = n.demand[districts]+n.demand[fewer], n.anchored[districts]+n.anchored[fewer], reached[districts]|reached[fewer]
			}
		}
	}
	roomiest := make([]int64, len(c.Vehicles))
	for i := range c.tours {
		n.room = append(n.room, roomOf(&c.tours[i]))
		roomiest[c.tours[i].index] = max(roomiest[c.tours[i].index], n.room[i])
	}
	if len(c.needs) > 0 && !slices.ContainsFunc(n.room, func(room int64) bool { return room < n.demand[all] }) {
		return
	}
	for _, unit := range roomiest {
		if unit > 0 && !slices.Contains(n.units, unit) {
			n.units = append(n.units, unit)
		}
	}
	for districts := range all + 1 {
		if n.demand[districts] -= c.spared * perHead; n.demand[districts] > 0 && reached[districts] == districts {
			n.sets = append(n.sets, districts)
		}
	}
	c.needs = append(c.needs, n)
}

// supply is how many units a tour has for those who depend on some districts.
func (n *need) supply(id int, t *tour, districts set, unit int64) int64 {
	room := min(n.room[id]-n.anchored[t.anchors&^districts], n.demand[districts])
	switch {
	case t.calls&districts == 0 || room <= 0:
		return 0
	case unit == 1:
		return room
	case room <= unit:
		return 1
	}
	return divideUp(room, unit)
}

// cut adds to the master some rows that its solution breaks, and says whether there were any.
func (c *cover) cut(lp *simplex.Program) (added bool) {
	var used []simplex.Variable
	for v := range lp.All() {
		if v.ID < len(c.tours) && v.Value > simplex.Tolerance/100 {
			used = append(used, v)
		}
	}
	for _, n := range c.needs {
		for _, unit := range n.units {
			worst, least := set(0), 1-100*simplex.Tolerance
			for _, districts := range n.sets {
				supply, demand := 0.0, float64(divideUp(n.demand[districts], unit))
				for i := 0; i < len(used) && supply < demand; i++ {
					if t := &c.tours[used[i].ID]; t.calls&districts != 0 {
						supply += float64(used[i].Value * float64(n.supply(used[i].ID, t, districts, unit)))
					}
				}
				if supply < least*demand {
					worst, least = districts, supply/demand
				}
			}
			if c.spend(len(n.sets) * len(used)); worst != 0 {
				demand := float64(divideUp(n.demand[worst], unit))
				lp.Require(simplex.Cut, func(id int) float64 {
					if id >= len(c.tours) {
						return 0
					}
					return float64(n.supply(id, &c.tours[id], worst, unit)) / demand
				}, 1, math.Inf(1))
				added = true
			}
		}
	}
	return c.cutStranded(lp, used) || added
}

// cutStranded adds a row for a rider whom the tours in use cannot take beside their anchors.
func (c *cover) cutStranded(lp *simplex.Program, used []simplex.Variable) (added bool) {
	for i := 0; i < len(c.cohorts) && c.spend(10*len(used)); i++ {
		who, offered := &c.cohorts[i], 0.0
		admits := func(id int) float64 {
			if id < len(c.tours) && c.tours[id].admits(who) {
				return 1
			}
			return 0
		}
		for _, v := range used {
			offered += float64(v.Value * admits(v.ID))
		}
		if offered < 1-100*simplex.Tolerance && int64(who.Heads) > c.spared && !c.isAnchor(who) {
			lp.Require(simplex.Cut, admits, 1, math.Inf(1))
			return true
		}
	}
	return false
}
