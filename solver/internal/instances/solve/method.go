package solve

import (
	"time"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/model"
)

// Statement is an instance as a problem for the published methods. ManySchools has none.
type Statement struct {
	classic.Problem
	in          *instance.Instance
	translation translation
}

// State translates an instance.
func State(in *instance.Instance) *Statement {
	s := &Statement{in: in, translation: translate(in)}
	s.Problem.Problem = s.translation.problem
	s.Streets = s.translation.streets(in)
	for _, node := range s.translation.nodeOf {
		if in.Network != nil {
			node, _, _ = in.Network.Step(node)
		}
		s.Points = append(s.Points, in.Nodes[node].At)
	}
	if in.Network != nil {
		s.Points = append(s.Points, in.Nodes[in.Depots[0]].At)
	}
	return s
}

// Solution gives a solution of the problem in the instance's terms.
func (s *Statement) Solution(found *search.Solution) *instance.Solution {
	return s.translation.solution(s.in, found)
}

// UnitsPerCost is what one of the instance's units of cost comes to in the problem.
func (s *Statement) UnitsPerCost() float64 { return costUnits * s.translation.scale }

// Trial is the only working member of a search by a published method.
type Trial struct {
	statement *Statement
	method    classic.Method
	options   crew.Options
	meter     crew.Meter
	run       *classic.Run

	iterations, bound int64
	shown             *search.Solution
	shownAt           time.Time
}

// With prepares to solve the instance by a method that does not refuse it.
func (s *Statement) With(method classic.Method, options crew.Options) *Trial {
	return &Trial{statement: s, method: method, options: options, meter: crew.NewMeter(options.Budget)}
}

// Step works for one slice.
func (t *Trial) Step([][]byte) (crew.Status, error) {
	if t.run == nil {
		t.run = classic.Start(t.method, &t.statement.Problem, t.options.Seed+uint64(t.iterations))
	}
	t.iterations += t.run.Work(&t.meter, crew.Span{To: 1})
	status := crew.Status{Phase: crew.PhaseSearching, Fraction: t.meter.Fraction(), Iterations: t.iterations, Done: t.run.Finished()}
	if best := t.run.Best(); best != nil && (status.Done || t.options.Live && time.Since(t.shownAt) > showEvery) {
		if best.UnservedHeads == 0 {
			t.bound = max(t.bound, t.run.Bound())
		}
		// A method may end on an equal solution that wins its tie-break.
		if best.Beats(t.shown) || status.Done && !t.shown.Beats(best) {
			status.Fresh, t.shown, t.shownAt = true, best, time.Now()
		}
	}
	if status.Done {
		status.Phase, status.Fraction, status.Fresh = crew.PhaseFinishing, 1, true
	}
	return status, nil
}

// Stop ends the search. The method still offers a solution.
func (t *Trial) Stop() { t.meter.Stop() }

// Extend runs the method again with another seed, and keeps the better result.
func (t *Trial) Extend(budget crew.Budget) { t.meter, t.run = crew.NewMeter(budget), nil }

// Solution gives the best solution so far, or nil before the first.
func (t *Trial) Solution() *instance.Solution {
	if t.shown == nil {
		return nil
	}
	return t.statement.Solution(t.shown)
}

// Proof gives what is proved about the solution, or nil.
func (t *Trial) Proof() *model.Proof {
	if t.shown == nil || t.shown.UnservedHeads > 0 || t.bound == 0 && !t.method.Proves {
		return nil
	}
	return classic.NewProof(t.shown.Cost, t.bound, 1/t.statement.UnitsPerCost())
}
