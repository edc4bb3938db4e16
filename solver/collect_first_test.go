package solver_test

import (
	"testing"

	"example.com/schoolrun/solver"
)

// planExample plans the example in short shifts, with next to no search.
func planExample(t *testing.T, compact string, options solver.Options) *solver.Result {
	t.Helper()
	s := &solver.Session{}
	s.Add(solver.DemoCollection()...)
	s.Configure(solver.Config{Settings: map[string]string{"shift_min": "120", "choose_fleet": "true", "compact": compact}})
	result, err := s.Search(t.Context(), options)
	if err != nil || len(result.Faults)+len(result.Rounds.Left) > 0 {
		t.Fatal(err, result)
	}
	return result
}

func TestFirstRoundsThatMayOverlapCostNoMoreThanTheSplitTour(t *testing.T) {
	first := planExample(t, "false", solver.Options{Iterations: 1, Workers: 1})
	split := planExample(t, "false", solver.Options{Iterations: 1000, Method: "ulusoy"})
	if first.Cost > split.Cost {
		t.Errorf("the first plan costs %v, and the split tour %v", first.Cost, split.Cost)
	}
}

func TestCompactRoundsNeedNoMoreTrucksThanTheSplitTour(t *testing.T) {
	first := planExample(t, "true", solver.Options{Iterations: 1, Workers: 1}).Rounds.Summary.Trucks
	split := planExample(t, "true", solver.Options{Iterations: 1000, Method: "ulusoy"}).Rounds.Summary.Trucks
	drained := planExample(t, "true", solver.Options{Iterations: 40_000, Workers: 1}).Rounds.Summary.Trucks
	t.Log(first, split, drained)
	if first <= split || drained > split {
		t.Errorf("%d trucks at first and %d after the search, against the split tour's %d", first, drained, split)
	}
}
