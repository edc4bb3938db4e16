// Package classic is the frame for the published methods, which are in the packages below it, one
// for each study. A method works on the engine's own problem and is priced by the engine's own
// rules, so that the two compare fairly, and so that a method serves every job whose rules it can
// honour. It is written as plain loops: [Run.Next] hands control back to the host between them.
package classic

import (
	"iter"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// Problem is the engine's problem, with what some methods need besides.
type Problem struct {
	*search.Problem
	// Points has a position in a plane for each table node.
	Points []orb.Point
	// Streets is nil unless the sites are streets.
	Streets *Streets
	// Required has how many vehicles of each pool must be used, or is nil. They have no fixed cost, and whoever
	// stated the problem finds work for any that a method leaves idle.
	Required []int
}

// LegCost is what a vehicle pays to drive from one node to another.
func LegCost(p *search.Problem, vehicle *search.Vehicle, from, to int32) int64 {
	table, cell := &p.Tables[vehicle.Table], int(from)*p.Nodes+int(to)
	cost := vehicle.DistanceCost * int64(table.Distance[cell])
	if table.Time != nil {
		cost += vehicle.TimeCost * int64(table.Time[cell])
	}
	return cost
}

// Method is one published way to solve a problem.
type Method struct {
	// Name is the value of --method.
	Name string
	// Refusal names a rule of the problem that the method cannot honour. It gives nil if there is none.
	Refusal func(*Problem) *model.Message
	// Solve offers solutions until it has no more, or until Next is false. Even then it offers one.
	Solve func(*Run)
	// Proves says that the method is exact, given time.
	Proves bool
	// Tune, if not nil, gives Solve with the options that follow the name, or says what is wrong with them.
	Tune func(options string) (func(*Run), *model.Message)
}

// Run is a method at work on a problem.
type Run struct {
	*Problem
	// Appraiser prices routes, and chooses the way to pass each call.
	Appraiser *search.Appraiser
	Random    *rand.Rand

	best     *search.Solution
	bound    int64
	progress float64
	finished bool
	yield    func(struct{}) bool
	resume   func() (struct{}, bool)
}

// Start prepares a method's run. The work is done by [Run.Work], which must be called until the run
// is finished.
func Start(method Method, p *Problem, seed uint64) *Run {
	r := &Run{Problem: p, Appraiser: search.NewAppraiser(p.Problem), Random: rand.New(rand.NewPCG(seed, 0))}
	r.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
		r.yield = yield
		method.Solve(r)
	})
	return r
}

// Within gives a run on a subproblem, whose iterations end by calling next.
func (r *Run) Within(p *search.Problem, next func() bool) *Run {
	return &Run{Problem: &Problem{Problem: p}, Appraiser: search.NewAppraiser(p), Random: r.Random, yield: func(struct{}) bool { return next() }}
}

// Next ends one iteration of the method, which should take from about a tenth of a millisecond to
// ten. It says whether there is budget for another.
func (r *Run) Next() bool { return r.yield(struct{}{}) && r.progress < 1 }

// Offer prices a solution, and keeps a copy if it is as good as the best so far. It says whether the solution
// keeps every rule.
func (r *Run) Offer(solution *search.Solution) bool {
	if !r.Appraiser.Solution(solution) {
		return false
	}
	if r.best == nil || !r.best.Beats(solution) {
		kept := *solution
		kept.Routes = nil
		for _, route := range solution.Routes {
			route.Calls = slices.Clone(route.Calls)
			for i := range route.Calls {
				route.Calls[i].Riders = slices.Clone(route.Calls[i].Riders)
			}
			if len(route.Calls) > 0 {
				kept.Routes = append(kept.Routes, route)
			}
		}
		r.best = &kept
	}
	return true
}

// Prove records that no solution which serves as many heads as the best costs less than the bound.
func (r *Run) Prove(bound int64) { r.bound = max(r.bound, bound) }

// advance makes one iteration at the given part (0 to 1) of the budget.
func (r *Run) advance(progress float64) {
	r.progress = progress
	_, more := r.resume()
	r.finished = !more
}

// Work advances for one slice of a search, within a span of its budget. It gives the iterations made.
func (r *Run) Work(meter *crew.Meter, span crew.Span) (iterations int64) {
	for end := time.Now().Add(crew.Slice); !r.finished && time.Now().Before(end); iterations++ {
		r.advance(span.Progress(meter.Fraction()))
		meter.Count(1)
	}
	return iterations
}

// Finished says that the method has no more to offer.
func (r *Run) Finished() bool { return r.finished }

// Best gives the best solution offered, or nil. A later offer does not change it.
func (r *Run) Best() *search.Solution { return r.best }

// Bound gives the best lower bound on the cost that was proved, or 0.
func (r *Run) Bound() int64 { return r.bound }

// Complete runs a method to its end, or for so many iterations.
func Complete(method Method, p *Problem, seed uint64, iterations int64) *Run {
	r := Start(method, p, seed)
	for done := int64(0); !r.finished; done++ {
		r.advance(min(1, float64(done)/float64(iterations)))
	}
	return r
}
