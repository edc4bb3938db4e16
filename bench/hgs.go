package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"
)

// hgs runs HGS-CVRP (Vidal 2022) with its own defaults.
type hgs struct{ path string }

// search gives each core a run with a seed of its own, as HGS-CVRP has one thread, and keeps the best.
func (h hgs) search(ctx context.Context, p problem, b budget) (answer, error) {
	if filepath.Ext(p.files[0].Name) != ".vrp" {
		return answer{}, fmt.Errorf("%w: it reads only VRPLIB", errNotApplicable)
	}
	table, err := p.session().Table()
	if err != nil {
		return answer{}, err
	}
	folder, err := os.MkdirTemp("", "schoolrun-hgs-")
	if err != nil {
		return answer{}, err
	}
	defer os.RemoveAll(folder)

	round := "0"
	if table.Whole {
		round = "1"
	}
	solutions, failures := make([][]byte, b.workers), make([]error, b.workers)
	var runs sync.WaitGroup
	started := time.Now()
	for worker := range b.workers {
		runs.Go(func() {
			seed := fmt.Sprint(b.seed + 1000*uint64(worker))
			file := filepath.Join(folder, seed)
			// It prints its complaints and exits with 0, so the sign of success is the file.
			output, err := exec.CommandContext(ctx, h.path, p.files[0].Name, file,
				"-t", fmt.Sprint(b.seconds), "-seed", seed, "-round", round, "-log", "0").CombinedOutput()
			if err == nil {
				solutions[worker], err = os.ReadFile(file)
			}
			if errors.Is(err, os.ErrNotExist) {
				err = errors.New("found no solution")
			}
			if err != nil {
				failures[worker] = fmt.Errorf("%w %s", err, bytes.TrimSpace(output))
			}
		})
	}
	runs.Wait()
	best, least := answer{seconds: time.Since(started).Seconds(), solution: solutions[0]}, math.Inf(1)
	for _, solution := range solutions {
		if found, err := judge(p, solution); err == nil && found.faults == nil && found.cost < least {
			best.solution, least = solution, found.cost
		}
	}
	if best.solution == nil {
		return best, failures[0]
	}
	return best, nil
}
