package optimise

import (
	"cmp"
	"iter"
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// To take pupils home on their morning's bus, a stage leaves each bus the time to drive its run backwards later. In
// the later stage each earlier trip's bus is a vehicle of its own, which the trip's pupils pay to leave.

// supply is the buses on offer to a stage.
type supply struct {
	openings []days.Opening
	// homes has the engine's Home for each opening.
	homes []int32
	// margins bind the routes, and wishes have a price if they differ.
	margins, wishes rules.Margins
	// mirror is the later stage that takes the pupils home, if the buses' time then is known, and later has its openings.
	mirror *stage
	later  []days.Opening
}

// plainSupply is for the published methods, which route without margins.
func plainSupply(openings []days.Opening) supply {
	return supply{openings: openings, homes: make([]int32, len(openings))}
}

// supplyOf sets aside an opening for each earlier trip whose pupils the stage carries too.
func (g *group) supplyOf(index int, openings []days.Opening) supply {
	s := supply{openings: slices.Clone(openings), margins: g.margins, wishes: g.margins}
	for _, o := range openings {
		s.homes = append(s.homes, g.kinds[o.Kind].home)
	}
	for home, t := range g.earlierTrips(index) {
		if !g.PairsJourneys() || !t.Carries(g.ridesIn(index)) || home == g.kinds[t.duty.kind].home {
			continue
		}
		at := slices.IndexFunc(s.openings[:len(openings)], func(o days.Opening) bool { return o.Buses == t.duty.buses && o.Count > 0 })
		if at != none {
			// The earlier trip has paid for the bus.
			own := s.openings[at]
			own.Count, own.FixedCost, s.openings[at].Count = 1, 0, own.Count-1
			s.openings, s.homes = append(s.openings, own), append(s.homes, home)
		}
	}
	return s
}

// earlierTrips yields the trips of the stages before one, each with the Home of its bus.
func (g *group) earlierTrips(index int) iter.Seq2[int32, *trip] {
	return func(yield func(int32, *trip) bool) {
		home := int32(len(g.Buses))
		for _, s := range g.stages[:index] {
			for i := range s.trips {
				home++
				if t := &s.trips[i]; !yield(cmp.Or(g.kinds[t.duty.kind].home, home), t) {
					return
				}
			}
		}
	}
}

// ridesIn tells whether a rider's other journey belongs to a stage.
func (g *group) ridesIn(index int) func(plan.Rider) bool {
	return func(r plan.Rider) bool {
		mate, rides := g.Mate(r.Journey)
		return rides && slices.Contains(g.stages[index].bells, g.Journeys[mate].Bell)
	}
}

// mirrorOf gives the index of the later stage that takes home the pupils whom a stage brings in, or none.
func (g *group) mirrorOf(index int) int {
	bell := g.stages[index].bells[0]
	if later := g.stageOf(rules.Bell{School: bell.School, Outbound: true}); !bell.Outbound && later > index {
		return later
	}
	return none
}

// bond is what ties a load to one bus.
type bond struct {
	home     int32
	awayCost int64
	rank     int16
}

// bondOf ties a party to the bus of its other journey or to the one that it knows, whichever is dearer to leave.
func (g *group) bondOf(p *rules.Party, earlier earlierCall) (b bond) {
	for _, id := range p.Journeys {
		if was, isKnown := g.known.seats[id]; isKnown {
			b.home, b.awayCost = g.known.homeOn(was.bus), b.awayCost+g.known.busCostOf(g.Town, id, none)
		}
	}
	if g.PairsJourneys() && earlier.number == 0 {
		// The other journey will follow this one.
		b.awayCost *= int64(len(g.JourneysOf(g.Journeys[p.Journeys[0]].Pupil)))
	}
	partingCost := g.Prices.OtherBus * int64(p.Heads)
	if earlier.number == 0 || partingCost <= b.awayCost && b.home != earlier.home {
		return b
	}
	if b.home != earlier.home {
		b = bond{home: earlier.home}
	}
	b.awayCost += partingCost
	if g.KeepsOrder() && slices.ContainsFunc(p.Accesses, func(a rules.Access) bool { return a.Spot == earlier.Spot }) {
		if b.rank = int16(earlier.place); g.Rules.AfternoonOrder == model.OrderReversed {
			b.rank = int16(earlier.places + 1 - earlier.place)
		}
	}
	return b
}

// matesOf gives, for each trip of a routing, the earlier ones that have its pupils' other journeys.
func (s *setup) matesOf(trips []trip) [][]days.Mate {
	mates, tripOf := make([][]days.Mate, len(trips)), map[int32]int{}
	for i := range trips {
		for _, r := range trips[i].Riders {
			pupil := s.Journeys[r.Journey].Pupil
			other, isMet := tripOf[pupil]
			if tripOf[pupil] = i; !isMet || other == i || !s.PairsJourneys() {
				continue
			}
			at := slices.IndexFunc(mates[i], func(m days.Mate) bool { return m.Run == other })
			if at == none {
				at, mates[i] = len(mates[i]), append(mates[i], days.Mate{Run: other})
			}
			mates[i][at].Cost += s.Prices.OtherBus
		}
	}
	return mates
}
