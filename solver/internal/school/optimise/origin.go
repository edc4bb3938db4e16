package optimise

import (
	"cmp"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/repair"
	"example.com/schoolrun/solver/internal/school/rules"
)

// origin is a plan that a planner begins from. It is an interface so that a build that never
// begins from a plan holds none of that code.
type origin interface {
	locks() locks
	// tripsOf gives the group's part of the plan.
	tripsOf(*group) []trip
	// in gives the same plan in a twin of its town.
	in(*rules.Town, *repair.Repairer) origin
	// better gives a finished draft, or the plan itself fitted, if the draft is no better or breaks a lock.
	better(s *setup, draft *plan.Plan, finish, fit func(*plan.Plan) *plan.Plan) *plan.Plan
}

// BeginFrom makes a new planner start from a retimed plan of its town, and leave that plan's locked
// parts alone. The plan stays the result until a better one is found.
func (p *Planner) BeginFrom(from *plan.Plan) {
	from.Model()
	p.origin, p.agenda.warm = &beginning{given: from, tidy: p.repairer.Tidy(from)}, true
}

// beginning has the plan as given, and less those who break a rule.
type beginning struct{ given, tidy *plan.Plan }

func (b *beginning) in(town *rules.Town, repairer *repair.Repairer) origin {
	// A plan that was read once can be read again.
	given, _ := plan.Read(town, b.given.Model())
	given.Retime(nil)
	given.Model()
	return &beginning{given, repairer.Tidy(given)}
}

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
			t := g.tripOf(run, &s.Day.Spec)
			t.LacksS = s.Day.Timed().Runs[s.Index].LacksS
			trips = append(trips, t)
		}
	}
	return trips
}

func (b *beginning) better(s *setup, draft *plan.Plan, finish, fit func(*plan.Plan) *plan.Plan) *plan.Plan {
	draft.Succeed(b.given, s.kindOf)
	draft = finish(draft)
	kept := 0
	for slot := range draft.Slots {
		for at, r := range slot.Run().Riders {
			if was, pinned := s.pins[r.Journey]; pinned && was.bus == slot.Day.Index && was.Spot == at.Spot {
				kept++
			}
		}
	}
	if kept == len(s.pins) && cmp.Or(len(draft.Waiting())-len(b.tidy.Waiting()), cmp.Compare(s.costOf(draft), s.costOf(b.tidy))) < 0 {
		return draft
	}
	return fit(b.given)
}

// costOf is what a search from a plan must lower: the money, and with any other aim all that has a price.
func (s *setup) costOf(p *plan.Plan) int64 {
	if s.Rules.IsCheapest() && !s.PairsJourneys() && s.Margins == (rules.Margins{}) {
		return int64(p.Model().Summary.Cost*rules.CostUnits) + s.known.costOf(p)
	}
	return p.Cost() + s.known.costOf(p)
}
