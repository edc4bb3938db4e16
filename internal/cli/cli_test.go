package cli

import (
	"context"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver"
)

type outcome struct {
	status         int
	stdout, stderr string
}

func runIn(ctx context.Context, environment map[string]string, arguments ...string) outcome {
	var stdout, stderr strings.Builder
	program := Program{Stdout: &stdout, Stderr: &stderr, Getenv: func(name string) string { return environment[name] }}
	status := program.Run(ctx, arguments)
	return outcome{status, stdout.String(), stderr.String()}
}

// expect runs a command line, and checks its status and a part of what it writes to standard error.
func expect(t *testing.T, status int, complaint, line string) outcome {
	t.Helper()
	got := runIn(t.Context(), nil, strings.Fields(line)...)
	if got.status != status || !strings.Contains(got.stderr, complaint) {
		t.Errorf("%s: status %d, want %d and %q in:\n%s", line, got.status, status, complaint, got.stderr)
	}
	return got
}

// enterTown makes a folder with the demo's files the working directory, and gives their names.
func enterTown(t *testing.T, more map[string]string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	files := solver.Demo()
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	for name, text := range more {
		files = append(files, solver.File{Name: name, Data: []byte(text)})
	}
	for _, file := range files {
		if err := os.WriteFile(file.Name, file.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return strings.Join(names, " ")
}

const twoCustomers = "NAME : two\nTYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 1\n" +
	"NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 3 4\nDEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n"

func TestPlanThenCheck(t *testing.T) {
	town := enterTown(t, nil)
	toFile := expect(t, statusDone, "No rule is broken", "plan --iterations 100 --workers 1 -o plan.geojson "+town)
	if toFile.stdout != "" || strings.Count(toFile.stderr, "iterations") > plainLines || strings.Contains(toFile.stderr, "\r") {
		t.Errorf("with -o and no terminal it wrote %+v", toFile)
	}
	written, _ := os.ReadFile("plan.geojson")
	if again := expect(t, statusDone, "", "plan --iterations 100 --workers 1 "+town); again.stdout != string(written) || !json.Valid(written) {
		t.Error("standard output and -o differ for the same seed and iterations")
	}

	expect(t, statusDone, "", "check plan.geojson "+town)
	strict := expect(t, statusBadInput, "rules are broken", "check plan.geojson --set max_ride_min=2 "+town)
	if strings.Count(strict.stdout, "\n") < 3 {
		t.Errorf("the broken rules are not listed: %s", strict.stdout)
	}
}

func TestUnservedPupilsAreAWarning(t *testing.T) {
	town := enterTown(t, nil)
	expect(t, statusDone, "more pupils are not served", "plan --iterations 20 --workers 1 --set max_ride_min=2 "+town)
}

func TestInterruptKeepsTheBestPlan(t *testing.T) {
	town := enterTown(t, nil)
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	got := runIn(ctx, nil, strings.Fields("plan --seconds 3600 "+town)...)
	if got.status != statusDone || !strings.Contains(got.stderr, "Stopped early") || !strings.Contains(got.stdout, `"visit"`) {
		t.Errorf("status %d: %s", got.status, got.stderr)
	}
}

func TestInspect(t *testing.T) {
	town := enterTown(t, map[string]string{"notes.txt": "Dear parents"})
	var seen struct {
		Streets struct {
			Km       float64
			OnewayKm float64 `json:"oneway_km"`
		}
		Schools, Pupils, Buses int
		Problems               []struct{ File, Message string }
	}
	got := expect(t, statusBadInput, "notes.txt", "inspect notes.txt "+town)
	if err := json.Unmarshal([]byte(got.stdout), &seen); err != nil {
		t.Fatal(err)
	}
	if seen.Streets.OnewayKm <= 0 || seen.Streets.Km <= seen.Streets.OnewayKm || min(seen.Schools, seen.Pupils, seen.Buses) == 0 ||
		seen.Problems[0].File != "notes.txt" || seen.Problems[0].Message == "" {
		t.Errorf("got %+v", seen)
	}
	expect(t, statusDone, "", "inspect "+town)
}

func TestSolve(t *testing.T) {
	enterTown(t, map[string]string{"two.vrp": twoCustomers})
	for flag, cost := range map[string]string{"": "Cost 12\n", "--round": "Cost 12\n", "--round=false": "Cost 12.8"} {
		if got := expect(t, statusDone, "", "solve two.vrp --iterations 10 "+flag); !strings.Contains(got.stdout, cost) {
			t.Errorf("with %q: %s", flag, got.stdout)
		}
	}
	expect(t, statusDone, "", "solve two.vrp --seconds 0.05 -o two.sol")
	expect(t, statusDone, "", "check two.sol two.vrp")
}

func TestSolveAFolder(t *testing.T) {
	folder := shareddata.Path(t, "benchmarks/sbrp-park/RSRB01")
	got := runIn(t.Context(), nil, "solve", folder, "--max-ride", "5400", "--iterations", "20", "--workers", "1")
	if got.status != statusDone || !strings.HasPrefix(got.stdout, "Bus #1: ") {
		t.Errorf("got %+v", got)
	}
}

func TestBadInput(t *testing.T) {
	town := enterTown(t, map[string]string{"two.vrp": twoCustomers, "notes.txt": "Dear parents", "empty.geojson": ""})
	first := strings.Fields(town)[0]
	for line, complaint := range map[string]string{
		"plan missing.geojson":                    "missing.geojson",
		"plan .":                                  "cannot be read",
		"plan notes.txt " + town:                  "notes.txt",
		"plan empty.geojson " + town:              "empty.geojson",
		"plan two.vrp":                            "benchmark",
		"plan --set max_ride=5 " + town:           "max_ride",
		"plan --set max_ride_min=long " + town:    "long",
		"plan -o nowhere/plan.geojson " + town:    "cannot be written",
		"plan -o . " + town:                       "folder",
		"plan -o ./" + first + " " + town:         "overwrite",
		"check notes.txt " + town:                 "notes.txt",
		"check missing.geojson " + town:           "missing.geojson",
		"solve notes.txt":                         "notes.txt",
		"solve --iterations 1 -o two.vrp two.vrp": "overwrite",
	} {
		if got := expect(t, statusBadInput, complaint, line); got.stdout != "" {
			t.Errorf("%s wrote a result: %s", line, got.stdout)
		}
	}
}

func TestAnInstanceWithNoSolutionIsRefusedWithTheCause(t *testing.T) {
	for cause, edit := range map[string][2]string{
		"stop 2 has a demand of 7": {"3 1\nDEPOT", "3 7\nDEPOT"},
		"the demands add up to 2":  {"CAPACITY", "VEHICLES : 1\nCAPACITY"},
		"route to stop 2 alone":    {"CAPACITY", "DISTANCE : 5\nCAPACITY"},
	} {
		enterTown(t, map[string]string{"two.vrp": strings.Replace(twoCustomers, edit[0], edit[1], 1)})
		if got := expect(t, statusBadInput, cause, "solve two.vrp --iterations 10"); got.stdout != "" {
			t.Errorf("it wrote a solution: %s", got.stdout)
		}
	}
}

func TestWrongUsage(t *testing.T) {
	for line, complaint := range map[string]string{
		"plna a --seed 2":                   "Did you mean plan?",
		"streets.geojson":                   "A command comes first",
		"plan a -x":                         "no flag -x.",
		"plan a -o":                         "--output needs a value",
		"plan a --seed 1.5":                 "whole number",
		"plan a --lp m.lp -o b":             "--lp or --output",
		"compare a":                         "schoolrun compare PLAN [PLAN]",
		"template trucks":                   "pupil|school",
		"solve a --seconds dez --lang pt":   "recebe um número",
		"plna a":                            "plan",
		"--fast":                            "--fast",
		"plan":                              "--help",
		"check":                             "--help",
		"inspect":                           "--help",
		"solve a b":                         "--help",
		"serve extra":                       "extra",
		"serve --addr 8080":                 "HOST:PORT",
		"plan a --set periods":              "KEY=VALUE",
		"plan a --seconds ten":              "--seconds",
		"plan a --seconds 0":                "--seconds",
		"plan a --seconds NaN":              "--seconds",
		"plan a --iterations -1":            "--iterations",
		"plan a --workers 1000":             "--workers",
		"plan a --seconds 1 --iterations 1": "iterations",
		"solve a --max-ride 0":              "--max-ride",
	} {
		expect(t, statusUsage, complaint, line)
	}
}

func TestHelpAndVersion(t *testing.T) {
	if got := expect(t, statusDone, "", "--version"); !strings.HasPrefix(got.stdout, "schoolrun version ") {
		t.Errorf("the version is %q", got.stdout)
	}
	for _, command := range []string{"", "serve", "plan", "check", "inspect", "solve"} {
		if got := expect(t, statusDone, "", command+" --help"); got.stdout == "" || strings.Contains(got.stdout, "help_") {
			t.Errorf("the help of %q lacks a text:\n%s", command, got.stdout)
		}
	}
}

func TestLanguage(t *testing.T) {
	for _, c := range []struct {
		environment map[string]string
		flags       []string
		want        string
	}{
		{map[string]string{"LANG": "pt_BR.UTF-8"}, nil, "erro: "},
		{map[string]string{"LANG": "pt_BR.UTF-8", "LC_ALL": "C"}, nil, "error: "},
		{map[string]string{"LANG": "pt_BR.UTF-8"}, []string{"--lang=en"}, "error: "},
		{nil, []string{"--seed", "3", "--lang", "pt"}, "erro: "},
	} {
		got := runIn(t.Context(), c.environment, slices.Concat([]string{"plan", "missing.geojson"}, c.flags)...)
		if !strings.HasPrefix(got.stderr, c.want) {
			t.Errorf("%v %v: %s", c.environment, c.flags, got.stderr)
		}
	}
}
