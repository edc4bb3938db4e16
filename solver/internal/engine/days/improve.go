package days

import "example.com/schoolrun/solver/internal/engine/indexes"

const (
	// Deals of many days find long chains of swaps, and deals of few find short ones sooner.
	smallDeal, largeDeal = 40, 128
	// The effort of a round, which is about the number of places that it prices, lies between these.
	usualEffort, mostEffort = 40_000, 200_000
	// patience is the number of fruitless rounds after which a small problem rests.
	patience = 60
)

// Improve searches for the given number of rounds, of some milliseconds each. It returns early
// when rounds have long been fruitless.
func (c *Chainer) Improve(rounds int) {
	for range rounds {
		size := max(len(c.draft.days), len(c.best.days))
		if size == 0 || c.idleRounds >= patience*(1+size/smallDeal) {
			return
		}
		effort := min(max(usualEffort, 2*size*size), mostEffort, 40*(size+2)*(size+2))
		before := c.best.score
		if c.isStuck {
			c.kick(effort * 3 / 4)
			c.isStuck = false
		} else {
			c.stir(effort * 3 / 4)
		}
		c.improve(c.best, effort/4, 0)
		if c.idleRounds++; c.best.score.beats(before) {
			c.idleRounds = 0
		}
	}
}

// stir deals with blurred prices, and then with true ones. Many sets of days are about as good as
// each other, and each offers other openings.
func (c *Chainer) stir(effort int) {
	before := c.draft.objective()
	if c.draft.drains {
		c.improve(c.draft, effort/2, c.drainCost>>(1+c.random.IntN(5)))
		effort /= 2
	}
	c.improve(c.draft, effort, 0)
	c.promote(c.draft)
	c.isStuck = c.idleRounds > 2 && !c.draft.objective().beats(before)
}

// improve makes moves that are for the better, but for the given noise in each price of a deal.
func (c *Chainer) improve(st *state, effort int, noise int64) {
	for effort > 0 && len(st.days) > 0 {
		effort -= 20
		switch move := c.random.IntN(8); {
		case move == 0:
			effort -= c.rebuild(st)
		case move == 1:
			effort -= c.tryPooled(st)
		case c.hasMates && move >= 4:
			effort -= c.dealWithMates(st, noise)
		case move <= 3 && (!c.hasMates || move == 2):
			effort -= c.deal(st, largeDeal, noise)
		default:
			effort -= c.deal(st, smallDeal, noise)
		}
	}
}

// kick leaves a local optimum: it forces changes on a copy of the draft, and then improves that.
func (c *Chainer) kick(effort int) {
	trial := c.draft.clone()
	for range 1 + c.random.IntN(3) {
		if group, offer := c.randomRouting(); offer != nil && offer != trial.chosen[group] {
			c.switchRouting(trial, group, offer)
		}
	}
	if len(trial.days) > 0 {
		c.reinsert(trial, c.runsOfSomeDays(trial), 50)
	}
	trial.drains = c.draft.drains && c.random.IntN(2) == 0
	c.improve(trial, effort, 0)
	c.promote(trial)
	if trial.drains = c.draft.drains; trial.objective().beats(c.draft.objective()) {
		*c.draft = *trial
	}
}

func (c *Chainer) randomRouting() (group int, offer *routing) {
	group = c.random.IntN(len(c.pools))
	if pool := c.pools[group]; len(pool) > 0 && !c.imposed[group] {
		offer = pool[c.random.IntN(len(pool))]
	}
	return group, offer
}

// tryPooled tries another routing for some group. Like the other moves, it gives its effort.
func (c *Chainer) tryPooled(st *state) int {
	group, offer := c.randomRouting()
	if offer == nil || offer == st.chosen[group] {
		return 0
	}
	c.tryRouting(st, group, offer)
	return len(offer.runs) * len(st.days)
}

// rebuild takes out the runs of a few days, and inserts them one by one.
func (c *Chainer) rebuild(st *state) int {
	runs := c.runsOfSomeDays(st)
	c.attempt(st, func() { c.reinsert(st, runs, 15*c.random.IntN(3)) })
	return len(runs) * len(st.days)
}

func (c *Chainer) runsOfSomeDays(st *state) (runs []*run) {
	for _, index := range c.sample(st, 1+c.random.IntN(4), c.randomStint(st).peak) {
		for _, s := range st.days[index].stints {
			runs = append(runs, s.run)
		}
	}
	c.random.Shuffle(len(runs), func(i, j int) { runs[i], runs[j] = runs[j], runs[i] })
	return runs
}

func (c *Chainer) randomStint(st *state) stint {
	stints := st.days[c.random.IntN(len(st.days))].stints
	return stints[c.random.IntN(len(stints))]
}

// sample picks the indexes of some days. It favours undriven runs, and buses with little work in
// the peak.
func (c *Chainer) sample(st *state, size, peak int) []int {
	picks := indexes.Of[int](len(st.days))
	size = min(size, len(picks))
	for i := range size {
		pick := i + c.random.IntN(len(picks)-i)
		for tries := 8; i%4 == 0 && tries > 0; tries-- {
			if rival := i + c.random.IntN(len(picks)-i); st.days[picks[rival]].work[peak] < st.days[picks[pick]].work[peak] {
				pick = rival
			}
		}
		picks[i], picks[pick] = picks[pick], picks[i]
	}
	return picks[:size]
}
