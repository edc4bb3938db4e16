package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
)

// secondRuns offers the short runs that buses could add within one school's window: after a run
// that arrives as it opens, or before one that leaves as it closes. They cost only their driving.
// Whether enough buses of the kind are at work to drive them is for the chainer to find.
func (g *group) secondRuns(s *stage) (openings []days.Opening) {
	if len(s.bells) > 1 || g.IsCareful() {
		return nil
	}
	j, seats := s.bells[0], int32(0)
	for i := range g.parties {
		if g.parties[i].Bell == j {
			seats += g.seats(g.parties[i].Load)
		}
	}
	// A fleet may have wheelchair places only.
	mostSeats := max(1, g.mostSeats())
	fewestRuns := int((seats + mostSeats - 1) / mostSeats)
	yard, bell, dwellS := g.SchoolYard[j.School], g.Window(j), g.longestDwells(s.bells)[0]
	for i, k := range g.kinds {
		opening := days.Opening{Kind: i, Buses: len(g.kinds) + i, Count: min(len(k.buses), fewestRuns/2), From: yard, To: yard, DueBy: days.Never}
		if j.Outbound {
			opening.DueBy = bell.To - dwellS
		} else {
			opening.FreeAt = bell.From + dwellS
		}
		if opening.Count > 0 {
			openings = append(openings, opening)
		}
	}
	return openings
}

func (g *group) hasSecondRuns() bool {
	return slices.ContainsFunc(g.stages, func(s *stage) bool { return len(g.secondRuns(s)) > 0 })
}

// needsSecondRuns reports whether some stage has more trips than there are buses to drive them.
func (g *group) needsSecondRuns(buses int) bool {
	return slices.ContainsFunc(g.stages, func(s *stage) bool { return len(s.trips) > buses })
}
