package solver_test

import (
	"math"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// byEachMethod gives the sound plans of the methods that apply, as read back from their files.
func byEachMethod(t *testing.T, s *solver.Session) map[string]*model.CollectionPlan {
	t.Helper()
	methods, err := s.Methods()
	if err != nil {
		t.Fatal(err)
	}
	plans := map[string]*model.CollectionPlan{}
	for _, method := range methods {
		result, err := s.Search(t.Context(), solver.Options{Method: method.Name, Iterations: 10_000})
		if (err != nil) != (method.Refusal != nil) {
			t.Fatal(method, err)
		}
		if err == nil {
			file, _ := result.Export("en")
			if result, err = s.Check(file); err != nil || len(result.Faults) > 0 {
				t.Fatal(method.Name, err, result)
			}
			plans[method.Name] = result.Rounds
		}
	}
	return plans
}

func TestPublishedMethodsCollectWithinTheRules(t *testing.T) {
	w := twoDumpWard().place("collection_point", "skip", tagged{"load_kg": 300}, 250, 305).
		place("truck", "small", tagged{"capacity_kg": 900, "count": 9}, 50, -5).
		place("truck", "large", tagged{"capacity_kg": 1400, "count": 1}, 350, 505)
	for settings, want := range map[string]int{"shift_min=90": 10, "balance=true": 5, "load_limit=false shift_min=40": 12} {
		plans := byEachMethod(t, w.session(settings))
		if len(plans) != want {
			t.Errorf("%s: %d methods apply, want %d", settings, len(plans), want)
		}
		for name, plan := range plans {
			if len(plan.Left) > 0 {
				t.Errorf("%s: %s leaves %d tasks", settings, name, len(plan.Left))
			}
		}
	}
}

func TestPublishedMethodsBalanceTripsAndListWhatIsLeft(t *testing.T) {
	w := twoDumpWard().place("truck", "T", tagged{"capacity_kg": 1400}, 50, -5)
	for name, plan := range byEachMethod(t, w.session("balance=true")) {
		for _, trip := range plan.Rounds[0].Trips {
			if math.Abs(trip.Totals.Tonnes-1) > 0.1 {
				t.Errorf("%s: a trip of %v t, of 3 t in all", name, trip.Totals.Tonnes)
			}
		}
	}
	for settings, trucks := range map[string]int{"shift_min=50": 1, "shift_min=5": 0} {
		for name, plan := range byEachMethod(t, w.session(settings)) {
			if len(plan.Rounds) != trucks || len(plan.Left) == 0 {
				t.Errorf("%s: %s gives %+v", settings, name, plan.Summary)
			}
		}
	}
}
