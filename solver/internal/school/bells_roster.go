package school

import (
	"encoding/json"
	"errors"
	"time"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/model"
)

// A fresh chaining spends rounds on freeing buses, more of them for more trips, and then a few on
// cost alone.
const leastFreeingRounds, tripsPerFreeingRound, settlingRounds = 14, 40, 4

// Roster is a plan with the trips that it was drafted from, which can be chained anew.
type Roster struct {
	// drafter is as the draft left it. A copy can draft without disturbing it.
	drafter
	ends *terminals
	seed uint64
	// drafting is about how long a draft takes.
	drafting time.Duration
}

// Roster gives the roster of the lead's latest plan. It is nil for a plan that has locks, or is
// still the one that the planner began from.
func (p *Planner) Roster() *Roster {
	if locks := p.plan.Locks; p.plan != p.drafter.plan || len(locks.Stops)+len(locks.Runs)+len(locks.Buses) > 0 {
		return nil
	}
	return &Roster{p.drafter, p.board.ends, p.options.Seed, p.showing}
}

// Plan gives the roster's plan.
func (r *Roster) Plan() *model.Plan { return r.plan }

// chaining puts one routing of each group on buses, from nothing and always with the same effort.
// The same routings and seed give the same schedule.
type chaining struct {
	board    *board
	routings []routing
	advances int
}

// advance works a little. It returns false when the schedule is ready.
func (c *chaining) advance() bool {
	trips := 0
	for _, r := range c.routings {
		trips += len(r.Trips)
	}
	freeingRounds := leastFreeingRounds + trips/tripsPerFreeingRound
	switch round := c.advances - len(c.routings); {
	case round < 0:
		c.board.add(c.routings[c.advances])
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

func (c *chaining) schedule() days.Schedule { return c.board.chainer.Schedule() }

// handover is all that a planner needs to arrive at a roster's plan again.
type handover struct {
	BellShift string    `json:"bell_shift"`
	Seed      uint64    `json:"seed"`
	Routings  []routing `json:"routings"`
}

// Handover gives what [Planner.Resume] takes. The roster must be one that an [Advisor] proved.
func (r *Roster) Handover() ([]byte, error) {
	return json.Marshal(handover{r.Rules.BellShift.String(), r.seed, r.chosen})
}

// Resume makes a new planner go on from a proved plan for its district.
func (p *Planner) Resume(data []byte) error {
	var h handover
	if err := json.Unmarshal(data, &h); err != nil {
		return err
	}
	p.setUp()
	if h.BellShift != p.district.Rules.BellShift.String() || len(h.Routings) != len(p.groups) {
		return errors.New("the handover is for other files or bells")
	}
	p.board = newBoard(p.board.town, len(p.groups), h.Seed)
	c := chaining{board: p.board, routings: h.Routings}
	for more := true; more; {
		more = c.advance()
	}
	p.inherited, p.agenda.warm = h.Routings, true
	return nil
}
