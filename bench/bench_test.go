package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/internal/site"
	"example.com/schoolrun/solver"
)

// twoTrips has the optimum 26: customers 1 and 2 do not fit in one vehicle.
const twoTrips = "2 10 999999 0\n0 0\n3 4 6\n0 8 5\n"

func folderOf(t *testing.T, files site.Files) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "toys")
	if err := files.Write(folder); err != nil {
		t.Fatal(err)
	}
	return folder
}

func bench(t *testing.T, arguments ...string) (string, error) {
	t.Helper()
	s, err := parseFlags(arguments, io.Discard)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = run(t.Context(), s, &out)
	return out.String(), err
}

func expectIn(t *testing.T, output string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(output, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, output)
		}
	}
}

func TestASetIsSolvedJudgedAndWritten(t *testing.T) {
	set := folderOf(t, site.Files{
		"a2.txt": []byte(twoTrips), "a10.txt": []byte(twoTrips),
		"best-known.csv": []byte("instance,value,optimal\na2,26,true\na10,20,false\n"),
	})
	out := t.TempDir()
	output, err := bench(t, "--iterations", "50", "--seeds", "2", "--out", out, set)
	if err != nil {
		t.Fatal(err)
	}
	expectIn(t, output, "toys, native: 4 of 4 sound", "mean gap 15.000%, worst 30.000% (a10)", "2 of 2 optima reached", "30.000% on the other 2")
	if strings.Index(output, "a2") > strings.Index(output, "a10") {
		t.Errorf("a10 comes before a2:\n%s", output)
	}
	for _, name := range []string{"a2.sol", "a10.seed2.sol"} {
		if text, err := os.ReadFile(filepath.Join(out, name)); !bytes.HasSuffix(text, []byte("Cost 26\n")) {
			t.Errorf("%s: %q, %v", name, text, err)
		}
	}
}

func TestMistakesAreRefused(t *testing.T) {
	set := folderOf(t, site.Files{"cut.txt": []byte("3" + twoTrips[1:])})
	for _, arguments := range [][]string{
		{}, {"--target", "phone", set}, {"--seconds", "0", set}, {"--set", "x", set}, {"--iterations", "5", "--hgs", "hgs", set},
		{filepath.Join(set, "absent.vrp")}, {t.TempDir()}, {"--growth", set}, {"--iterations", "5", set},
	} {
		if _, err := bench(t, arguments...); err == nil {
			t.Errorf("%v was accepted", arguments)
		}
	}
}

func TestParkValuesFollowTheRideLimit(t *testing.T) {
	folder := folderOf(t, site.Files{"best-known.csv": []byte("instance,max_ride_s,value\nA,2700,33\nA,5400,30\n")})
	for limit, want := range map[float64]float64{2700: 33, 5400: 30, 1000: 0} {
		if got, err := lookUp(filepath.Join(folder, "best-known.csv"), "A", limit); err != nil || got.value != want {
			t.Errorf("at %v s: %v, %v", limit, got, err)
		}
	}
}

func TestPeersAreComparedWhereBothAreSound(t *testing.T) {
	var out strings.Builder
	results := &report{out: &out}
	add := func(name string, c contender, found verdict) {
		results.add(trial{problem: problem{name: name, set: "s", listed: listing{value: 100}}, contender: c, verdict: found})
	}
	ours, peer := contender{name: "native"}, contender{name: "peer", peer: true}
	add("a", ours, verdict{cost: 101})
	add("a", peer, verdict{cost: 104})
	add("b", ours, verdict{cost: 109})
	add("b", peer, verdict{cost: 50, faults: []string{"Too full."}})
	if failed := results.summarise(); failed != 0 {
		t.Errorf("%d failures are blamed on Schoolrun", failed)
	}
	expectIn(t, out.String(), "BROKEN: Too full.", "s, peer: 1 of 2 sound; mean gap 4.000%", "mean gap is 0.250 of this, over 1")
}

func TestVROOMsRoutesAreJudgedByUs(t *testing.T) {
	p := problem{files: []solver.File{{Name: "a.txt", Data: []byte(twoTrips)}}}
	table, err := p.session().Table()
	if err != nil {
		t.Fatal(err)
	}
	_, vehicleOf := vroomRequest(table)
	for routes, faults := range map[string]int{
		`{"vehicle":0,"steps":[{"type":"start"},{"type":"job","id":0}]},{"vehicle":1,"steps":[{"type":"job","id":1}]}`: 0,
		`{"vehicle":0,"steps":[{"type":"job","id":0},{"type":"job","id":1}]}`:                                          1,
		``: 2,
	} {
		read, err := vroomRoutes([]byte(`{"routes":[`+routes+`]}`), vehicleOf, len(table.Visits))
		if err != nil {
			t.Fatal(err)
		}
		asText, err := judge(p, solutionText(table, read))
		onTable := judgeOnTable(table, read)
		if err != nil || len(asText.faults) != faults || len(onTable.faults) != faults || asText.cost != onTable.cost {
			t.Errorf("%s: as text %+v (%v), on the table %+v", routes, asText, err, onTable)
		}
	}
}

func TestAMorningsTableHasEveryPupilAndTimesOnlyTheRide(t *testing.T) {
	p, err := loadProblem(shareddata.Path(t, "scenarios/bangor-maine.stops.geojson"), solver.Config{})
	if err != nil {
		t.Fatal(err)
	}
	planned := attempt(t.Context(), contender{search: nativeSearch{}.once}, p, budget{iterations: 1, workers: 1})
	table, err := p.session().Table()
	if err != nil || !planned.sound() {
		t.Fatal(err, planned.err, planned.faults)
	}
	if pupils := judgeOnTable(table, nil).summary.Unserved; pupils != planned.summary.Served {
		t.Errorf("the table has %d pupils, and the plan %d", pupils, planned.summary.Served)
	}
	bus, stop := table.Vehicles[0], table.Visits[0].Place
	if table.Length(bus.Start, stop) <= 0 || table.Duration(bus.Start, stop) != 0 || table.Duration(stop, bus.End) <= 0 {
		t.Error("the way from the garage should have a length and no duration, and the way to school a duration")
	}
	if _, err := (problem{files: solver.Demo()}).session().Table(); err == nil {
		t.Error("several schools were put in one table")
	}
}

func TestFirstSchoolsKeepTheirPupilsAndAllBuses(t *testing.T) {
	var features []string
	for _, properties := range []string{
		`"kind":"school","id":"near"`, `"kind":"school","id":"far"`, `"kind":"bus","id":"B"`,
		`"kind":"pupil","id":"stays","school":"near"`, `"kind":"pupil","id":"goes","school":"far"`,
	} {
		features = append(features, `{"type":"Feature","geometry":{"type":"Point","coordinates":[1,1]},"properties":{`+properties+`}}`)
	}
	data := `{"type":"FeatureCollection","schoolrun":{"settings":{"stop_s":9}},"features":[` + strings.Join(features, ",") + `]}`
	cut, kept, err := problem{files: []solver.File{{Data: []byte(data)}}}.firstSchools(func(all int) int { return all / 2 })
	left := string(cut.files[0].Data)
	if err != nil || kept != 1 || strings.Contains(left, "far") {
		t.Errorf("kept %d (%v): %s", kept, err, left)
	}
	expectIn(t, left, "stays", `"B"`, "stop_s")
}

// scattered is an instance with distances that are not rounded, and a limit on duration.
func scattered() problem {
	text := "80 50 420 3\n50 50\n"
	for i := 1; i <= 80; i++ {
		text += fmt.Sprintf("%d %d %d\n", i*i*37%101, i*i*i*11%103, 1+i%9)
	}
	return problem{name: "scattered", files: []solver.File{{Name: "scattered.txt", Data: []byte(text)}}}
}

func TestTheBrowserRepeatsTheNativeSearch(t *testing.T) {
	if _, err := browser.Find(); errors.Is(err, browser.ErrNotFound) && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	host, err := releasedSite(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	demo := problem{name: "demo", files: solver.Demo(), scenario: true}
	for _, c := range []struct {
		problem
		budget
	}{
		{scattered(), budget{iterations: 3000, seed: 7, workers: 1}},
		{scattered(), budget{iterations: 3000, seed: 8, workers: 2}},
		{demo, budget{iterations: 100, seed: 7, workers: 2}},
	} {
		t.Run(fmt.Sprint(c.name, c.workers), func(t *testing.T) {
			native := attempt(t.Context(), contender{search: nativeSearch{}.once}, c.problem, c.budget)
			inBrowser := attempt(t.Context(), contender{search: browserSearch{host.Handler()}.search}, c.problem, c.budget)
			if !native.sound() || !inBrowser.sound() {
				t.Fatalf("native: %v %v; browser: %v %v", native.err, native.faults, inBrowser.err, inBrowser.faults)
			}
			if !bytes.Equal(native.solution, inBrowser.solution) {
				t.Errorf("the solutions differ: they cost %v natively and %v in the browser", native.cost, inBrowser.cost)
			}
		})
	}
}
