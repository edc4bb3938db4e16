package solver

import (
	"context"
	"runtime"
	"time"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// DefaultSeconds is how long a search lasts if it is given no budget.
const DefaultSeconds = 10

// MostCloseness is the greatest [Options.Closeness].
const MostCloseness = 1000

// Options say how to search. The zero value is a search of [DefaultSeconds] on the machine's cores.
type Options struct {
	Seconds float64
	// Iterations, if not 0, replaces Seconds. The same input, iterations, seed and workers then give
	// the same result on any machine, and in the browser.
	Iterations int64
	// Started is the moment from which Seconds counts. The default is the moment of the call.
	Started time.Time
	Seed    uint64
	// Workers is the number of goroutines that search. The default is one for each core, up to 4.
	Workers int
	// From, if not nil, is a school plan to begin from. Its locked parts are left alone, and it is
	// the result, retimed, unless a better plan is found.
	From *model.Plan
	// FromRounds is the same for collection rounds, which are fitted first.
	FromRounds *model.CollectionPlan
	// Near, if not nil, is a school plan to stay close to, such as the one that families know. Each family that gets
	// another bus or stop than there has a price, which Closeness multiplies. A Closeness of 0 counts as 1.
	Near      *model.Plan
	Closeness float64
	// Method, if not empty, is one of [Session.Methods], and takes the default engine's place. It uses
	// one worker, may end before its budget, and cannot be combined with From or Near. Its aim is
	// "cheapest", unless the settings or a file give one. Options follow the name, as in "scatter:starts=50,best=4".
	Method string
	// Progress, if not nil, is called many times a second, on the caller's goroutine.
	Progress func(Progress)
}

// Progress says how far a search has come.
type Progress struct {
	// Phase is "preparing", "searching" or "finishing".
	Phase string
	// Fraction is the part of the budget that is spent, from 0 to 1.
	Fraction float64
	// Iterations is the sum over all workers.
	Iterations int64
	Elapsed    time.Duration
}

// Search plans the session's input. Cancelling the context is not an error: it ends the search
// early, with the best result so far.
func (s *Session) Search(ctx context.Context, options Options) (result *Result, err error) {
	defer guard(&err)
	budget, err := newBudget(options.Seconds, options.Iterations, options.Started)
	if err != nil {
		return nil, err
	}
	s = s.searchingBy(options.Method)
	leadTask, err := s.readyTask()
	if err != nil {
		return nil, err
	}
	workers := options.Workers
	if workers <= 0 {
		workers = min(runtime.GOMAXPROCS(0), 4)
	}
	if options.Method != "" {
		workers = 1
	}
	// Members have no memory in common, so each gets a task of its own.
	tasks := []task{leadTask}
	for len(tasks) < workers {
		tasks = append(tasks, newTask(s.inputs, s.config))
	}

	crewOptions := func(worker int) crew.Options {
		return crew.Options{Budget: budget, Seed: options.Seed, Worker: worker, Workers: workers, Method: options.Method}
	}
	earlier := requests.Earlier{From: options.From, FromRounds: options.FromRounds, Near: options.Near, Closeness: options.Closeness}
	lead, latest, err := enlist(leadTask, crewOptions(0), earlier)
	if err != nil {
		return nil, err
	}
	join := func(worker int) crew.Member {
		if worker == 0 {
			return lead
		}
		// What the lead has accepted, the others accept too.
		member, _, _ := enlist(tasks[worker], crewOptions(worker), earlier)
		return member
	}
	err = runCrew(ctx, workers, join, func(status crew.Status) {
		if options.Progress != nil {
			options.Progress(Progress{status.Phase, status.Fraction, status.Iterations, budget.Started.Age()})
		}
	})
	if err != nil {
		return nil, err
	}
	if result = latest(); result != nil && result.task != nil {
		result.task.judgeDays(result, result.Plan)
	}
	return resultOrError(result)
}

func newBudget(seconds float64, iterations int64, started time.Time) (crew.Budget, error) {
	// Written so that NaN fails too. The upper limit keeps a time.Duration from overflowing.
	if sensible := seconds >= 0 && seconds < 1e9 && iterations >= 0; !sensible {
		return crew.Budget{}, refusal("bad_budget", nil)
	}
	if seconds == 0 && iterations == 0 {
		seconds = DefaultSeconds
	}
	if started.IsZero() {
		started = time.Now()
	}
	return crew.Budget{Seconds: seconds, Iterations: iterations, Started: crew.InstantOf(started)}, nil
}

func resultOrError(result *Result) (*Result, error) {
	if result == nil {
		return nil, refusal("no_result_yet", nil)
	}
	return result, nil
}
