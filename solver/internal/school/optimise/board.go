package optimise

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// routing is one way to do all of a group's work. Each pupil has all their journeys in it, or none.
type routing struct {
	Group int    `json:"group"`
	Trips []trip `json:"trips"`
	// LeftOut counts the pupils who could have been served but are not.
	LeftOut int64 `json:"left_out"`
	// Yields is set if it leaves time for another group, and is to be tried even if it serves fewer.
	Yields bool `json:"yields,omitempty"`
}

// routing gives the stages' trips, less the pupils whom some stage has left out.
func (g *group) routing() routing {
	r, isRouted, leftOut := routing{Group: g.index}, map[rules.JourneyID]bool{}, map[int32]bool{}
	for _, s := range g.stages {
		for _, t := range s.trips {
			for _, rider := range t.Riders {
				isRouted[rider.Journey] = true
			}
		}
	}
	for _, p := range g.parties {
		for _, id := range p.Journeys {
			if pupil := g.Journeys[id].Pupil; !isRouted[id] && !leftOut[pupil] {
				leftOut[pupil], r.LeftOut = true, r.LeftOut+int64(weightOf(g.isPinned(id)))
			}
		}
	}
	isHalf := func(rider plan.Rider) bool {
		return leftOut[g.Journeys[rider.Journey].Pupil] && !g.isPinned(rider.Journey)
	}
	for _, s := range g.stages {
		for _, t := range s.trips {
			if bus := slices.Index(t.Fits, true); r.LeftOut == 0 || !t.Carries(isHalf) || bus == none {
				r.Trips = append(r.Trips, t)
			} else if run := t.Without(isHalf); !run.IsEmpty() {
				spec := g.kinds[bus].Spec
				spec.Profile = t.Profile
				r.Trips = append(r.Trips, g.tripOf(run, &spec))
			}
		}
	}
	return r
}

// resume makes trips the start of the group's next search.
func (g *group) resume(trips []trip) {
	for _, s := range g.stages {
		s.trips, s.isRouted = nil, false
	}
	for _, t := range trips {
		if at := g.stageOf(t.Bells[0]); at != none {
			g.stages[at].trips = append(g.stages[at].trips, t)
		}
	}
}

// board holds the routings of all groups, from all workers, and their chaining into bus days.
type board struct {
	*setup
	ends     *terminals
	chainer  *days.Chainer
	routings []map[int]routing
}

func newBoard(s *setup, ends *terminals, groups int, seed uint64) *board {
	b := &board{setup: s, ends: ends, routings: make([]map[int]routing, groups)}
	config := days.Config{Groups: groups, GarageStay: rules.GarageStayS, Seed: seed, Travel: func(kind, from, to int32) (int32, int32) {
		d := ends.drive(s.kinds[kind].Profile, from, to)
		return d.Metres, d.Seconds
	}}
	for _, k := range s.kinds {
		config.Kinds = append(config.Kinds, days.Kind{Garage: k.Yard, Count: len(k.buses), DayCost: k.DayCost, DistanceCost: k.DistanceCost, TimeCost: s.TimeCost})
	}
	b.chainer = days.New(config)
	return b
}

func (b *board) add(r routing) {
	offered := days.Routing{UnservedHeads: r.LeftOut, Imposed: r.Yields}
	for i := range r.Trips {
		t := &r.Trips[i]
		from, to := b.ends.of(t)
		offered.ExtraCost += t.PupilCost
		offered.Runs = append(offered.Runs, days.Run{
			From: from, To: to, Earliest: t.EarliestS, Latest: t.LatestS, Duration: t.DurationS(), Distance: t.Metres, Fits: t.Fits, Heads: t.heads() * weightOf(t.Locked),
		})
	}
	if b.routings[r.Group] == nil {
		b.routings[r.Group] = map[int]routing{}
	}
	b.routings[r.Group][b.chainer.Add(r.Group, offered)] = r
	maps.DeleteFunc(b.routings[r.Group], func(number int, _ routing) bool { return !b.chainer.Pooled(r.Group, number) })
}

// isWhole reports whether every group has a routing.
func (b *board) isWhole() bool {
	return !slices.ContainsFunc(b.routings, func(r map[int]routing) bool { return r == nil })
}

func (b *board) trip(schedule days.Schedule, id days.RunID) *trip {
	return &b.routings[id.Group][schedule.Routings[id.Group]].Trips[id.Run]
}

// leftOut counts, by group, the pupils that a schedule does not serve.
func (b *board) leftOut(schedule days.Schedule) []int64 {
	counts := make([]int64, len(b.routings))
	for group, number := range schedule.Routings {
		counts[group] = b.routings[group][number].LeftOut
	}
	for _, id := range schedule.Undriven {
		counts[id.Group] += int64(b.trip(schedule, id).heads())
	}
	return counts
}
