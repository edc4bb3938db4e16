package optimise

import (
	"math/rand/v2"
	"slices"

	"example.com/schoolrun/solver/internal/engine/crew"
)

const (
	// A round is worth making if it gives each pupil so many iterations.
	iterationsPerPupil = 12
	// iterationsPerSecond only sets the number of rounds, so a rough figure does.
	iterationsPerSecond   = 10_000
	fewRounds, mostRounds = 4, 24
	// leastIterationsPerPupil keeps a short turn from being all spent on setting up. Its later stages get a quarter.
	leastIterationsPerPupil = 0.7

	// settleFrom is the part of the budget after which no effort goes into freeing more buses.
	settleFrom = 0.75

	// routingShare is the part of the budget for routing several groups. The lead spends the rest
	// on chaining all that the workers found.
	routingShare = 0.95
	// iterationsPerChainRound is what a round of chaining takes from a budget in iterations.
	iterationsPerChainRound = 64

	// trialShare is the part of what is left of the budget that goes to trying one form of a problem.
	trialShare = 0.1

	chainRoundsPerPlan = 4
	chainRoundsPerTurn = 1
)

// agenda shares a worker's budget among rounds, and each round among its groups by their size.
// Rounds lengthen, so that even a long search shows progress early.
type agenda struct {
	rounds, turns int
	// warm is set once the groups have had a full cooling.
	warm bool
	// mindsSpeed is set if seconds are shared among many short turns. A group that leaves pupils out searches several
	// times more slowly than the others, so shares by size alone would give the hardest group the fewest iterations.
	mindsSpeed bool
	// isAlone is set for a group that has the fleet to itself, and might drive several runs for a bell.
	// isOver is set once its last turn has begun, and offered is the extra runs of its latest.
	isAlone, isOver bool
	offered         int
}

// next gives the next turn, or nil if the budget is spent.
func (a *agenda) next(p *Planner) *turn {
	if a.rounds == 0 {
		isShort := p.board.chainer.Schedule().UnservedHeads > 0
		if a.rounds = roundsFor(p); isShort && p.isChained() {
			a.rounds = max(a.rounds, min(shortRoundsForPupils/len(p.town.Pupils), mostRounds), leastShortRounds)
			// With margins, the first share-out of the buses seldom serves all, and each round is one try at another.
			if p.town.IsCareful() {
				a.rounds = min(2*a.rounds, mostRounds)
			}
		}
		a.mindsSpeed = !p.meter.Repeatable() && p.town.IsCareful() && a.rounds > fewRounds
		a.isAlone = !p.isChained() && len(p.own) == 1 && (isShort || p.own[0].hasSecondRuns())
	}
	now, end := p.meter.Fraction(), 1.0
	if a.isAlone && now < end {
		return a.nextAlone(p, now)
	}
	if p.isChained() {
		end = routingShare
	}
	if a.turns == a.rounds*len(p.own) || now >= end {
		return nil
	}
	if g := p.own[a.turns%len(p.own)]; !g.isPrepared {
		// It was only sketched. The time for its tables comes out of all turns, not just this one.
		g.tabulate()
		now = min(p.meter.Fraction(), end)
	}
	knowsSpeeds := a.mindsSpeed && !slices.ContainsFunc(p.own, func(g *group) bool { return g.spent <= 0 })
	weightAt := func(turn int) float64 {
		g := p.own[turn%len(p.own)]
		weight := float64(len(g.pupils) * (1 + turn/len(p.own)))
		if knowsSpeeds {
			weight *= g.spent / float64(g.iterations+hastyIterations)
		}
		return weight
	}
	place, weight, weightLeft := a.turns%len(p.own), weightAt(a.turns), 0.0
	for turn := a.turns; turn < a.rounds*len(p.own); turn++ {
		weightLeft += weightAt(turn)
	}
	a.warm = a.warm || a.turns == len(p.own)
	a.turns++
	t := &turn{planner: p, group: p.own[place], chained: p.isChained(), warm: a.warm}
	t.span = crew.Span{From: now, To: now + float64((end-now)*weight/weightLeft)}
	if t.chained {
		p.board.chainer.Settle(now > settleFrom)
		p.board.chainer.Improve(chainRoundsPerTurn)
		a.answerShortage(t, (a.turns-1)/len(p.own), place == 0)
		t.group.kinStops = p.board.kinStops(t.group.index)
		t.group.resume(p.board.routings[t.group.index][p.board.chainer.Drafted(t.group.index)].Trips)
		t.givesWay = t.isShort && isDue(p, now, giveWayFrom) || t.group.hasGivenWay()
	}
	return t
}

// answerShortage sets a turn to win seats while pupils are left out. In every other round some groups yield
// time to the others, which take it in the round after; if that did not pay, the draft starts again from the best.
func (a *agenda) answerShortage(t *turn, round int, beginsRound bool) {
	p, chainer := t.planner, t.planner.board.chainer
	yields := round%2 == 1 && round < a.rounds-2 && t.span.From < settleFrom
	if round%2 == 1 && beginsRound && chainer.Draft().UnservedHeads > chainer.Schedule().UnservedHeads {
		chainer.Settle(true)
		chainer.Settle(t.span.From > settleFrom)
	}
	draft := chainer.Draft()
	if draft.UnservedHeads == 0 {
		return
	}
	t.group.leadWithTightest()
	leftOut, random := p.board.leftOut(draft), rand.New(rand.NewPCG(p.options.Seed, uint64(p.options.Worker)<<32+p.attempts))
	if yields && random.IntN(2) == 0 {
		t.claim = p.claimOn(t.group, leftOut, random)
	}
	if t.claim == nil && round > 0 && random.IntN(3) > 0 {
		t.loan = t.group.loanFor(p.board.routings[t.group.index][draft.Routings[t.group.index]], random)
	}
	// A first run for another bell serves more than a further one for this, so those come first.
	own := leftOut[t.group.index]
	if t.isShort = round > 0 && (own > 0 || t.claim != nil); t.isShort && own > 0 && !yields && t.loan == nil && isDue(p, t.span.From, secondRunsFrom) {
		t.addRun(own)
	}
}

// nextAlone gives the next turn of a group that has the fleet to itself. A short turn without second
// runs is followed by one with them or, while pupils are left out, by one with a further run for each
// bus for as long as that serves more. The rest of the budget goes to the best.
func (a *agenda) nextAlone(p *Planner, now float64) *turn {
	g := p.own[0]
	t := &turn{planner: p, group: g, warm: a.warm, span: crew.Span{From: now, To: now + float64((1-now)*trialShare)}}
	if a.turns++; a.isOver {
		return nil
	}
	if a.turns == 1 {
		return t
	}
	if a.turns > 2 {
		p.board.chainer.Improve(chainRoundsPerPlan)
	}
	best := p.board.chainer.Schedule()
	if t.isShort = best.UnservedHeads > 0; t.isShort || a.turns > 2 {
		g.resume(p.board.routings[0][best.Routings[0]].Trips)
	}
	if t.givesWay = t.isShort || g.hasGivenWay(); t.isShort {
		g.leadWithTightest()
	}
	switch {
	case t.isShort && a.turns == 2 && g.margins != g.FirmMargins:
	case t.isShort && g.extraRuns >= a.offered && g.extraRuns < mostExtraRuns:
		t.addRun(best.UnservedHeads)
		a.offered = g.extraRuns
	case a.turns == 2 && g.extraRuns == 0 && g.hasSecondRuns():
		t.secondRuns = true
	default:
		if t.isShort && p.changeEffort() {
			return a.nextAlone(p, now)
		}
		t.secondRuns, t.span.To, a.isOver = g.extraRuns == 0 && g.needsSecondRuns(len(best.Days)), 1, true
	}
	return t
}

// leastIterations is what the turn's present stage gets, even if its time is up.
func (a *agenda) leastIterations(t *turn) float64 {
	least := leastIterationsPerPupil * float64(len(t.group.pupils))
	if !a.mindsSpeed {
		return 0
	} else if t.stage > 0 {
		return least / 4
	}
	return least
}

func (a *agenda) endsRound(p *Planner) bool { return a.turns%len(p.own) == 0 }

// chainOn makes one of the closing rounds of chaining: first to free buses, then to drive less.
func (p *Planner) chainOn() {
	p.board.chainer.Settle(p.meter.Fraction() > (1+routingShare)/2)
	p.board.chainer.Improve(1)
	p.count(iterationsPerChainRound)
}

func roundsFor(p *Planner) int {
	if !p.isChained() || len(p.groups) == 0 {
		return 1
	}
	iterations := float64(p.options.Iterations)
	if !p.meter.Repeatable() {
		iterations = p.options.Seconds * (1 - p.meter.Fraction()) * iterationsPerSecond
	}
	pupilsEach := float64(len(p.town.Pupils)) / float64(min(p.options.Workers, len(p.groups)))
	// Days that keep margins fit together in fewer ways, so the groups must take more turns to find one.
	if p.town.IsCareful() {
		iterations *= 2
	}
	return int(min(max(iterations/pupilsEach/iterationsPerPupil, 1), mostRounds))
}
