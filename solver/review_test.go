package solver_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver"
)

// A plan for cost alone has plenty to measure.
func TestTheReviewEqualsTheIndependentAudit(t *testing.T) {
	const places = "scenarios/portland.district.geojson"
	var session solver.Session
	for _, name := range []string{"streets/portland.geojson", places} {
		session.Add(solver.File{Name: name, Data: shareddata.Read(t, name)})
	}
	session.Configure(solver.Config{Settings: map[string]string{"aim": "cheapest"}})
	result, err := session.Search(t.Context(), solver.Options{Iterations: 200, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	file, err := result.Export("en")
	path := filepath.Join(t.TempDir(), file.Name)
	if err != nil || os.WriteFile(path, file.Data, 0o600) != nil {
		t.Fatal("the plan was not written: ", err)
	}
	printed, err := exec.CommandContext(t.Context(), "python3", shareddata.Tool(t, "audit_plan.py"), shareddata.Path(t, places), path).CombinedOutput()
	var audit map[string]float64
	if err != nil || json.Unmarshal(printed, &audit) != nil {
		t.Fatalf("%v: %s", err, printed)
	}
	checked, err := session.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range []*solver.Result{result, checked} {
		r := result.Review
		for key, got := range map[string]float64{
			"unloading_after_bell_pct": *r.UnloadingAfterBellPct, "slow_day_after_bell_pct": *r.SlowDayAfterBellPct,
			"slow_day_late_start_pct": *r.SlowDayLateStartPct, "links_under_3_min_pct": *r.ShortLayoverPct,
			"second_runs_to_one_bell": float64(r.SecondRuns), "same_bus_both_ways_pct": *r.SameBusPct,
			"carried_away_pct": *r.CarriedAwayPct, "near_yet_long_ride_pct": *r.NearYetLongPct, "turn_rounds_aboard": float64(r.TurnRounds),
		} {
			if want, given := audit[key]; got != want || !given {
				t.Errorf("%s: got %v, and the audit %v", key, got, want)
			}
		}
	}
}
