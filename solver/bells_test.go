package solver_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// bellTown has a school for each id, side by side on one road, all with the same bells and two
// pupils down the road. A bus is back for more pupils in 5 to 10 minutes, and has no time to play
// with, so schools can share it only if their bells are 10 minutes apart.
func bellTown(schools []string, more ...string) *solver.Session {
	point := func(longitude float64, properties string, values ...any) string {
		return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Point","coordinates":[%g,0]}}`, fmt.Sprintf(properties, values...), longitude)
	}
	features := append(more,
		`{"type":"Feature","properties":{"highway":"residential"},"geometry":{"type":"LineString","coordinates":[[10,0],[10.011,0]]}}`,
		point(10, `"kind":"bus","id":"bus","seats":2,"count":5`))
	for _, id := range schools {
		features = append(features,
			point(10, `"kind":"school","id":%q,"start":"08:00","end":"15:00"`, id),
			point(10.011, `"kind":"stop","id":"for %s","pupils":2,"school":%[1]q`, id))
	}
	var session solver.Session
	session.Add(solver.File{Name: "town.geojson", Data: []byte(
		`{"type":"FeatureCollection","schoolrun":{"settings":{"school_window_min":0,"aim":"cheapest"}},"features":[` + strings.Join(features, ",") + `]}`)})
	return &session
}

func adviceOn(ctx context.Context, t *testing.T, session *solver.Session, limits model.BellLimits) *solver.BellAdvice {
	t.Helper()
	result, err := session.Search(t.Context(), solver.Options{Iterations: 200, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	advice, err := result.AdviseBells(ctx, limits, solver.Options{Iterations: 1000})
	if err != nil {
		t.Fatal(err)
	}
	return advice
}

// outlineAdvice writes each option as "buses saved=shift", in alphabetical order, then the notes' codes.
func outlineAdvice(t *testing.T, advice *solver.BellAdvice) string {
	t.Helper()
	var words []string
	for _, option := range advice.Options {
		words = append(words, fmt.Sprintf("%d=%s", option.BusesSaved, option.BellShift))
	}
	slices.Sort(words)
	for _, note := range advice.Notes {
		if words = append(words, note.Code); !catalogue.Has(note.Code) || strings.Contains(catalogue.Text("en", note), "{") {
			t.Errorf("%s lacks a text or a value", note.Code)
		}
	}
	return strings.Join(words, " ")
}

func TestBellAdviceKeepsToTheLimits(t *testing.T) {
	two, three := []string{"A", "B"}, []string{"A", "B", "C"}
	for _, c := range []struct {
		schools []string
		limits  model.BellLimits
		want    string
	}{
		{two, model.BellLimits{Minutes: 30, Schools: 1}, "1=A:+10 1=A:-10 1=B:+10 1=B:-10"},
		{two, model.BellLimits{Minutes: 30, Schools: 2, Fixed: []string{"A"}}, "1=B:+10 1=B:-10"},
		{two, model.BellLimits{Minutes: 9, Schools: 2}, "1=A:+5,B:-5 1=A:-5,B:+5"},
		{two, model.BellLimits{Minutes: 9, Schools: 1}, "bells_no_saving"},
		{two, model.BellLimits{Minutes: 30, Schools: 2, Fixed: two}, "bells_none_may_move"},
		{two[:1], model.BellLimits{Minutes: 30, Schools: 2}, "bells_one_bell"},
	} {
		if got := outlineAdvice(t, adviceOn(t.Context(), t, bellTown(c.schools), c.limits)); got != c.want {
			t.Errorf("%v with %+v: got %q, want %q", c.schools, c.limits, got, c.want)
		}
	}
	advice := adviceOn(t.Context(), t, bellTown(three), model.BellLimits{Minutes: 20, Schools: 2})
	if best, least := advice.Options[0], advice.Options[len(advice.Options)-1]; advice.Buses != 3 ||
		best.BusesSaved != 2 || len(best.Changes) != 2 || least.BusesSaved != 1 {
		t.Errorf("three schools: got %s", outlineAdvice(t, advice))
	}
}

func TestBellAdviceLeavesTheMargins(t *testing.T) {
	session := bellTown([]string{"A", "B"})
	session.Configure(solver.Config{Settings: map[string]string{"aim": "dependable"}})
	advice := adviceOn(t.Context(), t, session, model.BellLimits{Minutes: 30, Schools: 1, Fixed: []string{"A"}})
	expect(t, "advice", outlineAdvice(t, advice), "1=B:+15 1=B:-15")
}

func TestBellAdviceCountsFromTheBellsInForce(t *testing.T) {
	for shift, want := range map[string]string{"B:+5": "1=B:+10", "B:+10": "bells_no_saving"} {
		session := bellTown([]string{"A", "B"})
		session.Configure(solver.Config{Settings: map[string]string{"bell_shift": shift}})
		advice := adviceOn(t.Context(), t, session, model.BellLimits{Minutes: 5, Schools: 1, Fixed: []string{"A"}})
		if got := outlineAdvice(t, advice); got != want {
			t.Errorf("from %s: got %q, want %q", shift, got, want)
		}
	}
}

func TestSchoolsThatShareARunMoveTogether(t *testing.T) {
	var sharing []string
	for _, id := range []string{"X", "Y"} {
		const feature = `{"type":"Feature","properties":{%s},"geometry":{"type":"Point","coordinates":[%s,0]}}`
		sharing = append(sharing,
			fmt.Sprintf(feature, `"kind":"school","id":"`+id+`","group":"G","start":"08:00","end":"15:00"`, "10"),
			fmt.Sprintf(feature, `"kind":"pupil","id":"of `+id+`","school":"`+id+`"`, "10.011"))
	}
	session := bellTown([]string{"A"}, sharing...)
	session.Configure(solver.Config{Settings: map[string]string{"school_window_min": "1"}})
	for schools, want := range map[int]string{1: "bells_none_may_move", 2: "1=X:+10,Y:+10 1=X:-10,Y:-10"} {
		advice := adviceOn(t.Context(), t, session, model.BellLimits{Minutes: 10, Schools: schools, Fixed: []string{"A"}})
		if got := outlineAdvice(t, advice); got != want+" bells_move_together" {
			t.Errorf("%d schools: got %q, want %q", schools, got, want)
		}
	}
}

func TestStoppedBellAdviceSaysSo(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	advice := adviceOn(stopped, t, bellTown([]string{"A", "B"}), model.BellLimits{Minutes: 30, Schools: 1})
	if got := outlineAdvice(t, advice); got != "bells_no_saving bells_cut_short" {
		t.Errorf("got %q", got)
	}
}

func TestProofHoldsOnlyForItsBells(t *testing.T) {
	session := bellTown([]string{"A", "B"})
	option := adviceOn(t.Context(), t, session, model.BellLimits{Minutes: 30, Schools: 1}).Options[0]
	file, err := option.Result.Export("en")
	if err != nil {
		t.Fatal(err)
	}
	if old, err := session.Check(file); err != nil || len(old.Faults) == 0 || old.Warnings[0].Code != "bell_shift_differs" {
		t.Errorf("with the old bells: %+v, %v", old, err)
	}
	session.Configure(solver.Config{Settings: map[string]string{"bell_shift": option.BellShift}})
	if changed, err := session.Check(file); err != nil || len(changed.Faults)+len(changed.Warnings) > 0 || changed.Plan.Summary.Buses != 1 {
		t.Errorf("with the new bells: %+v, %v", changed, err)
	}
}

func TestAppliedBellsAreKeptAndImprovedOn(t *testing.T) {
	type reply struct {
		Done   bool
		Advice *solver.BellAdvice
		Plan   model.Plan
		Faults []model.Fault
		Rules  map[string]any
	}
	session := demoSession()
	send := func(request, body string) reply {
		t.Helper()
		got, _ := ask[reply](t, session, request, body, nil)
		return got
	}
	finishSearch := func() {
		for done := false; !done; {
			done = send("step", "").Done
		}
	}
	refused := func(request, body string, attachment []byte, code string) {
		t.Helper()
		_, err := session.Handle(request, []byte(body), attachment)
		if refusal, is := errors.AsType[*solver.Error](err); !is || refusal.Problems[0].Code != code {
			t.Errorf("%s %s gave %v, want %s", request, body, err, code)
		}
	}
	// This gives all three schools about the same bells.
	send("configure", `{"settings": {"bell_shift": "high:+40,south:-5"}}`)
	send("start", `{"iterations": 300}`)
	refused("advise_bells", `{"minutes": 30, "schools": 2}`, nil, "bells_need_plan")
	finishSearch()
	refused("advise_bells", `{"minutes": 4, "schools": 2}`, nil, "bells_bad_limits")
	refused("advise_bells", `{"minutes": 30, "schools": 2, "fixed": ["low"]}`, nil, "bells_unknown_school")
	refused("step_bells", "", nil, "bells_no_advice")
	send("advise_bells", `{"minutes": 30, "schools": 2, "iterations": 6}`)
	var advice *solver.BellAdvice
	for advice == nil {
		advice = send("step_bells", "").Advice
	}
	if len(advice.Options) == 0 {
		t.Fatalf("no options: %+v", advice)
	}
	refused("apply_bells", `{"bell_shift": "high:+1"}`, nil, "bells_no_advice")

	option := advice.Options[0]
	request, _ := json.Marshal(option)
	applied, handover := ask[reply](t, session, "apply_bells", string(request), nil)
	_, file := ask[reply](t, session, "export", "", nil)
	checked, _ := ask[reply](t, session, "check", "", file)
	if applied.Plan.Summary != option.Summary || checked.Plan.Summary.Buses != advice.Buses-option.BusesSaved || len(checked.Faults) > 0 ||
		send("inspect", "").Rules["bell_shift"] != option.BellShift {
		t.Errorf("offered %+v, applied %+v, with faults %v", option, applied.Plan.Summary, checked.Faults)
	}

	ask[reply](t, session, "start", `{"iterations": 1, "seed": 9}`, handover)
	finishSearch()
	// The search also prices the pupils' time, which the summary leaves out.
	if resumed := send("result", ""); resumed.Plan.Summary.Cost > 1.01*option.Summary.Cost || len(resumed.Faults) > 0 {
		t.Errorf("went from %+v to %+v, with faults %v", option.Summary, resumed.Plan.Summary, resumed.Faults)
	}
	send("configure", "")
	refused("start", "", handover, "bad_request")
}

func TestPlacesOffTheStreetsAreWarnedOf(t *testing.T) {
	session := bellTown([]string{"A"},
		`{"type":"Feature","properties":{"kind":"bus","id":"far"},"geometry":{"type":"Point","coordinates":[10,0.004]}}`)
	for range 2 {
		warnings, err := session.Validate()
		if err != nil || len(warnings) != 1 || warnings[0].Code != "garage_unreachable" || warnings[0].File != "town.geojson" {
			t.Errorf("got %+v, %v", warnings, err)
		}
	}
	if got, _ := ask[struct{ Problems []model.Problem }](t, session, "inspect", "", nil); len(got.Problems) != 1 {
		t.Errorf("inspect gave %+v", got)
	}
}
