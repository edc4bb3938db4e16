package optimise

import (
	"fmt"
	"time"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/model"
)

// closingRounds of chaining follow a published method's routing, if the budget lasts.
const closingRounds = 40

// Trial is the only working member of a search by a published method. The method routes each stage
// once, in the engine's stead, and its routes are chained and timed as the engine's are. Nothing
// else moves a pupil or a stop, unless the method leaves someone whom repair can seat.
type Trial struct {
	// planner lends its board, meter and drafting. It routes nothing.
	planner *Planner
	method  classic.Method

	// waiting are the stages that are yet to be routed, in order.
	waiting []stageOf
	attempt *attempt
	run     *classic.Run
	span    crew.Span
	// strict is the stage's solution with stops kept whole, while splitting them is tried.
	strict  *search.Solution
	rounds  int
	tally   tally
	proof   *model.Proof
	isBegun bool
}

type stageOf struct {
	*group
	stage int
}

// With prepares to plan by a method that does not refuse the district. The trial takes the
// statement over.
func (s *Statement) With(method classic.Method, options crew.Options) *Trial {
	options.Workers = 1
	if method.Proves {
		// A proof is about one run for each bell, so a second is driven only to serve more.
		s.setup.Prices.SecondRun = max(s.setup.Prices.SecondRun, s.setup.SparePrice())
	}
	p := New(s.setup.Town, options)
	p.groups, p.board = s.groups, newBoard(s.setup, s.ends, len(s.groups), options.Seed)
	return &Trial{planner: p, method: method}
}

// Plan gives the latest plan, or nil before the first.
func (t *Trial) Plan() *plan.Plan { return t.planner.plan }

// Proof gives what is proved about the final plan, or nil.
func (t *Trial) Proof() *model.Proof { return t.proof }

// Stop ends the search. The method still routes every stage.
func (t *Trial) Stop() { t.planner.Stop() }

// Extend runs the method again with other seeds, and keeps the better routing of each group.
func (t *Trial) Extend(budget crew.Budget) {
	t.planner.Extend(budget)
	*t = Trial{planner: t.planner, method: t.method}
}

// Step works for about one slice.
func (t *Trial) Step([][]byte) (crew.Status, error) {
	p := t.planner
	if !t.isBegun {
		t.begin()
	}
	status := crew.Status{Phase: crew.PhaseSearching}
	p.isFresh = false
	switch {
	case len(t.waiting) > 0 && t.run == nil:
		t.span = t.nextSpan()
		// A stage may outgrow a method once an earlier one has had to split stops.
		if reason := t.start(false); reason != nil {
			return status, fmt.Errorf("the method %s cannot go on from its earlier runs: %s", t.method.Name, reason.Code)
		}
	case len(t.waiting) > 0:
		t.route()
	case t.rounds < closingRounds && p.isChained() && p.meter.Fraction() < 1:
		for end := time.Now().Add(crew.Slice); t.rounds < closingRounds && p.meter.Fraction() < 1 && time.Now().Before(end); t.rounds++ {
			p.board.chainer.Settle(t.rounds > closingRounds/2)
			p.board.chainer.Improve(1)
			p.count(1)
		}
	default:
		p.show(true)
		t.proof = t.tally.proof(t.method, p.groups, p.board, p.plan)
		return crew.Status{Phase: crew.PhaseFinishing, Fraction: 1, Iterations: p.iterations, Fresh: true, Done: true}, nil
	}
	status.Fresh, status.Fraction, status.Iterations = p.isFresh, p.meter.Fraction(), p.iterations
	return status, nil
}

func (t *Trial) begin() {
	t.isBegun = true
	for _, g := range t.planner.groups {
		g.resume(nil)
		for index := range g.stages {
			t.waiting = append(t.waiting, stageOf{g, index})
		}
		if len(g.stages) == 0 {
			t.planner.board.add(g.routing())
		}
	}
}

// route works on the first stage that waits.
func (t *Trial) route() {
	p, at := t.planner, t.waiting[0]
	p.iterations += t.run.Work(&p.meter, t.span)
	best := t.run.Best()
	if !t.run.Finished() {
		if best != nil && t.isTimeToShow() {
			t.attempt.take(best)
			p.board.add(at.routing())
			p.show(false)
		}
		return
	}
	if best == nil {
		best = t.attempt.nothing()
	}
	if t.strict == nil || best.UnservedHeads < t.strict.UnservedHeads {
		t.attempt.take(best)
	}
	if t.strict == nil {
		t.tally.add(t.attempt, best, t.run.Bound())
		// Like the engine, the method may split stops between buses when it cannot serve everyone otherwise.
		if t.strict = best; best.UnservedHeads > 0 && t.start(true) == nil {
			return
		}
	}
	t.nextStage()
}

func (t *Trial) nextStage() {
	at := t.waiting[0]
	t.waiting, t.run, t.strict = t.waiting[1:], nil, nil
	if at.stage == len(at.stages)-1 {
		t.planner.board.add(at.routing())
	}
}

// isTimeToShow is false until a whole plan can be drafted, which is during the last stage. An exact
// method shows only its end, so that no earlier routing can take the place of the proved one.
func (t *Trial) isTimeToShow() bool {
	p := t.planner
	return len(t.waiting) == 1 && t.strict == nil && !t.method.Proves && p.options.Live && !p.meter.Repeatable() && p.isTimeToShow()
}

// nextSpan gives the first waiting stage its part of what is left, so what one leaves goes to the rest.
func (t *Trial) nextSpan() crew.Span {
	size := func(s stageOf) float64 {
		// A proof is far harder for the stage that chooses the stops.
		const choosingWeight = 8
		if t.method.Proves && s.stage == 0 && s.choosesStops() {
			return choosingWeight * float64(len(s.pupils)) / float64(len(s.stages))
		}
		return float64(len(s.pupils)) / float64(len(s.stages))
	}
	now, end, total := t.planner.meter.Fraction(), 1.0, 0.0
	if t.planner.isChained() {
		end = routingShare
	}
	for _, s := range t.waiting {
		total += size(s)
	}
	return crew.Span{From: now, To: now + float64((end-now)*size(t.waiting[0])/total)}
}

// start sets the method to work on the first stage that waits, or gives its refusal.
func (t *Trial) start(relaxed bool) *model.Message {
	p, at := t.planner, t.waiting[0]
	fleet := at.wholeFleet()
	if t.method.Proves {
		// A bus is paid for once, so only with a share of that in each stage do the stages' bounds add
		// up. Each run also stands at its school, which the engine does not trouble to price.
		for i := range fleet {
			fleet[i].FixedCost = fleet[i].FixedCost/int64(len(at.stages)) + at.TimeCost*int64(at.Rules.StopS)
		}
	}
	a := at.stated(at.stage, plainSupply(fleet), p.board.ends, relaxed)
	problem := a.forMethods()
	if len(a.loads) == 0 {
		// An earlier stage has left out all its pupils.
		a.take(a.nothing())
		t.nextStage()
		return nil
	}
	if reason := t.method.Refusal(problem); reason != nil {
		return reason
	}
	p.attempts++
	t.attempt, t.run = a, classic.Start(t.method, problem, p.options.Seed<<32+p.attempts)
	return nil
}

// nothing is the solution that serves nobody.
func (a *attempt) nothing() *search.Solution {
	solution := &search.Solution{}
	for _, rider := range a.problem.Riders {
		solution.UnservedHeads += int64(rider.Heads)
	}
	return solution
}
