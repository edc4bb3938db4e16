package optimise

import (
	"cmp"
	"slices"
	"time"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/repair"
	"example.com/schoolrun/solver/internal/school/rules"
)

// Planner is one worker's part in planning a district. Workers share out the groups of schools;
// a single group is searched by all, each with a seed of its own. A first round gives every group
// a routing, whatever the budget. Later rounds improve the groups in turn, each on the buses that
// the others leave free.
type Planner struct {
	stance
	options  crew.Options
	meter    crew.Meter
	exchange *crew.Exchange[news]

	// inherited are the routings that the planner resumed with, if it did.
	inherited []routing
	known     known

	effort effort
	// aside is the other stance, once the town has been stretched.
	aside *stance
	// repairable is the most pupils that repair has been seen to seat.
	repairable int64

	prepared   int
	agenda     agenda
	turn       *turn
	unsent     []routing
	offered    int
	attempts   uint64
	iterations int64

	// plan is the latest, and final the last that ended a budget.
	plan, final *plan.Plan
	planCost    [2]int64
	isFresh     bool
	// needsRepair is set by the core module, which has none, when a draft is not a plan as it stands.
	needsRepair bool
	shownAt     crew.Instant
	// showing is how long the last live result took to make.
	showing, reserve time.Duration
}

// news is what workers tell each other.
type news struct {
	Routings []routing     `json:"routings,omitempty"`
	Layouts  []days.Layout `json:"layouts,omitempty"`
	// Draft is the best solution to the first stage of the only group.
	Draft  *search.Solution `json:"draft,omitempty"`
	Form   form             `json:"form,omitzero"`
	Effort effort           `json:"effort,omitempty"`
	// Reserve is the time that the lead needs to finish.
	Reserve time.Duration `json:"reserve,omitempty"`
}

// New prepares to plan a town. The work is done in Step.
func New(town *rules.Town, options crew.Options) *Planner {
	options.Workers = max(1, options.Workers)
	return &Planner{
		stance:  stance{town: town, repairer: repair.New(town)},
		options: options, meter: crew.NewMeter(options.Budget), exchange: crew.NewExchange[news](options),
	}
}

// Plan gives the lead's latest plan, or nil before the first.
func (p *Planner) Plan() *plan.Plan { return p.plan }

// Stop ends the search. A first plan is still finished.
func (p *Planner) Stop() { p.meter.Stop() }

// Extend goes on improving the plan with a new budget.
func (p *Planner) Extend(budget crew.Budget) {
	p.options.Budget, p.meter = budget, crew.NewMeter(budget)
	p.meter.Reserve(p.reserve)
	p.agenda, p.turn = agenda{warm: true}, nil
	p.exchange.Reopen()
}

// Step works for one slice.
func (p *Planner) Step(inbox [][]byte) (crew.Status, error) {
	if err := p.exchange.Receive(inbox); err != nil {
		return crew.Status{}, err
	}
	if p.board == nil {
		p.setUp()
	}
	var status crew.Status
	p.isFresh = false
	for end := time.Now().Add(crew.Slice); !status.Waiting && !status.Done && !p.isFresh && time.Now().Before(end); {
		status.Waiting, status.Done = p.work()
	}
	if p.needsRepair {
		return status, edition.ErrNeeded
	}
	switch status.Phase = crew.PhaseSearching; {
	case p.exchange.HasLeft():
		status.Phase = crew.PhaseFinishing
	case !p.board.isWhole():
		status.Phase = crew.PhasePreparing
	}
	var err error
	status.Fresh, status.Fraction, status.Iterations = p.isFresh, p.meter.Fraction(), p.iterations
	status.News, err = p.exchange.News()
	return status, err
}

func (p *Planner) setUp() {
	var held locks
	if edition.Full && p.origin != nil {
		held = p.origin.locks()
	}
	s := newSetup(p.town, held, p.known)
	p.groups = groupsOf(s)
	// Locked runs are chained as one more group, which nobody routes.
	if p.board = newBoard(s, newTerminals(p.town), len(p.groups)+min(1, len(s.fixed)), p.options.Seed); len(s.fixed) > 0 {
		p.board.add(routing{Group: len(p.groups), Trips: s.fixedTrips()})
	}
	if len(p.groups) > 0 && len(p.groups) < p.options.Workers {
		p.own = []*group{p.groups[p.options.Worker%len(p.groups)]}
		return
	}
	bySize, pupils := slices.Clone(p.groups), make([]int, p.options.Workers)
	indexes.SortStable(bySize, func(a, b *group) int { return cmp.Compare(len(b.pupils), len(a.pupils)) })
	for _, g := range bySize {
		worker := slices.Index(pupils, slices.Min(pupils))
		if pupils[worker] += len(g.pupils); worker == p.options.Worker {
			p.own = append(p.own, g)
		}
	}
}

func (p *Planner) isLead() bool   { return p.options.Worker == 0 }
func (p *Planner) isShared() bool { return !p.isChained() && p.options.Workers > 1 }

// isChained is true if a group must share its buses with other work.
func (p *Planner) isChained() bool { return len(p.board.routings) > 1 }

// inLockstep is true while workers must wait for each other, to make the result repeatable.
func (p *Planner) inLockstep() bool { return p.meter.Repeatable() && !p.meter.Stopped() }

func (p *Planner) count(iterations int64) {
	p.iterations += iterations
	p.meter.Count(iterations)
}

// work does the next small piece of work.
func (p *Planner) work() (waiting, done bool) {
	if p.exchange.HasLeft() && !p.isLead() {
		return false, true
	}
	if (p.inLockstep() || p.exchange.HasLeft()) && !p.exchange.Quorate() {
		return true, false
	}
	p.readNews()
	switch {
	case p.exchange.HasLeft() && p.isChained() && p.meter.Fraction() < 1:
		p.chainOn()
	case p.exchange.HasLeft():
		p.show(true)
		return false, true
	case p.waitsForFirstPlan():
		return true, false
	case p.prepared < len(p.own):
		p.prepareNext()
	case !p.board.isWhole() && !p.meter.Stopped():
		return true, false
	case p.isLead() && p.board.isWhole() && p.isTimeToShow():
		p.show(false)
	case p.turn == nil:
		p.beginTurn()
	case p.meter.Fraction() >= 1 && p.turn.stage < len(p.turn.group.stages):
		p.turn.snapshot()
		p.endTurn()
	case !p.turn.advance():
		p.endTurn()
	}
	return false, false
}

// waitsForFirstPlan holds back those who would only repeat the lead's preparation, until someone who watches has
// a plan to look at. With few cores that plan comes much sooner, and a long search does not miss the second.
func (p *Planner) waitsForFirstPlan() bool {
	const leastSeconds = 20
	isWatchedLong := p.options.Live && !p.meter.Repeatable() && p.options.Seconds >= leastSeconds
	return isWatchedLong && p.isShared() && !p.isLead() && p.reserve == 0 && p.prepared == 0 && p.meter.Fraction() < 1
}

func (p *Planner) readNews() {
	for _, n := range p.exchange.Read(!p.inLockstep()) {
		if edition.Full && n.Effort > p.effort {
			p.adoptEffort(n.Effort)
		}
		for _, r := range n.Routings {
			p.stanceOf(r.IsStretched).board.add(r)
		}
		for _, l := range n.Layouts {
			p.stanceOf(n.Effort == stretched).board.consider(l)
		}
		if t := p.turn; n.Draft != nil && t != nil && t.stage == 0 && t.attempt != nil && t.form() == n.Form {
			t.attempt.search.Consider(n.Draft)
		}
		if n.Reserve > 0 {
			p.reserve = n.Reserve
			p.meter.Reserve(n.Reserve)
		}
	}
}

func (p *Planner) prepareNext() {
	g := p.own[p.prepared]
	if g.isPrepared {
		iterations := int64(hastyIterations)
		if g.isLarge() && !p.isChained() {
			// Its grown routes are presentable, and no other group must fit around them.
			iterations = 0
		}
		(&turn{planner: p, group: g}).hurry(0, iterations)
		p.offerFirst(g.routing())
		return
	}
	if g.findParties(); p.sketchesFirst() {
		if r, servesAll := p.sketch(g); servesAll {
			p.offerFirst(r)
			return
		}
	}
	g.tabulate()
	p.inherit(g)
}

func (p *Planner) offerFirst(r routing) {
	p.prepared++
	p.offer(r, p.prepared == len(p.own))
}

// inherit gives a prepared group the trips to start from, if there are any.
func (p *Planner) inherit(g *group) {
	switch {
	case !edition.Full:
	case p.inherited != nil:
		g.resume(p.inherited[g.index].Trips)
	case p.origin != nil:
		g.resume(p.origin.tripsOf(g))
		p.offer(g.routing(), false)
	}
}

// offer puts a group's routing on the board, and tells the others: at once, or in lockstep when
// the round ends.
func (p *Planner) offer(r routing, endsRound bool) {
	p.offered++
	r.ID = p.offered*p.options.Workers + p.options.Worker
	p.board.add(r)
	if p.unsent = append(p.unsent, r); endsRound || !p.inLockstep() {
		p.exchange.Meet(p.takeNews())
	}
}

func (p *Planner) takeNews() news {
	n := news{Routings: p.unsent, Effort: p.effort}
	if p.unsent = nil; p.isChained() && p.options.Workers > 1 && !p.town.Rules.IsCheapest() {
		n.Layouts = p.board.layouts()
	}
	return n
}

func (p *Planner) beginTurn() {
	if p.agenda.turns > 0 && !p.agenda.isAlone {
		p.reconsiderEffort()
	}
	if p.turn = p.agenda.next(p); p.turn == nil {
		p.exchange.Leave(p.takeNews())
	}
}

func (p *Planner) endTurn() {
	r := p.turn.group.routing()
	p.turn.judgeAddedRun(r)
	p.turn.group.spent += p.meter.Fraction() - p.turn.span.From
	r.Yields = p.turn.claim != nil && r.LeftOut <= p.turn.claim.leftOut || p.turn.loan != nil && r.LeftOut < p.turn.loan.leftOut
	p.offer(r, p.agenda.endsRound(p))
	p.turn = nil
}

// isTimeToShow spaces live results so that they take a small part of the time.
func (p *Planner) isTimeToShow() bool {
	const leastGap, gapPerShowing = 400 * time.Millisecond, 14
	return p.plan == nil || p.options.Live && !p.meter.Repeatable() && p.meter.Fraction() < 1 &&
		p.shownAt.Age() > max(leastGap, gapPerShowing*p.showing)
}

// show drafts the plan of the best schedule, if that has changed.
func (p *Planner) show(final bool) {
	began := time.Now()
	if p.turn != nil && !p.isChained() {
		p.turn.snapshot()
		p.board.add(p.turn.group.routing())
	}
	p.board.chainer.Improve(chainRoundsPerPlan)
	best := p.best()
	schedule := best.board.chainer.Schedule()
	if cost := [2]int64{schedule.UnservedHeads, schedule.Cost}; p.plan == nil || cost != p.planCost || final && len(p.plan.Waiting()) > 0 {
		p.plan, p.planCost, p.isFresh = p.planOf(best, final), cost, true
		p.plan.Model()
	}
	if final {
		p.final = p.plan
	}
	p.isFresh = p.isFresh || final
	p.shownAt, p.showing = crew.Now(), time.Since(began)
	if !final && !p.meter.Repeatable() && p.reserve == 0 {
		// The last plan must also be checked and written, which takes about as long again.
		p.reserve = 2*p.showing + crew.Slice
		p.meter.Reserve(p.reserve)
		p.exchange.Meet(news{Reserve: p.reserve})
		// The first plan met cold caches and is far from the best, so the second follows sooner.
		p.showing /= 4
	}
}

// planOf repairs a stance's schedule in full only at the end, as that may take a while.
func (p *Planner) planOf(s *stance, final bool) (made *plan.Plan) {
	draft := s.board.draft(s.town, s.board.chainer.Schedule())
	if !edition.Full {
		isSound := draft.IsSound()
		if !isSound && !final && p.plan != nil {
			// A live draft is hurried, and the next will most likely do.
			return p.plan
		}
		p.needsRepair = !isSound
		return draft
	}
	finish, fit := s.repairer.Tidy, s.repairer.Tidy
	if final {
		began := crew.Now()
		hasTime := func() bool { return p.meter.AllowsOvertime(began.Age()) }
		finish, fit = func(draft *plan.Plan) *plan.Plan { return s.repairer.Finish(draft, hasTime) }, s.repairer.Fit
	}
	if s.origin != nil {
		made = s.origin.better(s.board.setup, draft, finish, fit)
	} else {
		made = finish(draft)
	}
	// The board knows nothing of those whom the last repair seated.
	if p.final != nil && len(made.Waiting()) > len(p.final.Waiting()) {
		return p.final
	}
	return made
}
