package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/flow"
	"example.com/schoolrun/solver/internal/engine/search"
)

// ridersAreAlike says whether the riders outnumber the sites and differ only in the sites that they
// reach. The routes then decide the cost, and a maximum flow who is served.
func ridersAreAlike(p *search.Problem) bool {
	return p.Tables[0].Time == nil && len(p.Places) == 0 && len(p.Riders) > len(p.Sites) &&
		!slices.ContainsFunc(p.Riders, func(rider search.Rider) bool {
			return rider.Heads != 1 || rider.Seats != 1 || slices.ContainsFunc(rider.Options, func(o search.Option) bool { return o.Cost != 0 })
		})
}

// sitesAsRiders gives the problem with one rider at each site.
func sitesAsRiders(p *search.Problem) *search.Problem {
	stated := *p
	stated.Riders = nil
	for site := range int32(len(p.Sites)) {
		stated.Riders = append(stated.Riders, search.Rider{Options: []search.Option{{Site: site, MaxRide: search.Unlimited}}, Heads: 1, Seats: 1})
	}
	return &stated
}

// seatCut is a feasibility cut: the vehicles that call at these sites must seat the riders who reach
// no other (Hall 1935).
type seatCut struct {
	sites  set
	riders int64
}

// seating is the part of the subproblem that puts riders who are alike on loads of sites.
type seating struct {
	p         *search.Problem
	reach     []set // of each rider
	mostSeats int64
	// captives counts the riders who reach one site alone.
	captives []int32
	steps    int // roughly, in one flow
	cuts     []seatCut
	// spared is how many riders the best solution leaves out.
	spared int64
	// stuck is the reach of the last rider who found no seat.
	stuck      set
	assignment flow.Assignment
}

func newSeating(p *search.Problem) *seating {
	s := &seating{p: p, reach: make([]set, len(p.Riders)), captives: make([]int32, len(p.Sites)), steps: 2 * len(p.Riders) * len(p.Sites)}
	for i, rider := range p.Riders {
		for _, option := range rider.Options {
			s.reach[i] |= 1 << option.Site
		}
		if s.reach[i].size() == 1 {
			s.captives[s.reach[i].first()]++
		}
	}
	for _, vehicle := range p.Vehicles {
		s.mostSeats = max(s.mostSeats, int64(vehicle.Seats))
	}
	return s
}

// allows says whether the loads can keep every cut, given the sites that are yet to be decided.
func (s *seating) allows(loads []load, open set) bool {
	for i, cut := range s.cuts {
		seats := s.spared + s.mostSeats*int64((cut.sites&open).size())
		for _, l := range loads {
			if l.items&cut.sites != 0 {
				seats += int64(s.p.Vehicles[l.vehicle].Seats)
			}
		}
		if seats < cut.riders {
			s.cuts[i], s.cuts[i/2] = s.cuts[i/2], cut // a cut that bites is likely to again
			return false
		}
	}
	return true
}

// seat serves as many riders as it can. It fails if it leaves out more than may be spared, and then
// may learn a cut, or if some site would have nobody.
func (s *seating) seat(loads []load, spared int64, learn bool) (unserved int64, ok bool) {
	s.spared = spared
	s.link(loads, false)
	for i, l := range loads {
		s.assignment.Widen(s.binOf(i), s.p.Vehicles[l.vehicle].Seats)
	}
	if unserved = s.fill(spared); unserved > spared {
		if learn {
			s.learn()
		}
		return unserved, false
	}
	// Each site first gets one rider of its own. That never lessens the flow that is to be had.
	s.link(loads, true)
	called := 0
	for _, l := range loads {
		for sites := l.items; sites != 0; sites &= sites - 1 {
			s.assignment.Widen(sites.first(), 1)
			called++
		}
	}
	if int64(len(s.reach))-s.fill(never) < int64(called) {
		return unserved, false
	}
	for i, l := range loads {
		s.assignment.Widen(s.binOf(i), s.p.Vehicles[l.vehicle].Seats-int32(l.items.size()))
	}
	return s.fill(never), true
}

// binOf gives the bin of a load. The first bins are the sites'.
func (s *seating) binOf(load int) int32 { return int32(len(s.p.Sites) + load) }

func (s *seating) link(loads []load, toSites bool) {
	s.assignment.Reset(len(s.reach), int(s.binOf(len(loads))))
	for rider, reach := range s.reach {
		for i, l := range loads {
			if reach&l.items != 0 {
				s.assignment.Link(int32(rider), s.binOf(i))
			}
			for sites := reach & l.items; toSites && sites != 0; sites &= sites - 1 {
				s.assignment.Link(int32(rider), sites.first())
			}
		}
	}
}

// fill places the riders who have no bin, until more than the limit have found none.
func (s *seating) fill(limit int64) (unserved int64) {
	for rider := int32(0); int(rider) < len(s.reach) && unserved <= limit; rider++ {
		if s.assignment.Bin(rider) < 0 && !s.assignment.Place(rider, 1) {
			unserved++
			s.stuck = s.reach[rider]
		}
	}
	return unserved
}

// learn makes a cut of the sites of the last rider who found no seat, and of all who were in the way.
func (s *seating) learn() {
	cut := seatCut{sites: s.stuck}
	for rider, reach := range s.reach {
		if bin := s.assignment.Bin(int32(rider)); bin >= 0 && s.assignment.Blocked(bin) {
			cut.sites |= reach
		}
	}
	for _, reach := range s.reach {
		if reach&^cut.sites == 0 {
			cut.riders++
		}
	}
	if !slices.Contains(s.cuts, cut) {
		s.cuts = append(s.cuts, cut)
	}
}

// board puts the riders on the routes of the loads that were last seated.
func (s *seating) board(routes []search.Route) {
	for i, route := range routes {
		for j := range route.Calls {
			route.Calls[j].Riders = nil
		}
		for rider, reach := range s.reach {
			bin := s.assignment.Bin(int32(rider))
			at := slices.IndexFunc(route.Calls, func(call search.Call) bool {
				return bin == call.Site || bin == s.binOf(i) && reach&(1<<call.Site) != 0
			})
			if at != none {
				route.Calls[at].Riders = append(route.Calls[at].Riders, int32(rider))
			}
		}
	}
}
