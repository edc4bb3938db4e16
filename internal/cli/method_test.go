package cli

import (
	"os"
	"strings"
	"testing"
)

func TestMethodFlag(t *testing.T) {
	town := enterTown(t, map[string]string{"two.vrp": twoCustomers})
	expect(t, statusDone, "No rule is broken", "plan --method savings --iterations 50 -o plan.geojson "+town)
	expect(t, statusDone, "", "check plan.geojson "+town)
	expect(t, statusUsage, "method", "plan --method savings --from plan.geojson "+town)
	expect(t, statusUsage, "zamboni, savings", "solve two.vrp --method guesswork")
	if refused := expect(t, statusBadInput, "single run", "solve two.vrp --method tour"); refused.stdout != "" {
		t.Errorf("a refused method wrote %s", refused.stdout)
	}
	expect(t, statusDone, "Objective 12, lower bound 12, gap 0%.\nProved optimal", "solve two.vrp --method exact")
	expect(t, statusBadInput, "--max-ride", "solve two.vrp --max-ride 100")
}

func TestLPFlag(t *testing.T) {
	enterTown(t, map[string]string{"two.vrp": twoCustomers})
	expect(t, statusDone, "legs.lp", "solve two.vrp --lp legs.lp")
	legs, _ := os.ReadFile("legs.lp")
	stops := expect(t, statusDone, "", "solve two.vrp --lp - --lp-objective stops").stdout
	if !strings.Contains(stops, "by 1000 for the cost") || !strings.Contains(string(legs), "Minimize") || stops == string(legs) {
		t.Errorf("by legs:\n%s\nby stops:\n%s", legs, stops)
	}
	expect(t, statusUsage, "legs or stops", "solve two.vrp --lp x.lp --lp-objective time")
	expect(t, statusUsage, "--lp", "solve two.vrp --lp-objective stops")
	expect(t, statusBadInput, "two.vrp", "solve two.vrp --lp two.vrp")
}
