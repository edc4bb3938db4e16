package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// errNotApplicable says that a solver is not made for a problem. It is no failure.
var errNotApplicable = errors.New("does not apply")

// budget is what every contender gets for one search.
type budget struct {
	seconds    float64
	iterations int64
	seed       uint64
	workers    int
	// method is a published method, or empty for the default engine.
	method string
}

// contender is a solver under test.
type contender struct {
	name   string
	peer   bool
	search func(context.Context, problem, budget) (answer, error)
}

// answer is what a contender hands in. Figures that it cannot give are 0.
type answer struct {
	// solution is the text of a solution or a plan, still to be judged.
	solution []byte
	// onTable takes its place for routes on a travel table, which are not a whole plan.
	onTable *verdict
	// proof is what the contender claims to have proved, or nil.
	proof *model.Proof

	seconds, firstPlanSeconds float64
	iterations, memoryBytes   float64
}

// verdict is what the judge found.
type verdict struct {
	cost    float64
	summary model.Summary
	faults  []string
}

// trial is one contender's search of one problem with one seed.
type trial struct {
	problem   problem
	contender contender
	seed      uint64
	answer
	verdict
	err error
}

func (t trial) sound() bool { return t.err == nil && len(t.faults) == 0 }

// chooseContenders gives Schoolrun, then its peers.
func chooseContenders(ctx context.Context, s settings) ([]contender, error) {
	contenders := []contender{{name: s.target, search: nativeSearch{alone: s.parallel == 1}.search}}
	if s.target == "browser" {
		files, err := releasedSite(ctx, s.wasmOpt)
		if err != nil {
			return nil, err
		}
		contenders[0].search = browserSearch{files.Handler()}.search
	}
	for _, peer := range []struct {
		path string
		contender
	}{
		{s.hgs, contender{"hgs", true, hgs{s.hgs}.search}},
		{s.vroom, contender{"vroom", true, vroom{s.vroom, s.vroomLevel}.search}},
	} {
		if peer.path == "" {
			continue
		}
		if _, err := exec.LookPath(peer.path); err != nil {
			return nil, err
		}
		contenders = append(contenders, peer.contender)
	}
	return contenders, nil
}

func attempt(ctx context.Context, c contender, p problem, b budget) trial {
	t := trial{problem: p, contender: c, seed: b.seed}
	if !c.peer {
		t.err = refusalOf(b.method, p)
	}
	if t.err == nil {
		t.answer, t.err = c.search(ctx, p, b)
	}
	switch {
	case ctx.Err() != nil:
		t.err = ctx.Err()
	case t.onTable != nil:
		t.verdict = *t.onTable
	case t.err == nil:
		t.verdict, t.err = judge(p, t.solution)
	}
	return t
}

// refusalOf gives errNotApplicable, with the reason, if a published method refuses the problem.
// Any other fault is left for the search to report.
func refusalOf(name string, p problem) error {
	if name == "" {
		return nil
	}
	methods, _ := p.session().Methods()
	for _, method := range methods {
		if method.Name == name && method.Refusal != nil {
			return fmt.Errorf("%w: %s", errNotApplicable, catalogue.Text("en", *method.Refusal))
		}
	}
	return nil
}

// judge reads a solution back in a session that has done no searching.
func judge(p problem, solution []byte) (verdict, error) {
	result, err := p.session().Check(solver.File{Name: "the solution", Data: solution})
	if err != nil {
		return verdict{}, err
	}
	found := verdict{cost: result.Cost}
	if result.Plan != nil {
		found.summary = result.Plan.Summary
	}
	for _, fault := range result.Faults {
		found.faults = append(found.faults, catalogue.Text("en", fault.Message))
	}
	return found, nil
}

// compare runs the contenders in turn on each problem, so that a machine's drift touches all alike.
// It fails if Schoolrun fails, or breaks a rule.
func compare(ctx context.Context, s settings, contenders []contender, problems []problem, out io.Writer) error {
	results := &report{out: out}
	var mutex sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(s.parallel)
	for _, p := range problems {
		for seed := s.seed; seed < s.seed+uint64(s.seeds); seed++ {
			group.Go(func() error {
				for _, c := range contenders {
					if ctx.Err() != nil {
						return ctx.Err()
					}
					t := attempt(ctx, c, p, budget{s.seconds, s.iterations, seed, s.workers, s.method})
					if err := save(s, t); err != nil {
						return err
					}
					mutex.Lock()
					results.add(t)
					mutex.Unlock()
				}
				return nil
			})
		}
	}
	err := group.Wait()
	if failed := results.summarise(); err == nil && failed > 0 {
		return fmt.Errorf("%d of Schoolrun's searches failed or broke a rule", failed)
	}
	return err
}

// save writes a solution. Peers get folders of their own, and later seeds are named.
func save(s settings, t trial) error {
	if s.out == "" || t.solution == nil {
		return nil
	}
	folder, name, extension := s.out, t.problem.name, ".sol"
	if t.contender.peer {
		folder = filepath.Join(folder, t.contender.name)
	}
	if t.seed != s.seed {
		name += fmt.Sprintf(".seed%d", t.seed)
	}
	if t.problem.scenario {
		extension = ".plan.geojson"
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, name+extension), t.solution, 0o644)
}
