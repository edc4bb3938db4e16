package solve

import (
	"time"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/crew"
	"example.com/schoolrun/solver/internal/instance"
	"example.com/schoolrun/solver/internal/search"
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

// Cost gives a cost of the problem in the instance's units.
func (s *Statement) Cost(cost int64) float64 { return float64(cost) / costUnits / s.translation.scale }

// methodMember runs a published method. They are sequential, so the lead alone works.
type methodMember struct {
	*Statement
	method  classic.Method
	options crew.Options
	meter   crew.Meter
	run     *classic.Run

	iterations int64
	shown      *search.Solution
	shownAt    time.Time
}

// With prepares to solve the instance by a method that does not refuse it.
func (s *Statement) With(method classic.Method, options crew.Options) *Solver {
	return &Solver{&methodMember{Statement: s, method: method, options: options, meter: crew.NewMeter(options.Budget)}}
}

func (m *methodMember) Step([][]byte) (crew.Status, error) {
	if m.options.Worker > 0 {
		return crew.Status{Phase: crew.PhaseFinishing, Fraction: 1, Done: true}, nil
	}
	if m.run == nil {
		m.run = classic.Start(m.method, &m.Problem, m.options.Seed+uint64(m.iterations))
	}
	for end := time.Now().Add(crew.Slice); !m.run.Finished() && time.Now().Before(end); m.iterations++ {
		m.run.Advance(m.meter.Fraction())
		m.meter.Count(1)
	}
	status := crew.Status{Phase: crew.PhaseSearching, Fraction: m.meter.Fraction(), Iterations: m.iterations, Done: m.run.Finished()}
	if best := m.run.Best(); best != nil && (status.Done || m.options.Live && time.Since(m.shownAt) > showEvery) && best.Beats(m.shown) {
		status.Fresh, m.shown, m.shownAt = true, best, time.Now()
	}
	if status.Done {
		status.Phase, status.Fraction, status.Fresh = crew.PhaseFinishing, 1, true
	}
	return status, nil
}

func (m *methodMember) Stop() { m.meter.Stop() }

// Extend runs the method again with another seed, and keeps the better result.
func (m *methodMember) Extend(budget crew.Budget) { m.meter, m.run = crew.NewMeter(budget), nil }

func (m *methodMember) Solution() *instance.Solution {
	if m.shown == nil {
		return nil
	}
	return m.Statement.Solution(m.shown)
}
