// Package optimise searches for school plans. It states each group of schools as problems for the routing
// engine, chains the runs into bus days, and hands the outcome to repair. A Planner shares that work
// among a crew, and a Trial does it by a published method.
package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/rules"
)

const none = rules.None

// setup is what every worker derives alike: the town, what is locked, and the buses that leaves on offer.
type setup struct {
	*rules.Town
	locks
	kinds []kind
	// seatSixths is the engine's unit of room: the largest that measures every pupil. Finer units only slow it.
	seatSixths int32
	// olderSixths is the room that the engine takes an older pupil to need, if buses have second capacities.
	olderSixths int32
	known       known
	// margins are those that the search keeps, unless pupils are left out.
	margins rules.Margins
	// open is the one group of a city whose tables are not packed.
	open *group
}

// kind is a set of buses that the search need not tell apart.
type kind struct {
	rules.Spec
	buses []int
	// own numbers, from 1, a bus that some pupils must stay on. It is 0 for the others.
	own int32
	// home is 1 + the index of a bus that families know, or 0.
	home int32
}

func newSetup(town *rules.Town, held locks, near known) *setup {
	s := &setup{Town: town, locks: held, known: near, seatSixths: rules.Seat, margins: town.Margins}
	if town.IsStretched() {
		s.margins = town.FirmMargins
	}
	for _, k := range town.Kinds {
		free := slices.DeleteFunc(slices.Clone(k.Buses), func(bus int) bool { return s.isAway[bus] || slices.Contains(s.ownBuses, bus) })
		for _, bus := range free {
			if home := near.homeOn(bus); home > 0 {
				s.kinds = append(s.kinds, kind{Spec: k.Spec, buses: []int{bus}, home: home})
			}
		}
		if k.OlderSeats > 0 {
			s.olderSixths = max(s.olderSixths, (k.AllSixths+k.OlderSeats/2)/k.OlderSeats)
		}
		if free = slices.DeleteFunc(free, func(bus int) bool { return near.homeOn(bus) > 0 }); len(free) > 0 {
			s.kinds = append(s.kinds, kind{Spec: k.Spec, buses: free})
		}
	}
	for i, bus := range s.ownBuses {
		s.kinds = append(s.kinds, kind{town.Specs[bus], []int{bus}, int32(i + 1), near.homeOn(bus)})
	}
	for i := range town.Journeys {
		for s.sixths(town.Journeys[i].Load)%s.seatSixths != 0 || rules.Seat%s.seatSixths != 0 {
			s.seatSixths--
		}
	}
	return s
}

// sixths gives the room that the engine takes a load to need, on any bus.
func (s *setup) sixths(l rules.Load) int32 { return l.Sixths - l.OlderSixths + l.Older*s.olderSixths }

// seats gives room in the engine's unit.
func (s *setup) seats(l rules.Load) int32 { return s.sixths(l) / s.seatSixths }

func (s *setup) mostSeats() (seats int32) {
	for _, k := range s.kinds {
		seats = max(seats, s.seats(k.Room))
	}
	return seats
}

// kindOf gives the index of a bus's kind, or a number of its own if it is not on offer.
func (s *setup) kindOf(bus int) int {
	if index := slices.IndexFunc(s.kinds, func(k kind) bool { return slices.Contains(k.buses, bus) }); index != none {
		return index
	}
	return len(s.kinds) + bus
}
