package optimise

import (
	"encoding/json"
	"errors"
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/repair"
	"example.com/schoolrun/solver/internal/school/rules"
)

// A fresh chaining spends rounds on freeing buses, more of them for more trips, and then a few on
// cost alone.
const leastFreeingRounds, tripsPerFreeingRound, settlingRounds = 14, 40, 4

// Unchained is a plan's runs, taken off their buses so that they can be chained anew. It knows nothing of locks.
type Unchained struct {
	*setup
	// No change of bells alters a drive, so all chainings share what is known of them.
	ends     *terminals
	routings []routing
}

// Unchain takes a plan's runs off their buses.
func Unchain(p *plan.Plan) *Unchained {
	u := &Unchained{setup: newSetup(p.Town, locks{}, known{}), ends: newTerminals(p.Town)}
	groupOf := make([]int, len(p.Pupils))
	for i, g := range groupsOf(u.setup) {
		u.routings = append(u.routings, routing{Group: i})
		for _, pupil := range g.pupils {
			groupOf[pupil] = i
		}
	}
	for _, pupil := range repair.New(p.Town).Servable(p) {
		u.routings[groupOf[pupil]].LeftOut++
	}
	var all []*trip
	for s := range p.Slots {
		for _, r := range s.Run().Riders {
			own := &u.routings[groupOf[p.Journeys[r.Journey].Pupil]]
			timed := s.Day.Timed().Runs[s.Index]
			t := u.newTrip(timed.Timing, s.Day.Spec.Profile)
			t.LacksS = timed.LacksS
			own.Trips = append(own.Trips, t)
			break
		}
	}
	for _, r := range u.routings {
		for i := range r.Trips {
			all = append(all, &r.Trips[i])
		}
	}
	u.ends.measure(all)
	return u
}

// LeftOut counts the pupils who could be served and are on no run.
func (u *Unchained) LeftOut() (pupils int64) {
	for _, r := range u.routings {
		pupils += r.LeftOut
	}
	return pupils
}

// Chain begins to chain the runs, each shifted by some seconds.
func (u *Unchained) Chain(seed uint64, shiftS func(*plan.Timing) int32) *Chaining {
	c := &Chaining{board: newBoard(u.setup, u.ends, len(u.routings), seed), handover: handover{Seed: seed, Routings: slices.Clone(u.routings)}}
	for i := range c.Routings {
		trips := slices.Clone(c.Routings[i].Trips)
		for j := range trips {
			shifted := *trips[j].Timing
			shifted.EarliestS, shifted.LatestS = shifted.EarliestS+shiftS(&shifted), shifted.LatestS+shiftS(&shifted)
			trips[j].Timing = &shifted
		}
		c.Routings[i].Trips = trips
	}
	return c
}

// Chaining puts one routing of each group on buses, from nothing and always with the same effort.
// The same routings and seed give the same schedule.
type Chaining struct {
	handover
	board    *board
	advances int
}

// handover is all that a planner needs to arrive at a chaining's plan again.
type handover struct {
	BellShift string    `json:"bell_shift"`
	Seed      uint64    `json:"seed"`
	Routings  []routing `json:"routings"`
}

// Advance works a little. It returns false when the schedule is ready.
func (c *Chaining) Advance() bool {
	trips := 0
	for _, r := range c.Routings {
		trips += len(r.Trips)
	}
	freeingRounds := leastFreeingRounds + trips/tripsPerFreeingRound
	switch round := c.advances - len(c.Routings); {
	case round < 0:
		c.board.add(c.Routings[c.advances])
	case round < freeingRounds+settlingRounds:
		if round == freeingRounds {
			c.board.chainer.Settle(true)
		}
		c.board.chainer.Improve(1)
	default:
		c.board.chainer.Settle(false)
		return false
	}
	c.advances++
	return true
}

// Schedule gives the best so far.
func (c *Chaining) Schedule() days.Schedule { return c.board.chainer.Schedule() }

// Plan gives the schedule as a repaired plan of the town that has the shifted bells.
func (c *Chaining) Plan(town *rules.Town) *plan.Plan {
	c.BellShift = town.Rules.BellShift.String()
	return repair.New(town).Fit(c.board.draft(town, c.Schedule()))
}

// Handover gives what [Planner.Resume] takes to go on from the chaining's plan.
func (c *Chaining) Handover() ([]byte, error) { return json.Marshal(c.handover) }

// Resume makes a new planner go on from a proved plan for its town.
func (p *Planner) Resume(data []byte) error {
	var c Chaining
	if err := json.Unmarshal(data, &c.handover); err != nil {
		return err
	}
	p.setUp()
	if c.BellShift != p.town.Rules.BellShift.String() || len(c.Routings) != len(p.groups) {
		return errors.New("the handover is for other files or bells")
	}
	c.board = newBoard(p.board.setup, p.board.ends, len(p.groups), c.Seed)
	for more := true; more; {
		more = c.Advance()
	}
	p.board, p.inherited, p.agenda.warm = c.board, c.Routings, true
	return nil
}
