package collect

import (
	"cmp"
	"slices"
	"time"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const (
	// A sector is worth its tables if it gets this much of the budget.
	leastSectorSeconds    = 0.5
	leastSectorIterations = 2000
	mostEpochs            = 24
	// In a long round the postman's order is too good to melt, so the search skips the hot part of its cooling.
	longRoundTasks = 60
	coolStart      = 0.7
)

// Planner is one member of a search for collection rounds. All members make the same first plan. Then,
// in each epoch, they cut the rounds into sectors in a new way, share those out, and meet to merge them.
type Planner struct {
	work     *Work
	options  crew.Options
	meter    crew.Meter
	exchange *crew.Exchange[[]outcome]
	// origin is nil unless the search begins from a plan.
	origin *replan

	// peeler is nil once the first plan is made. While it makes equal rounds, rounds has unequal ones.
	peeler *peeler
	rounds []round
	exact  bool
	// best is the best that rounds has been at a meeting. Draining may cost more, and then free no truck.
	best []round

	// epochs is 0 until a budget's epochs are planned, and epoch counts those of all budgets.
	epochs, epochsDone, epoch int
	from                      float64
	waiting                   []turn
	current                   *turn
	outcomes                  []outcome
	isMeeting                 bool
	iterations                int64

	shown     []round
	shownPlan *model.CollectionPlan
	shownAt   time.Time
	hasShown  bool
}

// turn is a sector's time with one member.
type turn struct {
	sector
	span      crew.Span
	seed      uint64
	statement *statement
	solver    sectorSolver
}

// outcome is new rounds for a sector's tasks.
type outcome struct {
	Worker int     `json:"worker"`
	Tasks  []int32 `json:"tasks"`
	Rounds []round `json:"rounds"`
	// Credit is set against their cost, for what they drain.
	Credit int64 `json:"credit,omitempty"`
}

// sectorSolver is what solves a sector's problem.
type sectorSolver interface {
	// Advance works a little at a part of its budget, and gives the iterations made.
	Advance(progress float64) int64
	Best() *search.Solution
}

// solverFor is the one place where a sector's problem meets a method.
func (p *Planner) solverFor(t *turn) sectorSolver {
	engine := search.New(t.statement.Problem.Problem, t.seed, t.statement.start)
	if len(t.statement.tasks) > longRoundTasks*max(1, len(t.rounds)) {
		return cooled{engine}
	}
	return engine
}

type cooled struct{ *search.Search }

func (c cooled) Advance(progress float64) int64 {
	return c.Search.Advance(coolStart + float64((1-coolStart)*progress))
}

// NewPlanner prepares a search of work that has no fatal problem.
func NewPlanner(w *Work, options crew.Options) *Planner {
	p := &Planner{work: w, options: options, exchange: crew.NewExchange[[]outcome](options), peeler: w.newPeeler(int64(w.shiftS))}
	p.setBudget(options.Budget)
	return p
}

func (p *Planner) setBudget(budget crew.Budget) {
	const finishingPerTask = 50 * time.Microsecond
	p.options.Budget, p.meter, p.epochs, p.epochsDone = budget, crew.NewMeter(budget), 0, 0
	p.meter.Reserve(time.Duration(len(p.work.Tasks)) * finishingPerTask)
}

// Step implements [crew.Member].
func (p *Planner) Step(inbox [][]byte) (status crew.Status, err error) {
	if err := p.exchange.Receive(inbox); err != nil {
		return status, err
	}
	status.Phase = crew.PhaseSearching
	for end, wasPeeling := time.Now().Add(crew.Slice), p.peeler != nil; !status.Waiting && !status.Done && time.Now().Before(end); {
		switch {
		case p.peeler != nil:
			status.Phase = crew.PhasePreparing
			p.peel()
		case wasPeeling:
			// The first plan is shown at once.
			end = time.Time{}
		case p.isMeeting && !p.exchange.Quorate():
			status.Waiting = true
		case p.isMeeting:
			p.endMeeting()
			status.Done = p.exchange.HasLeft()
		default:
			p.advance()
		}
	}
	if p.exchange.HasLeft() {
		status.Phase = crew.PhaseFinishing
	}
	status.Fresh, status.Fraction, status.Iterations = p.show(status.Done), p.meter.Fraction(), p.iterations
	status.News, err = p.exchange.News()
	return status, err
}

// peel goes on with the first plan. For balance it is made twice, the second time with rounds of one length.
// Where rounds may overlap, one tour of everything passes fewer streets twice than a tour for each round.
func (p *Planner) peel() {
	w, first := p.work, p.peeler
	if first.peel() {
		return
	}
	p.peeler = nil
	if p.rounds != nil {
		if len(first.rounds) <= len(p.rounds) && w.score(first.rounds)[0] <= w.score(p.rounds)[0] {
			p.rounds = first.rounds
		}
		return
	}
	p.rounds, p.exact = first.rounds, first.exact
	if !w.keepsCompact() && !w.Rules.Balance && len(p.rounds) > 1 {
		if split := first.whole.splitTour(); slices.Compare(w.score(split), w.score(p.rounds)) < 0 {
			p.rounds = split
		}
	}
	if w.Rules.Balance && len(p.rounds) > 1 {
		var seconds int64
		for _, r := range p.rounds {
			seconds += r.Seconds
		}
		p.peeler = w.newPeeler(min(int64(w.shiftS), seconds*103/100/int64(len(p.rounds))))
	}
}

// advance does the next small thing of an epoch.
func (p *Planner) advance() {
	fraction := p.meter.Fraction()
	switch t := p.current; {
	case t != nil && fraction < t.span.To:
		made := t.solver.Advance(t.span.Progress(fraction))
		p.meter.Count(made)
		p.iterations += made
	case t != nil:
		p.outcomes, p.current = append(p.outcomes, p.outcomeOf(t)), nil
	case p.waiting == nil && fraction < 1:
		p.beginEpoch(fraction)
	case len(p.waiting) > 0 && fraction < 1:
		if t, p.waiting = &p.waiting[0], p.waiting[1:]; fraction < t.span.To {
			t.statement = p.work.state(&t.sector)
			t.solver, t.span.From, p.current = p.solverFor(t), p.meter.Fraction(), t
		}
	default:
		p.waiting, p.isMeeting, p.epochsDone = nil, true, p.epochsDone+1
		if fraction >= 1 || p.epochsDone >= p.epochs {
			p.exchange.Leave(p.outcomes)
		} else {
			p.exchange.Meet(p.outcomes)
		}
	}
}

func (p *Planner) outcomeOf(t *turn) outcome {
	best := t.solver.Best()
	rounds := t.statement.rounds(best)
	return outcome{p.options.Worker, t.statement.tasks, rounds, t.statement.credit(&t.sector, best, rounds)}
}

// beginEpoch takes this member's share of the sectors. Members that are left over try the same ones with other seeds.
func (p *Planner) beginEpoch(fraction float64) {
	p.epoch++
	p.waiting = []turn{}
	// The last epoch only polishes.
	sectors := p.work.sectors(p.rounds, p.options.Seed<<16+uint64(p.epoch), p.epochs == 0 || p.epochsDone+1 < p.epochs)
	if len(sectors) == 0 || p.exact && p.work.byDistance() {
		p.meter.Stop()
		return
	}
	workers := max(1, p.options.Workers)
	turns := (len(sectors) + workers - 1) / workers
	if p.epochs == 0 {
		worth := p.options.Seconds / leastSectorSeconds
		if p.meter.Repeatable() {
			worth = float64(p.options.Iterations) / leastSectorIterations
		}
		if p.from, p.epochs = fraction, max(1, min(mostEpochs, int(worth)/turns)); len(sectors) == 1 && len(p.rounds) == len(sectors[0].rounds) {
			p.epochs = 1
		}
	}
	end := 1 - (1-p.from)*float64(p.epochs-1-p.epochsDone)/float64(p.epochs)
	for i := range turns {
		index := i*workers + p.options.Worker
		p.waiting = append(p.waiting, turn{
			sector: sectors[index%len(sectors)], seed: (p.options.Seed<<16+uint64(p.epoch))<<16 + uint64(index),
			span: crew.Span{To: end - (end-fraction)*float64(turns-1-i)/float64(turns)},
		})
	}
}

func (p *Planner) endMeeting() {
	all := slices.Concat(append(p.exchange.Read(false), p.outcomes)...)
	slices.SortStableFunc(all, func(a, b outcome) int { return cmp.Compare(a.Worker, b.Worker) })
	before := p.rounds
	p.rounds, p.outcomes, p.isMeeting = p.work.merged(p.rounds, all), nil, false
	if p.best = p.work.better(p.rounds, p.work.better(before, p.best)); p.exchange.HasLeft() {
		p.rounds = p.best
	}
	p.exact = p.exact && len(p.rounds) == 1 && p.work.lengthM(&p.rounds[0]) <= p.work.lengthM(&before[0])+1
}

// show reports whether the lead has a new plan. Between meetings it includes the lead's own finds.
func (p *Planner) show(isFinal bool) bool {
	const leastPause, pausePerTask = 250 * time.Millisecond, 500 * time.Microsecond
	isDue := p.options.Live && time.Since(p.shownAt) > leastPause+time.Duration(len(p.work.Tasks))*pausePerTask
	if p.options.Worker > 0 || p.peeler != nil || !isFinal && !isDue {
		return false
	}
	outcomes := slices.Clone(p.outcomes)
	if p.current != nil {
		outcomes = append(outcomes, p.outcomeOf(p.current))
	}
	rounds := p.work.merged(p.rounds, outcomes)
	if isFinal && p.hasShown && !p.meter.Repeatable() {
		rounds = p.work.better(rounds, p.shown)
	}
	if p.shownAt = time.Now(); p.hasShown && !isFinal && slices.Compare(p.work.score(rounds), p.work.score(p.shown)) >= 0 {
		return false
	}
	p.shown, p.shownPlan, p.hasShown = rounds, nil, true
	return true
}

// Plan gives the lead's latest plan, or nil before the first.
func (p *Planner) Plan() *model.CollectionPlan {
	if p.shownPlan == nil && p.hasShown && p.origin != nil {
		p.shownPlan = p.origin.plan(p.shown)
	} else if p.shownPlan == nil && p.hasShown {
		p.shownPlan = p.work.plan(p.shown, p.work.reasonLeft)
		p.shownPlan.Summary.Exact = p.exact && len(p.shown) == 1 && p.shown[0].Metres <= p.rounds[0].Metres
	}
	return p.shownPlan
}

// Stop implements [crew.Member].
func (p *Planner) Stop() { p.meter.Stop() }

// Extend implements [crew.Member].
func (p *Planner) Extend(budget crew.Budget) {
	p.setBudget(budget)
	p.exchange.Reopen()
}
