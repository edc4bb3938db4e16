package solver_test

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func searchFairly(t *testing.T, session *solver.Session, from *model.Plan, settings map[string]string) *solver.Result {
	t.Helper()
	options, err := session.FairOptions(from)
	if err != nil {
		t.Fatal(err)
	}
	result, err := session.With(settings).Search(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Faults)+len(result.Plan.Unserved) > 0 {
		t.Fatalf("with %v: faults %+v, unserved %+v", settings, result.Faults, result.Plan.Unserved)
	}
	return result
}

func TestARuleTakesEffectFromAPlanThatWasMadeWithoutIt(t *testing.T) {
	// The window leaves no time for a second run, and the pupil by the school is one too many for a bus.
	town := twoEnds(6, "school_window_min", "1", "max_walk_m", "0").pupil("near", 1150, 10)
	session, from := town.session(t), town.planForAll(t).Plan
	expect(t, "buses with the same rules", searchFairly(t, session, from, nil).Plan.Summary.Buses, 2)

	zoned := searchFairly(t, session, from, map[string]string{"walk_zone_m": "200"}).Plan
	expect(t, "buses with a walk zone", zoned.Summary.Buses, 1)
	expect(t, "walkers", zoned.Summary.Walkers, 1)

	quick := searchFairly(t, session, zoned, map[string]string{"walk_zone_m": "200", "max_ride_min": "5"}).Plan
	expect(t, "buses with short rides", quick.Summary.Buses, 2)
	slow := searchFairly(t, session, quick, map[string]string{"walk_zone_m": "200"}).Plan
	expect(t, "buses with long rides again", slow.Summary.Buses, 1)

	walked := searchFairly(t, session, from, map[string]string{"max_walk_m": "400"}).Plan
	if walked.Summary.Stops >= from.Summary.Stops {
		t.Errorf("with walks to stops there are still %d", walked.Summary.Stops)
	}
}

func TestASideIsTheSameByRequestsAsFromAPlansFile(t *testing.T) {
	town := mixedTown()
	made, session := town.planForAll(t), town.session(t)
	file, err := made.result.Export("en")
	if err != nil {
		t.Fatal(err)
	}
	read, err := session.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	// An earlier side must leave nothing behind in the streets that they share.
	searchFairly(t, session, read.Plan, nil)
	want := searchFairly(t, session, read.Plan, map[string]string{"walk_zone_m": "300"}).Plan

	town.settings["walk_zone_m"] = "300"
	page := town.session(t)
	start, _ := ask[props](t, page, "fair_options", asJSON(props{"from": made.Plan}), nil)
	ask[props](t, page, "start", asJSON(start), nil)
	stepToEnd(t, []*solver.Session{page})
	got, _ := ask[deskView](t, page, "result", "", nil)
	expect(t, "totals", got.Plan.Summary, want.Summary)
}

func TestAMethodImpliesTheCheapestAimUnlessOneIsGiven(t *testing.T) {
	inFile, _ := json.Marshal(props{"type": "FeatureCollection", "features": []props{}, "schoolrun": props{"settings": props{"aim": "shortest_rides"}}})
	for name, c := range map[string]struct {
		setting, want string
		files         []solver.File
	}{
		"not given": {want: "cheapest"},
		"set":       {setting: "dependable", want: "dependable"},
		"in a file": {files: []solver.File{{Name: "rules.geojson", Data: inFile}}, want: "shortest_rides"},
	} {
		t.Run(name, func(t *testing.T) {
			town := specialSchool()
			if delete(town.settings, "aim"); c.setting != "" {
				town.settings["aim"] = c.setting
			}
			session := town.session(t)
			session.Add(c.files...)
			methods, _ := ask[struct{ Aim string }](t, session, "methods", "", nil)
			expect(t, "the methods' aim", methods.Aim, c.want)

			ask[props](t, session, "start", `{"method": "savings", "iterations": 100}`, nil)
			stepToEnd(t, []*solver.Session{session})
			stepped, _ := ask[deskView](t, session, "result", "", nil)
			for _, plan := range []*model.Plan{stepped.Plan, searchBy(t, session, "savings", 100).Plan} {
				expect(t, "the plan's aim", cmp.Or(plan.Aim, "cheapest"), c.want)
			}
		})
	}
}

func TestAMethodLeavesTheSessionItsOwnAim(t *testing.T) {
	town := specialSchool()
	delete(town.settings, "aim")
	session := town.session(t)
	searchBy(t, session, "savings", 100)
	expect(t, "the engine's aim", searchBy(t, session, "", 100).Plan.Aim, "dependable")

	implied, err := session.ExportLP(solver.LPByLegs)
	given, _ := session.With(map[string]string{"aim": "cheapest"}).ExportLP(solver.LPByLegs)
	if err != nil || string(implied[0].Data) != string(given[0].Data) {
		t.Errorf("the model is not that of the cheapest plan: %v", err)
	}
}

func TestClosenessIsVetted(t *testing.T) {
	for _, closeness := range []float64{-1, math.NaN(), solver.MostCloseness + 1} {
		_, err := specialSchool().session(t).Search(t.Context(), solver.Options{Iterations: 1, Closeness: closeness})
		if !slices.Equal(refusalCodes(err), []string{"bad_closeness"}) {
			t.Errorf("%v: %v", closeness, err)
		}
	}
}
