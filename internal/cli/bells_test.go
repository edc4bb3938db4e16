package cli

import (
	"strings"
	"testing"
)

func TestBells(t *testing.T) {
	town := enterTown(t, nil)
	expect(t, statusUsage, "schools", "bells --schools 0 "+town)
	expect(t, statusBadInput, `"low"`, "bells --fixed high,low "+town)

	got := expect(t, statusDone, "No rule is broken",
		"bells --set bell_shift=high:+40,south:-5 --minutes 30 --fixed north --iterations 20 --workers 1 --plans proofs "+town)
	_, rest, found := strings.Cut(got.stdout, `--set "`)
	if !found || !strings.Contains(got.stdout, "1. Saves") || strings.Contains(got.stdout, "(north)") {
		t.Fatalf("the advice is:\n%s", got.stdout)
	}
	setting, _, _ := strings.Cut(rest, `"`)
	expect(t, statusDone, "", "check proofs/bells-1.geojson --set "+setting+" "+town)
	expect(t, statusBadInput, "bell_shift=", "check proofs/bells-1.geojson "+town)
}
