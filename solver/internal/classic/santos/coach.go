package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
)

// way is a node by which a stop is passed.
type way struct {
	stop int
	node int32
}

// coach is a type of vehicle, with its routes seen outwards from the school: backwards, if riders go to school.
// A ride is then the time up to the rider's stop. The tables count the ways, then the school, then the garage.
type coach struct {
	*roll
	*search.Vehicle
	index          int32
	ways           []way
	school, garage int
	// A leg's cost includes that of calling at its end.
	legCost, time [][]int64
	// soonest is the least time from a way or the school to each stop, by any others.
	soonest [][mostStops]int64
	// From a way or the school through a set of districts, these have the least cost to the garage, the least time to
	// the garage, and the least time to leaving the last stop (Held and Karp 1962). They leave out the riders.
	onward, homeward, outward []int64
}

func newCoach(r *roll, index int32, pacer *pacer) *coach {
	c := &coach{roll: r, Vehicle: &r.Vehicles[index], index: index}
	for s := range r.stops {
		for _, node := range r.stops[s].Ways {
			c.ways = append(c.ways, way{s, node})
		}
	}
	c.school, c.garage = len(c.ways), len(c.ways)+1
	outbound, ends := r.cohorts[0].Outbound, []way{{none, c.End}, {none, c.Start}}
	if outbound {
		slices.Reverse(ends)
	}
	points := slices.Concat(c.ways, ends)
	var withCall, toLastStop [][]int64
	for _, near := range points {
		var cost, time, whole []int64
		for _, far := range points {
			from, to, site := far.node, near.node, &search.Site{}
			if outbound {
				from, to = to, from
			}
			if far.stop != none {
				site = r.stops[far.stop].Site
			}
			leg := int64(r.Tables[c.Table].Time[int(from)*r.Nodes+int(to)])
			cost = append(cost, classic.LegCost(r.Problem, c.Vehicle, from, to)+site.Cost+c.TimeCost*int64(site.ServiceTime))
			time, whole = append(time, leg), append(whole, leg+int64(site.ServiceTime))
		}
		c.legCost, c.time, withCall = append(c.legCost, cost), append(c.time, time), append(withCall, whole)
		toLastStop = append(toLastStop, append(slices.Clone(whole[:c.garage]), 0))
	}
	c.onward, c.homeward, c.outward = c.through(c.legCost, pacer), c.through(withCall, pacer), c.through(toLastStop, pacer)
	c.findSoonest()
	return c
}

// cell indexes the tables over sets.
func (c *coach) cell(districts set, from int) int { return int(districts)*c.garage + from }

// shortest gives the least of each leg by way of any calls.
func (c *coach) shortest(legs [][]int64) (least [][]int64) {
	for _, row := range legs {
		least = append(least, slices.Clone(row))
	}
	for via := range c.ways {
		for _, row := range least {
			for to := range row {
				row[to] = min(row[to], row[via]+least[via][to])
			}
		}
	}
	return least
}

func (c *coach) through(legs [][]int64, pacer *pacer) []int64 {
	legs = c.shortest(legs)
	least := slices.Repeat([]int64{never}, c.cell(c.allDistricts()+1, 0))
	for from := range c.garage {
		least[from] = legs[from][c.garage]
	}
	for districts := set(1); districts <= c.allDistricts() && pacer.spend(c.garage*c.garage/4); districts++ {
		for next, w := range c.ways {
			if d := c.stops[w.stop].district; districts.has(d) {
				rest, row := least[c.cell(districts^1<<d, next)], least[c.cell(districts, 0):][:c.garage]
				for from := range row {
					row[from] = min(row[from], legs[from][next]+rest)
				}
			}
		}
	}
	return least
}

func (c *coach) findSoonest() {
	c.soonest = make([][mostStops]int64, c.garage)
	for from, times := range c.shortest(c.time)[:c.garage] {
		for to, w := range c.ways {
			if soonest := &c.soonest[from][w.stop]; to == 0 || c.ways[to-1].stop != w.stop || times[to] < *soonest {
				*soonest = times[to]
			}
		}
	}
}

func (c *coach) seatsFor(who *cohort) int64 { return int64(who.Seats + who.Chairs*c.SeatsPerChair) }

func (c *coach) rideLimit(who *cohort, stop int) int64 {
	return int64(rideLimit(c.Vehicle, who.Rider, who.options[stop]))
}

// takes says whether a rider alone could use a stop.
func (c *coach) takes(who *cohort, stop int) bool {
	return who.reach.has(stop) && who.Chairs <= c.Chairs && c.seatsFor(who) <= int64(c.Seats) && c.soonest[c.school][stop] <= c.rideLimit(who, stop)
}

// fare is what a rider adds to a route's cost.
func (c *coach) fare(who *cohort, stop int, ride int64) int64 {
	return who.options[stop].Cost + c.TimeCost*int64(who.ServiceTime) + c.RideCost*int64(who.Heads)*ride
}
