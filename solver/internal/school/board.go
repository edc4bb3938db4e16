package school

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
)

// garageStayS is the shortest stay for which a bus goes back to its garage between runs.
const garageStayS = 30 * 60

// routing is one way to do all of a group's work.
type routing struct {
	Group   int            `json:"group"`
	Trips   []trip         `json:"trips"`
	Missed  []missedPupil  `json:"missed,omitempty"`
	Walkers []walkingPupil `json:"walkers,omitempty"`
	// UnservedHeads counts the journeys that could have been served but are not.
	UnservedHeads int64 `json:"unserved_heads"`
}

func (g *group) routing() routing {
	r := routing{Group: g.index, Missed: g.missed, Walkers: g.walkers}
	for i := range g.parties {
		r.UnservedHeads += int64(g.parties[i].heads)
	}
	for _, s := range g.stages {
		r.Trips = append(r.Trips, s.trips...)
	}
	for i := range r.Trips {
		r.UnservedHeads -= int64(r.Trips[i].heads())
	}
	return r
}

// resume makes trips the start of the group's next search.
func (g *group) resume(trips []trip) {
	for _, s := range g.stages {
		s.trips = nil
	}
	for _, t := range trips {
		if at := slices.IndexFunc(g.stages, func(s *stage) bool { return slices.ContainsFunc(t.Halts, s.serves) }); at != none {
			g.stages[at].trips = append(g.stages[at].trips, t)
		}
	}
}

// serves reports whether the halt is at a school, for one of the stage's journeys.
func (s *stage) serves(h halt) bool {
	return len(h.Board)+len(h.Alight) > 0 && slices.Contains(s.journeys, journey{h.School, len(h.Board) > 0})
}

func (t *trip) heads() (heads int32) {
	for _, h := range t.Halts {
		heads += int32(len(h.Board))
	}
	return heads
}

// board holds the routings of all groups, from all workers, and their chaining into bus days.
type board struct {
	town     *town
	ends     *terminals
	chainer  *days.Chainer
	routings []map[int]routing
}

func newBoard(t *town, groups int, seed uint64) *board {
	b := &board{town: t, ends: newTerminals(t), routings: make([]map[int]routing, groups)}
	config := days.Config{Groups: groups, GarageStay: garageStayS, Seed: seed, Travel: func(kind, from, to int32) (int32, int32) {
		d := b.ends.drive(t.kinds[kind].profile, from, to)
		return d.Metres, d.Seconds
	}}
	for _, k := range t.kinds {
		config.Kinds = append(config.Kinds, days.Kind{Garage: k.yard, Count: len(k.buses), DayCost: k.dayCost, DistanceCost: k.distanceCost, TimeCost: t.timeCost})
	}
	b.chainer = days.New(config)
	return b
}

func (b *board) add(r routing) {
	offered := days.Routing{UnservedHeads: r.UnservedHeads}
	for i := range r.Trips {
		t := &r.Trips[i]
		from, to := b.ends.of(t)
		offered.ExtraCost += t.PupilCost
		offered.Runs = append(offered.Runs, days.Run{
			From: from, To: to, Earliest: t.EarliestS, Latest: t.LatestS, Duration: t.durationS(), Distance: t.Metres, Fits: t.Fits, Heads: t.heads() * weightOf(t.Locked),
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
