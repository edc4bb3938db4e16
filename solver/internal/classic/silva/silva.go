// Package silva has the two ways of chaining a timetable's trips that Silva and Gualda compare: their
// own arc generation on Fulkerson's out-of-kilter algorithm, which is exact, and an exchange of links
// in the manner of BOOST (Kwan and Rahin 1999), which is not.
package silva

import "slices"

// Garage stands at either end of a link in place of a trip.
const Garage = -1

// mostShortLinks from a trip are in the first flow. Later ones are priced like the long, which
// keeps the network small when buses seldom go to the garage.
const mostShortLinks = 16

// Problem is a day's trips, numbered in order of departure.
type Problem struct {
	Trips int
	// Link prices going from one trip to another. The link from the garage includes the cost of a bus.
	Link func(from, to int) Link
	// Peak is the most trips that are under way at once.
	Peak int
}

// Link is what lies between two trips.
type Link struct {
	// Late is positive if no bus can make the link, as it must be for one that does not lead forward.
	Late, Cost int64
	// Long says that the bus waits in the garage.
	Long bool
}

// OutOfKilter gives what follows each trip in the cheapest schedule. The flow starts with the short
// links, and takes in long ones while the duals show that some would pay.
func OutOfKilter(p Problem) (next []int) {
	garage := 2 * p.Trips
	start, end := func(trip int) int { return 2 * trip }, func(trip int) int { return 2*trip + 1 }
	c := newCirculation(garage + 1)
	// A link carries one bus at most. With room for two it is in kilter only if more flow would not
	// pay, so the pricing never finds one twice.
	const room = 2
	for trip := range p.Trips {
		c.addArc(start(trip), end(trip), 1, 1, 0)
		c.addArc(garage, start(trip), 0, room, p.Link(Garage, trip).Cost)
		c.addArc(end(trip), garage, 0, room, p.Link(trip, Garage).Cost)
	}
	long := make([][]longLink, p.Trips)
	for from := range p.Trips {
		for to, short := from+1, 0; to < p.Trips; to++ {
			switch link := p.Link(from, to); {
			case link.Late > 0:
			case link.Long || short == mostShortLinks:
				long[from] = append(long[from], longLink{to, link.Cost})
			default:
				c.addArc(end(from), start(to), 0, room, link.Cost)
				short++
			}
		}
	}
	for added := true; added; {
		c.solve()
		added = false
		// Each trip takes its best link to a trip that no other has taken in this round.
		taken := make([]bool, p.Trips)
		for from, links := range slices.Backward(long) {
			best, least := longLink{}, int64(0)
			for _, link := range links {
				if reduced := c.reduced(end(from), start(link.to), link.cost); reduced < least && !taken[link.to] {
					best, least = link, reduced
				}
			}
			if least < 0 {
				c.addArc(end(from), start(best.to), 0, room, best.cost)
				added, taken[best.to] = true, true
			}
		}
	}
	next = slices.Repeat([]int{Garage}, p.Trips)
	for trip := range next {
		if to := c.successor(end(trip)); to != garage {
			next[trip] = to / 2
		}
	}
	return next
}

type longLink struct {
	to   int
	cost int64
}
