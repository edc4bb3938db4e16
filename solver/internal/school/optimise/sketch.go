package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

const (
	// A town with more pupils is a city: its groups are many, and each has few turns.
	mostPupilsInTown = 4000
	// mostPupilsInSmallGroup is the size up to which a short cooling makes a fresh start presentable.
	mostPupilsInSmallGroup = 600
)

func (s *setup) isCity() bool { return len(s.Pupils) > mostPupilsInTown }

func (g *group) isLarge() bool { return g.isCity() || len(g.pupils) > mostPupilsInSmallGroup }

// sketchesFirst is true for a city that is planned afresh, with no limits on stops for a cover to break.
func (p *Planner) sketchesFirst() bool {
	isAfresh := p.inherited == nil && p.origin == nil && p.known.seats == nil
	return p.board.isCity() && p.isChained() && isAfresh && !p.town.HasStopLimits()
}

// sketch gives a first routing on the few stops that cover the homes. Their table is a twentieth or so of the group's,
// which is not made until its first turn. It reports whether the routing serves everyone who has an access.
func (p *Planner) sketch(g *group) (r routing, servesAll bool) {
	small := &group{setup: g.setup, index: g.index, schools: g.schools, pupils: g.pupils}
	cover, unserved := coverOf(g.parties), 0
	for _, party := range g.parties {
		narrowed := *party
		if at := slices.IndexFunc(party.Accesses, func(a rules.Access) bool { return cover[a.Spot] }); at != none {
			narrowed.Accesses, unserved = party.Accesses[at:at+1], unserved+len(party.Journeys)
		}
		small.parties = append(small.parties, &narrowed)
	}
	small.tabulate()
	(&turn{planner: p, group: small}).hurry(0, hastyIterations/2)
	// Its tables are not worth packing.
	r, g.open = small.routing(), nil
	for i := range r.Trips {
		unserved -= int(r.Trips[i].heads())
	}
	return r, unserved == 0
}

// coverOf picks stops so that each party can use one. The parties with the least choice go first, and
// each takes the stop that serves most of those who are left.
func coverOf(parties []*rules.Party) map[streets.Spot]bool {
	cover, demand := map[streets.Spot]bool{}, map[streets.Spot]int{}
	users, isCovered := map[streets.Spot][]int{}, make([]bool, len(parties))
	for i, p := range parties {
		for _, a := range p.Accesses {
			users[a.Spot], demand[a.Spot] = append(users[a.Spot], i), demand[a.Spot]+1
		}
	}
	for choice, isLeft := 1, true; isLeft; choice++ {
		isLeft = false
		for i, p := range parties {
			if isLeft = isLeft || len(p.Accesses) > choice; isCovered[i] || len(p.Accesses) != choice {
				continue
			}
			best := slices.MaxFunc(p.Accesses, func(a, b rules.Access) int { return demand[a.Spot] - demand[b.Spot] }).Spot
			cover[best] = true
			for _, user := range users[best] {
				for _, a := range parties[user].Accesses {
					if !isCovered[user] {
						demand[a.Spot]--
					}
				}
				isCovered[user] = true
			}
		}
	}
	return cover
}
