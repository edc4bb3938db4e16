package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestAMissedMarginIsAWarningUnlessItIsARule(t *testing.T) {
	town := enterTown(t, nil)
	planned := expect(t, statusDone, "weak point", "plan --iterations 100 --workers 1 --set aim=cheapest -o plan.geojson "+town)
	checked := expect(t, statusDone, "", "check plan.geojson "+town)
	if !regexp.MustCompile(`(?s)Review\n! Late on a slow day +[\d.]+%\n.*\n  Run \S+ reaches .* after the bell`).MatchString(checked.stdout) ||
		strings.Contains(checked.stdout+planned.stderr, "gave way") {
		t.Errorf("a plan for cost alone gave:\n%s%s", planned.stderr, checked.stdout)
	}

	plan, _ := os.ReadFile("plan.geojson")
	aimed := regexp.MustCompile(`"format": ?1`).ReplaceAll(plan, []byte(`$0, "aim": "dependable"`))
	if err := os.WriteFile("aimed.geojson", aimed, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := expect(t, statusDone, "", "check aimed.geojson "+town).stdout; !strings.Contains(got, "Margins gave way on") {
		t.Errorf("a dependable plan gave:\n%s", got)
	}
	expect(t, statusBadInput, "broken", "check plan.geojson --set firm_margins=all "+town)
}
