package solver_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
)

// specialSchool has six pupils at their doors, and needs two buses, as the bell leaves no time for a second run.
func specialSchool(settings ...string) *scene {
	s := newScene(append([]string{"school_window_min", "3"}, settings...)...).grid(4, 4).school("S", 400, 395).buses("B", 3, 4)
	for i, home := range [][2]float64{{100, 5}, {700, 5}, {795, 500}, {500, 795}, {5, 700}, {205, 300}} {
		s.pupil(fmt.Sprint("P", i), home[0], home[1])
	}
	return s
}

func searchBy(t *testing.T, session *solver.Session, method string, iterations int64) *solver.Result {
	t.Helper()
	result, err := session.Search(t.Context(), solver.Options{Method: method, Iterations: iterations, Seed: 1})
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	if len(result.Faults) > 0 {
		t.Fatalf("%s breaks rules: %+v", method, result.Faults)
	}
	return result
}

func refusalCodes(err error) (codes []string) {
	if refused, is := errors.AsType[*solver.Error](err); is {
		for _, problem := range refused.Problems {
			codes = append(codes, problem.Code)
		}
	}
	return codes
}

func TestEveryMethodPlansSoundlyOrSaysWhyNot(t *testing.T) {
	both := []string{"periods", "morning,afternoon"}
	for name, s := range map[string]*scene{
		"doors":         specialSchool(both...),
		"walks":         specialSchool("periods", "morning,afternoon", "max_walk_m", "300", "max_ride_min", "6"),
		"wheelchair":    specialSchool(both...).buses("L", 1, 4, props{"wheelchairs": 1}).pupil("W", 300, 5, props{"wheelchair": true}),
		"later school":  specialSchool(both...).school("T", 600, 195, props{"start": "09:00", "end": "15:00"}).row("Q", 5, 220, 595, props{"school": "T"}),
		"midday swap":   specialSchool("periods", "morning,afternoon", "midday_swap", "true").school("T", 600, 195, props{"start": "14:30", "end": "18:00", "group": "G"}).school("U", 200, 195, props{"group": "G"}).row("Q", 2, 220, 595, props{"school": "T"}).row("R", 2, 620, 595, props{"school": "U"}),
		"school unused": specialSchool().school("T", 600, 195).pupil("far", 9000, 9000, props{"school": "T"}),
	} {
		t.Run(name, func(t *testing.T) {
			session := s.session(t)
			methods, err := session.Methods()
			if err != nil || len(methods) == 0 {
				t.Fatal(methods, err)
			}
			served := s.plan(t).Summary.Served
			for _, method := range methods {
				if method.Refusal == nil {
					expect(t, method.Name+" serves", searchBy(t, session, method.Name, 40).Plan.Summary.Served, served)
					continue
				}
				_, err := session.Search(t.Context(), solver.Options{Method: method.Name, Iterations: 1})
				if !slices.Equal(refusalCodes(err), []string{"method_refused", method.Refusal.Code}) || !catalogue.Has(method.Refusal.Code) {
					t.Errorf("%s is refused for %s, but the search says: %v", method.Name, method.Refusal.Code, err)
				}
			}
		})
	}
}

func TestAMethodGetsNoHelpFromTheEngine(t *testing.T) {
	s := newScene("ride_cost_per_hour", "0").grid(6, 6).school("S", 600, 595).buses("B", 6, 9)
	for i := range 40 {
		s.pupil(fmt.Sprint("P", i), float64(30+i*370%1140), float64(200*(i*3%7)+5))
	}
	nearest, engine := searchBy(t, s.session(t), "nearest", 5000), s.plan(t)
	if nearest.Plan.Summary.Km < 1.03*engine.Summary.Km || nearest.Proof != nil {
		t.Errorf("nearest neighbour drives %v km and the engine %v, with the proof %+v", nearest.Plan.Summary.Km, engine.Summary.Km, nearest.Proof)
	}
}

func TestProofsClaimNoMoreThanFollows(t *testing.T) {
	const both = "morning,afternoon"
	for name, c := range map[string]struct {
		scene *scene
		claim string
	}{
		"one morning":      {specialSchool("ride_cost_per_hour", "0"), "proof_day_optimal proof_assumes_runs"},
		"a day at doors":   {specialSchool("ride_cost_per_hour", "0", "periods", both), "proof_day_optimal proof_assumes_runs"},
		"a day with walks": {specialSchool("periods", both, "max_walk_m", "150"), "proof_runs_optimal proof_assumes_runs proof_assumes_stops"},
		"two schools": {
			specialSchool().school("T", 600, 195, props{"start": "09:00"}).pupil("Q", 220, 595, props{"school": "T"}),
			"proof_runs_optimal proof_assumes_runs",
		},
	} {
		t.Run(name, func(t *testing.T) {
			result := searchBy(t, c.scene.session(t), "exact", 1e6)
			if result.Proof == nil || !result.Proof.Optimal || result.Proof.Bound != result.Proof.Objective {
				t.Fatalf("the proof is %+v", result.Proof)
			}
			var codes []string
			for _, sentence := range result.Proof.Claim {
				codes = append(codes, sentence.Code)
			}
			expect(t, "claim", strings.Join(codes, " "), c.claim)
			if codes[0] != "proof_day_optimal" {
				return
			}
			if engine := c.scene.plan(t).Summary.Cost; math.Abs(result.Proof.Bound-result.Cost) > 0.02 || engine < result.Cost {
				t.Errorf("the bound is %v, the plan costs %v and the engine's %v", result.Proof.Bound, result.Cost, engine)
			}
		})
	}
}

func TestAProvedPlanHasNoSecondRunsThoughTheyWouldSaveABus(t *testing.T) {
	s := specialSchool("school_window_min", "30", "aim", "cheapest")
	if result := searchBy(t, s.session(t), "exact", 1e6); result.Plan.Summary.Buses != 2 || !result.Proof.Optimal {
		t.Errorf("%d buses, with the proof %+v", result.Plan.Summary.Buses, result.Proof)
	}
	expect(t, "the engine's buses", s.plan(t).Summary.Buses, 1)
}

func TestAnInterruptedProofGivesAPlanAndItsGap(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := specialSchool().session(t).Search(ctx, solver.Options{Method: "exact", Seconds: 100})
	if err != nil {
		t.Fatal(err)
	}
	if proof := result.Proof; proof == nil || proof.Optimal || proof.Bound <= 0 || proof.GapPercent <= 0 || result.Plan.Summary.Served != 6 {
		t.Errorf("%d are served, with the proof %+v", result.Plan.Summary.Served, proof)
	}
}

func TestAMethodIsNeverIgnored(t *testing.T) {
	s := specialSchool()
	for want, options := range map[string]solver.Options{
		"method_unknown":       {Method: "guesswork"},
		"method_starts_afresh": {Method: "savings", From: s.plan(t).Plan},
	} {
		if _, err := s.session(t).Search(t.Context(), options); !slices.Equal(refusalCodes(err), []string{want}) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

func TestASteppedMethodIsWorkedByTheLeadAndCanGoOn(t *testing.T) {
	ask := func(session *solver.Session, request, body string) (reply struct {
		Done  bool
		Proof struct{ Optimal bool }
	}) {
		t.Helper()
		given, err := session.Handle(request, []byte(body), nil)
		if err = errors.Join(err, json.Unmarshal(given.Body, &reply)); err != nil {
			t.Fatal(err)
		}
		return reply
	}
	lead, other := specialSchool().session(t), specialSchool().session(t)
	ask(other, "start", `{"method": "exact", "workers": 2, "worker": 1}`)
	expect(t, "the other is done at once", ask(other, "step", "").Done, true)
	for i, request := range []string{"start", "extend"} {
		ask(lead, request, fmt.Sprintf(`{"method": "exact", "workers": 2, "iterations": %d}`, 1+i*1e6))
		for done := false; !done; {
			done = ask(lead, "step", "").Done
		}
		expect(t, "proved after "+request, ask(lead, "result", "").Proof.Optimal, i == 1)
	}
}
