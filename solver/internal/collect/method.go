package collect

import (
	"iter"
	"slices"
	"time"

	"example.com/schoolrun/solver/internal/classic/negreiros"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// Refusal names a rule in force that a method cannot honour, or gives nil.
func (w *Work) Refusal(method negreiros.Method) *model.Message {
	if w.circuits == nil {
		return method.Refusal(w.stateWhole().area())
	}
	for _, c := range w.circuits {
		if why := w.newBookings().offer(c).Refusal(method); why != nil {
			return why
		}
	}
	return nil
}

// Trial is the only working member of a search by a published method.
type Trial struct {
	meter      crew.Meter
	resume     func() (struct{}, bool)
	iterations int64
	plan       *model.CollectionPlan
}

// NewTrial prepares to plan work that has no fatal problem, by a method that is not refused.
func NewTrial(w *Work, method negreiros.Method, options crew.Options) *Trial {
	t := &Trial{meter: crew.NewMeter(options.Budget)}
	t.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
		next := func() bool { return yield(struct{}{}) && t.meter.Fraction() < 1 }
		if w.circuits == nil {
			t.plan = w.plan(w.solveBy(method, next), w.reasonLeft)
			return
		}
		parts := make([]*model.CollectionPlan, len(w.circuits))
		for a := w.newAllotment(); a.next() >= 0; {
			c := a.offer()
			rounds := c.solveBy(method, next)
			parts[a.next()] = c.plan(rounds, c.reasonLeft)
			a.settle(rounds)
		}
		t.plan = w.joined(parts)
	})
	return t
}

// solveBy gives the best rounds that a method finds while next is true.
func (w *Work) solveBy(method negreiros.Method, next func() bool) (best []round) {
	st := w.stateWhole()
	if len(st.kinds) == 0 || len(st.tasks) == 0 {
		return nil
	}
	area := st.area()
	area.Next, area.Streets = next, st.streetGraph()
	st.measureYards()
	method.Solve(area, func(routes []search.Route) {
		if rounds := st.rounds(&search.Solution{Routes: routes}); best == nil || slices.Compare(w.score(rounds), w.score(best)) < 0 {
			best = rounds
		}
	})
	return best
}

// Step implements [crew.Member].
func (t *Trial) Step([][]byte) (crew.Status, error) {
	for end := time.Now().Add(crew.Slice); t.plan == nil && time.Now().Before(end); t.iterations++ {
		t.resume()
		t.meter.Count(1)
	}
	if t.plan == nil {
		return crew.Status{Phase: crew.PhaseSearching, Fraction: t.meter.Fraction(), Iterations: t.iterations}, nil
	}
	return crew.Status{Phase: crew.PhaseFinishing, Fraction: 1, Iterations: t.iterations, Fresh: true, Done: true}, nil
}

// Stop lets the method finish the plan in hand.
func (t *Trial) Stop() { t.meter.Stop() }

// Extend does nothing, as the methods draw no lots.
func (*Trial) Extend(crew.Budget) {}

// Plan gives the plan, or nil before the end.
func (t *Trial) Plan() *model.CollectionPlan { return t.plan }
