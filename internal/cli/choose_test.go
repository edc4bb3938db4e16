package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"example.com/schoolrun/solver/model"
)

const onTheLane = " lane.geojson pupils.csv --set max_walk_m=0 "

// enterLane has routes that waste a bus on bob. Ann and her brother are one family.
func enterLane(t *testing.T) {
	t.Helper()
	enterTown(t, map[string]string{
		"lane.geojson": lane,
		"pupils.csv":   "id,school,lon,lat\nann,S,20.015,1.0001\nabe,S,20.015,1.0001\ncy,S,20.003,1.0001\nbob,S,20.01,1.0001\n",
		"routes.csv":   "bus,order,pupil\nB#1,1,ann\nB#1,2,abe\nB#1,3,cy\nB#2,1,bob\n",
	})
}

func expectLines(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(`(?m)^ *` + strings.ReplaceAll(pattern, " ", " +") + `$`).MatchString(text) {
			t.Errorf("no line is %q in:\n%s", pattern, text)
		}
	}
}

func TestImproveChangesAFamilyOnlyWhereThatPays(t *testing.T) {
	enterLane(t)
	const improve = "plan --from routes.csv --improve --iterations 600 --workers 1 -o better.geojson" + onTheLane
	said := expect(t, statusDone, "this saves buses: 1", improve).stderr
	expectLines(t, said,
		`bob, to school: .* bus B#2 -> .* bus B#1`,
		`Families with another bus or stop: 1\. With only another time: \d\.`,
		`--from alone 0 0 2 0 0\.00`,
		`--improve --closeness 1 \(written\) 1 \d 1 0 \d{3}\.\d\d`,
		`--improve --closeness 4 .*`, `--improve --closeness 0\.25 .*`, `--replan .*`)
	expectLines(t, expect(t, statusDone, "", "check better.geojson"+onTheLane).stdout, `Buses: 1\..*`)

	said = expect(t, statusDone, "Families with another bus or stop: 0.", improve+"--closeness 1000").stderr
	expectLines(t, said, `--improve --closeness 1000 \(written\) 0 \d 2 0 .*`, `--improve --closeness 1 1 \d 1 0 .*`)
}

func TestAnInterruptedImprovementIsWrittenAndAComparisonIsNot(t *testing.T) {
	enterLane(t)
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	got := runIn(interrupted, nil, strings.Fields("plan --from routes.csv --improve"+onTheLane)...)
	if got.status != statusDone || !strings.Contains(got.stdout, `"bob"`) || strings.Contains(got.stderr, "--closeness") {
		t.Errorf("--improve gave %+v", got)
	}
	got = runIn(interrupted, nil, strings.Fields("compare routes.csv --aims"+onTheLane)...)
	if got.status != statusBadInput || got.stdout != "" || !strings.Contains(got.stderr, "unequal length") {
		t.Errorf("--aims gave %+v", got)
	}
}

func TestADearerReplanIsNotCalledASaving(t *testing.T) {
	town := enterTown(t, nil) + " --iterations 3000 --workers 1"
	expect(t, statusDone, "", "plan --set aim=cheapest -o cheap.geojson "+town)
	said := expect(t, statusDone, "No pupil's stop, bus or time changes", "plan --from cheap.geojson -o same.geojson "+town).stderr
	expectLines(t, said, `A full re-plan \(--replan\) would save no money: it would cost [1-9].*`, `With aim=dependable .*`, `.* add --improve\.`)
}

func TestEachAimIsBestAtItsOwnMeasure(t *testing.T) {
	town := enterTown(t, nil) + " --iterations 2000 --workers 1"
	expect(t, statusDone, "", "plan --set aim=cheapest -o cheap.geojson "+town)
	var sides []struct {
		Plan    string
		Figures model.Summary
		Review  model.Review
	}
	if err := json.Unmarshal([]byte(expect(t, statusDone, "", "compare cheap.geojson --aims --json --plans aims "+town).stdout), &sides); err != nil {
		t.Fatal(err)
	}
	cheap, dependable, short := sides[0], sides[1], sides[2]
	if cheap.Figures.Cost >= dependable.Figures.Cost || short.Figures.MeanRideMin >= dependable.Figures.MeanRideMin {
		t.Errorf("the aims give %+v, %+v and %+v", cheap.Figures, dependable.Figures, short.Figures)
	}
	if without, with := *cheap.Review.SlowDayAfterBellPct, *dependable.Review.SlowDayAfterBellPct; without == 0 || with > 0 {
		t.Errorf("late on the slow day: %v%% without margins, and %v%% with", without, with)
	}
	for _, side := range sides {
		if written, _ := os.ReadFile("aims/" + side.Plan + ".geojson"); !strings.Contains(string(written), fmt.Sprint(`"km":`, side.Figures.Km)) {
			t.Errorf("the plan for %s is not the one in the table", side.Plan)
		}
	}
}

func TestComparingRules(t *testing.T) {
	enterLane(t)
	// The bus that the routes waste is saved on both sides, so the rule is not credited with it.
	zone := expect(t, statusDone, "2000 iterations", "compare routes.csv --what-if walk_zone_m=300"+onTheLane).stdout
	expectLines(t, zone, `Same rules walk_zone_m=300 Change`, `Buses 1 1 0`, `Pupils in the walk zone 0 1 \+1`)

	if refused := expect(t, statusBadInput, "walk_zoen", "compare routes.csv --what-if walk_zoen=1 --plans never"+onTheLane); strings.Contains(refused.stderr, "iterations") {
		t.Errorf("it searched first: %s", refused.stderr)
	}
	if _, err := os.Stat("never"); err == nil {
		t.Error("a refused comparison made its folder")
	}
}

func TestMisuseOfChoosing(t *testing.T) {
	enterLane(t)
	for line, complaint := range map[string]string{
		"plan --improve":                                   "--improve needs --from",
		"plan --from routes.csv --closeness 2":             "--closeness needs",
		"plan --from routes.csv --improve --closeness 0":   "above 0",
		"plan --from routes.csv --improve --closeness NaN": "above 0",
		"plan --from routes.csv --improve --replan":        "--replan",
		"compare routes.csv --aims --what-if kerb=true":    "--what-if",
		"compare routes.csv --what-if kerb":                "--what-if takes KEY=VALUE",
		"compare routes.csv --aims --iterations 0":         "--iterations",
		"compare routes.csv routes.csv --seed 2":           "--seed needs --aims or --what-if",
	} {
		expect(t, statusUsage, complaint, line+onTheLane)
	}
}
