package optimise

import (
	"cmp"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// origin is a plan that a planner begins from. It is an interface so that a build that never
// begins from a plan holds none of that code.
type origin interface {
	locks() locks
	// tripsOf gives the group's part of the plan.
	tripsOf(*group) []trip
	// better gives a mended draft, or the plan itself mended, if the draft is no better or breaks a lock.
	better(s *setup, draft *plan.Plan, mend func(*plan.Plan) *plan.Plan) *plan.Plan
}

// BeginFrom makes a new planner start from a retimed plan of its town, and leave that plan's locked
// parts alone. The plan stays the result until a better one is found.
func (p *Planner) BeginFrom(from *plan.Plan) {
	from.Model()
	p.origin, p.agenda.warm = &beginning{given: from, tidy: p.repairer.Tidy(from)}, true
}

// beginning has the plan as given, and less those who break a rule.
type beginning struct{ given, tidy *plan.Plan }

func (b *beginning) locks() locks { return locksOf(b.tidy) }

func (b *beginning) tripsOf(g *group) (trips []trip) {
	isOwn := map[rules.JourneyID]bool{}
	for _, p := range g.parties {
		for _, id := range p.Journeys {
			isOwn[id] = true
		}
	}
	for s := range b.tidy.Slots {
		run := s.Run().Without(func(r plan.Rider) bool { return !isOwn[r.Journey] })
		if !run.IsEmpty() && s.Day.Spec.IsUsable() {
			trips = append(trips, g.tripOf(run, &s.Day.Spec))
		}
	}
	return trips
}

func (b *beginning) better(s *setup, draft *plan.Plan, mend func(*plan.Plan) *plan.Plan) *plan.Plan {
	draft.Succeed(b.given, s.kindOf)
	draft = mend(draft)
	kept := 0
	for slot := range draft.Slots {
		for at, r := range slot.Run().Riders {
			if was, pinned := s.pins[r.Journey]; pinned && was.bus == slot.Day.Index && was.Spot == at.Spot {
				kept++
			}
		}
	}
	if kept == len(s.pins) && cmp.Or(len(draft.Waiting())-len(b.tidy.Waiting()), cmp.Compare(draft.Model().Summary.Cost, b.tidy.Model().Summary.Cost)) < 0 {
		return draft
	}
	return mend(b.given)
}
