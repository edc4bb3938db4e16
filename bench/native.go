package main

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"example.com/schoolrun/solver"
)

// nativeSearch searches in this process.
type nativeSearch struct {
	// alone says that nothing else runs meanwhile, so the process's memory is the search's.
	alone bool
}

func (n nativeSearch) search(ctx context.Context, p problem, b budget) (answer, error) {
	found, err := n.once(ctx, p, b)
	found.firstPlanSeconds = found.seconds
	if err == nil && p.scenario && b.iterations != 1 && b.method == "" {
		// A native search hands out only its last plan, so the first is timed by a search that ends there.
		var least answer
		least, err = n.once(ctx, p, budget{iterations: 1, seed: b.seed, workers: b.workers})
		found.firstPlanSeconds = least.seconds
	}
	return found, err
}

func (n nativeSearch) once(ctx context.Context, p problem, b budget) (found answer, err error) {
	if n.alone {
		peak := watchMemory()
		defer func() { found.memoryBytes = peak() }()
	}
	started := time.Now()
	result, err := p.session().Search(ctx, solver.Options{
		Seconds: b.seconds, Iterations: b.iterations, Started: started, Seed: b.seed, Workers: b.workers, Method: b.method,
		Progress: func(progress solver.Progress) { found.iterations = float64(progress.Iterations) },
	})
	if err != nil {
		return found, err
	}
	found.seconds, found.proof = time.Since(started).Seconds(), result.Proof
	file, err := result.Export("en")
	found.solution = file.Data
	return found, err
}

// watchMemory samples what Go holds from the system, until the function that it returns is called
// for the peak.
func watchMemory() (peakBytes func() float64) {
	debug.FreeOSMemory()
	stop, result := make(chan struct{}), make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		var peak uint64
		for stopped := false; !stopped; {
			select {
			case <-stop:
				stopped = true
			case <-time.After(50 * time.Millisecond):
			}
			metrics.Read(samples)
			peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
		}
		result <- peak
	}()
	return func() float64 {
		close(stop)
		return float64(<-result)
	}
}
