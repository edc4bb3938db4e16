package days

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

const (
	// poolSize bounds the routings that are kept for each group.
	poolSize = 8
	// firstRounds mend the first whole schedule, in which the early groups had the pick of the buses.
	firstRounds = 10
)

// Chainer is a search in progress. It is not safe for concurrent use.
type Chainer struct {
	rules
	random *rand.Rand
	pools  [][]*routing
	added  []int
	// imposed marks the groups whose routing in the draft must stay.
	imposed []bool
	// draft and best are the same state after Settle.
	draft, best *state
	// idleRounds counts the rounds since the best last changed, or a routing was added.
	idleRounds int
	isStuck    bool

	// Working memory.
	matcher matcher
	holes   []hole
	prices  []int64
	weave   []stint
}

type routing struct {
	number int
	runs   []*run
	score  score
	drain  int64
}

// New starts with no routings.
func New(config Config) *Chainer {
	c := &Chainer{
		rules: newRules(config), random: rand.New(rand.NewPCG(config.Seed, 0)),
		pools: make([][]*routing, config.Groups), added: make([]int, config.Groups), imposed: make([]bool, config.Groups),
	}
	c.best = &state{chosen: make([]*routing, config.Groups), used: make([]int, len(config.Kinds))}
	c.draft = c.best.clone()
	c.draft.drains = true
	return c
}

// Add offers a routing for a group, and gives its number in the group, counting from 0. The
// routing is taken at once if that is no worse, and is kept for a while as an alternative.
func (c *Chainer) Add(group int, r Routing) int {
	offer := &routing{number: c.added[group], score: score{r.UnservedHeads, r.ExtraCost}, drain: r.DraftCost}
	for i := range r.Runs {
		offer.runs = append(offer.runs, c.newRun(RunID{group, i}, r.Runs[i]))
	}
	c.pairMates(offer.runs)
	c.added[group]++
	hadRuns := slices.ContainsFunc(c.pools[group], func(old *routing) bool { return len(old.runs) > 0 })
	c.pools[group] = append(c.pools[group], offer)
	if !hadRuns {
		c.surveyPeaks()
	}
	c.imposed[group] = r.Imposed && c.draft != c.best
	for _, st := range c.states() {
		if c.imposed[group] && st == c.draft {
			c.switchRouting(st, group, offer)
		} else {
			c.tryRouting(st, group, offer)
		}
	}
	c.promote(c.draft)
	if pool := c.pools[group]; len(pool) > poolSize {
		oldest := slices.IndexFunc(pool, func(old *routing) bool { return old != c.best.chosen[group] && old != c.draft.chosen[group] })
		c.pools[group] = slices.Delete(pool, oldest, oldest+1)
	}
	c.idleRounds = 0
	if offer.number == 0 && !slices.Contains(c.added, 0) {
		c.Improve(firstRounds)
	}
	return offer.number
}

func (c *Chainer) states() []*state {
	if c.draft == c.best {
		return []*state{c.best}
	}
	return []*state{c.draft, c.best}
}

// surveyPeaks finds the peaks anew, and with them the price of every day.
func (c *Chainer) surveyPeaks() {
	var runs []*run
	for _, pool := range c.pools {
		for _, r := range pool {
			runs = append(runs, r.runs...)
		}
	}
	c.findPeaks(runs)
	for _, st := range c.states() {
		for i, d := range st.days {
			st.put(i, c.newDay(d.kind, d.stints))
		}
	}
}

// promote makes a state the best if it is.
func (c *Chainer) promote(st *state) {
	if st.score.beats(c.best.score) {
		*c.best = *st.clone()
		c.best.drains = false
	}
}

// Settle gives up freeing buses, or takes it up again. While settled, the draft is the best
// schedule, so that all effort goes into its cost. That suits the last part of a search.
func (c *Chainer) Settle(settled bool) {
	if settled {
		c.draft = c.best
		clear(c.imposed)
	} else if c.draft == c.best {
		c.draft = c.best.clone()
		c.draft.drains = true
	}
	c.idleRounds = 0
}

// Schedule gives the best schedule found: the fewest heads unserved, then the least cost.
func (c *Chainer) Schedule() Schedule { return c.describe(c.best) }

// Draft gives the schedule that Openings describes.
func (c *Chainer) Draft() Schedule { return c.describe(c.draft) }

// IsSettled reports whether the draft is the best schedule, judged by its cost alone.
func (c *Chainer) IsSettled() bool { return c.draft == c.best }

// Drafted gives the number of the group's routing in the draft, or -1. Openings describes the
// draft, so this is the routing to start from.
func (c *Chainer) Drafted(group int) int { return numberOf(c.draft.chosen[group]) }

// Pooled reports whether a routing may still be chosen. If not, the caller can forget it.
func (c *Chainer) Pooled(group, number int) bool {
	return slices.ContainsFunc(c.pools[group], func(r *routing) bool { return r.number == number })
}

func numberOf(r *routing) int {
	if r == nil {
		return -1
	}
	return r.number
}

func (c *Chainer) describe(st *state) Schedule {
	schedule := Schedule{UnservedHeads: st.score.heads, Cost: st.score.cost}
	for _, r := range st.chosen {
		schedule.Routings = append(schedule.Routings, numberOf(r))
	}
	ordered := slices.Clone(st.days)
	slices.SortFunc(ordered, func(a, b *day) int {
		x, y := a.stints[0], b.stints[0]
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(x.earliest.usual, y.earliest.usual), x.id.Group-y.id.Group, x.id.Run-y.id.Run)
	})
	for _, d := range ordered {
		if d.kind == noBus {
			schedule.Undriven = append(schedule.Undriven, d.stints[0].id)
			continue
		}
		described := Day{Kind: int(d.kind)}
		for i, s := range d.stints {
			fromGarage := i == 0 || c.restsBetween(d.kind, d.stints[i-1].run, s.run)
			described.Stints = append(described.Stints, Stint{s.id, s.earliest.usual, s.latest.usual, fromGarage})
		}
		schedule.Days = append(schedule.Days, described)
	}
	return schedule
}
